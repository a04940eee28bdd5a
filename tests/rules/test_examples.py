import re
from graphlib import TopologicalSorter

import pytest

from tests.rules.examples import all_examples
from tests.support import findings_in, standard

EXAMPLES = all_examples()
RULES = {rule.id: rule for rule in standard().rules}


def fired(example, content):
    content = content if isinstance(content, bytes) else content.pcap()
    return [finding for finding in findings_in(content, example.profile) if finding.rule == example.rule]


def assert_cited(specs, ref):
    document, _, section = re.fullmatch(r"(RFC \d+|draft-\S+)( §| Appendix )?([\dA-Z][\d.]*)?", ref).groups()
    (file,) = specs.glob(f"{document.replace('RFC ', 'rfc')}.*")
    if section and file.suffix == ".txt":
        heading = rf"^\s*(Appendix )?{re.escape(section)}\.?\s+\S"
        if document.startswith("draft-"):  # some are in Markdown, or have lost their line breaks
            heading += rf"|[\s*\[]{re.escape(section)}\.\s+[A-Z]"
        assert re.search(heading, file.read_text(errors="replace"), re.MULTILINE), ref


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.rule)
def test_fires_and_spares_the_near_miss(example):
    finding, *_ = fired(example, example.fires)
    assert finding.severity == (example.severity or RULES[example.rule].severity)
    assert finding.expected_pcerr == example.pcerr
    assert example.frame in (None, finding.frame)
    assert example.says in finding.text
    assert fired(example, example.near_miss) == []


@pytest.mark.parametrize("id", RULES)
def test_rule_has_examples_and_an_explanation(id):
    assert any(example.rule == id for example in EXAMPLES)
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", id)
    assert RULES[id].summary.endswith(".")
    assert RULES[id].refs or RULES[id].category == "capture"
    assert set(RULES[id].explains) <= RULES.keys()


@pytest.mark.parametrize("id", RULES)
def test_cited_sections_exist(id, specs):
    found = [finding for example in EXAMPLES if example.rule == id for finding in fired(example, example.fires)]
    for ref in {*RULES[id].refs, *(ref for finding in found for ref in finding.refs)}:
        assert_cited(specs, ref)


def test_no_rules_explain_each_other_away():
    assert len(list(TopologicalSorter({id: rule.explains for id, rule in RULES.items()}).static_order())) == len(RULES)
