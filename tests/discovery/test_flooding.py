"""Which copy of an advertisement counts, and who is blamed for it."""

import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pcepdissect.output.messages.jsonl import message_json
from pcepdissect.output.messages.tree import tree
from pcepdissect.output.pces import pces_json, pces_text
from pcepdissect.state.discovery import pces as discovery
from tests import wire as w
from tests.discovery import igp
from tests.discovery.igp import FIRST, ISIS, OSPF, ROUTER, SYSTEM, L, R, Y, capability, flood, lsa, lsp, update
from tests.support import PCE, alarms, assert_rebuilds, assert_same, run_on, standard

OLD, NEW = OSPF.plain(), OSPF.plain(OSPF.flags(igp.GCO))
FAULTY, ISIS_FAULTY = (f.pced(f.address(), f.scope(L | Y, (0, 3, 0, 0))) for f in (OSPF, ISIS))
PCED = capability(ISIS.plain())


def analyze(*frames, **options):
    run = run_on(flood(*frames).pcap(), needs_pcep=False, **options)
    return pces_json(run.analyzer.discovery), run.report.findings


def story(*frames):
    """The history of the only PCE."""
    (pce,), _ = analyze(*frames)
    return [(change["event"], change["frame"]) for change in pce["history"]]


def ospf(*tlvs, area=0, **options):
    return update(lsa(*tlvs, **options), area=area)


def test_copies_and_refreshes_are_one_entry_and_one_finding_against_the_originator():
    frames = ospf(FAULTY), ospf(FAULTY, age=9), ospf(FAULTY, area=1), ospf(FAULTY, sequence=FIRST + 1)
    (pce,), (finding,) = analyze(*frames)
    assert (finding.frame, finding.src) == (1, ROUTER)
    assert (pce["router"], pce["copies"], pce["last_frame"], len(pce["history"])) == (ROUTER, 4, 4, 1)
    assert pce["flooding"] == ["area 0.0.0.0", "area 0.0.0.1"]


@pytest.mark.parametrize(("older", "newer"), [(FIRST, FIRST + 1), (0xFFFFFFFF, 1), (FIRST, 0x7FFFFFFF)])
def test_ospf_sequence_numbers_are_signed(older, newer):
    old, new = ospf(OLD, sequence=older), ospf(NEW, sequence=newer)
    assert story(old, new) == [("appeared", 1), ("changed", 2)]
    (pce,), _ = analyze(new, old)
    assert (pce["capabilities"], len(pce["history"])) == (["global_optimization"], 1)


def test_isis_sequence_numbers_are_not():
    assert story(lsp(PCED, sequence=0x80000001), lsp(sequence=5)) == [("appeared", 1)]


@pytest.mark.parametrize(
    ("first", "end"),
    [
        (ospf(OLD), ospf(OLD, age=3600)),
        (ospf(OLD), ospf(sequence=FIRST + 1)),
        (ospf(OLD, age=0x8001), ospf(age=3600)),
        (lsp(PCED), lsp(lifetime=0)),
        (lsp(PCED), lsp(capability(), sequence=2)),
    ],
)
def test_withdrawal_is_not_undone_by_a_late_copy(first, end):
    assert story(first, end, first, end) == [("appeared", 1), ("withdrawn", 2)]
    assert analyze(end, first)[0] == []


def test_a_flush_is_not_judged():
    assert analyze(ospf(FAULTY, age=3600)) == ([], [])


def test_numbers_start_again_once_the_old_instance_is_gone():
    back = [("appeared", 1), ("withdrawn", 2), ("appeared", 3)]
    assert story(ospf(OLD, sequence=9), ospf(OLD, sequence=9, age=3600), 120, ospf(OLD)) == back
    assert story(ospf(OLD, sequence=2**31 - 1), ospf(OLD, sequence=2**31 - 1, age=3600), ospf(OLD)) == back
    assert story(ospf(OLD, sequence=9), 3600, ospf(NEW)) == [("appeared", 1), ("changed", 2)]


def test_other_lsas_and_fragments_withdraw_nothing():
    later = {"sequence": FIRST + 5}
    others = ospf(instance=1, **later), ospf(kind=11, **later), ospf(area=1, **later), ospf(opaque=1, **later)
    assert story(ospf(OLD), *others, ospf(router=igp.NEIGHBOUR, **later)) == [("appeared", 1)]
    assert story(lsp(PCED), lsp(fragment=1, sequence=9), lsp(level=1, sequence=9)) == [("appeared", 1)]


def test_moving_to_another_fragment_is_no_change():
    assert story(lsp(PCED), lsp(PCED, fragment=1), lsp(sequence=2)) == [("appeared", 1)]


def test_the_lowest_instance_is_in_force():
    (pce,), _ = analyze(ospf(OLD), ospf(NEW, instance=1), ospf(NEW, instance=1, sequence=FIRST + 1))
    assert (pce["capabilities"], len(pce["history"])) == (None, 1)


def test_a_new_address_is_a_change_and_a_second_pced_is_a_second_pce():
    other = OSPF.plain(address="192.0.2.9")
    (pce,), _ = analyze(ospf(OLD), ospf(other, sequence=FIRST + 1))
    assert (pce["addresses"], pce["history"][1]["changed"]) == (["192.0.2.9"], ["addresses"])
    pces, _ = analyze(ospf(OLD, other), ospf(other, sequence=FIRST + 1))
    assert [(pce["addresses"], pce["withdrawn"]) for pce in pces] == [([PCE], True), (["192.0.2.9"], False)]


def test_a_leaked_copy_belongs_to_its_originator():
    own, up = lsp(capability(ISIS_FAULTY, flags=1), level=1), capability(ISIS_FAULTY, flags=1)
    leaked_up = lsp(ISIS.tlv(134, w.ip(igp.NEIGHBOUR)), up, system=igp.OTHER_SYSTEM)
    leaked_down = lsp(capability(ISIS_FAULTY, flags=3), level=1, system=igp.OTHER_SYSTEM)
    for frames, blamed in [((own, leaked_up, leaked_down), SYSTEM), ((leaked_up,), ROUTER), ((leaked_down,), ROUTER)]:
        (pce,), (finding,) = analyze(*frames)
        assert pce["router"] == finding.src == blamed
    assert analyze(leaked_up, own)[0][0]["router"] == SYSTEM


def test_what_receivers_ignore_is_left_out():
    scope = OSPF.scope(L | igp.RD, (4, 3, 0, 0))
    (pce,), _ = analyze(ospf(OSPF.pced(OSPF.address(), OSPF.address("192.0.2.9"), scope, OSPF.scope(R))))
    assert (pce["addresses"], pce["scope"], pce["preferences"]) == ([PCE], ["intra_area"], {"intra_area": 4})


def test_trailers_other_lsas_and_other_packets_are_skipped():
    others = lsa(FAULTY, opaque=1), lsa(FAULTY, kind=1)
    frames = update(*others, lsa(OLD), trailer=lsa(FAULTY, instance=1)), update(lsa(FAULTY), packet_type=5)
    (pce,), findings = analyze(*frames)
    assert (pce["copies"], findings) == (1, [])


@pytest.mark.parametrize(
    ("first", "later"),
    [(ospf(OLD), ospf(NEW, w.tlv(8, b"\0"), sequence=FIRST + 1)), (lsp(PCED), lsp(PCED, b"\x89\1r", sequence=2))],
)
def test_a_snapped_frame_is_never_the_routers_fault(first, later):
    start = flood(first).pcap()
    for size in range(14, len(later)):
        record = struct.pack("<IIII", 1_700_000_009, 0, size, len(later)) + later[:size]
        run = run_on(start + record)
        assert {finding.category for finding in run.report.findings} <= {"capture"}
        assert [pce["withdrawn"] for pce in pces_json(run.analyzer.discovery)] == [False]


def test_only_discovery_rules_look_at_an_advertisement():
    frames = ospf(OSPF.plain(OSPF.tlv(9, b"x"), b"\0\1\0\x40")), ospf(NEW, sequence=5), lsp(PCED)
    exercised = run_on(flood(*frames).pcap(), coverage=True).analyzer.exercised
    categories = {rule.id: rule.category for rule in standard().rules}
    assert {categories[id] for ids in exercised.values() for id in ids} == {"discovery"}


def test_the_table_and_each_history_are_bounded(monkeypatch):
    monkeypatch.setattr(discovery, "MOST_PCES", 3)
    pces, findings = analyze(*(ospf(FAULTY, router=f"10.0.0.{n}") for n in range(6)))
    assert (len(pces), len(alarms(findings))) == (3, 6)
    assert [finding.rule for finding in findings].count("capture-limit") == 1
    (pce,), _ = analyze(*(ospf([OLD, NEW][n % 2], sequence=n) for n in range(150)))
    assert (len(pce["history"]), pce["history_omitted"], pce["history"][0]["frame"]) == (100, 50, 1)
    assert "139 more changes" in pces_text([pce])


def full(f):
    more = f.address("2001:db8::2"), f.area(), f.system(4), f.flags(igp.TCP_AO), f.key(), f.tlv(7, b"chain")
    return f.frame(f.plain(*more))


@st.composite
def mutated_frames(draw):
    frame = bytearray(draw(st.sampled_from([full(OSPF), full(ISIS), update(lsa(NEW, kind=0xA00C), version=3)])))
    for _ in range(draw(st.integers(0, 4))):
        frame[-draw(st.integers(1, len(frame) - 17))] = draw(st.integers(0, 8) | st.integers(0, 255))
    return bytes(frame)


@settings(max_examples=300)
@given(st.lists(mutated_frames(), min_size=1, max_size=4), st.sampled_from(["rfc", "leroux-of-01"]))
def test_damaged_packets_are_survived_and_read_as_scapy_reads_them(frames, profile):
    def show(message):
        assert message_json(message)["raw"] == message.raw.hex()
        assert tree(message).end == len(message.raw)
        assert_same(message.root, message.packet)
        assert_rebuilds(message.packet, message.raw)

    pces, findings = analyze(*frames, profile=profile, on_message=show)
    assert {finding.category for finding in findings} <= {"discovery", "capture"}
    assert pces_text(pces).replace("\n", "").isprintable()
