"""Which speaker is the PCC, and which messages the two Opens allow each to send."""

from __future__ import annotations

from pcepdissect.decode.node import Node
from pcepdissect.layers.stateful import LSP, StatefulCapability
from pcepdissect.model.message import Message
from pcepdissect.model.terms import PCC, PCE
from pcepdissect.model.units import Unit
from pcepdissect.state.sessions import events
from pcepdissect.state.sessions.session import Speaker

SENDERS = {"PCReq": PCC, "PCRep": PCE, "PCRpt": PCC, "PCUpd": PCE, "PCInitiate": PCE}
STATEFUL = ("PCRpt", "PCUpd", "PCInitiate")

_HIERARCHY_TLV = 13  # H-PCE-CAPABILITY (RFC 8685), which only a PCE sends to a PCE
_FLAGS: dict[str, tuple[str, type[events.NotAgreed]]] = {
    "PCRpt": ("update", events.NoUpdates),
    "PCUpd": ("update", events.NoUpdates),
    "PCInitiate": ("instantiation", events.NoInstantiation),
}


def assign(speaker: Speaker, role: str) -> None:
    speaker.role, speaker.peer.role = role, PCE if role == PCC else PCC
    speaker.session.renew_terms()


def fits_role(speaker: Speaker, message: Message) -> bool:
    """The first message that only one role sends settles the roles; the SYN was just a guess."""
    session, role = speaker.session, SENDERS[message.type]
    witness = session.role_witness
    if witness is None:
        session.role_witness = message.frame, message.type, speaker
        if speaker.role not in (None, role):
            session.emit(events.RolesReversed(speaker).within(message))
        assign(speaker, role)
    elif speaker.role != role:
        if session.first_time("role", speaker, message.type):
            session.emit(events.RoleConflict(speaker, witness, _may_be_pces(speaker, message)).within(message))
        return False
    session.emit.passed(speaker.flow, events.RoleConflict)
    return True


def _may_be_pces(speaker: Speaker, message: Message) -> bool:
    """Two PCEs may each ask the other for paths, and those of a hierarchy also exchange state."""
    own, other = speaker.offer, speaker.peer.offer
    if message.type not in STATEFUL or own is None or other is None:
        return True
    asked_both_ways = all("PCReq" in side.counts for side in speaker.session.speakers)
    return asked_both_ways or any(getattr(tlv, "type", 0) == _HIERARCHY_TLV for tlv in (*own.tlvs, *other.tlvs))


def check_capability(speaker: Speaker, message: Message) -> bool:
    """Report the first stateful message of each type that the Opens do not allow.

    Says whether later ones of its type need no look.
    """
    session, (flag, event) = speaker.session, _FLAGS[message.type]
    unit = None
    if lacking := _lacking(speaker, None):
        event = events.NotStateful
    elif not (lacking := _lacking(speaker, flag)):
        if speaker.offer and speaker.peer.offer:
            session.emit.passed(speaker.flow, events.NotStateful)
            if message.type != "PCRpt" or _delegation(message):
                session.emit.passed(speaker.flow, event)
        return True
    elif message.type == "PCRpt":
        unit = _delegation(message)
        if unit is None:
            return False
    elif message.type == "PCUpd" and _only_triggers_sync(message):
        return False
    if session.first_time("capability", speaker, message.type):
        session.emit(event(speaker, lacking).within(message, unit))
    return True


def _lacking(speaker: Speaker, flag: str | None) -> list[Speaker]:
    return [side for side in (speaker, speaker.peer) if side.offer and not side.offer.has(StatefulCapability, flag)]


def _delegation(message: Message) -> Unit | None:
    return next((unit for unit in message.units if unit.lsp and _delegates(unit.lsp)), None)


def _delegates(lsp: Node) -> bool:
    """RFC 8281 §6 leaves a PCC no choice about D on an LSP that a PCE created."""
    forced = lsp.create and lsp.message.terms.agreed(StatefulCapability, "instantiation") is not False
    return bool(lsp.delegate and lsp.plsp_id and not forced)


def _only_triggers_sync(message: Message) -> bool:
    """RFC 8232 uses a PCUpd for that, under flags of its own."""
    flags = ("triggered_resync", "triggered_initial_sync")
    agreed = any(message.terms.agreed(StatefulCapability, flag) is not False for flag in flags)
    return agreed and all(lsp.sync for lsp in message.all(LSP))
