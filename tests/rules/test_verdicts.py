"""Whole conversations and their model-labelled verdicts, taken from the specifications. Most are legal but unusual."""

import pytest

from tests import wire as w
from tests.rules.conversations import conversation
from tests.support import Capture, alarms, alone

PROFILES = {"draft": "grammar-draft", "of": "pce-of-01", "leroux": "leroux-of-01", "gco": "gco-04"}

# After each bar: the profile if not rfc, the verdict on the last message, a text that is cited, and the PCErr owed.
CASES = """
Req RP EP BW LSPA | clean | draft clean
Req RP EP OF LSPA BW METRIC | noted draft | draft error draft
Req RP EP METRIC OF OF2 LAYER | clean | draft clean
Req RP EP OF OF2 | noted 8282
Req RP EP CT LSPA BW METRIC OF IRO LB | noted draft
Req RP EP BW XRO METRIC IRO | clean | draft clean
Req RP EP BW BU BU2 METRIC12.B=10 | clean | draft error draft
Req RP VENDOR EP | noted draft | draft error draft
Req RP EP LSP BW METRIC | clean | draft clean
Req RP EP BW METRIC LAYER SWITCH ADAPT | clean | draft clean
Req RP.R GEP GBW RRO OLDGBW | clean
Req RP EP RP2 EP6 BW RP3.K KEY | clean | draft clean
Req RP UNKNOWN EP | clean | draft clean
Req EP RP2 EP | error 5440 6/1 | of error 5440 6/1 | gco error 5440 6/1
Req RP RP2 EP | error 5440 6/3 | leroux error 5440 6/3
Req RP EP BW BW | warning 5440 | draft error draft
Req RP EP BW BW BW | error 5440
Req RP EP BW LB IRO | error 5440 | draft clean
Req RP EP CT-P | error 5455 10/1
Req RP EP 5/9:00000000+P | error 5440 3/2
Req RP EP 9/1:00000000000000000000000003070000 | noted 3209
Req RP.R EP BW0 | clean
Req RP.R EP RRO OLDBW LSPA | clean | draft clean
Req RP.R EP BW OLDBW | error 5440 6/2
Req RP.R EP BW RRO BW | warning 5440
Req RP.K KEY / Rep RP.K ERO BW | clean | draft clean
Req RP.K KEY BW | error 5520 | draft error draft
Req RP.NE NEW6 OF7 LSPA BW METRIC9 | clean
Req RP.NR NEW GONE RRO MOVABLE RRO SRRO FIXED RRO | clean
Req RP.NR MOVABLE RRO RRO BW BNC | clean | draft clean
Req RP.N FIXED NEW | error 8306
Req RP.NE NEW / Rep RP.NE NEW ERO SERO BW METRIC9=4 | clean
Req RP.N NEW / Rep RP.N ERO NOPATH UNREACH | clean
Req RP.N NEW / Rep RP.NF ERO / Rep RP.N ERO | clean
Req SVEC.LNS OF4 SVEC34 OF5 RP EP RP2 EP RP3 EP RP4 EP RP5 EP OF | clean | draft clean
Req SVEC OF5 GC XRO METRIC7 VENDOR RP EP RP2 EP | noted draft
Req SVEC OF5 METRIC7 VENDOR GC XRO RP EP RP2 EP | error 7470 | draft clean
Req SVEC GC OF5 RP EP RP2 EP | gco error global-concurrent
Req SVEC OF4 OF5 RP EP RP2 EP | of error pce-of-01
Req SVEC XRO.F RP.R EP RRO RP2 EP | clean | draft clean
Req SVEC XRO.F RP EP / Req RP2.R EP RRO | clean
Req SVEC XRO.F RP EP RP2 EP | error 5521
Req SVEC OF4 RP.S EP RP2.S EP / Rep SVEC OF4 METRIC7=9 RP.S ERO BW RP2.S ERO BW | clean | draft clean
Req SVEC RP EP RP2 EP / Rep SVEC RP ERO RP2 ERO | leroux error leroux
Req RP EP LSPA BW METRIC.B=5 IRO XRO / Rep RP NOPATH.C LSPA BW METRIC.B=9 IRO XRO | clean
Req RP EP / Rep RP | error 5440 | draft error draft
Req RP EP RP2 EP / Rep RP BW RP2 ERO BW | error draft
Req RP EP / Rep RP MIXED BW METRIC=5 HIDDEN BW METRIC=6 | clean | draft clean
Req RP EP / Rep RP 7/1:7808000000000000 BW | noted 5440
Req RP EP / Rep RP 7/1:0504fde8 BW | warning 5440
Req RP.S EP / Rep RP.S OF ERO BW | noted draft | draft error draft
Req RP EP BW+P / Rep RP ERO BW+P | clean
Req RP EP LAYER / Rep RP ERO LAYER ERO SERVER | clean
Req RP.S EP | of warning ietf-pce-of-01 | leroux warning leroux
Req RP.D EP / Rep RP.D ERO OF LSPA BW | of clean
Req RP.D EP / Rep RP.D ERO BW OF | of error pce-of-01
Req RP.D EP / Rep RP ERO BW OF18 | leroux error leroux
Req SVEC OF5 GC XRO RP.RME EP RRO RP2.RME EP RRO / Rep RP.M=2,1 ERO RP2.M=4,3 ERO | gco clean
MonReq MON.L PCC6 PCE6 / MonRep MON PCC6 PCE6 | noted draft | draft error draft
MonReq MON.GPC PCC / MonRep MON PCC PCE6 TIMES PCE TIMES BUSY | clean | draft clean
MonReq MON.GP PCC / MonRep MON.GP PCC PCE TIME | warning 5886
MonReq MON.P PCC RP-P EP-P / MonRep MON PCC RP-P PCE TIME.E | clean | draft clean
MonReq MON.P PCC RP-P EP-P / MonRep MON PCC RP-P PCE TIMES | noted 5886
Req MON.PC PCC RP EP / Rep RP MON PCC NOPATH PCE TIME BUSY | clean | draft clean
Req MON.P PCC RP EP / Rep MON PCC RP ERO BW PCE TIME | error 5886 | draft error draft
Req RP EP / <Ntf OVERLOADED RP-P DROPPED | noted draft | draft error draft
Req RP EP RP2 EP / Ntf RP-P RP2-P CANCEL / <Ntf RELIEVED | clean | draft clean
Req RP EP VENDOR+P / <Err RP-P ERROR4.1 VENDOR+P | clean
Open OPEN / <Open OPEN / <Err OPEN ERROR1.4 | error 5440 | draft error draft
Close CLOSE CLOSE | warning 5440
Raw x:20030018 RP EP | error 5440
Raw x:2003001a RP EP x:20020004 | error 5440
"""


def _cases():
    for line in CASES.strip().splitlines():
        text, *verdicts = line.split(" | ")
        for words in map(str.split, verdicts):
            profile = PROFILES[words.pop(0)] if words[0] in PROFILES else "rfc"
            yield pytest.param(text, profile, *[*words, None, None][:3], id=f"{profile}: {text}")


@pytest.mark.parametrize(("text", "profile", "verdict", "cited", "pcerr"), list(_cases()))
def test_verdict(text, profile, verdict, cited, pcerr):
    capture, frames = conversation(text)
    findings = capture.findings(profile)
    if verdict in ("clean", "noted"):
        assert alarms(findings) == []
    else:
        findings = alarms(findings)
        assert [(finding.severity, finding.frame) for finding in findings] == [(verdict, frames[-1])]
        assert findings[0].expected_pcerr == pcerr
    if cited:
        assert any(cited in ref for finding in findings if finding.frame == frames[-1] for ref in finding.refs)


def test_an_object_left_outside_its_message_is_named():
    capture, _ = conversation("Raw x:2003001c RP EP BW")
    (finding,) = alarms(capture.findings())
    assert "an object of class 5 with Length 8; the last Message-Length seems too small" in finding.text


def test_garbage_after_a_sound_message_is_a_fault_of_its_own():
    capture = Capture().open()
    capture.pcc(w.PCREQ, w.rp(), w.endpoints(), bytes([5, 0x10, 0, 0]))
    capture.pcc(w.KEEPALIVE)
    capture.send(0, b"GET / HTTP/1.1")
    assert [finding.rule for finding in alarms(capture.findings())] == ["object-length", "message-framing"]


def test_a_note_cites_the_grammar_draft_once():
    capture, _ = conversation("Req RP EP / Rep RP ERO")
    assert [list(finding.refs) for finding in capture.findings()] == [["draft-cmfg-pce-pcep-grammar-02 §4.5"]]


def test_a_cci_may_hold_a_name():
    def rules(holder):
        return [finding.rule for finding in alone(w.PCINITIATE, w.srp(1), w.lsp(1, 0), holder).findings()]

    assert "tlv-misplaced" not in rules(w.obj(44, bytes([0, 0, 0, 1, 0, 0, 0, 0]) + w.name("a"), kind=2))
    assert "tlv-misplaced" in rules(w.obj(9, bytes(16) + w.name("a")))
