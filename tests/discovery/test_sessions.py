"""An advertisement against the PCEP in the same capture."""

from tests import wire as w
from tests.discovery import igp
from tests.discovery.igp import FIRST, OSPF, ROUTER, flood, lsa, update
from tests.support import ACK, FIN, PCC, PCE, Capture

ACTIVE, STATELESS = OSPF.plain(OSPF.flags(igp.ACTIVE)), OSPF.plain(OSPF.flags())


def advertise(capture, pced, sequence=FIRST):
    return flood(update(lsa(pced, sequence=sequence)), into=capture)


def close(capture):
    capture.pcc(w.CLOSE, w.close())
    capture.segment(0, flags=FIN | ACK)
    capture.segment(1, flags=FIN | ACK)
    return capture.wait(600)


def notes(capture):
    return [(f.rule, f.frame, f.src) for f in capture.findings() if f.rule.startswith("advertised-")]


def test_a_session_that_has_ended_is_compared_with_a_later_advertisement():
    capture = advertise(close(Capture().open(pce=())), ACTIVE)
    assert notes(capture) == [("advertised-stateful", len(capture.frames), ROUTER)]


def test_many_sessions_and_copies_give_one_note():
    capture = advertise(Capture(), ACTIVE).open(pce=())
    second = Capture(pcc="192.0.2.3", frames=capture.frames, time=capture.time).open(pce=())
    assert notes(advertise(second, ACTIVE, FIRST + 1)) == [("advertised-stateful", 6, PCE)]


def test_a_change_is_compared_only_with_sessions_that_are_still_up():
    def stateless():
        return advertise(Capture(), STATELESS).open(pce=())

    assert notes(advertise(close(stateless()), ACTIVE, FIRST + 1)) == []
    assert notes(advertise(stateless(), ACTIVE, FIRST + 1)) == [("advertised-stateful", 9, ROUTER)]


def test_a_withdrawn_pce_and_a_pce_acting_as_a_client_are_not_compared():
    assert notes(advertise(advertise(Capture(), ACTIVE), b"", FIRST + 1).open(pce=())) == []
    assert notes(advertise(Capture(pcc=PCE, pce=PCC), ACTIVE).open(pcc=())) == []


def test_tls_records_show_tls_in_a_capture_that_starts_late():
    capture = advertise(Capture(), STATELESS)
    for side in (0, 1, 0, 1):
        capture.send(side, b"\x17\x03\x03\x00\x20" + bytes(range(100, 132)))
    assert [(rule, src) for rule, _, src in notes(capture)] == [("advertised-tls", PCE)]
