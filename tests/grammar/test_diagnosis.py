"""Verdicts on object sequences. Each follows from the section that its departure must cite."""

import random

import pytest

from pcepdissect.grammar import load, piecewise, profile
from pcepdissect.grammar.names import OBJECTS
from pcepdissect.grammar.terms import Terms
from tests.grammar.shorthand import fits, read, thing

DRAFT = "draft-cmfg-pce-pcep-grammar-02"


@pytest.mark.parametrize(
    "line",
    [
        "PCReq RP EP CLASSTYPE LSP LSPA BW BU METRIC OF ASSOCIATION RRO BW/2 IRO XRO LB INTER-LAYER FLOWSPEC",
        "PCReq RP EP LSP CLASSTYPE OF XRO LSPA BW METRIC ASSOCIATION FLOWSPEC REQ-ADAP-CAP",
        "PCReq RP EP LSP BW LSPA",
        "PCReq RP EP XRO LSPA",
        "PCReq RP EP SWITCH-LAYER",
        "PCReq RP EP/5 WA METRIC LSPA",
        "PCReq RP/p2mp OF EP/3 RRO EP/3 RRO SRRO",
        "PCReq RP ? EP ?",
        "PCRep RP NO-PATH XRO EP LB",
        "PCRep RP ERO XRO BW LB/i",
        "PCRep RP/p2mp EP/3 ERO SERO NO-PATH UNREACH-DESTINATION METRIC",
        "PCErr SRP PCEP-ERROR LSP",
        "PCErr SRP PCEP-ERROR FLOWSPEC FLOWSPEC",
        "PCErr SRP FLOWSPEC PCEP-ERROR/error_type=4",
        "PCErr RP PCEP-ERROR/error_type=4 VENDOR",
        "PCRpt SRP LSP ERO LSPA BW BW/5 METRIC METRIC",
        "PCRpt LSP ASSOCIATION EP/5 ERO RRO LSPA VENDOR FLOWSPEC",
        "PCRpt LSP/p2mp EP/3 S2LS RRO RRO EP/3 S2LS ERO",
        "PCInitiate SRP/remove LSP CCI CCI SRP LSP CCI/2 BPI",
    ],
)
def test_extensions_combine(line):
    assert read(line).departures == ()


# The message, the object at fault, what is said, a section that is cited, and the PCErr owed or "tolerated".
FAULTS = """
Open OPEN OPEN | 1 | OPEN is repeated in this message | 5440 §6.2 | 1/1
Keepalive RP | 0 | RP does not belong in a Keepalive | 5440 §6.3 |
Close CLOSE CLOSE | 1 | CLOSE is repeated in this message | 5440 §6.8 | tolerated
PCReq RP EP METRIC LSPA | 3 | LSPA must come before METRIC | 5440 §6.4 |
PCReq RP EP IRO LSPA BW METRIC | 2 | IRO must come after METRIC | 5440 §6.4 |
PCReq RP EP METRIC METRIC METRIC LSPA BW | 2 | METRIC must come after BANDWIDTH | 5440 §6.4 |
PCReq RP EP IRO METRIC BW LSPA | 2 | METRIC and IRO must come after LSPA | 5440 §6.4 |
PCReq RP EP RP LSPA EP | 3 | LSPA must come after END-POINTS | 5440 §6.4 |
PCReq EP RP | 1 | RP must come before END-POINTS | 5440 §6.4 |
PCReq EP RP EP | 0 | RP is missing from the start of the request | 5440 §7.4.2 | 6/1
PCReq SVEC METRIC VENDOR GC XRO RP EP | 3 | GC and XRO must come before METRIC | 7470 §2 |
PCReq RP EP SWITCH-LAYER INTER-LAYER | 3 | INTER-LAYER must come before SWITCH-LAYER | 8282 §5 |
PCRep MONITORING PCC-ID-REQ RP ERO | 2 | RP must come before MONITORING | 5886 §3.2 |
PCReq EP BW | 0 | RP is missing from the start of the request | 5440 §7.4.2 | 6/1
PCReq RP EP BW EP BW | 3 | RP is missing from the start of the request | 5440 §7.4.2 | 6/1
PCReq RP EP BW RP BW | 4 | END-POINTS is missing after RP | 5440 §6.4 | 6/3
PCReq RP EP EP | 2 | END-POINTS is repeated in this request | 5440 §7.6 | tolerated
PCReq RP EP LSPA LSPA | 3 | LSPA is repeated in this request | 5440 §6.4 |
PCReq RP EP XRO XRO | 3 | XRO is repeated in this request | 5521 §2.1.2 | tolerated
PCReq RP EP LSPA CLASSTYPE | 3 | CLASSTYPE must come before LSPA | 5455 §3.2 |
PCReq RP EP LSPA LSP | 3 | LSP must come before LSPA | 8231 §6.4 |
PCReq RP EP IRO OF | 3 | OF must come before IRO | 5541 §3.2 |
PCReq RP EP METRIC BU | 3 | BU must come before METRIC | 8233 §5.1 |
PCReq RP EP IRO BNC | 3 | BNC and IRO exclude each other, but this request has both | 8306 §3.4 |
PCReq RP EP ERO | 2 | ERO does not belong in a PCReq | 5440 §6.4 |
PCReq RP EP GC | 2 | GC does not belong here; it goes with an SVEC | 5557 §5 |
PCReq SVEC GC OF RP EP | 2 | OF must come before GC | 5557 §5 |
PCReq RP EP SVEC RP EP | 2 | SVEC must come before RP | 5440 §6.4 |
PCReq MONITORING RP EP | 1 | PCC-ID-REQ is missing after MONITORING | 5886 §4.2 |
PCReq RP EP MONITORING PCC-ID-REQ | 2 | MONITORING and PCC-ID-REQ must come before RP | 5886 §3.1 |
PCReq RP/path_key EP | 0 | RP sets Path-Key but no PATH-KEY object follows | 5520 §3.2.1 |
PCReq RP/path_key | 0 | RP sets Path-Key but no PATH-KEY object follows | 5520 §3.2.1 |
PCReq RP PATH-KEY | 0 | PATH-KEY is present but RP does not set Path-Key | 5520 §3.2.1 |
PCReq RP EP/3 | 0 | only for a P2MP tree, but RP does not set N | 8306 §3.3.1 |
PCReq RP/p2mp EP | 0 | RP sets N (P2MP) but | 8306 §3.3.1 |
PCRep RP | 1 | neither a path (ERO) nor NO-PATH | 5440 §7.5 |
PCRep RP NO-PATH ERO BW | 1 | NO-PATH and ERO exclude each other | 5440 §7.5 |
PCRep RP ERO METRIC BW | 3 | BANDWIDTH must come before METRIC | 5440 §6.5 |
PCRep RP ERO BW BW | 3 | BANDWIDTH is repeated in this reply | 5440 §6.5 |
PCRep RP ERO LSPA OF | 3 | OF must come before LSPA | 5541 §3.2 |
PCNtf RP | 1 | NOTIFICATION is missing after RP | 5440 §6.6 |
PCErr PCEP-ERROR RP | 0 | PCEP-ERROR must come after RP | 5440 §6.7 |
PCErr PCEP-ERROR ERO | 1 | ERO does not belong in a PCErr | 5440 §6.7 |
PCMonReq PCC-ID-REQ | 0 | MONITORING is missing | 5886 §3.1 | 6/4
PCMonRep MONITORING PCC-ID-REQ PCE-ID OVERLOAD PROC-TIME | 4 | PROC-TIME must come before OVERLOAD | 5886 §3.2 |
PCRpt SRP ERO | 1 | LSP is missing after SRP | 8231 §6.1 | 6/8
PCRpt LSP LSP ERO | 1 | ERO is missing after LSP | 8231 §6.1 | 6/9
PCRpt LSP SRP ERO RRO | 1 | SRP must come before LSP | 8231 §6.1 |
PCRpt LSP ERO LSPA METRIC RRO | 4 | RRO must come before LSPA | 8231 §6.1 |
PCRpt LSP ERO ASSOCIATION | 2 | ASSOCIATION must come before ERO | 8697 §6.3.1 |
PCRpt LSP/p2mp EP/3 ERO | 2 | S2LS is missing after END-POINTS | 8623 §6.1 | 6/13
PCUpd LSP ERO | 0 | SRP is missing | 8231 §6.2 | 6/10
PCUpd SRP LSP/p2mp ERO | 2 | END-POINTS is missing after LSP | 8623 §6.2 | 6/3
PCUpd SRP LSP ERO RRO | 3 | RRO does not belong in a PCUpd | 8231 §6.2 |
PCInitiate SRP LSP EP | 3 | ERO is missing after END-POINTS | 8281 §5.3 | 6/9
PCInitiate SRP LSP ASSOCIATION EP ERO | 2 | ASSOCIATION must come after ERO | 8697 §6.3.1 |
PCInitiate SRP LSP EP INTER-LAYER SWITCH-LAYER ERO | 5 | ERO must come before INTER-LAYER | 8281 §5.1 |
PCInitiate SRP/remove LSP EP ERO | 0 | only LSP may follow, not END-POINTS and ERO | 8281 §5.4 | tolerated
PCInitiate SRP LSP CCI BPI | 3 | BPI does not belong here | 9757 §5.1 | tolerated
PCInitiate SRP LSP CCI/2 | 3 | BPI, EPR or PPA is missing after CCI | 9757 §5.1 | 6/19
PCInitiate SRP LSP CCI/2 BPI EPR | 4 | BPI and EPR exclude each other | 9757 §5.1 | 19/22
"""


@pytest.mark.parametrize("row", FAULTS.strip().splitlines(), ids=lambda row: row.partition(" |")[0])
def test_one_fault_gives_one_departure(row):
    line, index, words, section, answer = map(str.strip, row.split("|"))
    (departure,) = read(line).departures
    assert words in departure.text
    assert departure.index == int(index)
    assert f"RFC {section}" in departure.refs
    assert answer == ("tolerated" if departure.tolerated else departure.pcerr or "")


@pytest.mark.parametrize(
    ("line", "text", "section"),
    [
        ("PCReq RP EP LSPA BW", "BANDWIDTH must come before LSPA", "4.4"),
        ("PCReq RP EP BNC", "BNC is only for a P2MP tree, but RP does not set N (P2MP)", "4.4"),
        ("PCReq RP EP EP", "END-POINTS is repeated in this request", "4.4"),
        ("PCReq RP/p2mp EP/3", "RRO is missing after END-POINTS", "4.4"),
        ("PCReq SVEC GC METRIC RP EP", "METRIC must come before GC", "4.1.2"),
        ("PCRep RP ERO BW ERO", "BANDWIDTH is missing after ERO", "4.5"),
        ("PCRep RP ERO BW PCE-ID", "PROC-TIME or OVERLOAD is missing after PCE-ID", "4.1.3"),
    ],
)
def test_the_draft_tolerates_nothing(line, text, section):
    (departure,) = read(line, "grammar-draft").departures
    assert (departure.text, departure.tolerated) == (text, False)
    assert f"{DRAFT} §{section}" in departure.refs


@pytest.mark.parametrize("name", ["pce-of-01", "leroux-of-01"])
def test_the_older_drafts_place_of(name):
    assert fits("PCReq SVEC OF RP EP OF LSPA BW METRIC", name)
    assert fits("PCRep RP ERO OF BW", name)
    for line in ("PCReq RP EP METRIC OF", "PCRep RP OF ERO"):
        assert fits(line)
        assert not fits(line, name)
    assert fits("PCRep SVEC OF RP ERO", name) == (name == "pce-of-01")


def outline(parts):
    return [(part.kind, *part.members, *outline(part.parts)) for part in parts]


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        (
            "PCReq MONITORING PCC-ID-REQ SVEC OF RP ? EP RP EP",
            [("svec", 2, 3), ("request", 4, 5, 6), ("request", 7, 8)],
        ),
        ("PCReq EP BW RP EP", [("request", 0, 1), ("request", 2, 3)]),
        ("PCReq SVEC RP EP GC", [("svec", 0, 3), ("request", 1, 2)]),
        (
            "PCRep RP METRIC ERO BW ERO PCE-ID OVERLOAD",
            [("response", *range(7), ("path", 2, 3), ("path", 4), ("pce-metrics", 5, 6))],
        ),
        ("PCRpt SRP LSP ERO BW METRIC RRO LSPA", [("report", *range(7), ("actual", 3, 4), ("intended", 6))]),
        ("PCRpt LSP ERO BW LSP ERO RRO", [("report", 0, 1, 2, ("intended", 2)), ("report", 3, 4, 5)]),
        ("PCRpt LSP SRP ERO", [("report", 0, 1, 2)]),
        ("PCUpd SRP LSP ERO LSP ERO", [("update", 0, 1, 2), ("update", 3, 4)]),
        ("PCInitiate SRP/remove LSP SRP LSP ERO", [("initiation", 0, 1), ("initiation", 2, 3, 4)]),
        ("PCErr RP RP PCEP-ERROR RP PCEP-ERROR", [("error", 0, 1, 2), ("error", 3, 4)]),
        ("PCNtf NOTIFICATION RP NOTIFICATION", [("notification", 0), ("notification", 1, 2)]),
        ("PCMonRep MONITORING PCC-ID-REQ PCE-ID PROC-TIME PCE-ID", [("pce-metrics", 2, 3), ("pce-metrics", 4)]),
    ],
)
def test_parts(line, parts):
    assert outline(read(line).parts) == parts


def test_one_bad_request_does_not_hide_the_next():
    requests = ["RP EP METRIC LSPA", "RP BW", "RP EP", "RP EP LSPA LSPA", "RP EP ERO"] * 200
    reading = read(" ".join(["PCReq", *requests]))
    assert [d.kind for d in reading.departures] == ["order", "missing", "repeated", "unexpected"] * 200
    assert [d.part for d in reading.departures] == [part for n, part in enumerate(reading.parts) if n % 5 != 2]


@pytest.mark.parametrize(
    "line", ["PCRpt LSP/p2mp ERO", "PCRpt SRP", "PCRpt LSP SRP ERO", "PCReq RP/path_key EP", "PCRep RP NO-PATH ERO"]
)
def test_a_fault_reads_the_same_in_a_long_message(line):
    message, _, part = line.partition(" ")
    once, often = read(line), read(message + f" {part}" * 500)
    assert len(often.parts) == 500
    assert [d.text for d in often.departures] == [d.text for d in once.departures] * 500


@pytest.mark.parametrize("message", ["PCReq", "PCRpt"])
def test_work_is_linear_in_the_length(message, monkeypatch):
    steps, step = [0], Terms.step

    def counted(*arguments):
        steps[-1] += 1
        return step(*arguments)

    monkeypatch.setattr(Terms, "step", counted)
    monkeypatch.setattr(piecewise, "_WIDE_OBJECTS", 0)  # a fixed cost, which would hide the growth
    monkeypatch.setattr(piecewise, "_SEARCHED_OBJECTS", 2000)  # and so would giving up the search
    rng = random.Random(1)
    for size in (600, 1200):
        steps.append(0)
        load("rfc").read(message, [thing(rng.choice(OBJECTS)) for _ in range(size)])
    assert 0 < steps[2] < 2.5 * steps[1]


def test_noise_is_still_read_to_its_end(monkeypatch):
    monkeypatch.setattr(piecewise, "_SEARCHED_OBJECTS", 0)
    reading = read("PCReq " + "RP EP ERO RP EP RP " * 10)
    assert [d.kind for d in reading.departures] == ["unexpected", "missing"] * 10
    assert len(reading.parts) == 30


def test_an_order_of_rfc_5440_cites_it_alone():
    (departure,) = read("PCReq RP EP METRIC BW").departures
    assert departure.refs == ("RFC 5440 §6.4",)


def test_the_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(profile, "_CACHED_OBJECTS", 50)
    grammar = load("rfc")
    first = read("PCReq RP EP", grammar)
    assert read("PCReq RP EP", grammar) is first
    for count in range(1, 12):
        read("PCReq RP EP" + " METRIC" * count, grammar)
    assert read("PCReq RP EP", grammar) is not first
