"""Who may send which message: the roles, and the stateful capabilities of RFCs 8231 and 8281."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.stateful import LSP, StatefulCapability
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import flags_set
from pcepdissect.rules.offers import opens_seen
from pcepdissect.state.sessions import events
from pcepdissect.state.sessions.roles import SENDERS
from pcepdissect.state.sessions.session import Speaker

_DEFINED_IN = {
    "PCReq": "RFC 5440 §6.4",
    "PCRep": "RFC 5440 §6.5",
    "PCRpt": "RFC 8231 §6.1",
    "PCUpd": "RFC 8231 §6.2",
    "PCInitiate": "RFC 8281 §5.1",
}


def open_of(speaker: Speaker) -> str:
    return f"the Open of {speaker.flow.src}" + (f" (frame {speaker.proposal.frame})" if speaker.proposal else "")


def _opens(event: events.NotAgreed) -> str:
    return " and ".join(map(open_of, event.lacking)) + (" lacks" if len(event.lacking) == 1 else " lack")


def _flag_sets(event: events.NotAgreed) -> str:
    sets = []
    for side in (event.speaker, event.speaker.peer):
        if side.offer and (tlv := side.offer.tlv(StatefulCapability)):
            letters = "+".join(field.letter or field.label for field in reversed(flags_set(tlv)))
            sets.append(f"{letters or 'none'} from {side.flow.src}")
    return f"the stateful flags are {' and '.join(sets)}"


@rule("message-from-wrong-role", WARNING, "session", *_DEFINED_IN.values(), on=events.RoleConflict)
def _(event: events.RoleConflict) -> Iterator[Fault]:
    """PCReq and PCRpt go from the PCC to the PCE; PCRep, PCUpd and PCInitiate go the other way.

    Two PCEs may each be the other's client, so where the capture leaves room for that, this is only a note.
    """
    kind, (frame, earlier, sender) = event.sent.type, event.witness
    verb = "sent" if sender is event.speaker else "received"
    text = f"{kind} is a {SENDERS[kind]}'s message, but its sender is the {event.speaker.role}"
    text += f", having {verb} the {earlier} in frame {frame}"
    if event.between_pces:
        yield Fault(f"{text}; that is in order only between two PCEs", severity=NOTE, refs=(_DEFINED_IN[kind],))
    else:
        yield Fault(text, refs=(_DEFINED_IN[kind],))


@rule("connection-opened-by-pce", NOTE, "session", "RFC 5440 §4.2.1", on=events.RolesReversed)
def _(event: events.RolesReversed) -> Iterator[str]:
    """The PCC usually opens the connection. Where the messages show otherwise, they decide the roles."""
    initiator = event.speaker.session.initiator
    yield f"this {event.sent.type} makes {initiator and initiator.flow.src} the PCE, though it opened the connection"


@rule("stateful-not-agreed", ERROR, "session", "RFC 8231 §5.4", on=events.NotStateful)
def _(event: events.NotStateful) -> Iterator[Fault]:
    """PCRpt, PCUpd and PCInitiate need the STATEFUL-PCE-CAPABILITY TLV in both Opens.

    Only the first message of each type is reported.
    """
    kind = event.sent.type
    text = f"{kind} needs STATEFUL-PCE-CAPABILITY in both Opens, and {_opens(event)} it"
    if kind == "PCInitiate":
        yield Fault(text, refs=("RFC 8231 §5.4", "RFC 8281 §4.1"))
    else:
        yield Fault(text, pcerr="19/5" if kind == "PCRpt" else "19/2")


@rule(
    "lsp-object-not-agreed", ERROR, "session", "RFC 8231 §5.4", "RFC 8231 §7.3",
    on=LSP, messages=("PCReq", "PCRep"), when=opens_seen,
)  # fmt: skip
def _(lsp: Node) -> Iterator[str]:
    """A request or a reply carries an LSP object only if both Opens have the STATEFUL-PCE-CAPABILITY TLV."""
    if lacking := lsp.message.terms.lacking(StatefulCapability):
        yield f"an LSP object in a {lsp.message.type} needs STATEFUL-PCE-CAPABILITY, which is missing from {lacking}"


@rule("update-not-agreed", ERROR, "session", "RFC 8231 §5.4", "RFC 8231 §7.1.1", on=events.NoUpdates, pcerr="19/1")
def _(event: events.NoUpdates) -> Iterator[str]:
    """Delegation and PCUpd need the U flag in both Opens.

    Only the first delegation and the first PCUpd are reported.
    """
    what = "PCUpd" if event.sent.type == "PCUpd" else "delegation (the LSP's D flag)"
    yield f"{what} needs the U (update) flag in both Opens, and {_opens(event)} it; {_flag_sets(event)}"


@rule("instantiation-not-agreed", ERROR, "session", "RFC 8281 §4.1", on=events.NoInstantiation)
def _(event: events.NoInstantiation) -> Iterator[str]:
    """PCInitiate needs the I flag in both Opens.

    Only the first is reported.
    """
    yield f"PCInitiate needs the I (instantiation) flag in both Opens, and {_opens(event)} it; {_flag_sets(event)}"
