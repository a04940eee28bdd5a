"""Runs rules on their subjects, and turns what they yield into findings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from pcepdissect.analysis.standard import Standard
from pcepdissect.decode.node import Node
from pcepdissect.findings import Finding, Severity
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.rules.declare import DECLARED, Fault, Rule
from pcepdissect.state.events import Event


class Check(NamedTuple):
    """One rule, and one thing that it looks at."""

    order: int
    rule: Rule
    subject: Any


class Verdict(NamedTuple):
    """What a check yielded."""

    order: int
    rule: Rule
    subject: Any
    fault: str | Fault

    @property
    def severity(self) -> Severity:
        return self.rule.severity if isinstance(self.fault, str) else self.fault.severity or self.rule.severity


def checks(standard: Standard, message: Message) -> list[Check]:
    """Every rule that looks at the message or at something in it, with what it looks at."""
    return [Check(order, *pair) for order, pair in enumerate(_pairs(standard, message))]


def _pairs(standard: Standard, message: Message) -> Iterator[tuple[Rule, Any]]:
    kind = message.type
    for rule in standard.rules_on(type(message), kind):
        if rule.even_damaged or not message.root.damaged:
            yield rule, message
    for node in [message.root, *(node for top in message.trusted for node in top.walk())]:
        for rule in standard.rules_on(node.layer, kind):
            if rule.even_damaged or not node.damaged:
                yield rule, node
    for top in message.units:
        for unit in top.walk():
            for rule in standard.rules_on(type(unit), kind):
                if rule.even_damaged or top.whole:
                    yield rule, unit


def locate(verdict: Verdict, message: Message | None) -> tuple[Node | None, Unit | None]:
    """The node at fault, and the unit that it is in."""
    subject, fault = verdict.subject, verdict.fault
    node, unit = (None, None) if isinstance(fault, str) else (fault.at, fault.unit)
    if node is None and isinstance(subject, Node):
        node = subject
    if unit is None:
        unit = subject if isinstance(subject, Unit) else subject.unit if isinstance(subject, Event) else None
    if unit is None and node is not None and message is not None:
        unit = message.unit_of(node)
    while unit is not None and unit.parent is not None:
        unit = unit.parent
    return node, unit


def without_consequences(verdicts: list[Verdict], message: Message) -> list[Verdict]:
    """Drop what another verdict on the same unit, or failing that the same object, explains."""
    ids = {verdict.rule.id for verdict in verdicts}
    if all(ids.isdisjoint(verdict.rule.explains) for verdict in verdicts):
        return verdicts
    scopes = [unit or (node and node.enclosing_object) for node, unit in (locate(v, message) for v in verdicts)]
    scopes = [None if scope is message.root else scope for scope in scopes]
    explained = {(id, scope) for v, scope in zip(verdicts, scopes, strict=True) for id in v.rule.explains}
    anywhere = {id for id, _ in explained}
    return [
        verdict
        for verdict, scope in zip(verdicts, scopes, strict=True)
        if not (
            verdict.rule.id in anywhere if scope is None else {(verdict.rule.id, x) for x in (scope, None)} & explained
        )
    ]


def finding_of(verdict: Verdict, file: str, place: Message | Event, message: Message | None) -> Finding:
    rule, flow = verdict.rule, place.flow
    fault = Fault(verdict.fault) if isinstance(verdict.fault, str) else verdict.fault
    finding = Finding(
        *(file, place.frame, place.time, flow.src if flow else None, flow.dst if flow else None),
        *(rule.id, verdict.severity, rule.category, fault.text, tuple(fault.refs) or rule.refs),
        rule.pcerr if fault.pcerr is DECLARED else fault.pcerr,
    )
    if message is not None:
        node, unit = locate(verdict, message)
        finding.message_type, finding.objects, finding.subject = (
            message.type,
            message.names,
            unit.label if unit else None,
        )
        if fault.by_open and (proposal := message.flow.speaker.peer.proposal):
            finding.text += f" (frame {proposal.frame})"
        finding.object_index, finding.production = fault.object_index, fault.production
        if node is not None:
            finding.offset, finding.field = node.start, fault.field or rule.field
            if fault.object_index is None:
                finding.object_index = message.index_of(node)
    return finding
