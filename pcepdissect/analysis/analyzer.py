"""Listens to one input, and judges what it hears."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from pcepdissect.analysis.judge import Check, Verdict, checks, finding_of, without_consequences
from pcepdissect.analysis.plugins import describe
from pcepdissect.analysis.report import Report, Summary
from pcepdissect.analysis.shape_cache import ShapeCache
from pcepdissect.analysis.standard import Standard
from pcepdissect.analysis.tally import Tally
from pcepdissect.capture.events import Flow, Mishap, Signal
from pcepdissect.findings import Finding, Severity
from pcepdissect.model.message import Message
from pcepdissect.state.discovery.conduct import TELLING_TYPES, Conduct
from pcepdissect.state.events import CaptureFault, Event, Unframed
from pcepdissect.state.tracker import Tracker

if TYPE_CHECKING:
    from pcepdissect.state.discovery.flooding import Flooding
    from pcepdissect.state.discovery.pces import Discovery

_ORDER, _ERROR = attrgetter("order"), Severity.ERROR


class Analyzer:
    """A capture Listener with no I/O of its own.

    on_message: given each message once it is judged. It is valid only during the call; see `Message.lasting`.
    on_finding: given each finding that belongs to no message.
    durable: decode and judge each message from scratch, which is the standard that the shape cache is held to.
    keep, keep_history: remember ended sessions and LSPs, and the life of each LSP.
    coverage: record in `exercised` which rules each sender put to the test.
    live: the frames come from an interface as they happen, so the clock is evidence of a silence.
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
        live: bool = False,
    ) -> None:
        self.standard, self.file = standard, file
        self._on_message, self._on_finding, self.coverage = on_message, on_finding, coverage
        self.keep = keep or keep_history
        self.tracker = Tracker(self, keep, keep_history, live)
        self.exercised: dict[str | None, set[str]] = defaultdict(set)
        self.messages = 0
        self.spans_hosts = False  # whether it met something that bears on sessions between other hosts
        self._tally = Tally(standard.settings.keep_all)
        self._shapes = None if durable else ShapeCache(standard)
        self._verdicts: list[Verdict] = []
        self._failures: dict[str, str] = {}
        self._torn: tuple[Flow, int] | None = None  # where the latest message with a broken Object Length ended
        self._conduct = Conduct()
        self._flooding: Flooding | None = None

    @property
    def discovery(self) -> Discovery | None:
        """The PCEs that OSPF and IS-IS advertise. None until an advertisement is seen."""
        return self._flooding.discovery if self._flooding else None

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        """The hot path. For a known shape it decodes only the values, and runs only the rules that read them."""
        terms = (flow.speaker or self.tracker.speaker(flow, frame, time)).terms
        shape = self._shapes and self._shapes.find(data)
        if not shape:
            message = Message(data, self.standard.decoder, self.standard.grammar)
            message.flow, message.frame, message.time, message.terms = flow, frame, time, terms
            verdicts = self._apply(checks(self.standard, message), message)
        else:
            plan = shape.plans.get(id(terms))
            if not (plan and shape.refill(data)):
                plan = shape.prepare(data, terms)
            message = shape.message
            message.data = data
            message.flow = flow
            message.frame = frame
            message.time = time
            message.terms = terms
            verdicts = []
            try:
                for body, subject, check in plan.open:
                    for fault in body(subject):
                        verdicts.append(Verdict(*check, fault))
                if plan.guarded:
                    verdicts += self._apply(plan.guarded, message)
            except Exception:  # the plain way says which rule failed
                verdicts = self._apply(checks(self.standard, message), message)
            else:
                if verdicts:
                    verdicts = sorted(verdicts + plan.known, key=_ORDER)
                elif plan.known:
                    verdicts += plan.known
            if self.coverage:
                self.exercised[flow.src] |= plan.exercised
        self.messages += 1
        self._verdicts = verdicts
        if verdicts and not message.intact:
            self._torn = flow, flow.position
        self.tracker.follow(message)
        if message.type in TELLING_TYPES:
            self._conduct.follow(message)
        if (verdicts or self._on_message) and self._conclude(message):
            self.tracker.judged(message, message.findings)

    def examine(self, message: Message, follow: Callable[[Any], None], judge: bool = True) -> None:
        """Judge a message that is not part of a PCEP session, let the state follow it, and pass it on."""
        self.messages, self.spans_hosts = self.messages + 1, True
        self._verdicts = self._apply(checks(self.standard, message), message) if judge else []
        follow(message)
        self._conclude(message)

    def __call__(self, event: Event) -> None:
        """Run the rules on an event."""
        message = event.message
        rules = self.standard.rules_on(type(event), message.type if message else None)
        verdicts = self._apply([Check(0, rule, event) for rule in rules], event)
        if message is not None:
            self._verdicts += verdicts
            return
        for finding in self._record(verdicts, event, None, bool(self._on_finding)):
            if self._on_finding:
                self._on_finding(finding)

    def passed(self, flow: Flow | None, *events: type[Event]) -> None:
        if self.coverage:
            for event in events:
                self.exercised[flow.src if flow else None] |= self.standard.ids_on(event)

    def faulty(self) -> bool:
        return any(verdict.severity is _ERROR for verdict in self._verdicts)

    def unframed(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        if (flow, flow.position) != self._torn:  # else these bytes are the rest of an object that was reported as cut
            self(Unframed(data).at(flow, frame, time))

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        self.tracker.signal(flow, signal, frame, time)
        self._conduct.signal(flow, signal, frame, time)

    def mishap(self, flow: Flow | None, mishap: Mishap, text: str, frame: int, time: float | None) -> None:
        if flow is None and mishap is Mishap.LOSS:
            self.tracker.missed(time or 0.0)
        self(CaptureFault(mishap, text).at(flow, frame, time))

    def igp(self, protocol: str, data: bytes, src: str | None, dst: str | None, frame: int, time: float) -> None:
        if self._flooding is None:
            from pcepdissect.state.discovery.flooding import Flooding

            self._flooding = Flooding(self, self.examine, self.standard.decoder, self._conduct)
        self._flooding.packet(protocol, data, dst, frame, time)

    def tick(self, frame: int, time: float) -> None:
        self.tracker.tick(frame, time)

    def finish(self, frames: int) -> Report:
        self.tracker.finish()
        counts = self._tally.counts
        errors, warnings, notes = (sum(n for key, n in counts.items() if key[2] is level) for level in Severity)
        summary = Summary(1, frames, self.tracker.session_count, self.messages, errors, warnings, notes)
        report = Report(self.standard.settings.profile, summary, self._tally.findings(), list(self._failures.values()))
        report.counts.update({(self.file, *key): count for key, count in counts.items()})
        return report

    def _apply(self, checks: list[Check], place: Message | Event) -> list[Verdict]:
        verdicts = []
        for order, rule, subject in checks:
            try:
                if rule.when is None or rule.when(subject):
                    if self.coverage and not (isinstance(place, Event) and place.inconclusive):
                        self.exercised[place.flow.src if place.flow else None].add(rule.id)
                    for fault in rule.body(subject) or ():
                        verdicts.append(Verdict(order, rule, subject, fault))
            except Exception as error:  # one broken rule, most likely a plugin's, must not cost the other findings
                where = f"rule {rule.id} ({rule.body.__code__.co_filename}) failed on frame {place.frame}"
                self._failures.setdefault(rule.id, f"{self.file}: {where}: {describe(error)}")
        return verdicts

    def _conclude(self, message: Message) -> bool:
        """Record the verdicts on a message and pass it on. Says whether it has an error."""
        verdicts, watcher = self._verdicts, self._on_message
        if len(verdicts) > 1:
            verdicts = without_consequences(verdicts, message)
        message.findings = findings = self._record(verdicts, message, message, watcher is not None)
        if watcher:
            watcher(message)
        return findings != [] and any(finding.severity is Severity.ERROR for finding in findings)

    def _record(
        self, verdicts: list[Verdict], place: Message | Event, message: Message | None, watched: bool
    ) -> list[Finding]:
        """A finding that nobody will see is only counted. The state sees errors, to explain a later PCErr."""
        findings, sender = [], place.flow.src if place.flow else None
        for verdict in verdicts:
            rule, severity = verdict.rule, verdict.severity
            if rule.id in self.standard.settings.ignore:
                continue
            if watched or severity is _ERROR or not self._tally.only_count(rule.id, sender, severity, place.frame):
                findings.append(finding_of(verdict, self.file, place, message))
                self._tally.add(findings[-1])
        return findings
