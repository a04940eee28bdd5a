"""Findings with their repeats folded, as a reader wants them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from pcepdissect.analysis.report import Report
from pcepdissect.findings import Finding, Severity

_SENTENCES = 5  # different ones from one rule about one sender
_FRAMES = 12  # for each sentence


@dataclass
class Group:
    """The findings of one rule and severity, about one sender in one input."""

    total: int
    rank: int  # how many earlier groups have its rule and severity
    sentences: dict[str, list[Finding]] = field(default_factory=dict)  # one finding for each frame
    told: int = 0  # how many findings those stand for

    def add(self, finding: Finding) -> None:
        if finding.text not in self.sentences and len(self.sentences) == _SENTENCES:
            return
        same = self.sentences.setdefault(finding.text, [])
        if len(same) < _FRAMES and not (same and same[-1].frame == finding.frame):
            same.append(finding)
        self.told += same[-1].frame == finding.frame

    @property
    def untold(self) -> int:
        return self.total - self.told

    @property
    def first(self) -> Finding:
        return next(iter(self.sentences.values()))[0]

    @property
    def findings(self) -> list[Finding]:
        return [finding for same in self.sentences.values() for finding in same]

    @property
    def urgency(self) -> tuple[int, int]:
        return list(Severity).index(self.first.severity), self.rank


def folded(report: Report, most: int) -> tuple[list[Group], int]:
    """Errors first, then warnings, then notes; and how many findings were in groups beyond `most`."""
    groups: dict[tuple[str, str, str | None, Severity], Group] = {}
    ranks: Counter[tuple[str, Severity]] = Counter()
    for finding in report.findings:
        key = finding.file, finding.rule, finding.src, finding.severity
        if key not in groups:
            groups[key] = Group(report.counts[key], ranks[finding.rule, finding.severity])
            ranks[finding.rule, finding.severity] += 1
        groups[key].add(finding)
    # Every rule gets its first group before a fault that all speakers share takes up the room.
    chosen = set(sorted(groups, key=lambda key: (groups[key].rank > 0, groups[key].urgency))[:most])
    kept = [group for key, group in groups.items() if key in chosen]
    return sorted(kept, key=lambda group: group.urgency[0]), report.counts.total() - sum(g.total for g in kept)
