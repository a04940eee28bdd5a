"""How one speaker fared, rule by rule."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from pcepdissect.findings import Severity
from pcepdissect.text import counted

FAILED, PASSED, NOT_EXERCISED = OUTCOMES = ("failed", "passed", "not exercised")

_WORDS = {
    "errors": "Does not conform",
    "warnings": "Warnings only",
    "clean": "No fault found",
    "untested": "Not tested",
}


@dataclass
class Verdict:
    address: str | None  # None for raw and pasted messages
    rules: frozenset[str]  # those that can be passed or failed
    counts: dict[str, Counter[Severity]]  # its findings, by rule
    roles: set[str] = field(default_factory=set)
    exercised: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        return self.address or "unknown sender"

    @property
    def role(self) -> str:
        return " and ".join(sorted(self.roles))

    @property
    def title(self) -> str:
        return f"{self.role} {self.name}".lstrip()

    @cached_property
    def totals(self) -> Counter[Severity]:
        return sum(self.counts.values(), Counter())

    @cached_property
    def failed(self) -> dict[str, Severity]:
        """Each rule that it failed, with the worst severity under it; errors first."""
        return {
            rule: level
            for level in (Severity.ERROR, Severity.WARNING)
            for rule, counts in sorted(self.counts.items())
            if worst(counts) is level
        }

    def outcome(self, rule: str) -> str:
        return FAILED if rule in self.failed else PASSED if rule in self.exercised else NOT_EXERCISED

    @cached_property
    def tally(self) -> Counter[str]:
        """How many rules had each outcome."""
        return Counter(map(self.outcome, self.rules))

    @property
    def grade(self) -> str:
        if self.failed:
            return "errors" if self.totals[Severity.ERROR] else "warnings"
        return "clean" if self.exercised else "untested"

    @property
    def words(self) -> str:
        return _WORDS[self.grade]

    def rank(self) -> tuple[int, int, int, str]:
        errors, warnings = self.totals[Severity.ERROR], self.totals[Severity.WARNING]
        return list(_WORDS).index(self.grade), -errors, -warnings, re.sub(r"\d+", lambda n: n[0].zfill(5), self.name)


def worst(counts: Counter[Severity]) -> Severity | None:
    return next((level for level in Severity if counts[level]), None)


def tallied(counts: Counter[Severity]) -> str:
    """Such as "2 errors, 1 note"."""
    return ", ".join(counted(counts[level], level.value) for level in Severity if counts[level]) or "no findings"
