import pytest

from tests import wire as w
from tests.state.lsp_scenes import NO_PATH, OLD, notification, required, stateless, svec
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


@pytest.mark.parametrize("first_path", [OLD, NO_PATH])
def test_a_replaced_objective_is_one_finding_for_the_whole_set(first_path):
    requests = [w.rp(number) + w.endpoints(destination=f"198.51.100.{number + 10}") for number in (1, 2, 3)]
    scene = stateless().sends(0, w.PCREQ, svec(1, 2, 3), required(w.objective(4)), *requests)
    scene.sends(1, w.PCREP, svec(1, 2, 3), w.objective(5), w.rp(1), first_path, w.rp(2), OLD, w.rp(3), OLD)
    (text,) = texts(scene, "objective-replaced")
    assert "for the set" in text


def test_a_tree_without_n_is_one_finding():
    leaves = w.obj(4, bytes([0, 0, 0, 1]) + w.ip("198.51.100.1") + w.ip("198.51.100.9"), kind=3, p=True)
    scene = stateless().sends(0, w.PCREQ, w.rp(1, w.RP_N), leaves).sends(1, w.PCREP, w.rp(1), leaves, OLD)
    assert len(alarms(scene.findings())) == 1


def test_a_notification_names_each_request_once():
    scene = stateless().sends(0, w.PCNTF, *(w.rp(number, p=False) for number in (10, 10, 11)), notification(1, 1))
    (text,) = texts(scene, "notification-sent")
    assert text.endswith("it is about request 10, 11")
