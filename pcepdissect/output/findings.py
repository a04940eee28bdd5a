"""Findings as text that reads like a compiler's, and as JSON."""

from __future__ import annotations

import json
import re
from collections import Counter, defaultdict
from itertools import groupby
from typing import Any, TextIO

from pcepdissect.analysis.report import Report
from pcepdissect.findings import Finding, Severity
from pcepdissect.layers.names import error_name
from pcepdissect.output.terminal import Style
from pcepdissect.text import counted, printable

SCHEMA = 1

_FRAME_NUMBER = re.compile(r"frame \d+")
_OBJECTS_AROUND = 6  # on each side of the one at fault
_FRAMES_LISTED = 8
_VARIANTS_SHOWN = 5  # different sentences from one rule about one sender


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


def write_json(report: Report, out: TextIO) -> None:
    out.write(json.dumps(report_json(report)) + "\n")


def pcerr_name(pair: str) -> str:
    kind, _, value = pair.partition("/")
    return error_name(int(kind), int(value)) if kind.isdecimal() and value.isdecimal() else pair


def finding_lines(finding: Finding, style: Style) -> list[str]:
    severity = finding.severity.value
    head = [style(severity, severity), f"frame {finding.frame}"]
    if finding.src:
        head.append(f"{finding.src} → {finding.dst}" if finding.dst else finding.src)
    if finding.message_type:
        head.append(printable(", ".join(filter(None, (finding.message_type, finding.subject)))))
    lines = _pointed(finding, style)
    citations = [", ".join(finding.refs)]
    if finding.production and finding.refs:
        citations = [
            f"{finding.refs[0]}: {finding.production}",
            *[f"see also {', '.join(finding.refs[1:])}"] * (len(finding.refs) > 1),
        ]
    elif finding.production:
        citations = [finding.production]
    lines += [style("dim", printable(citation)) for citation in citations if citation]
    if finding.expected_pcerr:
        lines.append(style("dim", f"answer due: PCErr {pcerr_name(finding.expected_pcerr)}"))
    return ["  ".join([*head, style("dim", f"[{finding.rule}]")]), *(f"  {line}" for line in lines)]


def _pointed(finding: Finding, style: Style) -> list[str]:
    """The sentence, under the message's objects if it is about one of them."""
    text, index, names = printable(finding.text), finding.object_index, finding.objects
    if index is None or not names:
        return [text]
    first = max(0, index - _OBJECTS_AROUND)
    before = ["..."] * (first > 0) + list(names[first:index])
    after = list(names[index : index + _OBJECTS_AROUND + 1]) + ["..."] * (len(names) > index + _OBJECTS_AROUND + 1)
    carets = style(finding.severity.value, "^" * len(after[0] if after else "^"))
    return [" ".join(before + after), f"{' ' * sum(len(name) + 1 for name in before)}{carets} {text}"]


def write_text(report: Report, out: TextIO, style: Style, fold: bool = True) -> None:
    for file, group in groupby(report.findings, lambda finding: finding.file):
        findings = list(group)
        if report.summary.files + len(report.problems) > 1:
            print(style("bold", printable(file)), file=out)
        entries = _folded(findings, report) if fold else [(finding, []) for finding in findings]
        for finding, remarks in entries:
            print(*finding_lines(finding, style), *(f"  {remark}" for remark in remarks), "", sep="\n", file=out)
    print(*summary_lines(report, style), sep="\n", file=out)


def _folded(findings: list[Finding], report: Report) -> list[tuple[Finding, list[str]]]:
    """The first of each set of repeats, with words for the others."""
    repeats: dict[tuple[Any, ...], list[Finding]] = {}
    variants: dict[tuple[Any, ...], list[list[Finding]]] = defaultdict(list)
    for finding in findings:
        kind = finding.file, finding.rule, finding.src, finding.severity
        sentence = _FRAME_NUMBER.sub("", finding.text)
        if (kind, sentence) in repeats:
            repeats[kind, sentence].append(finding)
        elif len(variants[kind]) < _VARIANTS_SHOWN:
            variants[kind].append(repeats.setdefault((kind, sentence), [finding]))
    entries = []
    for (kind, _), same in repeats.items():
        remarks, total = [], report.counts[kind]
        others = total - sum(map(len, variants[kind])) if same is variants[kind][-1] else 0
        if len(same) > 1:
            frames = [str(frame) for frame in dict.fromkeys(finding.frame for finding in same)]
            listed = ", ".join(frames[:_FRAMES_LISTED] + ["..."] * (len(frames) > _FRAMES_LISTED))
            count, others = (total, 0) if len(variants[kind]) == 1 else (len(same), others)
            remarks.append(f"{count:,} times, in frame{'s' * (len(frames) > 1)} {listed}")
        if others:
            remarks.append(f"and {others:,} more of this rule from this sender, {total:,} in all; --all lists them")
        entries.append((same[0], remarks))
    return entries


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
    seen = f"{counted(s.messages, 'message')} in {counted(s.sessions, 'session')}, {counted(s.frames, 'frame')}"
    if s.files > 1:
        seen += f", {s.files} files"
    totals = Counter(dict(zip(Severity, (s.errors, s.warnings, s.notes), strict=True)))
    return [*lines, f"{seen}, profile {report.profile}: {_tallied(totals, style)}"]


def _tallied(counts: Counter[Severity], style: Style) -> str:
    words = {level: counted(counts[level], level.value) for level in Severity}
    return ", ".join(style(level.value, text) if counts[level] else text for level, text in words.items())
