"""Findings as text that reads like a compiler's, and as JSON."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from itertools import groupby
from typing import Any, TextIO

from pcepdissect.analysis.report import Report
from pcepdissect.findings import Finding, Severity
from pcepdissect.output.folding import repeats
from pcepdissect.output.terminal import Style
from pcepdissect.output.wording import OBJECTS_AROUND, about, answer_due, direction, scope
from pcepdissect.text import counted, printable

SCHEMA = 1

_FRAME_NUMBER = re.compile(r"frame \d+")
_FRAMES_LISTED = 8


def finding_json(finding: Finding) -> dict[str, Any]:
    return {
        "file": finding.file,
        "frame": finding.frame,
        "time": finding.time,
        "src": finding.src,
        "dst": finding.dst,
        "rule": finding.rule,
        "severity": finding.severity.value,
        "category": finding.category,
        "text": finding.text,
        "refs": list(finding.refs),
        "expected_pcerr": finding.expected_pcerr,
        "message_type": finding.message_type,
        "subject": finding.subject,
        "offset": finding.offset,
    }


def report_json(report: Report) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "profile": report.profile,
        "summary": dict(vars(report.summary)),
        "findings": [finding_json(finding) for finding in report.findings],
        "problems": report.problems,
    }


def finding_lines(finding: Finding, style: Style, margin: str = "") -> list[str]:
    severity, indent = finding.severity.value, f"{margin}  "
    head = [style(severity, severity), f"frame {finding.frame}", direction(finding), about(finding)]
    notes = [", ".join(finding.refs)]
    if finding.production:
        others = ", ".join(finding.refs[1:])
        notes = [": ".join([*finding.refs[:1], finding.production]), others and f"see also {others}"]
    return [
        margin + "  ".join([*filter(None, head), style("dim", f"[{finding.rule}]")]),
        *_pointed(finding, style, indent),
        *(
            indent + style("dim", line.removeprefix(indent))
            for note in filter(None, [*notes, answer_due(finding)])
            for line in style.wrapped(printable(note), indent, f"{indent}  ")
        ),
    ]


def _pointed(finding: Finding, style: Style, indent: str) -> list[str]:
    """The sentence, under the message's objects if it is about one of them."""
    text, index, names = printable(finding.text), finding.object_index, finding.objects
    if index is None or not names:
        return style.wrapped(text, indent, indent)
    for around in range(OBJECTS_AROUND, -1, -1):  # carets would miss an object that the terminal moved down a line
        first, last = max(0, index - around), index + around + 1
        before = ["..."] * (first > 0) + list(names[first:index])
        after = list(names[index:last]) + ["..."] * (len(names) > last)
        if style.has_room(len(objects := indent + " ".join(before + after))):
            break
    carets = "^" * len(after[0] if after else "^")
    lead = indent + " " * sum(len(name) + 1 for name in before) + carets
    line, *rest = style.beside(f"{lead} ", text, indent)
    return [objects, line.replace(carets, style(finding.severity.value, carets), 1), *rest]


def write_text(report: Report, out: TextIO, style: Style, fold: bool = True) -> None:
    for file, group in groupby(report.findings, lambda finding: finding.file):
        findings = list(group)
        if report.summary.files + len(report.problems) > 1:
            print(style("bold", printable(file)), file=out)
        entries = _folded(findings, report) if fold else [(finding, []) for finding in findings]
        for finding, remarks in entries:
            counts = (line for remark in remarks for line in style.wrapped(remark, "  ", "    "))
            print(*finding_lines(finding, style), *counts, "", sep="\n", file=out)
    print(*summary_lines(report, style), sep="\n", file=out)


def _folded(findings: list[Finding], report: Report) -> list[tuple[Finding, list[str]]]:
    """The first of each set of repeats, with words for the others."""
    remarks: dict[int, list[str]] = {}  # by the identity of the first
    for kind, sentences in repeats(findings, lambda text: _FRAME_NUMBER.sub("", text)).items():
        total = report.counts[kind]
        others = total - sum(map(len, sentences))
        for same in sentences:
            words = remarks[id(same[0])] = []
            if len(same) > 1:
                count, others = (total, 0) if len(sentences) == 1 else (len(same), others)
                words.append(f"{count:,} times, in {_frames(same)}")
        if others:
            words.append(f"and {others:,} more of this rule from this sender, {total:,} in all; --all lists them")
    return [(finding, remarks[id(finding)]) for finding in findings if id(finding) in remarks]


def _frames(findings: list[Finding]) -> str:
    frames = [str(frame) for frame in dict.fromkeys(finding.frame for finding in findings)]
    listed = ", ".join(frames[:_FRAMES_LISTED] + ["..."] * (len(frames) > _FRAMES_LISTED))
    return f"frame{'s' * (len(frames) > 1)} {listed}"


def summary_lines(report: Report, style: Style) -> list[str]:
    """A line for each sender that has findings, then the totals."""
    senders: dict[str, Counter[Severity]] = defaultdict(Counter)
    for (_, rule, sender, severity), count in report.counts.items():
        if sender is not None and not rule.startswith("capture-"):
            senders[sender][severity] += count
    width = max(map(len, senders), default=0)
    worst_first = sorted(senders.items(), key=lambda item: ([-item[1][level] for level in Severity], item[0]))
    lines = [f"{sender:<{width}}  {_tallied(counts, style)}" for sender, counts in worst_first]
    s = report.summary
    seen = scope(s) + f", {s.files} files" * (s.files > 1)
    totals = Counter(dict(zip(Severity, (s.errors, s.warnings, s.notes), strict=True)))
    return [*lines, f"{seen}, profile {report.profile}: {_tallied(totals, style)}"]


def _tallied(counts: Counter[Severity], style: Style) -> str:
    words = {level: counted(counts[level], level.value) for level in Severity}
    return ", ".join(style(level.value, text) if counts[level] else text for level, text in words.items())
