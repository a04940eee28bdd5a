"""Ties each PCErr, PCNtf, NO-PATH and Close to what caused it."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.findings import Finding, Severity
from pcepdissect.layers.core import RP, Close, NoPath, Notification, PCEPError
from pcepdissect.layers.names import CLOSE_REASONS, error_name
from pcepdissect.layers.routes import ERO, RRO
from pcepdissect.layers.stateful import SRP
from pcepdissect.model.message import Message
from pcepdissect.state.exchanges.origin import Origin
from pcepdissect.state.sessions import events, timers
from pcepdissect.state.sessions.session import Debt, Moment, Offence, Speaker

DEAD_TIMER_EXPIRED = 2  # a Close's reason
SR_SUBOBJECTS = (5, 6, 36)  # the drafts' ERO and RRO types, and RFC 8664's
TIMER_ERRORS = {(1, 2), (1, 7), (25, 5)}

_OFFENCES_KEPT = 32
_REPORTED_ONCE = ("stateful-not-agreed", "update-not-agreed", "instantiation-not-agreed")
_TYPES_WITHOUT_VALUES = (2, 7, 8, 9, 11)


def remember(speaker: Speaker, message: Message, findings: list[Finding]) -> None:
    """Keep the errors of a message, and start to wait for the PCErr that they call for."""
    debtor = speaker.peer
    for finding in findings[:_OFFENCES_KEPT]:
        if finding.severity is not Severity.ERROR:
            continue
        time, pcerr = message.time or 0.0, finding.expected_pcerr
        offence = Offence(message.frame, time, message.type, finding.subject, finding.rule, pcerr, finding.refs)
        speaker.offences = (*speaker.offences[1 - _OFFENCES_KEPT :], offence)
        if pcerr and not debtor.debt and message.type != "PCErr" and (debtor.frame or debtor.flow.from_start):
            debtor.debt = Debt(offence, speaker.flow.position, debtor.flow.losses)
            speaker.session.deadline = min(speaker.session.deadline, timers.deadline(speaker.session))


def calls_for(offence: Offence, error: Node) -> bool:
    if error.error_type in _TYPES_WITHOUT_VALUES:
        return (offence.pcerr or "").startswith(f"{error.error_type}/")
    return offence.pcerr == f"{error.error_type}/{error.error_value}"


def blames_a_timer(message: Message) -> bool:
    if message.type == "Close":
        return any(close.reason == DEAD_TIMER_EXPIRED for close in message.all(Close))
    errors = message.all(PCEPError) if message.type == "PCErr" else ()
    return any((error.error_type, error.error_value) in TIMER_ERRORS for error in errors)


def sr_numbering(message: Message) -> int | None:
    """The type that its first SR subobject has."""
    types = (getattr(hop, "type", None) for route in message.all((ERO, RRO)) for hop in route.subobjects)
    return next((number for number in types if number in SR_SUBOBJECTS), None)


def explain_errors(speaker: Speaker, message: Message) -> None:
    session = speaker.session
    for error, subjects in _groups(message, PCEPError):
        about = origin = None
        for node in subjects:
            if node.is_a(RP):
                about, origin = f"request {node.request_id}", session.requests.origin(node.request_id)
            elif node.srp_id:
                about, origin = f"SRP {node.srp_id}", session.lsps.origin(node.srp_id)
            if origin:
                break
        offence = None if session.bare else _offence(speaker.peer, error, about, origin)
        event = events.ErrorSent(speaker, error, about, origin, offence)
        session.emit(event.within(message, message.unit_of(error)))
        if offence and calls_for(offence, error):
            session.emit.passed(speaker.flow, events.ErrorOwed)
        session.trouble = f"{speaker.flow.src} sends PCErr {error_name(error.error_type, error.error_value)}"
        if offence:
            session.trouble += f", after a fault of its peer's [{offence.rule}]"


def _offence(culprit: Speaker, error: Node, about: str | None, origin: Origin | None) -> Offence | None:
    """The latest that calls for this very PCErr, or else any in the message that the PCErr is about."""
    offences = culprit.offences[::-1]
    if about:
        named = [each for each in offences if f"{each.subject},".startswith(f"{about},")]
        if origin:
            named = [each for each in named if each.frame == origin.frame]
            named += [each for each in offences if each.frame == origin.frame and not each.subject]
        # A missing capability is reported once, and explains each PCErr that it draws.
        lasting = [each for each in offences if each.rule in _REPORTED_ONCE]
        named += [each for each in lasting if origin and each.message_type == origin.message_type]
        return next((each for each in (*named, *lasting) if calls_for(each, error)), named[0] if named else None)
    latest = next((each for each in offences if each.frame == culprit.frame), None)
    return next((each for each in offences if calls_for(each, error)), latest)


def _groups(message: Message, layer: type[PCEPError | Notification]) -> Iterator[tuple[Node, list[Node]]]:
    """Each error or notification with the RP and SRP objects before it, or with all if some speaker puts them after."""
    subjects: list[Node] = []
    trailing = bool(message.trusted) and message.trusted[-1].is_a((RP, SRP)) and message.trusted[0].is_a(layer)
    used = False
    for node in message.trusted:
        if node.is_a((RP, SRP)):
            subjects, used = [node] if used else [*subjects, node], False
        elif node.is_a(layer):
            used = True
            yield node, message.all((RP, SRP)) if trailing else subjects


def explain_notifications(speaker: Speaker, message: Message) -> None:
    session = speaker.session
    for notification, subjects in _groups(message, Notification):
        numbers = dict.fromkeys(rp.request_id for rp in subjects if rp.is_a(RP))
        requests = [(number, session.requests.origin(number)) for number in numbers]
        event = events.NotificationSent(speaker, notification, requests)
        session.emit(event.within(message, message.unit_of(notification)))


def explain_no_paths(speaker: Speaker, message: Message) -> None:
    for unit in message.units:
        if unit.first(NoPath):
            origin = speaker.session.requests.origin(unit.rp.request_id) if unit.rp else None
            speaker.session.emit(events.NoPathSent(speaker, origin).within(message, unit))


def explain_close(speaker: Speaker, message: Message, now: Moment) -> int | None:
    """Returns its reason."""
    session, close = speaker.session, message.first(Close)
    if close is None:
        return None
    reason: int = close.reason
    if reason == DEAD_TIMER_EXPIRED and (early := _early_timeout(speaker, now)):
        session.emit(early.within(message))
        session.trouble = f"{speaker.flow.src} declares its peer dead before the DeadTimer has run out"
    else:
        session.emit(events.CloseSent(speaker, close).within(message))
    if reason != 1 and not (reason == DEAD_TIMER_EXPIRED and "DeadTimer" in (session.trouble or "")):
        session.trouble = f"{speaker.flow.src} sends Close with reason {reason} ({CLOSE_REASONS.get(reason, '?')})"
    return reason


def _early_timeout(closer: Speaker, now: Moment) -> events.EarlyTimeout | None:
    session, peer = closer.session, closer.peer
    proposal = peer.proposal
    if not (proposal and session.up) or session.looped or session.ended:
        return None
    seconds = now.time - peer.time
    if proposal.keepalive:
        limit = proposal.dead_timer - timers.LEEWAY
        ended, length = peer.long_silence or (0.0, 0.0)
        was_silent = seconds >= limit or (length >= limit and now.time - ended < proposal.dead_timer)
        if was_silent:
            session.emit.passed(closer.flow, events.EarlyTimeout)
        if was_silent or peer.flow.losses or peer.flow.behind() or peer.flow.acknowledged() < peer.flow.position:
            return None
    return events.EarlyTimeout(closer, seconds, proposal)
