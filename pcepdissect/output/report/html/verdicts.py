"""The top of the page: a verdict for each speaker, and the rules."""

from __future__ import annotations

from pcepdissect.findings import Finding, Severity
from pcepdissect.output import wording
from pcepdissect.output.folding import Group
from pcepdissect.output.report import contents
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.html.excerpt import Excerpt
from pcepdissect.output.report.html.findings import citations, frame_link
from pcepdissect.output.report.html.markup import Content, Markup, joined, listed, tag
from pcepdissect.output.report.html.tables import grid, notice
from pcepdissect.output.report.verdicts import FAILED, NOT_EXERCISED, OUTCOMES, PASSED, Verdict, tallied
from pcepdissect.rules.declare import Rule
from pcepdissect.text import counted

_SPEAKERS, _RULES_NAMED = 1000, 3
_LOOKS = {"errors": "error", "warnings": "warning", "clean": "passed", "untested": "idle"}


def summary(evidence: Evidence, groups: list[Group], excerpt: Excerpt) -> Markup:
    verdicts = evidence.verdicts
    if len(verdicts) <= contents.FEW_SPEAKERS:
        speakers = tag("div.cards", [_card(verdict, groups, excerpt) for verdict in verdicts])
    else:
        headers = ("Speaker", "Verdict", "Findings", "Passed", "Not exercised", "Failed")
        speakers = grid(headers, map(_speaker_row, verdicts[:_SPEAKERS]))
    facts = [
        tag("b", contents.subject(evidence)),
        wording.scope(evidence.report.summary),
        f"profile {evidence.report.profile}",
    ]
    return joined(
        tag("p.kicker", contents.TITLE),
        tag("h1", contents.headline(evidence)),
        tag("p.dim", listed(facts, " · ")),
        map(notice, contents.caveats(evidence)),
        speakers,
        notice(contents.left_out(len(verdicts) - _SPEAKERS, "speaker")),
    )


def _card(verdict: Verdict, groups: list[Group], excerpt: Excerpt) -> Markup:
    firsts: dict[str, Finding] = {}
    for first in (group.first for group in groups):
        if first.src == verdict.address and first.rule in verdict.failed:
            firsts.setdefault(first.rule, first)
    reasons = [
        tag("li", frame_link(first, excerpt), ": ", contents.clipped(first.text, 240), " ", _rule_link(first.rule))
        for first in list(firsts.values())[:_RULES_NAMED]
    ]
    if more := len(verdict.failed) - len(reasons):
        reasons.append(tag("li", tag("a", f"and {counted(more, 'more rule')}", href="#rules")))
    findings = tallied(verdict.totals) if verdict.totals else ""
    legend = [
        tag(f"span.{_look(verdict, outcome)}", tag("b", str(verdict.tally[outcome])), f" {outcome}")
        for outcome in OUTCOMES
    ]
    return tag(
        f"article.card.{_LOOKS[verdict.grade]}",
        tag("h2", verdict.role and tag("span.role", verdict.role), " ", verdict.name),
        tag("p.verdict", tag("strong", verdict.words), " ", tag("span.dim", findings)),
        tag("ul.reasons", reasons) if reasons else tag("p.reasons.dim", _without_failure(verdict)),
        _meter(verdict),
        tag("p.legend", "Rules:", legend),
    )


def _without_failure(verdict: Verdict) -> str:
    if not verdict.exercised:
        return "The capture shows nothing from it that a rule could test."
    return f"It passed the {counted(verdict.tally[PASSED], 'rule')} that this capture put to the test."


def _look(verdict: Verdict, outcome: str) -> str:
    if outcome == FAILED and verdict.failed:
        return _LOOKS[verdict.grade]
    return "passed" if outcome == PASSED else "idle"


def _meter(verdict: Verdict) -> Markup:
    bars, start = [], 0
    for outcome in OUTCOMES:
        width = verdict.tally[outcome] and max(verdict.tally[outcome], 4)  # one rule would be too thin to see
        bars.append(tag(f"rect.{_look(verdict, outcome)}", x=start, width=width, height=1))
        start += width
    return tag("svg.meter", bars, viewBox=f"0 0 {start} 1", preserveAspectRatio="none", aria_hidden="true")


def _speaker_row(verdict: Verdict) -> list[Content]:
    return [
        verdict.title,
        tag(f"span.pill.{_LOOKS[verdict.grade]}", verdict.words),
        tallied(verdict.totals),
        *(str(verdict.tally[outcome]) for outcome in (PASSED, NOT_EXERCISED)),
        listed(map(_rule_link, verdict.failed)),
    ]


def _rule_link(id: str) -> Markup:
    return tag("a.rule", id, href=f"#rule-{id}")


def rules(evidence: Evidence, groups: list[Group]) -> Markup:
    columns = contents.columns(evidence.verdicts)
    headers = ("Rule", "What is due", *(title for title, _ in columns))
    first_findings = {group.first.rule: number for number, group in reversed(list(enumerate(groups)))}

    def row(rule: Rule) -> list[Content]:
        finding = f"#finding-{first_findings[rule.id]}" if rule.id in first_findings else None
        due = tag("span.due", rule.summary, " "), tag("span.refs", citations(rule.refs))
        return [tag("span.rule", rule.id, id=f"rule-{rule.id}"), due, *(_cell(rule, s, finding) for _, s in columns)]

    titles = {
        FAILED: "failed",
        PASSED: "passed by every speaker that was put to the test",
        NOT_EXERCISED: "not exercised by this capture",
    }
    blocks = [
        tag(
            "details.rules",
            tag("summary", tag("b", counted(len(some), "rule")), f" {titles[outcome]}", tag("span.matches.dim")),
            grid(headers, map(row, some)),
            data_outcome=outcome,
            open="" if outcome == FAILED else None,
        )
        for outcome, some in contents.rules_by_outcome(evidence).items()
        if some
    ]
    return joined(tag("p.dim", contents.SILENCE, " Rules that only give notes are not counted."), blocks)


def _cell(rule: Rule, verdicts: list[Verdict], finding: str | None) -> Markup:
    pills = []
    for outcome, words in contents.outcomes(rule, verdicts):
        if outcome == FAILED:
            grave = any(verdict.failed.get(rule.id) is Severity.ERROR for verdict in verdicts)
            level = Severity.ERROR if grave else Severity.WARNING
            count = sum(verdict.counts[rule.id][level] for verdict in verdicts if rule.id in verdict.failed)
            pill = tag(f"a.pill.{level.value}", words, href=finding)
            pills.append(joined(pill, " ", tag("span.tally", counted(count, level.value))))
        else:
            pills.append(tag("span.pill.passed" if outcome == PASSED else "span.pill.idle", words))
    return listed(pills, " ")
