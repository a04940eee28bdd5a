"""A PCE's request about an LSP against the PCC's answer, paired by SRP-ID."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.names import SETUP_TYPES
from pcepdissect.layers.stateful import SymbolicPathName
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.lsp_database import quoted
from pcepdissect.state.exchanges.waiting import PATIENCE
from pcepdissect.state.lsps import events
from pcepdissect.state.lsps.forms import Kind
from pcepdissect.state.lsps.records import Operation
from pcepdissect.text import counted, seconds

_ECHO_REFS = {
    Kind.CREATION: ("RFC 8281 §5.1", "RFC 8281 §5.3", "RFC 8231 §7.2"),
    Kind.DELETION: ("RFC 8281 §5.1", "RFC 8281 §5.4", "RFC 8231 §7.2"),
    Kind.TAKEOVER: ("RFC 8281 §6", "RFC 8231 §7.2"),
    Kind.TRIGGER: ("RFC 8232 §6.2", "RFC 8231 §7.2"),
    Kind.INSTRUCTION: ("RFC 9050 §6.2", "RFC 8281 §5.1"),
}
_HOPS_SHOWN = 12


def _named(operation: Operation) -> str:
    """Such as: the update of LSP 3 in frame 26."""
    target = quoted(operation.name) if operation.name else f"LSP {operation.plsp_id}"
    what = f" of {target}" if operation.name or operation.plsp_id else ""
    return f"the {operation.kind.value}{what} in frame {operation.frame}"


def _unit(event: events.OperationEvent) -> Unit:
    assert event.unit is not None
    return event.unit


def setup_type_name(code: int | None) -> str:
    if code is None:
        return "no setup type, which means RSVP-TE"
    return f"setup type {code} ({SETUP_TYPES.get(code, 'unassigned')})"


def how_it_ends(waited: float, ended: bool | None, others: int) -> str:
    """The rest of a sentence about a request that has no answer."""
    if ended is None:
        return f"has had no answer for {seconds(waited)}"
    rest = f"; nor {'has' if others == 1 else 'have'} {counted(others, 'later request')}" * bool(others)
    later = f" {seconds(waited)} later" * (waited > 0)
    return f"has no answer when the {'session' if ended else 'capture'} ends{later}{rest}"


@rule("srp-id-reused", ERROR, "session", "RFC 8231 §7.2", "RFC 8281 §5.1", on=events.SrpIdReused)
def _(event: events.SrpIdReused) -> Iterator[str]:
    """Each request from the PCE has an SRP-ID of its own, at least until the PCC has answered it."""
    earlier = event.operation
    yield f"SRP-ID {earlier.number} is still that of {_named(earlier)}, which has no answer yet; a new one is due"


@rule("srp-id-not-increasing", NOTE, "session", "RFC 8231 §7.2", "RFC 8281 §5.1", on=events.SrpIdFell)
def _(event: events.SrpIdFell) -> Iterator[str]:
    """SRP-IDs go up with each request until they wrap, since an answer covers all lower ones for its LSP."""
    yield f"SRP-ID {event.number} is not above the {event.before} of the request before, in frame {event.earlier_frame}"


@rule("srp-id-unknown", WARNING, "session", "RFC 8231 §7.2", "RFC 8231 §6.1", on=events.UnknownSrpId)
def _(event: events.UnknownSrpId) -> Iterator[str]:
    """A report or a PCErr carries the SRP-ID of the request that it answers, and otherwise 0."""
    yield f"no request in this session had SRP-ID {event.srp_id}; what answers no request must carry 0"


@rule(
    "srp-id-not-echoed", ERROR, "session", "RFC 8231 §5.8.3", "RFC 8231 §6.2",
    on=(events.EchoMissing, events.EchoNeverCame),
)  # fmt: skip
def _(event: events.EchoMissing | events.EchoNeverCame) -> Iterator[Fault]:
    """The first report or PCErr that results from a request carries its SRP-ID.

    A report counts as the result if it shows the effect (the new path, the new LSP or the removal) or has an SRP-ID
    that no request had. After an update that keeps the path, a report of that path counts if no echo follows it; that
    is a warning if the capture ends within a minute.
    """
    operation, unit = event.operation, event.unit
    refs = _ECHO_REFS.get(operation.kind, ())
    if isinstance(event, events.EchoNeverCame):
        text = f"the report has the path of {_named(operation)}, but not its SRP-ID, {operation.number}"
        if event.capture_ended:
            yield Fault(f"{text}; the capture ends too soon to show whether a later one has it", severity=WARNING)
        else:
            yield Fault(f"{text}; nor has any later one")
    elif unit is None:
        text = f"the PCErr can only answer a request, such as {_named(operation)}, but has no SRP-ID"
        yield Fault(f"{text}; it must echo that of the request", refs=("RFC 8231 §6.3", *refs))
    else:
        seen = f"SRP-ID {unit.srp.srp_id}" if unit.srp else "no SRP"
        text = f"the report answers {_named(operation)}, but has {seen}; it must echo {operation.number}"
        yield Fault(text, unit.srp or unit.lsp, refs=refs)


@rule("srp-id-echoed-again", WARNING, "session", "RFC 8231 §6.2", on=events.EchoRepeated)
def _(event: events.EchoRepeated) -> Iterator[Fault]:
    """Only the first report that answers an update echoes its SRP-ID. Later ones carry 0."""
    unit, lsp = event.unit, event.lsp
    due = "the removal of a path must" if unit and unit.lsp and unit.lsp.remove else "later reports should"
    text = f"SRP-ID {lsp.echoed} was already echoed in frame {lsp.echo_frame}; {due} carry 0"
    yield Fault(text, unit.srp if unit else None)


@rule("srp-id-of-other-lsp", ERROR, "session", "RFC 8231 §7.2", "RFC 8231 §6.1", on=events.EchoForOtherLsp)
def _(event: events.EchoForOtherLsp) -> Iterator[str]:
    """The report that echoes an SRP-ID is about the LSP that the request named."""
    yield f"SRP-ID {event.operation.number} belongs to {_named(event.operation)}, but the report is on another LSP"


@rule("lsp-request-unanswered", WARNING, "session", "RFC 8231 §6.2", "RFC 8281 §5.3", on=events.OperationUnanswered)
def _(event: events.OperationUnanswered) -> Iterator[Fault]:
    """A PCC answers each PCUpd and PCInitiate with a report or a PCErr.

    No RFC sets a deadline. This is a warning after a minute, or after half of one if the session then ends. If the
    capture or the session ends sooner, it is a note.
    """
    operation = event.operation
    text = f"{_named(operation)} (SRP-ID {operation.number}) {how_it_ends(event.waited, event.ended, event.others)}"
    if operation.unmarked:
        text += f"; the report on that LSP in frame {operation.unmarked.frame} does not echo the SRP-ID"
    overdue = event.waited >= (PATIENCE / 2 if event.ended else PATIENCE) and operation.delivered
    yield Fault(text, severity=WARNING if overdue else NOTE, refs=_ECHO_REFS.get(operation.kind, ("RFC 8231 §6.2",)))


@rule(
    "report-setup-type", ERROR, "session", "RFC 8408 §5",
    on=events.OtherSetupType, pcerr="21/2", explains="setup-type-against-path",
)  # fmt: skip
def _(event: events.OtherSetupType) -> Iterator[Fault]:
    """The report that answers an update or a creation has the same setup type."""
    unit, operation = _unit(event), event.operation
    seen, due = setup_type_name(unit.setup_type), setup_type_name(operation.setup_type)
    yield Fault(f"the report has {seen}, but {_named(operation)} has {due}", unit.srp)


@rule("created-under-other-name", WARNING, "session", "RFC 8281 §5.3", on=events.OtherName)
def _(event: events.OtherName) -> Iterator[Fault]:
    """A new LSP is reported under the name that the PCInitiate gave it, by which the PCE recognizes it."""
    lsp = _unit(event).lsp
    if lsp and (name := lsp.tlv(SymbolicPathName)):
        yield Fault(f"the report answers {_named(event.operation)}, but calls the LSP {quoted(name.path_name)}", name)


@rule("deletion-report-flag", WARNING, "session", "RFC 8281 §5.4", on=events.DeletedWithoutFlag, field="remove")
def _(event: events.DeletedWithoutFlag) -> Iterator[Fault]:
    """The report that confirms a deletion sets R in its SRP object as well as in its LSP object."""
    yield Fault(f"the report confirms {_named(event.operation)}, so its SRP must set R; it is clear", _unit(event).srp)


def _hops(ero: Node | None) -> list[str]:
    return [str(getattr(hop, "brief", hop.name)) for hop in (ero.subobjects if ero else ())]


def _listed(hops: list[str]) -> str:
    return " ".join(hops[:_HOPS_SHOWN]) + " ..." * (len(hops) > _HOPS_SHOWN) or "empty"


@rule("reported-path-differs", NOTE, "session", "RFC 8231 §6.1", on=events.OtherPath)
def _(event: events.OtherPath) -> Iterator[Fault]:
    """The report that answers a request shows the path that the PCC took, which may not be the one asked for.

    Hops are compared by their address or SID, so a PCC may add a NAI or change a flag.
    """
    unit, operation = _unit(event), event.operation
    units = Message(operation.raw, unit.message.decoder, unit.message.grammar).units
    request = next(each for each in units if each.srp and each.srp.srp_id == operation.number)
    asked, reported = _hops(request.ero), _hops(unit.ero)
    if reported and len(reported) < len(asked) and reported == asked[: len(reported)]:
        text = f"the reported path is cut short: it has the first {len(reported)} of the {len(asked)} hops"
        yield Fault(f"{text} of {_named(operation)}, and lacks {_listed(asked[len(reported) :])}", unit.ero)
    elif reported != asked:
        yield Fault(f"the reported path is {_listed(reported)}, but {_named(operation)} has {_listed(asked)}", unit.ero)
