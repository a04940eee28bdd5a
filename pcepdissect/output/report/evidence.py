"""Runs the analysis, and holds all that any format of the report is made from."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pcepdissect.analysis.report import Report
from pcepdissect.analysis.run import Progress, Run
from pcepdissect.analysis.standard import Standard
from pcepdissect.errors import InputError
from pcepdissect.findings import Severity
from pcepdissect.output.lsps import lsps_json
from pcepdissect.output.pces import pces_json
from pcepdissect.output.report.files import InputFile, held
from pcepdissect.output.report.html.journal import Journal
from pcepdissect.output.report.verdicts import Verdict
from pcepdissect.output.rereading import Rereader
from pcepdissect.rules.declare import Rule
from pcepdissect.state.sessions.session import Session

Data = dict[str, Any]


@dataclass
class Input:
    """One capture: a file, or several that were merged."""

    files: list[InputFile]
    run: Run

    @property
    def name(self) -> str:
        return self.run.name

    @property
    def sessions(self) -> list[Session]:
        return self.run.analyzer.tracker.sessions


@dataclass
class Evidence:
    standard: Standard
    report: Report
    journal: Journal | None = None  # for a format that shows messages
    inputs: list[Input] = field(default_factory=list)  # the usable ones

    def add(self, names: Sequence[str], scratch: str, progress: Progress) -> None:
        """Analyze one capture. If it is unusable, that goes among the report's problems."""
        files: list[InputFile] = []
        watchers = self.journal.watch() if self.journal else {}
        try:
            files += [held(name, scratch) for name in names]
            run = Run(self.standard, [file.path for file in files], keep=True, coverage=True, **watchers)
            run.name = run.analyzer.file = " + ".join(names)
            run.finish(progress)
        except InputError as error:
            self.report.problems.append(_renamed(str(error), files))
            if self.journal:
                self.journal.forget_input()
            return
        for finding in run.report.findings:
            if finding.category == "capture":
                finding.text = _renamed(finding.text, files)
        self.report.absorb(run.report)
        self.inputs.append(Input(files, run))

    @cached_property
    def rules(self) -> list[Rule]:
        """The rules that a speaker can pass or fail. One that is declared a note is among them once it is failed."""
        settings = self.standard.settings
        failed = {rule for _, rule, _, severity in self.report.counts if severity is not Severity.NOTE}
        return [
            rule
            for rule in sorted(self.standard.rules, key=lambda rule: rule.id)
            if (rule.severity is not Severity.NOTE or rule.id in failed)
            and rule.category != "capture"
            and rule.id not in settings.ignore
            and (not rule.profiles or settings.profile in rule.profiles)
        ]

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """One for each address, the worst first."""
        ids = frozenset(rule.id for rule in self.rules)
        of_capture = {rule.id for rule in self.standard.rules if rule.category == "capture"}
        found: dict[str | None, Verdict] = {}

        def of(address: str | None) -> Verdict:
            return found.get(address) or found.setdefault(address, Verdict(address, ids, defaultdict(Counter)))

        for each in self.inputs:
            for speaker in (speaker for session in each.sessions for speaker in session.speakers):
                of(speaker.flow.src).roles.update(filter(None, [speaker.role]))
            for address, exercised in each.run.analyzer.exercised.items():
                if exercised & ids:
                    of(address).exercised |= exercised & ids
        for (_, rule, address, severity), count in self.report.counts.items():
            if rule not in of_capture:
                of(address).counts[rule][severity] += count
        # What merely follows from another fault gives no finding of its own, so its silence proves nothing.
        explained = {rule.id: rule.explains for rule in self.rules}
        for verdict in found.values():
            verdict.exercised -= {id for rule in verdict.failed for id in explained[rule]}
        return sorted(found.values(), key=Verdict.rank)

    @cached_property
    def sessions(self) -> dict[Session, tuple[int, Input]]:
        """Each session, with its number in the report."""
        pairs = ((session, each) for each in self.inputs for session in each.sessions)
        return {session: (number, each) for number, (session, each) in enumerate(pairs, 1)}

    def lsps(self) -> Iterator[Data]:
        reread = Rereader(self.standard)
        for session, (number, each) in self.sessions.items():
            for lsp in lsps_json(session, reread):
                yield {"file": each.name, "session": number, **lsp}

    def pces(self) -> Iterator[Data]:
        for each in self.inputs:
            for pce in pces_json(each.run.analyzer.discovery):
                yield {"file": each.name, **pce}


def _renamed(text: str, files: list[InputFile]) -> str:
    """Name a pipe as the user did, not by its copy."""
    for file in files:
        text = text.replace(file.path, file.name)
    return text
