"""The reader, a user's own grammar and a plugin's. Expectations are from RFC 5511 and the grammar draft's §2.3."""

import itertools

import pytest

from pcepdissect.errors import GrammarError
from pcepdissect.grammar import load
from pcepdissect.layers.registry import PROFILES
from tests.grammar.shorthand import fits, own, read

LETTERS = {"a": "RP", "b": "ERO", "c": "LSP"}


def spelled(rbnf):
    for letter, name in LETTERS.items():
        rbnf = rbnf.replace(f"<{letter}>", f"<{name}>")
    return rbnf


@pytest.mark.parametrize(
    ("body", "language"),
    [
        ("<a> [<b> [<c>]]", "a ab abc"),
        ("[<a> <b>]", "- ab"),
        ("<a> <b> | <c>", "ab c"),
        ("<a> (<b> | <c>)", "ab ac"),
        ("<a> <b>...", "ab abb"),
        ("[<a>...]", "- a aa aaa"),
        ("[<a> | <b>]... <c>", "c ac bc aac abc bac bbc"),
        ("<a> || <b> || <c>", "a b c ab ac bc abc"),
        ("<a> <b> || <c>", "ab c abc"),
        ("{<a> | <b>}", "a b ab"),
        ("{<a> <b>}", "a b aa ab bb aaa aab abb bbb"),
        ("{<a>... | <b>...}", "a b aa ab bb aaa aab abb bbb"),
        ("<a> <b> & <c>", "abc acb cab"),
        ("<a> <b> & <a> <c>", "abc acb"),
        ("<x>\n<x> ::= <a> [<x>]", "a aa aaa"),
        ("<x>\n<x> ::= <a> | (<b> <x>)", "a ba bba"),
        ("<x>\n<x> ::= <empty> | <x> <a>", "- a aa aaa"),
        ("<x>\n<x> ::= <a> <b> | <x> <c>", "ab abc"),
        ("<x>\n<x> ::= <a> [<y>]\n<y> ::= <b> <x>", "a aba"),
        ("<a> -- <b>\n  # <b>\n  <c>", "ac"),
        ("<a> <other object>", "ab ac"),
        ("<x>\n<x> ::= <a>\n<x> += [<b>]\n<x> |= <c>", "a ab c"),
    ],
)
def test_operators(body, language, tmp_path):
    grammar = own(tmp_path, spelled(f"<Test Message> ::= <Common Header> <body>\n<body> ::= {body}"))
    words = ["".join(word) for size in range(4) for word in itertools.product("abc", repeat=size)]
    accepted = {word or "-" for word in words if fits(" ".join(["Test", *map(LETTERS.get, word)]), grammar)}
    assert accepted == set(language.split())


def test_conditions(tmp_path):
    grammar = own(tmp_path, "<PCReq Message> ::= <RP with p2mp=1 and i!=1> <ENDPOINTS with object_type=3,0x4>")
    assert fits("PCReq RP/p2mp EP/4", grammar)
    for line in ("PCReq RP EP/3", "PCReq RP/p2mp/i EP/3", "PCReq RP/p2mp EP/5"):
        assert not fits(line, grammar)


def test_a_field_that_could_not_be_read_matches_either_way():
    class Malformed:
        def __init__(self, name):
            self.name = name

    for last in ("END-POINTS", "PATH-KEY"):
        assert load("rfc").read("PCReq", [Malformed("RP"), Malformed(last)]).departures == ()


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("hello", 1, "expected `<name> ::=`"),
        ("<Open Message> ::=\n  <OPEN>\n  [<RP>", 3, "this [ is not closed"),
        ("<Open Message> ::=\n  (<OPEN>]", 2, "this ( is not closed"),
        ("<Open Message> ::= <OPEN>)", 1, "unexpected ')'"),
        ("\n<Open Message> ::= <OPEN", 2, "this < is not closed"),
        ("<Open Message> ::= <OPEN> |", 1, "ends where a <name> is due"),
        ("<Open Message> ::= OPEN", 1, "angle brackets"),
        ("<Open Message> ::= <OPEN>\n<x>\n::= <RP>", 3, "must follow a <name>"),
        ("<Open Message> ::= <OPEN>\n\n  [<METRICS>]", 3, "<METRICS> is not defined; did you mean <METRIC>?"),
        ("<Open Message> ::= <OPEN with p>", 1, "cannot read the condition"),
        ("<Open Message> ::= <metric-list with p=1>", 1, "not an object"),
        ("<Open Message> ::= <x>\n<x> ::= <RP> [<x>] <ERO>", 2, "only at its start or only at its end"),
        ("<Open Message> ::= <x>\n<x> ::= <RP> <x>", 2, "without end"),
        ("<Open Message> ::= <x>\n<x> ::= <RP>\n<x> ::= <ERO>", 3, "defined differently on line 2"),
        ("<Open Message> ::= <RP>\n<open message> ::= <ERO>", 2, "already defined on line 1"),
        ("<Open Message> ::= <RP> <ERO> & <ERO> <RP>", 1, "no message can satisfy"),
        ("<RP> ::= <ERO>", 1, "built in"),
        ("<reqest> ::= <RP>", 1, "no message uses <reqest>; did you mean <request>?"),
        ("<reqest> += <RP>", 1, "no <reqest> to extend"),
        ("<Open Message> ::= " + "(" * 500, 1, "nested"),
        (
            "<Open Message> ::= <x0>\n" + "".join(f"<x{n}> ::= <x{n + 1}>\n" for n in range(999)) + "<x999> ::= <RP>",
            81,
            "nested",
        ),
        ("<Open Message> ::= <\x1b[2J>", 1, "<?[2J> is not a name"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_reported_with_its_line(text, line, words, tmp_path):
    with pytest.raises(GrammarError, match=rf"own.rbnf, line {line}: ") as raised:
        own(tmp_path, text)
    assert words in str(raised.value)


def test_a_field_that_the_layer_lacks_is_a_mistake(tmp_path):
    with pytest.raises(GrammarError, match="line 1: RP has no field 'n'; it has p2mp"):
        own(tmp_path, "<PCReq Message> ::= <RP with n=1>", fields={"RP": ["p2mp"]})


@pytest.mark.parametrize(
    ("content", "words"), [(b"", "no production"), (b"\xd4\xc3\0\0", "not a grammar"), (None, "cannot read")]
)
def test_unusable_file(content, words, tmp_path):
    if content is not None:
        (tmp_path / "x").write_bytes(content)
    with pytest.raises(GrammarError, match=words):
        load("rfc", path=str(tmp_path / "x"))


PASTED = """
   <PCRpt Message> ::= <Common Header>
                       <my-reports>
   Where:

      <my-reports> ::= <SRP> <LSP> <path> [<my_reports>]
      <path>::= <intended-path>
                [<metric-list>]

      <intended-path> is represented by the ERO object.
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_pasted_rbnf_changes_its_own_message_and_no_other(encoding, tmp_path):
    (tmp_path / "x").write_bytes(PASTED.replace("\n", "\r\n").encode(encoding))
    grammar = load("rfc", path=str(tmp_path / "x"))
    reading = read("PCRpt SRP LSP ERO METRIC LSP ERO", grammar)
    assert [part.members for part in reading.parts] == [(0, 1, 2, 3), (4, 5)]
    assert [(d.name, d.pcerr, d.refs[0]) for d in reading.departures] == [("SRP", "6/10", f"{tmp_path / 'x'} line 6")]
    assert fits("PCRep RP ERO LSPA", grammar)


@pytest.mark.parametrize("base", PROFILES)
def test_a_lone_production_replaces_the_profiles(base, tmp_path):
    grammar = own(tmp_path, "<request> ::= <RP> <END-POINTS> <METRIC> <LSPA>", base)
    assert fits("PCReq SVEC RP EP METRIC LSPA", grammar)
    assert not fits("PCReq RP EP", grammar)


@pytest.mark.parametrize("base", PROFILES)
def test_a_plugin_adds_an_object(base):
    grammar = load(base, [("plugin", "<request> += [<POWER>]\n<response> &= [<COST>...]")])
    assert fits("PCReq RP EP METRIC POWER RP EP", grammar)
    assert fits("PCRep RP COST ERO BW COST", grammar)
    assert [d.text for d in read("PCReq RP EP POWER METRIC", grammar).departures] == ["METRIC must come before POWER"]
    assert [d.kind for d in read("PCUpd SRP LSP ERO POWER", grammar).departures] == ["unexpected"]
    assert fits("PCUpd SRP LSP ERO UNPLACED", grammar)


def test_a_message_without_a_grammar_has_an_empty_reading():
    reading = read("Other RP")
    assert (reading.parts, reading.departures) == ((), ())
