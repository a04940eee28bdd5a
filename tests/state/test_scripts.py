"""Whole sessions against verdicts that were read from the RFCs."""

import struct

import pytest

from tests import wire as w
from tests.state.lsp_scenes import NEW, C, D, R, S, notification, svec, version
from tests.state.scripts import (
    KEEPS,
    MARKER,
    SYNC,
    Frame,
    create,
    crossing,
    delete,
    dials,
    fault,
    fin,
    idle,
    lost,
    opens,
    pcc,
    pce,
    play,
    reply,
    report,
    request,
    reset,
    stateful,
    up,
    update,
)
from tests.state.session_stories import beside
from tests.support import ACK, RST, alarms, run_on

GOING_UP = 0x40
SYNCED = [stateful(), SYNC]
CREATED = [SYNCED, create(1), report(3, C | D, "three", 1)]
PROPOSAL = pce(w.PCERR, w.error(1, 4), w.open_object(keepalive=10, dead=40))
REFUSED_ONCE = [dials(0), opens(0, keepalive=1, dead=4), opens(1), PROPOSAL, KEEPS[0]]
PCE_SILENT = [up(), [[28, KEEPS[0]]] * 4]  # for 112 s
CLOSE = pcc(w.CLOSE, w.close())
CANCEL = pcc(w.PCNTF, w.rp(1, p=False), notification(1, 1))
HALF_A_SET = pcc(w.PCREQ, svec(1, 2), w.rp(1), w.endpoints())
SET_REFUSED = pce(w.PCERR, w.rp(1, p=False), w.error(7, 0))
RETURN = update(1, flags=0, path=w.ero())


def monitoring(number):
    return w.obj(19, struct.pack("!II", 3, number)) + w.obj(20, w.ip("192.0.2.1"))


def monitored(number):
    return pce(w.PCMONREP, monitoring(number), w.obj(25, w.ip("192.0.2.2")))


LEGAL = {
    "opens cross": [dials(0), opens(0), crossing(opens(1)), KEEPS[0], crossing(KEEPS[1]), request(), reply()],
    "renegotiated": [REFUSED_ONCE, opens(0, keepalive=10, dead=40), KEEPS[1], request(), reply()],
    "refused twice": [REFUSED_ONCE, opens(0, keepalive=2, dead=8), pce(w.PCERR, w.error(1, 5)), fin(1)],
    "slow open": [dials(0), opens(0), 50, opens(1), *KEEPS],
    "the pce dials": [stateful(caller=1), SYNC, update(1), report(1, srp=1)],
    "keepalive 0": [up(keepalive=0, dead=0), 900, request(), reply()],
    "keepalives lost": [up(), [[25, KEEPS[1], lost(KEEPS[0])]] * 6, KEEPS[0]],
    "a reset that acknowledges nothing": [PCE_SILENT, 20, reset(0, RST)],
    "closes cross": [up(), pce(w.CLOSE, w.close()), crossing(CLOSE)],
    "sync skipped": [stateful(7, versions=[version(9)] * 2), update(1, 5), report(5, srp=1, tlvs=[version(10)])],
    "marker lost": [stateful(), SYNC[0], lost(MARKER), update(1), report(1, srp=1), idle(200)],
    "instantiation without updates": [stateful(4), MARKER, create(1), report(3, C | D, "three", 1)],
    "delegation regained": [SYNCED, RETURN, report(1, 0, srp=1), report(1), update(2), report(1, srp=2)],
    "revoked instead": [SYNCED, update(1), report(1, 0), idle(200)],
    "update crosses removal": [SYNCED, report(1, R), crossing(update(1)), pcc(w.PCERR, w.srp(1), w.error(19, 3))],
    "make before break": [SYNCED, update(1), report(1, srp=1, instance=2), report(1, R), update(2)],
    "a report, then the answer": [SYNCED, update(1), report(1), report(1, srp=1)],
    "down while pending": [SYNCED, update(1), report(1, state=0)],
    "the old path while pending": [SYNCED, update(1, path=NEW), report(1)],
    "progress of the earlier update": [SYNCED, update(1), update(2), report(1, srp=1, state=GOING_UP), report(1)],
    "late start with an older echo": [update(9), report(1, srp=8)],
    "srp-id wraps": [SYNCED, update(0xFFFFFFFE), report(1, srp=0xFFFFFFFE), update(1), report(1, srp=1), idle(100)],
    "covered by a higher id": [SYNCED, update(1), update(2), report(1, srp=2), idle(200)],
    "deleted and created again": [CREATED, delete(2), create(3), report(3, C | D | R, srp=w.srp(2, remove=True))],
    "sent again after a minute": [up(), request(), idle(75), request(), reply()],
    "sent twice, answered twice": [up(), request(), 20, request(), reply(), reply()],
    "reply crosses cancellation": [up(), request(), CANCEL, crossing(reply())],
    "a set in two messages": [up(), HALF_A_SET, request(2), reply(1), reply(2), idle(100)],
    "monitoring": [up(), pcc(w.PCMONREQ, monitoring(1)), monitored(1)],
}

FAULTY = [
    ("warning", "open-repeated",
     [REFUSED_ONCE, opens(0, keepalive=2, dead=8), pce(w.PCERR, w.error(1, 5)), fault(opens(0))]),
    ("warning", "open-wait-expired", [dials(0), opens(0), 58, fault(pcc(w.PCERR, w.error(1, 2))), fin(0)]),
    ("warning", "keep-wait-expired",
     [dials(0), opens(1), opens(0), KEEPS[0], 58, fault(pcc(w.PCERR, w.error(1, 7)))]),
    ("warning", "dead-timer-expired", [PCE_SILENT, 8, fault(pcc(w.CLOSE, w.close(2)))]),
    ("warning", "dead-timer-expired", [PCE_SILENT, 20, fault(reset(0))]),
    ("warning", "dead-timer-expired", [PCE_SILENT, 20, fault(Frame(1, flags=ACK))]),
    ("warning", "dead-timer-misapplied", [up(), idle(25), fault(pcc(w.CLOSE, w.close(2)))]),
    ("warning", "message-after-close", [up(), pce(w.CLOSE, w.close()), 5, fault(CLOSE)]),
    ("warning", "sync-marker-missing", [stateful(), idle(50), 20, fault(KEEPS[0])]),
    ("error", "sync-skipped", [stateful(7, versions=[version(9), version(5)]),
                               fault(report(1, 0, "one", tlvs=[version(10)]))]),
    ("error", "lsp-not-delegated", [stateful(caller=1), report(1, S, "one"), MARKER, fault(update(1))]),
    ("error", "lsp-not-delegated", [SYNCED, RETURN, fault(update(2))]),
    ("error", "lsp-not-delegated", [SYNCED, fault(update(1, 2, 0, w.ero()))]),
    ("error", "srp-id-not-echoed", [SYNCED, update(1), fault(report(1)), idle(100)]),
    ("error", "srp-id-not-echoed", [SYNCED, update(1), fault(report(1, srp=0)), CLOSE]),
    ("error", "srp-id-not-echoed", [SYNCED, update(1), fault(report(1, srp=7))]),
    ("warning", "srp-id-not-echoed", [SYNCED, update(1), fault(report(1))]),
    ("error", "initiated-lsp-not-delegated", [CREATED, fault(report(3, C))]),
    ("warning", "request-unanswered", [up(), request(), idle(75), fault(KEEPS[0])]),
    ("warning", "reply-to-closed-request", [up(), request(), CANCEL, 5, fault(reply())]),
    ("warning", "svec-member-missing", [up(), HALF_A_SET, fault(SET_REFUSED)]),
    ("warning", "monitoring-id-unknown", [up(), pcc(w.PCMONREQ, monitoring(1)), fault(monitored(2))]),
]  # fmt: skip


@pytest.mark.parametrize("name", LEGAL)
def test_a_legal_session_draws_no_alarm(name):
    assert [each.text for each in alarms(play(LEGAL[name])[0].findings()) if each.category != "capture"] == []


@pytest.mark.parametrize(("severity", "rule", "steps"), FAULTY)
def test_a_fault_draws_one_alarm_in_its_frame(severity, rule, steps):
    capture, frame = play(steps)
    assert [(each.severity, each.rule, each.frame) for each in alarms(capture.findings())] == [(severity, rule, frame)]


def test_the_capture_bears_out_a_missing_member():
    texts = [each.text for each in play([up(), HALF_A_SET, SET_REFUSED])[0].findings() if each.rule == "pcerr-sent"]
    assert "bears it out: request 2" in texts[0]


def test_a_refusal_after_a_crossing_is_not_called_groundless():
    (note,) = [each for each in play(LEGAL["update crosses removal"])[0].findings() if each.rule == "pcerr-sent"]
    assert "may have crossed" in note.text


def test_a_message_held_back_by_a_gap_does_not_show_an_old_session_alive():
    first, _ = play([up(), lost(KEEPS[0]), 0, KEEPS[0]])
    beside(first).open((), ())
    assert alarms([each for each in first.findings() if each.category != "capture"]) == []


def test_a_deep_path_names_the_frame_of_the_open():
    deep = pce(w.PCREP, w.rp(1, 0, w.setup_type(1)), w.ero(w.segment(), w.segment()))
    asks = pcc(w.PCREQ, w.rp(1, 0, w.setup_type(1)), w.endpoints())
    (finding,) = alarms(play([up([w.sr_capability(0, 1)], [w.sr_capability(1, 0)]), asks, deep])[0].findings())
    assert finding.text.endswith("(frame 4)")


def test_opens_that_differ_only_in_their_database_version_share_an_offer():
    capture, _ = play(stateful(7, versions=[version(9), version(5)]))
    one, other = run_on(capture.pcap(), keep=True).analyzer.tracker.sessions[0].speakers
    assert one.offer is other.offer
    assert (one.proposal.db_version, other.proposal.db_version) == (9, 5)
