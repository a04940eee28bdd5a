"""Counts every finding, and keeps the first of each kind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from pcepdissect.findings import Finding, Severity

KEPT_PER_RULE_AND_SENDER = 100

Key = tuple[str, str | None]  # a rule and a sender


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    """By frame. Hosts break ties, so that the order does not depend on how the work was split."""
    return sorted(findings, key=lambda f: (f.frame, f.src or "", f.dst or ""))


class Tally:
    """The findings of one input."""

    def __init__(self, keep_all: bool) -> None:
        self._limit = None if keep_all else KEPT_PER_RULE_AND_SENDER
        self._kept: dict[Key, list[Finding]] = {}
        self._arrival: dict[int, int] = {}
        self.counts: Counter[tuple[str, str | None, Severity]] = Counter()

    def add(self, finding: Finding) -> None:
        self.counts[finding.rule, finding.src, finding.severity] += 1
        kept = self._kept.setdefault((finding.rule, finding.src), [])
        if self._limit is None or len(kept) < self._limit:
            kept.append(finding)

    def findings(self) -> list[Finding]:
        return in_order(finding for kept in self._kept.values() for finding in kept)
