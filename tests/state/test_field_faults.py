"""Faults from public bug reports of FRR, OpenDaylight, Pola and Cisco Pathman, and what `check` says of each."""

import struct

from tests import wire as w
from tests.state import session_stories as s
from tests.state.session_stories import ASKS, keeps, opening, opens, stateless, synchronized, then
from tests.support import PCC, PCE, Capture, alarms, in_session

STATEFUL = w.stateful_capability()
SYNCED_REPORT = s.report(flags=s.UP | w.LSP_D | w.LSP_S)


def assert_says(capture, severity, *words, frame=None, src=None, pcerr=None, cites=""):
    """Some finding has all of this. `severity` may be several, with bars between them."""
    findings = capture.findings()
    assert any(
        finding.severity.value in severity.split("|")
        and all(word in finding.text for word in words)
        and frame in (None, finding.frame)
        and src in (None, finding.src)
        and pcerr in (None, finding.expected_pcerr)
        and cites in " ".join(finding.refs)
        for finding in findings
    ), "\n".join(f"{f.severity} {f.frame} {f.rule} {f.expected_pcerr}: {f.text}" for f in findings)


def assert_no_alarm(capture):
    assert alarms(capture.findings()) == []


def refusal(kind, value):
    return 0, w.PCERR, w.srp(1), w.error(kind, value)


def test_01_bare_4_2_from_a_router_without_sr():
    capture = then(Capture().open(pcc=[STATEFUL]).synchronize(), (1, w.PCINITIATE, *s.creation()), refusal(4, 2))
    assert_says(capture, "note", "Not supported object Type", "PCInitiate in frame 9 (SRP 1)", "(frame 4)", frame=10)


def test_02_sr_subobject_numbered_differently():
    early = s.report(flags=s.UP | w.LSP_D | w.LSP_S, path=w.ero(b"\x05" + w.segment()[1:]))
    capture = then(Capture().open().synchronize(early), (1, w.PCUPD, *s.update()), refusal(3, 2))
    assert_says(capture, "note", "Unrecognized object Type", "subobjects 36 (frame 10)", "them 5 (frame 8)")


def test_03_no_answer_to_an_update():
    assert_says(then(synchronized(), (1, w.PCUPD, *s.update()), *[25, keeps(0), keeps(1)] * 4), "warning|error", " s",
                src=PCC, cites="RFC 8231")  # fmt: skip
    soon = then(synchronized(), (1, w.PCUPD, *s.update()), 2, keeps(0))
    assert_no_alarm(soon)
    assert_says(soon, "note", src=PCC, cites="RFC 8231")


def test_04_report_without_the_srp_id():
    path = w.ero(w.segment(16030))
    asked = 1, w.PCUPD, *s.update(path=path)
    unnumbered = then(synchronized(), asked, 2, (0, w.PCRPT, *s.report(path=path)), *[25, keeps(0), keeps(1)] * 4)
    assert_says(unnumbered, "error", "SRP-ID", frame=15, src=PCC)
    answer = 0, w.PCRPT, *s.report(srp_id=1, path=path)
    assert_says(then(synchronized(), asked, answer, 2, answer), "warning", "SRP-ID", frame=16)
    both = asked, (1, w.PCUPD, *s.update(2, path=path)), (0, w.PCRPT, *s.report(srp_id=2, path=path))
    assert_no_alarm(then(synchronized(), *both, *[25, keeps(0), keeps(1)] * 4))


def test_05_stateful_messages_without_the_capability():
    assert_says(in_session(w.PCRPT, *s.report(), pce=()), "error", f"Open of {PCE} (frame 5)", pcerr="19/5")
    assert_says(in_session(w.PCUPD, *s.update(), pcc=()), "error", f"Open of {PCC} (frame 4)", pcerr="19/2")
    assert_says(in_session(w.PCUPD, *s.update(), pcc=s.offering(4)), "error", f"Open of {PCC}", pcerr="19/1")


def test_06_initiate_without_the_i_flag():
    capture = in_session(w.PCINITIATE, *s.creation(), pcc=s.offering(1))
    assert_says(capture, "error", f"U+I from {PCE}", f"U from {PCC}", cites="RFC 8281 §4.1")


def test_07_draft_and_standard_sr_capability():
    capture = Capture().open(pce=[STATEFUL, w.tlv(26, bytes([0, 0, 1, 0]))])
    assert_says(capture, "note|warning", "26", "34", cites="RFC 8664 Appendix A")


def test_08_msd_zero():
    none = STATEFUL, w.sr_capability(0, 0)
    assert_says(Capture().open(pcc=none), "error", "MSD", frame=4, pcerr="10/21")
    assert [(finding.severity, finding.frame) for finding in alarms(Capture().open(pce=none).findings())] == [
        ("warning", 5)
    ]


def test_09_more_sids_than_the_msd():
    capture = synchronized(pcc=[STATEFUL, w.sr_capability(0, 3)])
    then(capture, (1, w.PCUPD, *s.update(path=w.ero(*map(w.segment, range(16001, 16006))))))
    assert_says(capture, "error", "5", "3", "Open", frame=12, pcerr="10/3")


def test_10_path_cut_short():
    hops = [w.segment(label) for label in range(16001, 16011)]
    asked, reported = s.update(path=w.ero(*hops)), s.report(srp_id=1, path=w.ero(*hops[:9]))
    assert_says(then(synchronized(), (1, w.PCUPD, *asked), (0, w.PCRPT, *reported)), "note", "9", "10", frame=13)


def test_11_setup_type_absent_or_not_offered():
    untyped = then(synchronized(), (1, w.PCUPD, w.srp(1), *s.update()[1:]))
    assert_says(untyped, "warning|error", "RSVP-TE", frame=12, cites="RFC 8408")
    assert_says(in_session(w.PCINITIATE, *s.creation(), pcc=[STATEFUL, w.tlv(34, bytes([0, 0, 0, 1, 0]))]), "error",
                pcerr="21/1")  # fmt: skip


def test_12_colour_in_an_association_that_the_pcc_does_not_list():
    identifiers = w.tlv(31, struct.pack("!I", 100) + w.ip("198.51.100.9")) + w.tlv(57, bytes([10]) + bytes(27))
    policy = w.obj(40, struct.pack("!HHHH", 0, 0, 6, 1) + w.ip(PCC) + identifiers)
    capture = Capture().open(pcc=[STATEFUL, w.sr_capability(0, 10), w.tlv(35, struct.pack("!H", 1))]).synchronize()
    then(capture, (1, w.PCINITIATE, *s.creation(), policy), refusal(26, 1))
    assert_says(capture, "note|warning|error", "olour", frame=9)
    assert_says(capture, "warning|error", frame=9, pcerr="26/1")
    assert_says(capture, "note", "26/1", "PCInitiate in frame 9", frame=10)


def test_13_deletion_with_further_objects():
    capture = Capture()
    capture.pce(w.PCINITIATE, w.srp(1, s.SR, remove=True), w.lsp(9, w.LSP_D), w.endpoints(), s.PATH)
    assert_says(capture, "warning|error", "remove", "END-POINTS", cites="RFC 8281")


def test_14_lsp_without_a_name():
    assert_says(in_session(w.PCINITIATE, w.srp(1, s.SR), w.lsp(0, w.LSP_A), s.PATH), "error", pcerr="10/8")
    nameless = 0, w.PCRPT, w.srp(0, s.SR), w.lsp(5, s.UP, w.lsp_identifiers()), s.PATH
    assert_says(then(synchronized(), nameless), "error", frame=12, cites="RFC 8231 §7.3.2")
    assert_no_alarm(then(Capture(), nameless))


def test_15_no_end_of_synchronization():
    def unfinished(*steps):
        return then(Capture().open(), (0, w.PCRPT, *SYNCED_REPORT), *steps)

    assert_says(unfinished(*[25, keeps(0), keeps(1)] * 4), "warning|error", "marker", src=PCC, cites="RFC 8231 §5.6")
    assert_says(unfinished(2, (1, w.PCUPD, *s.update())), "warning", frame=11, cites="RFC 8231 §5.6")
    assert_says(unfinished(2, ASKS), "note|warning", frame=11, cites="RFC 8231 §5.6")
    short = unfinished((0, w.PCRPT, w.lsp(0, 0, w.tlv(18, bytes(16)))), 2, (1, w.PCUPD, *s.update()))
    assert [finding.frame for finding in alarms(short.findings())] == [9]


def test_16_sr_report_without_lsp_identifiers():
    assert_no_alarm(then(synchronized(), (0, w.PCRPT, w.srp(0, s.SR), w.lsp(5, s.UP, w.name("sr")), s.PATH)))


def test_17_object_length_zero():
    capture = stateless(
        (0, w.PCREQ, w.rp(1), bytes([4, 0x12, 0, 0]) + bytes(8)), (0, w.PCREQ, w.rp(2, p=False), w.endpoints())
    )
    assert [finding.offset for finding in alarms(capture.findings()) if finding.frame == 8] == [16]
    assert_says(capture, "error", frame=9, pcerr="10/1")
    assert_no_alarm(then(synchronized(), (0, w.PCRPT, *s.report(flags=w.LSP_D, path=w.ero()))))


def test_18_tlv_length_past_its_object():
    name = struct.pack("!HH", 17, 17) + b"abcd"
    capture = then(Capture(), (0, w.PCRPT, w.srp(0, s.SR), w.lsp(5, s.UP, name), s.PATH))
    assert_says(capture, "error", "17", "4", cites="RFC 5440 §7.1")


def test_19_setup_type_capability_counts_its_padding():
    capture = Capture().open(pcc=[STATEFUL, w.tlv(34, bytes([0, 0, 0, 1, 0, 0, 0, 0]))])
    assert_says(capture, "warning|error", "8", "5", frame=4, cites="RFC 8408 §3")


def test_20_sr_hop_at_odds_with_its_flags():
    def sending(hop):
        return then(synchronized(), (1, w.PCUPD, *s.update(path=w.ero(hop))))

    assert_says(sending(w.segment(flags=w.SR_M, nai_type=1)), "error", "12", pcerr="10/11")
    assert_says(sending(w.segment(flags=w.SR_S | w.SR_F)), "error", pcerr="10/6")
    assert_says(sending(w.segment(flags=w.SR_F)), "note|warning", "index", frame=12)


def test_21_objects_in_unexpected_places():
    srp, lsp, path = s.report()
    assert_no_alarm(then(synchronized(), (0, w.PCRPT, srp, lsp, path, w.obj(34, struct.pack("!II", 32473, 0)))))
    assert_says(then(synchronized(), (0, w.PCRPT, srp, path, lsp)), "error", "LSP", "ERO", cites="RFC 8231 §6.1")


def test_22_p_flags():
    flagged = 0, w.PCRPT, w.srp(0, s.SR), w.lsp(1, s.UP | w.LSP_D, w.lsp_identifiers(), p=True), s.PATH
    assert_says(then(synchronized(), flagged), "warning", "P flag", frame=12)
    relaxed = w.stateful_capability(0x4005), w.sr_capability(1, 0)
    findings = then(Capture().open(relaxed, relaxed), flagged).findings()
    assert "stateful-p-flag" not in [finding.rule for finding in findings]
    assert_says(stateless((0, w.PCREQ, *s.BAD_REQUEST)), "error", "P flag", pcerr="10/1")


def test_23_numbers_in_the_wrong_form():
    assert_says(stateless((*ASKS, w.obj(6, struct.pack("!HBBI", 0, 1, 2, 20)))), "note", "20", "integer")
    assert_says(Capture().open((), [w.tlv(4, struct.pack("<HH", 1, 2))]), "note|warning", "256", frame=5)


def test_24_requests_that_get_no_path():
    def asks(id):
        return 0, w.PCREQ, w.rp(id), w.endpoints()

    def cancels(id):
        return 0, w.PCNTF, w.rp(id, p=False), w.obj(12, bytes([0, 0, 1, 1]))

    silence = stateless(*(step for id in (1, 2, 3, 4) for step in (asks(id), 30, keeps(1), cancels(id))))
    assert_says(silence, "note", "PCC cancels", "request 1 (frame 8)")
    assert_says(silence, "note|warning", "try 4", "3 cancelled after silence")
    denial = stateless(
        *(step for id in (1, 2, 3, 4) for step in (asks(id), (1, w.PCREP, w.rp(id), w.obj(3, bytes(4))), 5))
    )
    assert_says(denial, "note", "NO-PATH for the request in frame 8", frame=9)
    assert_says(denial, "note|warning", "try 4", "NO-PATH")


def test_25_connected_to_itself():
    (finding,) = alarms(s.self_connection().findings())
    assert "connected to itself" in finding.text


def test_26_dead_timers():
    capture = stateless(*[25, keeps(1)] * 5, (1, w.CLOSE, w.close(2)))
    assert_says(capture, "warning", "125 s since frame 6", "DeadTimer of 120 s", src=PCC)
    assert_says(capture, "note", "DeadTimer expired", "125 s earlier, in frame 6", src=PCE)
    assert_no_alarm(stateless(*[25, keeps(1), (0, w.PCNTF, w.obj(12, bytes([0, 0, 2, 2])))] * 9))
    assert_no_alarm(stateless(999, ASKS, keepalive=0, dead=0))


def test_27_timers_renegotiated():
    def renegotiated(*steps):
        return opening(opens(0), opens(1), keeps(0), s.proposes(1), opens(0, keepalive=10, dead=40), *steps)

    assert_no_alarm(renegotiated(keeps(1)))
    assert_says(renegotiated(keeps(1), 50, keeps(1)), "warning", "DeadTimer of 40 s", src=PCC)
    assert_says(renegotiated(s.proposes(1)), "error", "1/5", src=PCE)


def test_28_flapping_and_second_sessions():
    capture = s.attempts(lambda attempt: s.hang_up(attempt.connect(), 1), *[10] * 5)
    (finding,) = capture.findings()
    for words in ("6 connection attempts", "every 10 s", "no back-off", "TCP connected, with no PCEP message"):
        assert words in finding.text
    assert_says(s.second_session(keeps(0)), "error", "second session", pcerr="9/1")


def test_29_messages_split_and_packed():
    def split(*steps):
        capture, data = stateless(), w.message(*ASKS[1:])
        capture.segment(0, data[:10])
        capture.segment(0, data[10:])
        return then(capture, *steps)

    assert_no_alarm(split())
    assert_says(split((1, w.CLOSE, w.close(3))), "note", "split over frames 8 to 9")
    packed = stateless()
    packed.segment(0, w.message(w.KEEPALIVE) + w.message(*ASKS[1:]))
    assert_says(then(packed, (1, w.PCERR, w.error(1, 1))), "note", "frame 8 holds several messages")
