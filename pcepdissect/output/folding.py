"""Findings with their repeats folded, as a reader wants them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from pcepdissect.analysis.report import Report
from pcepdissect.findings import Finding, Severity

_SENTENCES = 5  # different ones from one rule about one sender
_FRAMES = 12  # for each sentence of a report

Kind = tuple[str, str, str | None, Severity]  # file, rule, sender and severity, as in `Report.counts`


def repeats(findings: Iterable[Finding], gist: Callable[[str], str] = str) -> dict[Kind, list[list[Finding]]]:
    """For each kind, the findings under each of its first few sentences. Sentences with one `gist` count as one."""
    kinds: dict[Kind, dict[str, list[Finding]]] = defaultdict(dict)
    for finding in findings:
        sentences, key = kinds[finding.file, finding.rule, finding.src, finding.severity], gist(finding.text)
        if key in sentences or len(sentences) < _SENTENCES:
            sentences.setdefault(key, []).append(finding)
    return {kind: list(sentences.values()) for kind, sentences in kinds.items()}


@dataclass
class Group:
    """The findings of one kind, as a report lists them."""

    total: int
    rank: int  # how many earlier groups have its rule and severity
    sentences: list[list[Finding]] = field(default_factory=list)  # one finding for each frame
    told: int = 0  # how many findings those stand for

    def add_sentence(self, findings: list[Finding]) -> None:
        listed: list[Finding] = []
        for finding in findings:
            if len(listed) < _FRAMES and not (listed and listed[-1].frame == finding.frame):
                listed.append(finding)
            self.told += listed[-1].frame == finding.frame
        self.sentences.append(listed)

    @property
    def untold(self) -> int:
        return self.total - self.told

    @property
    def first(self) -> Finding:
        return self.sentences[0][0]

    @property
    def findings(self) -> list[Finding]:
        return [finding for same in self.sentences for finding in same]

    @property
    def urgency(self) -> tuple[int, int]:
        return list(Severity).index(self.first.severity), self.rank


def folded(report: Report, most: int) -> tuple[list[Group], int]:
    """Errors first, then warnings, then notes; and how many findings were in groups beyond `most`."""
    groups: dict[Kind, Group] = {}
    ranks: Counter[tuple[str, Severity]] = Counter()
    for kind, sentences in repeats(report.findings).items():
        _, rule, _, severity = kind
        groups[kind] = Group(report.counts[kind], ranks[rule, severity])
        ranks[rule, severity] += 1
        for findings in sentences:
            groups[kind].add_sentence(findings)
    # Every rule gets its first group before a fault that all speakers share takes up the room.
    chosen = set(sorted(groups, key=lambda key: (groups[key].rank > 0, groups[key].urgency))[:most])
    kept = [group for key, group in groups.items() if key in chosen]
    return sorted(kept, key=lambda group: group.urgency[0]), report.counts.total() - sum(g.total for g in kept)
