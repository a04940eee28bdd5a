"""A report calls a rule passed only if the speaker did something that the rule judges."""

import pytest

from tests import wire as w
from tests.state.lsp_scenes import D, S, Scene, opened, stateless, svec, synced
from tests.state.session_stories import STARTTLS
from tests.support import ACK, FIN, FRR_SESSION, PCC, PCE, alarms, run_on


def secured():
    return Scene().connect().sends(0, STARTTLS).sends(1, STARTTLS)


def renegotiated():
    scene = Scene().connect().sends(0, w.OPEN, w.open_object(keepalive=10)).sends(1, w.OPEN, w.open_object())
    scene.sends(1, w.PCERR, w.error(1, 4), w.open_object()).sends(0, w.KEEPALIVE)
    return scene.sends(0, w.OPEN, w.open_object()).sends(1, w.KEEPALIVE)


def closed():
    return stateless().sends(1, w.CLOSE, w.close())


def hung_up():
    scene = closed()
    for side in (1, 0):
        scene.segment(side, flags=FIN | ACK)
    return scene


def reconnected():
    first = hung_up()
    return Scene(port=40001, frames=first.frames, time=first.time + 5).open((), ())


def undelegated():
    return opened().report(1, S, "one").marker().wait()


def a_set(*members):
    return stateless().sends(0, w.PCREQ, svec(*members), w.rp(1), w.endpoints())


@pytest.mark.parametrize(
    ("rule", "speaker", "untested", "tested"),
    [
        ("starttls-late", PCC, stateless(), secured()),
        ("open-refused-twice", PCE, stateless(), renegotiated()),
        ("dead-timer-expired", PCC, stateless().idle(60), stateless().idle(130)),
        ("message-after-close", PCC, closed(), hung_up()),
        ("second-session", PCC, hung_up(), reconnected()),
        ("update-not-agreed", PCC, undelegated(), undelegated().report(1, D)),
        ("update-before-sync", PCE, synced(), synced().update(1)),
        ("request-before-sync", PCC, synced(), synced().request()),
        ("sync-flag-after-marker", PCC, synced(), synced().report(1)),
        ("svec-member-missing", PCC, a_set(1, 2), a_set(1)),
        ("request-unanswered", PCE, stateless().request().cancel(), stateless().request().reply()),
        ("request-unanswered", PCE, stateless().request(), stateless().request().reply()),
        ("lsp-request-unanswered", PCC, synced().update(1), synced().update(1).report(1, srp=1)),
        ("reply-to-closed-request", PCE, stateless().request(), stateless().request().reply()),
    ],
)
def test_a_rule_is_exercised_by_its_occasion_alone(rule, speaker, untested, tested):
    without, within = (run_on(scene.pcap(), coverage=True) for scene in (untested, tested))
    assert rule not in without.analyzer.exercised[speaker]
    assert rule in within.analyzer.exercised[speaker]
    assert alarms(within.report.findings) == []


def test_a_short_plain_session_proves_nothing_of_tls_refusals_timers_or_reconnection():
    exercised = run_on(FRR_SESSION.read_bytes(), coverage=True).analyzer.exercised
    untested = {"starttls-late", "open-refused-twice", "dead-timer-expired", "second-session"}
    assert untested.isdisjoint(exercised[PCC] | exercised[PCE])
    assert {"message-before-open", "update-not-agreed", "sync-marker-missing"} <= exercised[PCC]
