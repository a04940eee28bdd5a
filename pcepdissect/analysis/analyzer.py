"""Listens to one input, and judges what it hears."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from pcepdissect.analysis.judge import Verdict, checks, finding_of, without_consequences
from pcepdissect.analysis.plugins import describe
from pcepdissect.analysis.report import Report, Summary
from pcepdissect.analysis.standard import Standard
from pcepdissect.analysis.tally import Tally
from pcepdissect.capture.events import Flow, Mishap, Signal
from pcepdissect.findings import Finding, Severity
from pcepdissect.model.message import Message
from pcepdissect.rules.declare import Rule
from pcepdissect.state.events import CaptureFault, Event, Unframed
from pcepdissect.state.tracker import Tracker


class Analyzer:
    """A capture Listener with no I/O of its own.

    on_message: given each message once it is judged. The message is valid only during the call, unless `durable`.
    on_finding: given each finding that belongs to no message.
    keep, keep_history: remember ended sessions and LSPs, and the life of each LSP.
    coverage: record in `exercised` which rules each sender put to the test.
    """

    def __init__(
        self,
        standard: Standard,
        file: str,
        on_message: Callable[[Message], None] | None = None,
        on_finding: Callable[[Finding], None] | None = None,
        *,
        durable: bool = False,
        keep: bool = False,
        keep_history: bool = False,
        coverage: bool = False,
    ) -> None:
        self.standard, self.file = standard, file
        self._on_message, self._on_finding, self.coverage = on_message, on_finding, coverage
        self.tracker = Tracker(self, keep, keep_history)
        self.exercised: dict[str | None, set[str]] = defaultdict(set)
        self.messages = 0
        self._tally = Tally(standard.settings.keep_all)
        self._verdicts: list[Verdict] = []
        self._failures: dict[str, str] = {}

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        speaker = flow.speaker or self.tracker.speaker(flow, frame, time)
        message = Message(data, self.standard.decoder, self.standard.grammar)
        message.flow, message.frame, message.time, message.terms = flow, frame, time, speaker.terms
        self.examine(message, self.tracker.follow)
        if any(finding.severity is Severity.ERROR for finding in message.findings):
            self.tracker.judged(message, message.findings)

    def examine(self, message: Message, follow: Callable[[Any], None], judge: bool = True) -> None:
        """Judge a message, let the state follow it, and pass it on."""
        self.messages += 1
        verdicts = self._verdicts = []
        if judge:
            for rule, subject in checks(self.standard, message):
                verdicts += self._apply(rule, subject, message)
        follow(message)
        message.findings = self._record(without_consequences(verdicts, message), message, message)
        if self._on_message:
            self._on_message(message)

    def __call__(self, event: Event) -> None:
        """Run the rules on an event."""
        message = event.message
        verdicts = [
            verdict
            for rule in self.standard.rules_on(type(event), message.type if message else None)
            for verdict in self._apply(rule, event, event)
        ]
        if message is not None:
            self._verdicts += verdicts
            return
        for finding in self._record(verdicts, event, None):
            if self._on_finding:
                self._on_finding(finding)

    def passed(self, flow: Flow | None, *events: type[Event]) -> None:
        if self.coverage:
            ids = (rule.id for rule in self.standard.rules if any(issubclass(event, rule.on) for event in events))
            self.exercised[flow.src if flow else None].update(ids)

    def unframed(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self(Unframed(data).at(flow, frame, time))

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        self.tracker.signal(flow, signal, frame, time)

    def mishap(self, flow: Flow | None, mishap: Mishap, text: str, frame: int, time: float | None) -> None:
        self(CaptureFault(mishap, text).at(flow, frame, time))

    def igp(self, protocol: str, data: bytes, src: str | None, dst: str | None, frame: int, time: float) -> None:
        pass

    def tick(self, frame: int, time: float) -> None:
        self.tracker.tick(frame, time)

    def finish(self, frames: int, time: float | None) -> Report:
        self.tracker.finish(frames, time)
        counts = self._tally.counts
        errors, warnings, notes = (sum(n for key, n in counts.items() if key[2] is level) for level in Severity)
        summary = Summary(1, frames, self.tracker.session_count, self.messages, errors, warnings, notes)
        report = Report(self.standard.settings.profile, summary, self._tally.findings(), list(self._failures.values()))
        report.counts.update({(self.file, *key): count for key, count in counts.items()})
        return report

    def _apply(self, rule: Rule, subject: Any, place: Message | Event) -> list[Verdict]:
        try:
            if rule.when is not None and not rule.when(subject):
                return []
            if self.coverage:
                self.exercised[place.flow.src if place.flow else None].add(rule.id)
            return [Verdict(rule, subject, fault) for fault in rule.body(subject) or ()]
        except Exception as error:  # one broken rule, most likely a plugin's, must not cost the other findings
            where = f"rule {rule.id} ({rule.body.__code__.co_filename}) failed on frame {place.frame}"
            self._failures.setdefault(rule.id, f"{self.file}: {where}: {describe(error)}")
            return []

    def _record(self, verdicts: list[Verdict], place: Message | Event, message: Message | None) -> list[Finding]:
        ignored = self.standard.settings.ignore
        findings = [finding_of(v, self.file, place, message) for v in verdicts if v.rule.id not in ignored]
        for finding in findings:
            self._tally.add(finding)
        return findings
