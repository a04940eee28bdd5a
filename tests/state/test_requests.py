import pytest

from tests import wire as w
from tests.state.lsp_scenes import NO_PATH, OLD, stateless
from tests.support import alarms, run_on


def texts(scene, rule):
    return [finding.text for finding in scene.findings() if finding.rule == rule]


def test_retries_are_counted_and_silence_is_told_from_no_path():
    scene = stateless().request(1).idle(30).cancel(1).request(2).idle(30).cancel(2).request(3)
    scene.reply(3, path=NO_PATH).request(4).reply(4).request(5).reply(5)
    retries = texts(scene, "request-retried")
    assert len(retries) == 3
    assert retries[-1].endswith(
        "try 4 for the same path since frame 10: 2 cancelled after silence, 1 answered with NO-PATH"
    )
    assert alarms(scene.findings()) == []


def test_two_pces_number_their_requests_apart():
    scene = stateless().request(1, flags=w.RP_S).sends(1, w.PCREQ, w.rp(1), w.endpoints(destination="198.51.100.8"))
    scene.sends(0, w.PCREP, w.rp(1), OLD).reply(1, w.objective())
    assert not {"request-id-reused", "objective-not-supplied"} & {finding.rule for finding in scene.findings()}


def test_a_pcerr_answers_a_request():
    scene = stateless().request(1).sends(1, w.PCERR, w.rp(1, p=False), w.error(5, 1)).idle(70)
    assert texts(scene, "request-unanswered") == []


def test_requests_left_at_the_end_make_one_note():
    (text,) = texts(stateless().request(1).request(2).request(3), "request-unanswered")
    assert text.endswith("nor have 2 later requests")


def test_response_times_and_origins():
    scene = stateless().request(1).wait(2).reply(1).request(2)
    asked = scene.last
    scene.wait(4).reply(2)
    (session,) = run_on(scene.pcap(), keep=True).analyzer.tracker.sessions
    times = session.requests.response_times
    assert (times.count, times.least, times.most, times.total) == pytest.approx((2, 2, 4, 6), abs=0.01)
    assert (session.requests.origin(2).frame, session.requests.origin(3)) == (asked, None)
