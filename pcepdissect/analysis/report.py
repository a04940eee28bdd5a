"""The result of a check."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from pcepdissect.findings import Finding, Severity


@dataclass
class Summary:
    """Complete counts, also of findings that the list leaves out."""

    files: int = 0
    frames: int = 0
    sessions: int = 0
    messages: int = 0
    errors: int = 0
    warnings: int = 0
    notes: int = 0


@dataclass
class Report:
    """Programs may rely on `profile`, `summary`, `findings` and `problems`."""

    profile: str
    summary: Summary = field(default_factory=Summary)
    findings: list[Finding] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # inputs that were unusable, and rules that failed to run
    counts: Counter[tuple[str, str, str | None, Severity]] = field(default_factory=Counter)  # file, rule, sender

    def absorb(self, other: Report) -> None:
        for name, count in vars(other.summary).items():
            setattr(self.summary, name, getattr(self.summary, name) + count)
        self.findings += other.findings
        self.problems += other.problems
        self.counts += other.counts
