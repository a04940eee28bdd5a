"""Sessions: what is counted, what the evidence allows, and what the explanations say."""

import gc
import json
import runpy

import pytest

from pcepdissect.cli import main
from pcepdissect.output.sessions import session_json
from pcepdissect.state.sessions import hosts
from pcepdissect.state.sessions.session import Session
from tests import wire as w
from tests.state import session_stories as s
from tests.state.session_stories import ASKS, keeps, only, opening, opens, stateless, then
from tests.support import (
    ACK,
    FRR_SESSION,
    PCC,
    PCE,
    ROOT,
    RST,
    STATEFUL_SR,
    STATEFUL_SR_PCE,
    SYN,
    Capture,
    alarms,
    findings_in,
    run_on,
)


def rules(capture):
    return [finding.rule for finding in capture.findings() if finding.category == "session"]


def sessions(capture):
    return run_on(capture.pcap(), keep=True).analyzer.tracker.sessions


def half_open_scan(capture):
    capture.segment(0, flags=SYN)
    capture.segment(1, flags=SYN | ACK)
    capture.segment(0, flags=RST)


@pytest.mark.parametrize(
    ("attempt", "count"),
    [(s.refused, 0), (s.unanswered, 0), (half_open_scan, 0), (Capture.connect, 2), (Capture.open, 2)],
)
def test_a_session_has_a_message_or_a_handshake(attempt, count):
    assert run_on(s.attempts(attempt, 5).pcap()).report.summary.sessions == count


def test_raw_messages_have_no_order_direction_or_timers():
    messages = (w.message(w.CLOSE, w.close(2)), w.message(w.OPEN, w.open_object()), w.message(w.PCUPD, *s.update()))
    assert alarms(findings_in(b"".join(messages * 2))) == []


def test_roles_come_from_the_syn_when_both_ports_are_4189():
    (session,) = sessions(Capture(4189).open())
    assert {speaker.flow.src: speaker.terms.role for speaker in session.speakers} == {PCC: "PCC", PCE: "PCE"}


def test_messages_correct_the_roles_without_an_alarm():
    capture = then(
        Capture().open(STATEFUL_SR_PCE, STATEFUL_SR), (1, w.PCRPT, w.lsp(0, 0, w.tlv(18, bytes(16))), w.ero())
    )
    assert alarms(capture.findings()) == []
    assert [speaker.role for speaker in sessions(capture)[0].speakers] == ["PCE", "PCC"]


def test_equal_terms_are_one_object():
    one, other = sessions(s.attempts(Capture.open, 5))
    assert one.speakers[0].terms is other.speakers[0].terms


def test_a_missing_capability_is_reported_once_and_explains_each_pcerr():
    refusal = 1, w.PCERR, w.error(19, 5)
    capture = then(Capture().open(pce=[w.sr_capability(1, 0)]), *[(0, w.PCRPT, *s.report()), refusal] * 8)
    assert [finding.rule for finding in alarms(capture.findings())] == ["stateful-not-agreed"]
    notes = [finding.text for finding in capture.findings() if finding.rule == "pcerr-sent"]
    assert ["bears it out: the PCRpt in frame 8" in text for text in notes] == [True] * 8


def test_updates_without_the_flag_are_one_finding():
    capture = Capture().open(pcc=s.offering(0)).synchronize(s.report(flags=s.UP | w.LSP_S)).wait()
    then(capture, *((1, w.PCUPD, *s.update(srp_id)) for srp_id in range(1, 9)))
    assert [finding.rule for finding in alarms(capture.findings())] == ["update-not-agreed"]


def test_a_late_delegation_without_the_flag_is_found():
    reports = [(0, w.PCRPT, *s.report(flags=s.UP))] * 8 + [(0, w.PCRPT, *s.report())]
    assert only(then(Capture().open(pce=s.offering(0)).synchronize(), *reports), "update-not-agreed").frame == 17


def test_each_side_is_held_to_its_own_dead_timer():
    capture = opening(opens(0, keepalive=5, dead=20), opens(1), keeps(0), keeps(1), 30, keeps(1), keeps(0))
    assert only(capture, "dead-timer-expired").src == PCC


def test_silence_is_found_after_a_long_routine():
    capture = stateless(*[30, keeps(0), keeps(1)] * 20, *[30, keeps(1)] * 6)
    assert "150 s" in only(capture, "dead-timer-expired").text


def test_other_traffic_proves_no_silence():
    capture = stateless(500)
    other = Capture(40001, "192.0.2.7", frames=capture.frames, time=capture.time).open((), ())
    assert rules(other) == []


def test_a_direction_that_the_capture_loses_is_not_silent():
    capture = stateless(*[30, keeps(0), keeps(1)] * 8)
    capture.frames[7:] = [frame for frame in capture.frames[7:] if frame[1][26:30] == w.ip(PCE)]
    assert rules(capture) == []


def test_an_unacknowledged_message_excuses_a_timeout():
    capture = stateless(30, keeps(1))
    acknowledged = capture.next[0]
    capture.pcc(w.KEEPALIVE)
    capture.time += 91
    capture.segment(1, w.message(w.CLOSE, w.close(2)), ack=acknowledged)
    assert alarms(capture.findings()) == []
    assert "never acknowledged frame 11" in only(capture, "session-closed").text


def test_a_pce_may_wait_for_the_first_message():
    assert only(opening(70, opens(0), opens(1)), "open-wait-expired").src == PCC


@pytest.mark.parametrize(("waited", "verdict"), [(60, "bears it out"), (10, "does not bear it out")])
def test_a_timer_error_is_held_against_the_clock(waited, verdict):
    assert verdict in only(opening(opens(0), waited, (0, w.PCERR, w.error(1, 2))), "pcerr-sent").text


def test_a_pcerr_without_a_cause_is_not_borne_out():
    text = only(stateless(ASKS, (1, w.PCERR, w.rp(1, p=False), w.error(6, 3))), "pcerr-sent").text
    assert "PCReq in frame 8 (request 1)" in text
    assert "does not bear it out" in text


def test_a_pcerr_that_may_have_been_lost_is_not_owed():
    capture = stateless((0, w.PCREQ, *s.BAD_REQUEST), (1, w.PCERR, w.error(10, 1)), 20, keeps(1))
    del capture.frames[8]
    assert "pcerr-owed" not in rules(capture)


def test_a_peer_without_tls_is_explained_without_an_alarm():
    capture = s.hang_up(opening((0, s.STARTTLS), opens(1), (1, w.PCERR, w.error(1, 1))), 1)
    assert rules(capture) == ["pcerr-sent"]
    assert f"only {PCC} is set up for TLS" in only(capture, "pcerr-sent").text


def test_a_reset_is_noted_against_its_sender():
    capture = stateless()
    capture.segment(1, flags=RST | ACK)
    finding = only(capture, "ended-without-close")
    assert (finding.src, finding.frame, "resets" in finding.text) == (PCE, 8, True)


def test_reused_ports_start_a_new_session():
    again = s.beside(stateless(10), 40000)
    again.next = [900_000, 700_000]
    assert rules(again.open((), ())) == ["ended-without-close"]
    assert len(sessions(again)) == 2


def test_sessions_that_flap_are_one_note_with_their_cause():
    def flap(capture):
        s.hang_up(then(capture.open((), ()), (1, w.CLOSE, w.close(3))), 1)

    finding = only(s.attempts(flap, 10, 10, 10), "reconnect-loop")
    assert finding.severity == "note"
    assert "4 sessions came up and ended" in finding.text
    assert "Close with reason 3" in finding.text


def test_a_scan_leaves_a_bounded_number_of_findings_and_no_session(monkeypatch):
    monkeypatch.setattr(hosts, "_STREAKS", 8)
    monkeypatch.setattr(hosts, "_STREAKS_REPORTED", 20)
    frames = []
    for n in range(200):
        s.refused(capture := Capture(pcc=f"10.0.0.{n}", frames=frames, time=1e9 + n))
    gc.collect()
    before = sum(type(each) is Session for each in gc.get_objects())
    run = run_on(capture.pcap(), keep=True)
    gc.collect()
    assert sum(type(each) is Session for each in gc.get_objects()) == before
    assert [finding.rule for finding in run.report.findings] == ["connection-failed"] * 20 + ["capture-limit"]


def test_the_recorded_session_as_data(capsys):
    """The figures are those that tshark shows."""
    assert main(["sessions", "--format", "json", str(FRR_SESSION)]) == 0
    (session,) = json.loads(capsys.readouterr().out)["sessions"]
    pcc, pce = session["speakers"]
    assert (pcc["address"], pcc["role"], pcc["initiator"], pcc["capabilities"]["msd"]) == (PCC, "PCC", True, 4)
    assert pce["messages"] == {"Open": 1, "Keepalive": 1, "PCRep": 1, "Close": 1, "PCUpd": 1, "PCInitiate": 2}
    assert session["agreed"]["stateful"] == ["Update", "Instantiation"]
    assert session["end"] == {"how": "Close", "by": PCE, "frame": 46, "reason": 1, "cause": None}
    assert (session["response_times"]["requests"]["count"], session["response_times"]["updates"]["count"]) == (1, 3)


def test_the_opens_side_by_side(capsys):
    assert main(["sessions", str(ROOT / "captures" / "initiate-not-agreed.pcap")]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["Stateful:", "Instantiation", "no", "yes", "no"] in rows


def test_what_a_late_start_hides_is_null():
    data = session_json(sessions(then(Capture(), keeps(0)))[0])
    assert (data["established"], data["agreed"], data["end"], data["speakers"][0]["open"]) == (None,) * 4


def test_the_sample_captures_are_current():
    for name, content in runpy.run_path(str(ROOT / "captures" / "make.py"))["files"]().items():
        assert (ROOT / "captures" / name).read_bytes() == content, "run python captures/make.py"


@pytest.mark.parametrize(
    ("name", "culprit", "cited"),
    [
        ("dead-timer", PCC, "RFC 5440 §7.3"),
        ("initiate-not-agreed", PCE, "RFC 8281 §4.1"),
        ("path-too-deep", PCE, "RFC 8664 §5.1"),
        ("reconnect-loop", PCC, "RFC 5440 §6.2"),
    ],
)
def test_each_sample_capture_has_one_fault(name, culprit, cited):
    (finding,) = alarms(findings_in((ROOT / "captures" / f"{name}.pcap").read_bytes()))
    assert finding.src == culprit
    assert cited in finding.refs
