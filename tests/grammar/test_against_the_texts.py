"""The profiles, held against the RBNF as it is printed in each specification."""

import re
from collections import deque
from types import SimpleNamespace

import pytest

from pcepdissect.grammar.consequences import _TABLE
from pcepdissect.grammar.difference import witnesses
from pcepdissect.grammar.names import MESSAGES
from pcepdissect.grammar.terms import DEAD
from pcepdissect.layers.registry import PROFILES
from tests.grammar.shorthand import own, profile
from tests.rules.test_examples import assert_cited

RFCS = (5440, 5455, 5520, 5541, 5557, 5886, 7470, 8231, 8233, 8253, 8281, 8282, 8306, 8623, 8697, 9050, 9168, 9504)
RFCS += (9752, 9757)
RBNF_ALONE = re.compile(r"(?=.*<)\s*(<[^<>]+>|::=|\.\.\.|[\[\]()|\s])+")

# An erratum, brackets that do not say what an RFC means, and objects that the prose of RFC 8623 makes mandatory.
CORRECTIONS = {
    5520: [(r"\[<BANDWIDTH>\]\s+\[<BANDWIDTH>\]", "[<BANDWIDTH>]"), (r"(<segment-computation> \| \S+)", r"(\1)")],
    8623: [(r"\[(<END-POINTS>)\](?=\s+(\[<S2LS>|<intended-path>))", r"\1"), (r"\[(<S2LS>)\]", r"\1")],
    5557: [(r"<request-list>", "<RP> <END-POINTS>")],  # it leaves the request to RFC 5440
    5440: [(r"\( <error-obj-list> \[<Open>\] \) \| <error>", r"(\g<0>)")],
    8231: [(r"\( <error-obj-list> \[<Open>\] \) \| <error>", r"(\g<0>)")],
}


def printed_messages(specs, number):
    """Each message that an RFC prints, with the productions that follow it."""
    text = (specs / f"rfc{number}.txt").read_text(errors="replace").partition("\nAppendix A.  RBNF Code")[0]
    text = "\n".join(line for line in text.splitlines() if RBNF_ALONE.fullmatch(line) and line.strip())
    for pattern, replacement in CORRECTIONS.get(number, ()):
        text = re.sub(pattern, replacement, text)
    return re.split(r"\n(?=\s*<\w+ Message>\s*::=)", "\n" + text)[1:]


def refused(printed, merged, message):
    """A shortest sequence that the RFC allows and `rfc` does not, whatever its flags. None if there is none."""
    ours, theirs = printed.automaton(message), merged.automaton(message)
    anyhow = {name: SimpleNamespace(name=name, object_type=1 if name == "BANDWIDTH" else None) for name in ours.labels}
    symbols = {name: (ours.symbol_of(one), theirs.symbol_of(one)) for name, one in anyhow.items()}
    words = {(ours.start, theirs.start): ""}
    queue = deque(words)
    while queue:
        here, there = pair = queue.popleft()
        if here.complete and not there.complete:
            return words[pair].strip()
        for name in sorted(here.first):
            after = ours.step(here, symbols[name][0]), theirs.step(there, symbols[name][1])
            word = f"{words[pair]} {name}"
            if after[0] is not DEAD and after not in words and not RULED_OUT_BY_PROSE.search(word):
                words[after] = word
                queue.append(after)
    return None


RULED_OUT_BY_PROSE = re.compile(r"NO-PATH(?!.* RP).* ERO")


@pytest.mark.parametrize("number", RFCS)
def test_rfc_accepts_every_order_that_an_rfc_prints(number, specs, tmp_path):
    texts = printed_messages(specs, number)
    assert texts
    for text in texts:
        message = re.match(r"\s*<(\w+)", text)[1]
        assert (message, refused(own(tmp_path, text), profile("rfc"), message)) == (message, None)


def test_the_comparison_can_fail(tmp_path):
    printed = own(tmp_path, "<PCReq Message> ::= <RP> <END-POINTS> [<METRIC>] [<LSPA>]")
    assert refused(printed, profile("rfc"), "PCReq") == "RP END-POINTS METRIC LSPA"


def test_grammar_draft_is_the_drafts_section_4(specs, tmp_path):
    text = (specs / "draft-cmfg-pce-pcep-grammar-02.txt").read_text().rpartition("Object Sequences")[2]
    text = re.sub(r".*<a with.*", "", text)
    text = re.sub(r"(?s)Note that \[I-D.ietf-pce-vendor.*?The construct is updated", "", text)
    text = "\n".join(line for line in text.splitlines() if RBNF_ALONE.fullmatch(line))
    # The readings that grammar-draft.rbnf marks.
    text = re.sub(r"<tree> ::= <ENDPOINTS> <rro_bw_pair>|<BNC> \|(?=\s+<XRO>)", "", text)
    text = text.replace("<GENERALIZED-BANDWIDTH>", "<BANDWIDTH with object_type=3,4>")
    text = text.replace("<GENERALIZED-LOAD-", "<LOAD-")
    printed, ours = own(tmp_path, text), profile("grammar-draft")
    assert sum(root.origin.endswith("own.rbnf") for root in printed.rulebook.messages.values()) == 8
    for message in MESSAGES:
        assert witnesses(ours, printed, message) == []
        assert refused(printed, ours, message) is None


def test_diff_finds_the_conflict_of_rfc_5520_with_rfc_5440(specs, tmp_path):
    """The grammar draft's §2.1: RFC 5520 kept the second BANDWIDTH where RFC 5440 no longer has it."""
    text = (specs / "rfc5520.txt").read_text()
    text = text[text.index("<PCReq Message>") : text.index("Thus, the format of the message")]
    text = "\n".join(line for line in text.splitlines() if RBNF_ALONE.fullmatch(line))
    rfc5520 = own(tmp_path, text)
    rfc5440 = own(tmp_path, next(text for text in printed_messages(specs, 5440) if "<PCReq" in text))
    assert ("RP", "END-POINTS", "BANDWIDTH", "BANDWIDTH") in [w.objects for w in witnesses(rfc5520, rfc5440, "PCReq")]
    assert ("RP", "END-POINTS", "RRO", "BANDWIDTH") in [w.objects for w in witnesses(rfc5440, rfc5520, "PCReq")]


@pytest.mark.parametrize("name", PROFILES)
def test_each_production_cites_a_section_that_exists(name, specs):
    rulebook = profile(name).rulebook
    productions = rulebook.reach(rulebook.messages.values())
    assert [production.name for production in productions if not production.refs] == []
    for ref in {ref for production in productions for ref in production.refs}:
        if "leroux" in ref:  # its headings are in Markdown
            assert f"**{ref.partition('§')[2]}. " in (specs / "draft-leroux-pce-of-01.txt").read_text()
        else:
            assert_cited(specs, ref)


def test_each_consequence_cites_a_section_that_exists(specs):
    for ref in {ref for *_, consequence in _TABLE for ref in consequence.refs}:
        assert_cited(specs, ref)
