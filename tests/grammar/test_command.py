import json

import pytest

from pcepdissect.cli import main
from pcepdissect.grammar.difference import witnesses
from pcepdissect.grammar.names import MESSAGES
from tests import wire as w
from tests.grammar.shorthand import own, profile
from tests.support import FRR_SESSION, alone, findings_in


def run(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, *capsys.readouterr()


def test_one_message_is_printed_with_its_citations(capsys):
    status, out, _ = run(capsys, "grammar", "pcntf")
    assert status == 0
    assert out.startswith("-- RFC 5440 §6.6\n<PCNtf Message> ::= ")
    assert "PCReq" not in out


@pytest.mark.parametrize("name", ["rfc", "grammar-draft"])
def test_what_is_printed_reads_back_as_the_same_grammar(name, capsys, tmp_path):
    again = own(tmp_path, run(capsys, "grammar", "--profile", name)[1], "gco-04")
    for message in set(MESSAGES) - {"PCMonReq"}:
        assert witnesses(again, profile(name), message) == witnesses(profile(name), again, message) == []


def test_diff_shows_the_conflicts_that_the_draft_lists(capsys):
    """Its §2.1: the second BANDWIDTH, and OF against the metrics. Its §4.1.2: the order after SVEC."""
    out = run(capsys, "grammar", "--diff", "rfc", "grammar-draft", "PCReq")[1]
    only_rfc, only_draft = out.split("PCReq: grammar-draft accepts, rfc refuses")
    assert "  RP END-POINTS BANDWIDTH BANDWIDTH  " in only_rfc
    assert "  RP END-POINTS LSPA BANDWIDTH  " in only_rfc
    assert "  SVEC GC METRIC RP " in only_rfc
    assert "  SVEC METRIC GC RP " in only_draft
    assert "  RP END-POINTS IRO OF  " in only_draft
    out = run(capsys, "grammar", "--diff", "rfc", "grammar-draft", "PCRep")[1]
    assert "  RP NO-PATH METRIC OF  " in out.partition("PCRep: grammar-draft accepts")[2]


def test_diff_with_a_file(capsys, tmp_path):
    (tmp_path / "x").write_text("<Close Message> ::= <CLOSE> [<RP>]\n<Ping Message> ::= <Common Header>")
    assert (
        "  CLOSE RP  RP does not belong in a Close\n"
        in run(capsys, "grammar", "--diff", "rfc", tmp_path / "x", "Close")[1]
    )
    assert "defines it" in run(capsys, "grammar", "--diff", "rfc", tmp_path / "x", "Ping")[1]
    assert run(capsys, "grammar", "--diff", "rfc", tmp_path / "x", "Open")[1] == "No difference: Open\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["PCFoo"], "choose from Open, "), (["--diff", "rfc", "nope"], "neither a file nor a profile")],
)
def test_unusable_call(arguments, words, capsys):
    status, out, err = run(capsys, "grammar", *arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_check_against_a_file(capsys, tmp_path):
    (tmp_path / "x").write_text("<PCRep Message> ::= <Common Header>\n  <RP> <ERO> <METRIC> [<OF>]")
    status, out, _ = run(capsys, "check", "--format", "json", "--grammar", tmp_path / "x", FRR_SESSION)
    found = [(f["frame"], f["text"]) for f in json.loads(out)["findings"] if f["category"] == "grammar"]
    assert (status, found) == (1, [(20, "METRIC is missing after ERO")])
    (tmp_path / "x").write_text("<PCRep Message> ::= <Common Header>\n  <RP> <EOR>")
    status, _, err = run(capsys, "check", "--grammar", tmp_path / "x", FRR_SESSION)
    assert status == 2
    assert "x, line 2: <EOR> is not defined" in err


@pytest.mark.parametrize(("name", "severity"), [("rfc", "note"), ("grammar-draft", "error")])
def test_the_recorded_session_departs_from_the_draft_twice(name, severity):
    found = [f for f in findings_in(FRR_SESSION.read_bytes(), name) if f.category == "grammar"]
    assert [(f.frame, f.severity, f.subject) for f in found] == [
        (18, severity, "request 1"),
        (20, severity, "request 1"),
    ]


def test_nothing_is_called_missing_past_a_broken_length():
    capture = alone(w.PCREQ, w.rp(), b"\x05\x10\0\0", w.endpoints())
    assert [finding for finding in capture.findings() if finding.category == "grammar"] == []
