"""Reports and requests against what the PCC has said of an LSP: its name, its delegation and who created it."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.names import LSP_ERROR_CODES
from pcepdissect.layers.stateful import LSPErrorCode
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.state.lsps import events
from pcepdissect.state.lsps.forms import Kind
from pcepdissect.state.lsps.records import Delegation
from pcepdissect.text import printable

_TARGET_REFS = {Kind.DELETION: ("RFC 8281 §5.4",), Kind.TAKEOVER: ("RFC 8281 §6", "RFC 8281 §5.4")}


def quoted(name: bytes) -> str:
    return f'"{printable(name)}"'


@rule("lsp-name-missing", ERROR, "session", "RFC 8231 §7.3.2", on=events.NameMissing)
def _(event: events.NameMissing) -> Iterator[str]:
    """The first report on an LSP in a session names it. Later ones need not."""
    yield f"this is the first report on LSP {event.lsp.plsp_id}, so it must carry a SYMBOLIC-PATH-NAME TLV; it has none"


@rule("lsp-name-changed", ERROR, "session", "RFC 8231 §7.3.2", on=events.NameChanged)
def _(event: events.NameChanged) -> Iterator[str]:
    """An LSP keeps its name for as long as it exists."""
    lsp = event.lsp
    yield f"LSP {lsp.plsp_id} is now called {quoted(event.name)}; it must keep its name, {quoted(lsp.name)}"


@rule("lsp-name-shared", ERROR, "session", "RFC 8231 §7.3.2", on=events.NameShared)
def _(event: events.NameShared) -> Iterator[str]:
    """No two LSPs of a PCC have the same name."""
    lsp = event.lsp
    yield f"the name {quoted(event.name)} already belongs to LSP {lsp.plsp_id} (frame {lsp.frame}); it must be unique"


@rule("initiate-name-in-use", ERROR, "session", "RFC 8281 §5.3", on=events.NameInUse, pcerr="23/1")
def _(event: events.NameInUse) -> Iterator[str]:
    """A PCE gives a new LSP a name that no LSP of the PCC has, unless that LSP is an orphan."""
    lsp = event.lsp
    yield f"the new LSP is to be called {quoted(event.name)}, but LSP {lsp.plsp_id} has that name (frame {lsp.frame})"


@rule(
    "lsp-unknown", ERROR, "session", "RFC 8231 §5.8.3", "RFC 8281 §5.4",
    on=events.UnknownLsp, pcerr="19/3",
)  # fmt: skip
def _(event: events.UnknownLsp) -> Iterator[Fault]:
    """A PCE updates, deletes or takes over only an LSP that the PCC has reported and has not removed."""
    fate = f"reported as removed in frame {event.lsp.frame}" if event.lsp else "has never reported"
    refs = _TARGET_REFS.get(event.kind, ("RFC 8231 §5.8.3",))
    yield Fault(f"the {event.kind.value} is for LSP {event.plsp_id}, which the PCC {fate}", refs=refs)


@rule(
    "lsp-not-delegated", ERROR, "session", "RFC 8231 §5.7", "RFC 8281 §5.4",
    on=events.NotDelegated, pcerr="19/1",
)  # fmt: skip
def _(event: events.NotDelegated) -> Iterator[Fault]:
    """A PCE updates or deletes an LSP only while the PCC delegates it.

    A request that crosses the revocation on the wire is nobody's fault, and is not reported.
    """
    assert event.lsp is not None
    reason, section = {
        Delegation.REVOKED: ("whose delegation the PCC revoked", "5.7.2.1"),
        Delegation.RETURNED: ("whose delegation the PCE itself returned, by clearing D,", "5.7.3"),
    }.get(event.lsp.delegation, ("which the PCC has not delegated: it was reported with D clear", "5.7.1"))
    text = f"the {event.kind.value} is for LSP {event.plsp_id}, {reason} in frame {event.lsp.frame}"
    yield Fault(text, refs=(*_TARGET_REFS.get(event.kind, ()), f"RFC 8231 §{section}"))


@rule("lsp-not-initiated", ERROR, "session", "RFC 8281 §5.4", on=events.NotInitiated, pcerr="19/9")
def _(event: events.NotInitiated) -> Iterator[Fault]:
    """A PCE deletes or takes over only an LSP that a PCE created."""
    text = f"the {event.kind.value} is for LSP {event.plsp_id}, which is the PCC's own: its reports have C clear"
    yield Fault(text, refs=_TARGET_REFS[event.kind])


@rule(
    "create-flag-missing", ERROR, "session", "RFC 8281 §5.3", "RFC 8281 §5.3.1",
    on=(events.CreatedWithoutFlag, events.CreateFlagDropped),
)  # fmt: skip
def _(event: events.CreatedWithoutFlag | events.CreateFlagDropped) -> Iterator[str | Fault]:
    """Every report on an LSP that a PCE created sets C."""
    if isinstance(event, events.CreatedWithoutFlag):
        yield f"the report has C clear, but the PCInitiate in frame {event.operation.frame} created this LSP"
    else:
        text = "the report has C clear, but earlier ones set it; it must stay set for as long as the LSP exists"
        yield Fault(text, severity=ERROR if event.lsp.initiated else WARNING)


@rule(
    "create-flag-unexplained", NOTE, "session", "RFC 8281 §5.3.1",
    on=(events.CreateFlagUnexplained, events.CreateFlagGained),
)  # fmt: skip
def _(event: events.LspEvent) -> Iterator[str | Fault]:
    """C says that a PCInitiate created the LSP. Some PCCs also set it on an LSP whose path a PCE computed.

    Another PCE may have created the LSP, so this is only a note, unless the same LSP was first reported without C.
    """
    if isinstance(event, events.CreateFlagGained):
        yield Fault("the report sets C (created by a PCE), but earlier ones on this LSP had it clear", severity=WARNING)
    else:
        yield "the report sets C (created by a PCE), but no PCInitiate in this session asked for the LSP"


@rule(
    "initiated-lsp-not-delegated", ERROR, "session", "RFC 8281 §6", "RFC 8281 §5.3",
    on=(events.CreatedUndelegated, events.InitiatedLspRevoked), pcerr="19/7",
)  # fmt: skip
def _(event: events.CreatedUndelegated | events.InitiatedLspRevoked) -> Iterator[str]:
    """An LSP that a PCE created is delegated to it from the start, and only that PCE can end the delegation."""
    if isinstance(event, events.CreatedUndelegated):
        yield f"the report has D clear, but the PCE created this LSP in frame {event.operation.frame}; D must be set"
    else:
        yield "the report clears D, but a PCE created this LSP and has not returned it; the PCC must not revoke it"


@rule("request-for-delegated-lsp", ERROR, "session", "RFC 8231 §5.8.3", on=events.RequestForDelegated)
def _(event: events.RequestForDelegated) -> Iterator[str]:
    """A PCC revokes the delegation of an LSP before it asks for a path for it."""
    lsp = event.lsp
    yield f"the request is for LSP {lsp.plsp_id}, delegated since frame {lsp.frame}; the PCC must revoke it first"


@rule(
    "lsp-error-reported", NOTE, "session", "RFC 8231 §7.3.3",
    on=LSPErrorCode, messages="PCRpt", explains="reported-path-differs",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """A report can say why an LSP is down, or why an update of it failed."""
    yield f"the PCC reports LSP error {tlv.error_code}: {LSP_ERROR_CODES.get(tlv.error_code, 'unassigned')}"


@rule("control-of-delegated-lsp", WARNING, "session", "RFC 8741 §4", on=events.ControlOfDelegated)
def _(event: events.ControlOfDelegated) -> Iterator[str]:
    """A PCE does not ask for control of an LSP that is already delegated to it."""
    yield f"the PCE asks for control of LSP {event.lsp.plsp_id}, which it has had since frame {event.lsp.frame}"
