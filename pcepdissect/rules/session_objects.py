"""The values in OPEN, NOTIFICATION, PCEP-ERROR, CLOSE and NO-PATH, and the objects that must come with them."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers import names
from pcepdissect.layers.core import Close, NoPath, Notification, Open, PCEPError, RequestMissing
from pcepdissect.layers.error_names import DRAFT_ERROR_TYPES, ERROR_TYPES, ERROR_VALUES, EXPERIMENTAL_ERROR_TYPES
from pcepdissect.model.units import ErrorGroup, NotificationGroup
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import cited

_NEGOTIABLE, _SYNCHRONIZED_MISSING, _UNKNOWN_REQUEST, _UNRECOGNIZED_EXRS = (1, 4), 7, 8, 11
_CANCELLATIONS = ((1, 1), (1, 2))
_TYPES_WITH_VALUES = {error_type for error_type, _ in ERROR_VALUES}
# Errors that only a path request can draw.
_ABOUT_A_REQUEST = {(5, 1), (5, 2), (5, 3), (5, 4), (6, 2), (12, 1), (12, 2), (12, 3), (13, 1)}


@rule(
    "dead-timer-without-keepalive", WARNING, "encoding", "RFC 5440 §7.3",
    on=Open, field="dead_timer", when=lambda node: node.keepalive == 0,
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """A speaker that sends no Keepalives gives a DeadTimer of 0. Receivers must ignore any other."""
    if node.dead_timer:
        yield f"OPEN has Keepalive 0 but DeadTimer {node.dead_timer} s; without Keepalives it should be 0"


@rule(
    "dead-timer-too-short", WARNING, "encoding", "RFC 5440 §7.3",
    on=Open, field="dead_timer", when=lambda node: node.keepalive,
)  # fmt: skip
def _(node: Node) -> Iterator[str | Fault]:
    """The DeadTimer is longer than the Keepalive interval, or the peer may drop a session that is merely idle.

    Four times as long is recommended. A DeadTimer of 0 gets a note, since the RFC does not say what it means here.
    """
    seen = f"OPEN has Keepalive {node.keepalive} s and DeadTimer {node.dead_timer} s"
    if node.dead_timer == 0:
        yield Fault(f"{seen}; a peer may take that as no limit, or refuse it", severity=NOTE)
    elif node.dead_timer <= node.keepalive:
        yield f"{seen}, so an idle session can time out before the next Keepalive arrives"


def _cancellations(group: NotificationGroup) -> list[Node]:
    return [x for x in group.all(Notification) if (x.notification_type, x.notification_value) in _CANCELLATIONS]


@rule("cancellation-without-rp", ERROR, "grammar", "RFC 5440 §7.14", on=NotificationGroup, when=_cancellations)
def _(group: NotificationGroup) -> Iterator[Fault]:
    """A notification that cancels requests comes with the RP object of each."""
    if "RP" not in group.message.names:
        for node in _cancellations(group):
            yield Fault("NOTIFICATION cancels pending requests, but no RP says which", node)


def _about_requests(group: ErrorGroup) -> list[Node]:
    errors = group.all(PCEPError)
    return [x for x in errors if x.error_type == _UNKNOWN_REQUEST or (x.error_type, x.error_value) in _ABOUT_A_REQUEST]


@rule("error-without-rp", WARNING, "grammar", "RFC 5440 §6.7", "RFC 5440 §7.15", on=ErrorGroup, when=_about_requests)
def _(group: ErrorGroup) -> Iterator[Fault]:
    """An error about an unknown request comes with the RP that named it.

    Other errors that only a request can draw get a note without one, since the capture may not show the request.
    """
    if "RP" in group.message.names or "SRP" in group.message.names:
        return
    for node in _about_requests(group):
        if node.error_type == _UNKNOWN_REQUEST:
            yield Fault("Error-Type 8 reports an unknown request, but no RP says which", node)
        else:
            text = f"error {node.error_type}/{node.error_value} refuses a request, but no RP says which"
            yield Fault(text, node, severity=NOTE, refs=("RFC 5440 §6.7",))


@rule(
    "error-without-proposal", WARNING, "grammar", "RFC 5440 §6.2",
    on=PCEPError, messages="PCErr", when=lambda node: (node.error_type, node.error_value) == _NEGOTIABLE,
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """An error that calls the session's terms negotiable comes with an OPEN object that proposes others."""
    if node.message.intact and "OPEN" not in node.message.names:
        yield "error 1/4 says that the terms are negotiable, but no OPEN object proposes acceptable ones"


@rule(
    "error-without-missing-requests", NOTE, "encoding", "RFC 5440 §7.15",
    on=PCEPError, messages="PCErr", when=lambda node: node.error_type == _SYNCHRONIZED_MISSING,
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """An error about the missing requests of a set is best sent with a REQ-MISSING TLV for each.

    The same error cancels a set of which one request was refused, and then none is missing.
    """
    if not node.tlv(RequestMissing):
        yield "Error-Type 7 has no REQ-MISSING TLV to say which requests did not arrive"


def _error_is_assigned(kind: int, value: int) -> bool:
    if kind in EXPERIMENTAL_ERROR_TYPES or kind in DRAFT_ERROR_TYPES or kind == _UNRECOGNIZED_EXRS:
        return True
    if kind in _TYPES_WITH_VALUES:
        return (kind, value) in ERROR_VALUES
    return kind in ERROR_TYPES and (value == 0 or (kind, value) == (9, 1))  # RFC 5440 §7.15 asks for 9/1


def _unassigned(node: Node) -> tuple[str, str] | None:
    """The field, and words for its value."""
    if node.is_a(PCEPError) and not _error_is_assigned(node.error_type, node.error_value):
        field = "error_value" if node.error_type in ERROR_TYPES else "error_type"
        return field, f"error {node.error_type}/{node.error_value}"
    if node.is_a(Notification) and (node.notification_type, node.notification_value) not in names.NOTIFICATION_VALUES:
        return "notification_value", f"notification {node.notification_type}/{node.notification_value}"
    if node.is_a(Close) and node.reason and node.reason not in names.CLOSE_REASONS:  # giving one is optional
        return "reason", f"Close reason {node.reason}"
    if node.is_a(NoPath) and node.nature_of_issue not in names.NO_PATH_ISSUES:
        return "nature_of_issue", f"Nature of Issue {node.nature_of_issue}"
    return None


@rule("value-unassigned", NOTE, "encoding", "RFC 5440 §9", on=(PCEPError, Notification, Close, NoPath))
def _(node: Node) -> Iterator[Fault]:
    """An error, a notification, a Close reason or a Nature of Issue is one that IANA has assigned.

    Any other tells the receiver nothing, unless it was assigned after this release.
    """
    if found := _unassigned(node):
        yield Fault(f"{found[1]} is not assigned, so the receiver may not know it", field=found[0], refs=cited(node))
