"""Counts every finding, and keeps the first of each kind."""

from __future__ import annotations

from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable

from pcepdissect.findings import Finding, Severity

KEPT_PER_RULE_AND_SENDER = 100

# The frame, then the hosts, so that the order does not depend on how the work was split; then the order of arrival.
_Place = tuple[int, str, str, int]


class Tally:
    """The findings of one input."""

    def __init__(self, keep_all: bool) -> None:
        self._limit = None if keep_all else KEPT_PER_RULE_AND_SENDER
        self._kept: dict[tuple[str, str | None], list[tuple[_Place, Finding]]] = defaultdict(list)
        self._arrivals = 0
        self.counts: Counter[tuple[str, str | None, Severity]] = Counter()

    def add(self, finding: Finding) -> None:
        self.counts[finding.rule, finding.src, finding.severity] += 1
        self.keep([finding])

    def keep(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            kept = self._kept[finding.rule, finding.src]
            self._arrivals += 1
            insort(kept, ((finding.frame, finding.src or "", finding.dst or "", self._arrivals), finding))
            if self._limit is not None:
                del kept[self._limit :]

    def only_count(self, rule: str, sender: str | None, severity: Severity, frame: int) -> bool:
        """Count a finding without making it, if it would not be kept."""
        kept = self._kept[rule, sender]
        if len(kept) != self._limit or frame <= kept[-1][0][0]:
            return False
        self.counts[rule, sender, severity] += 1
        return True

    def findings(self) -> list[Finding]:
        return [finding for _, finding in sorted(entry for kept in self._kept.values() for entry in kept)]
