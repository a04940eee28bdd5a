"""Whole verdicts, in a synchronized session: unusual but legal messages draw no alarm, and a fault draws just one."""

from struct import pack

import pytest

from tests import wire as w
from tests.support import FROM_PCE, Capture, alarms

STATEFUL, SR, IDS = w.stateful_capability(), w.setup_type(1), w.lsp_identifiers()
PCC_SR, PCE_SR = w.sr_capability(2, 3), w.sr_capability(1, 0)
WANTED, UP = w.LSP_D | w.LSP_A, w.LSP_D | w.LSP_A | w.LSP_UP
V4, V6, INTERFACE = w.ip("198.51.100.5"), w.ip("2001:db8::5"), pack("!I", 3)
NAIS = {1: V4, 2: V6, 3: V4 * 2, 4: V6 * 2, 5: (V4 + INTERFACE) * 2, 6: (V6 + INTERFACE) * 2}
LABEL, PATH = w.segment(), w.ero(w.segment())
SRV6_HOP = pack("!BBHHH", 40, 24, 2, 0, 1) + V6


def index(nai_type=0, loose=False):
    nai = NAIS.get(nai_type, b"")
    return pack("!BBHI", 36 | loose << 7, 8 + len(nai), nai_type << 12 | (0 if nai else w.SR_F), 10) + nai


def update(*hops, srp=None):
    return w.PCUPD, srp or w.srp(1, SR), w.lsp(1, WANTED), w.ero(*hops)


def creation(*hops, more=b""):
    return w.PCINITIATE, w.srp(1, SR), w.lsp(0, WANTED, w.name("new")), w.endpoints(), w.ero(*hops), more


def report(*tlvs, srp_id=0, more=b""):
    return w.PCRPT, w.srp(srp_id, SR), w.lsp(1, UP, *tlvs), PATH, more


def recorded(*hops):
    return report(more=w.rro(*hops))


def association(kind, id=1):
    return w.obj(40, pack("!HHHH", 0, 0, kind, id) + V4)


def verdict(*messages):
    types = w.tlv(35, pack("!H", 1))
    capture = Capture().open((STATEFUL, PCC_SR, types), (STATEFUL, PCE_SR, types))
    capture.synchronize((w.srp(0, SR), w.lsp(1, UP | w.LSP_S, w.name("one")), PATH))
    for kind, *objects in messages:
        capture.wait().send(int(kind in FROM_PCE), w.message(kind, *objects))
    return summary(capture)


def summary(capture):
    return [(finding.severity, finding.expected_pcerr) for finding in alarms(capture.findings())]


@pytest.mark.parametrize("carrier", [update, creation, recorded])
@pytest.mark.parametrize("nai_type", NAIS)
def test_each_nai_type(carrier, nai_type):
    nai = NAIS[nai_type]
    for hop in (w.segment(16001, w.SR_M, nai_type, nai), w.segment(0, w.SR_S, nai_type, nai), index(nai_type)):
        assert verdict(carrier(hop)) == []
    assert verdict(carrier(w.segment(16001, w.SR_M, nai_type, nai + V4))) == [("error", "10/11")]


LEGAL = {
    "loose label": update(b"\xa4" + LABEL[1:]),
    "loose node index": update(index(1, loose=True)),
    "explicit null at the depth limit": update(LABEL, LABEL, w.segment(0)),
    "no path found": update(),
    "early subobject": update(b"\x05" + LABEL[1:]),
    "early setup type TLV": update(LABEL, srp=w.srp(1, w.tlv(27, pack("!I", 1)))),
    "Cisco colour": creation(LABEL, more=w.obj(34, pack("!I", 9) + w.tlv(1, pack("!I", 100)))),
    "Cisco object of other content": report(more=w.obj(34, pack("!II", 9, 0xDEADBEEF))),
    "Juniper policy": creation(LABEL, more=association(65505, id=0)),
    "FRR binding": report(w.tlv(65505, pack("!HI", 0, 1111 << 12))),
    "unassigned binding type": report(w.tlv(55, bytes([9, 0, 0, 0]) + V4)),
    "bandwidth samples": report(more=w.bandwidth() + w.obj(5, bytes(12), kind=5)),
    "depth bound at the limit": report(more=w.metric(11, 3, 1)),
    "two kinds of report": report(more=w.lsp(2, UP, w.name("two"), IDS) + w.ero(w.hop()) + w.rro(w.hop())),
}


@pytest.mark.parametrize("name", LEGAL)
def test_legal(name):
    assert verdict(LEGAL[name]) == []


FAULTS = {
    "SRv6 under setup type 1": ([update(SRV6_HOP)], "error", "19/19"),
    "setup type dropped": ([update(LABEL), (w.PCRPT, w.srp(1), w.lsp(1, UP), PATH)], "error", "21/2"),
    "mixed ERO": ([creation(w.hop(), LABEL)], "error", "10/5"),
    "mixed RRO": ([recorded(LABEL, w.hop())], "error", "10/10"),
    "empty recorded segment": ([recorded(w.segment(0, w.SR_S | w.SR_F))], "error", "10/7"),
    "label and index": ([update(LABEL, index())], "error", "10/20"),
    "loose adjacency": ([update(index(3, loose=True))], "error", "10/11"),
    "too deep": ([creation(LABEL * 4)], "error", "10/3"),
    "depth bound above the limit": ([report(more=w.metric(11, 4, 1))], "warning", None),
    "reserved SRP-ID reported": ([report(srp_id=0xFFFFFFFF)], "warning", None),
    "unassigned association type": ([creation(LABEL, more=association(99))], "warning", "26/1"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_one_fault_gives_one_alarm(name):
    messages, severity, pcerr = FAULTS[name]
    assert verdict(*messages) == [(severity, pcerr)]


def srv6(*depth):
    return w.tlv(34, bytes([0, 0, 0, 1, 3, 0, 0, 0]) + pack("!HH4x", 27, 4 + len(depth)) + bytes(depth))


def test_an_srv6_path_of_one_sid_too_many():
    capture = Capture().open((STATEFUL, srv6(44, 3)), (STATEFUL, srv6())).synchronize().wait()
    capture.pce(w.PCINITIATE, w.srp(1, w.setup_type(3)), w.lsp(0, WANTED, w.name("new")), w.ero(SRV6_HOP * 4))
    assert summary(capture) == [("error", "10/40")]


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize(("pce", "pcc"), [(PCE_SR, PCC_SR), (srv6(), srv6(44, 3))], ids=["SR-MPLS", "SRv6"])
def test_a_pce_may_open_the_connection(pce, pcc, first):
    capture = Capture().connect()
    for side in (first, 1 - first):
        capture.send(side, w.message(w.OPEN, w.open_object(STATEFUL, (pce, pcc)[side])))
    assert summary(capture) == []


def test_msd_zero_is_no_error_when_the_peer_speaks_as_the_pcc():
    capture = Capture().connect()
    capture.send(1, w.message(w.OPEN, w.open_object(STATEFUL, PCC_SR)))
    capture.send(0, w.message(w.OPEN, w.open_object(STATEFUL, w.sr_capability(0, 0))))
    assert summary(capture) == [("warning", None)]
