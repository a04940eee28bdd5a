"""The report as Markdown, short enough for a ticket."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from pcepdissect.output import wording
from pcepdissect.output.folding import Group, folded
from pcepdissect.output.report import contents
from pcepdissect.output.report.citations import link_to
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.verdicts import FAILED, NOT_EXERCISED, OUTCOMES, PASSED, tallied
from pcepdissect.output.sessions import remarks, session_json
from pcepdissect.rules.declare import Rule
from pcepdissect.text import counted

_SPEAKERS, _GROUPS, _SESSIONS, _LSPS, _PCES = 50, 50, 10, 100, 50

# Markup, and what a tracker would turn into a link, a mention or a formula.
_MARKUP = re.compile(r"[\\`*_\[\]|~@#$]|:(?=//)|(?<=www)\.", re.IGNORECASE)


def write(evidence: Evidence, out: BinaryIO) -> None:
    parts = [_verdicts(evidence), _rules(evidence), _findings(evidence), _sessions(evidence), _appendix(evidence)]
    out.write("\n\n".join(block for part in parts for block in part if block).encode() + b"\n")


def _text(value: object) -> str:
    # Entities, because not every Markdown takes a backslash before an angle bracket.
    return html.escape(_MARKUP.sub(r"\\\g<0>", contents.clipped(value, 2000)), quote=False)


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Cells are Markdown already. They are not padded, since trackers limit the length of a ticket."""
    return "\n".join(f"| {' | '.join(row)} |" for row in [headers, ["---"] * len(headers), *rows])


def _plain_table(table: contents.Table, if_empty: str = "") -> Iterator[str]:
    rows = [["; ".join(map(_text, cell.split("\n"))) for cell in row] for row in table.rows]
    yield _table([_text(header) for header in table.headers], rows) if rows else if_empty
    yield table.omission


def _citations(refs: Iterable[str]) -> str:
    return ", ".join(f"[{_text(ref)}]({link})" if (link := link_to(ref)) else _text(ref) for ref in refs)


def _verdicts(evidence: Evidence) -> Iterator[str]:
    yield f"# {contents.TITLE}"
    yield f"**{_text(contents.headline(evidence))}.**"
    yield f"From {_text(contents.subject(evidence))}: {wording.scope(evidence.report.summary)}."
    yield from (f"> {_text(caveat)}" for caveat in contents.caveats(evidence))
    rows = [
        [_text(each.title), each.words, tallied(each.totals), *(str(each.tally[outcome]) for outcome in OUTCOMES)]
        for each in evidence.verdicts[:_SPEAKERS]
    ]
    if rows:
        yield _table(("Speaker", "Verdict", "Findings", "Rules failed", "Passed", "Not exercised"), rows)
    yield contents.left_out(len(evidence.verdicts) - _SPEAKERS, "speaker")


def _rules(evidence: Evidence) -> Iterator[str]:
    yield "## Rules"
    yield contents.SILENCE
    rules, columns = contents.rules_by_outcome(evidence), contents.columns(evidence.verdicts)
    titles = [_text(title) for title, _ in columns]

    def cells(rule: Rule) -> list[str]:
        found = [contents.outcomes(rule, some) for _, some in columns]
        return [", ".join(f"**{words}**" if each == FAILED else words for each, words in cell) for cell in found]

    if rules[FAILED]:
        rows = [[f"`{rule.id}`", _text(rule.summary), _citations(rule.refs), *cells(rule)] for rule in rules[FAILED]]
        yield _table(("Rule", "What is due", "Reference", *titles), rows)
    else:
        yield "No rule was failed."
    if rules[PASSED]:
        table = _table(("Rule", *titles), [[f"`{rule.id}`", *cells(rule)] for rule in rules[PASSED]])
        yield _folded_away(f"{counted(len(rules[PASSED]), 'rule')} passed", table)
    if untested := rules[NOT_EXERCISED]:
        ids = ", ".join(f"`{rule.id}`" for rule in untested)
        yield _folded_away(f"{counted(len(untested), 'rule')} not exercised by this capture", ids)


def _folded_away(summary: str, body: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{body}\n\n</details>"


def _findings(evidence: Evidence) -> Iterator[str]:
    yield "## Findings"
    groups, more = folded(evidence.report, _GROUPS)
    for group in groups:
        yield from _group(group, name_file=len(evidence.inputs) > 1)
    yield contents.untold(more) if groups else "None."


def _group(group: Group, name_file: bool) -> Iterator[str]:
    first = group.first
    details = [wording.direction(first), first.file * name_file, f"{group.total:,} times" * (group.total > 1)]
    yield ", ".join([f"### {first.severity.value.capitalize()}: `{first.rule}`", *map(_text, filter(None, details))])
    for finding, *repeats in group.sentences:
        about = _text(wording.about(finding))
        lines = [f"- **Frame {finding.frame}**{f' ({about})' * bool(about)}: {_text(finding.text)}"]
        if finding.refs:
            lines.append(_citations(finding.refs) + (f": {_text(finding.production)}" if finding.production else ""))
        if finding.expected_pcerr:
            lines.append(f"Answer due: PCErr {_text(wording.pcerr_name(finding.expected_pcerr))}")
        if repeats:
            lines.append(f"Also in frame{'s' * (len(repeats) > 1)} {', '.join(str(each.frame) for each in repeats)}")
        yield "\n  - ".join(lines)
    yield contents.untold(group.untold)


def _sessions(evidence: Evidence) -> Iterator[str]:
    yield "## Sessions and capabilities"
    sessions, omission = contents.sessions_shown(evidence, _SESSIONS)
    for session in sessions:
        (number, origin), data = evidence.sessions[session], session_json(session)
        yield f"### Session {number}" + f", {_text(origin.name)}" * (len(evidence.inputs) > 1)
        yield _text(contents.session_story(data))
        yield from _plain_table(contents.capabilities(data))
        yield from map(_text, remarks(data))
    yield omission if sessions else "None."


def _appendix(evidence: Evidence) -> Iterator[str]:
    yield "## LSPs"
    yield from _plain_table(contents.lsps(evidence, _LSPS), "None.")
    yield "## Advertised PCEs"
    yield from _plain_table(contents.pces(evidence, _PCES), "None.")
    yield "## Input"
    yield "\n".join(f"- {name}: {_text(value)}" for name, value in contents.provenance(evidence))
