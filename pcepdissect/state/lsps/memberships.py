"""The association groups of a session, as its PCC has reported them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import (
    ALL_GROUPS,
    DISJOINT,
    PROTECTION,
    SR_POLICY,
    Association,
)
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.state.events import Emit, Event
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.lsps.groups import (
    EXCLUSIVE,
    IDENTIFIERS,
    Group,
    Place,
    group_of,
    has_sr_policy,
    joined,
    needs_sr_policy,
    place_in,
    sr_policy_agreed,
)

if TYPE_CHECKING:
    from pcepdissect.state.sessions.session import Session

_FOLLOWED = {PROTECTION, DISJOINT, *EXCLUSIVE}
_GROUPS_PER_LSP = 32


class Member:
    """One LSP in one group."""

    __slots__ = ("frame", "group", "place", "plsp_id", "position", "requested", "time")

    def __init__(
        self, plsp_id: int, group: Group, place: Place, frame: int, time: float | None, position: int, requested: bool
    ) -> None:
        self.plsp_id, self.group, self.place = plsp_id, group, place
        self.frame, self.time, self.position = frame, time, position
        self.requested = requested  # the report answers the PCE, which thus needs no time to learn of it


class Conflict(Event):
    """An ASSOCIATION object that cannot be squared with an earlier report, which `member` stands for."""

    def __init__(self, association: Node, group: Group, place: Place, member: Member) -> None:
        self.association, self.group, self.place, self.member = association, group, place, member


class PolicyChanged(Conflict):
    """A candidate path names another SR Policy than before."""


class CandidatePathChanged(Conflict):
    """A candidate path has another identifier than before."""


class SecondGroup(Conflict):
    """An LSP joins a second group of a kind of which it may have one."""


class SeatTaken(Conflict):
    """An LSP joins a group in a role that another holds."""


class UnlikeMembers(Conflict):
    """An LSP joins a group whose members differ from it in something that all must share."""


class NewWithoutPolicy(Event):
    """After synchronization, a PCC's first report of an SR LSP of its own names no SR Policy, though it must."""


class _Lsp:
    __slots__ = ("lsp_id", "memberships", "said")

    def __init__(self) -> None:
        self.lsp_id: int | None = None
        self.memberships: dict[Group, Member] = {}
        self.said = b""  # the identifiers and associations of its latest report, if that was in order


class Associations:
    """Reports change the groups, and the PCE's requests are held against them. What is in doubt is forgotten."""

    def __init__(self, session: Session, emit: Emit) -> None:
        self._flows, self._emit = [speaker.flow for speaker in session.speakers], emit
        self._session, self._losses = session, 0
        self._policies_due = sr_policy_agreed(session.speakers[0].terms)
        self._forget_all()

    def _forget_all(self) -> None:
        self._lsps: dict[int, _Lsp] = {}
        self._members: dict[Group, dict[int, Member]] = {}
        self._seats: dict[tuple[Group, Any], Member] = {}

    def follow(self, message: Message) -> None:
        """Called with each PCRpt, PCUpd and PCInitiate before the LSP database takes it in."""
        losses = self._flows[0].losses + self._flows[1].losses
        if losses != self._losses:
            self._losses = losses
            self._forget_all()
        associated = "ASSOCIATION" in message.names
        for unit in message.units:
            lsp, srp = unit.lsp, unit.srp
            if lsp is None or not message.intact:
                self._forget_all()
            elif lsp.remove or unit.damaged or (srp is not None and srp.remove):
                self._forget(lsp.plsp_id)
            elif lsp.sync and message.type == "PCUpd":
                self._forget_all()  # whatever is not reported again is purged without a word
            elif message.type != "PCRpt":
                if associated:
                    self._request(unit, lsp)
            elif lsp.plsp_id:
                if associated:
                    self._report(unit, lsp)
                if self._policies_due and self._session.lsps.is_new(lsp.plsp_id):
                    self._debut(unit, lsp)

    def _debut(self, unit: Unit, lsp: Node) -> None:
        """A synchronization or a PCInitiate that lacks the policy is a fault that needs no memory."""
        if not lsp.sync and unit.srp and not unit.srp.srp_id and needs_sr_policy(unit) and not has_sr_policy(unit):
            self._emit(NewWithoutPolicy().within(unit.message, unit))

    def _report(self, unit: Unit, lsp: Node) -> None:
        identifiers, associations = lsp.tlv(IDENTIFIERS), unit.all(Association)
        said = b"".join([node.raw for node in associations]) + (identifiers.raw if identifiers else b"")
        known = self._lsps.get(lsp.plsp_id)
        if known is not None and known.said == said:
            return
        accepted, in_order = self._admit(unit, lsp, identifiers)
        if not accepted:
            return
        message = unit.message
        seen = message.frame, message.time, message.flow.position, bool(unit.srp and unit.srp.srp_id)
        known = self._lsps.setdefault(lsp.plsp_id, _Lsp())
        known.lsp_id = identifiers.lsp_id if identifiers else None
        for group, place in accepted:
            self._leave(known, group)
            if len(known.memberships) < _GROUPS_PER_LSP:
                member = known.memberships[group] = Member(lsp.plsp_id, group, place, *seen)
                self._members.setdefault(group, {})[lsp.plsp_id] = member
                if place.seat is not None:
                    self._seats[group, place.seat] = member
        known.said = said if in_order else b""

    def _request(self, unit: Unit, lsp: Node) -> None:
        accepted, _ = self._admit(unit, lsp, None)
        if known := self._lsps.get(lsp.plsp_id):
            for group, place in accepted:
                if (member := known.memberships.get(group)) and _changes(member.place, place):
                    self._leave(known, group)  # until the PCC reports what came of it

    def _admit(self, unit: Unit, lsp: Node, identifiers: Node | None) -> tuple[list[tuple[Group, Place]], bool]:
        """Apply the removals. Give the groups that the LSP may join, and whether that is all of them."""
        known, joining = self._lsps.get(lsp.plsp_id), joined(unit)
        if known is not None:
            if identifiers is not None and identifiers.lsp_id != known.lsp_id:
                # A new instance inherits no groups (draft-ietf-pce-operational), but it is the same candidate path.
                for group in [group for group in known.memberships if group.kind != SR_POLICY]:
                    self._leave(known, group)
            for node in unit.all(Association) if unit.message.type != "PCInitiate" else ():
                if node.remove:
                    self._leave_named(known, group_of(node))
        accepted, in_order = [], True
        limits = [EXCLUSIVE.get(node.association_type) for node in joining[:_GROUPS_PER_LSP]]
        for node, limit in zip(joining, limits, strict=False):
            # Two in one message are a fault that needs no memory.
            if node.association_type not in _FOLLOWED or (limit and limits.count(limit) > 1):
                continue
            group, place = group_of(node), place_in(node, identifiers)
            if group.kind == SR_POLICY and not isinstance(group.extended_id, tuple):
                continue
            if found := self._conflict(unit.message, known, group, place):
                self._emit(found[0](node, group, place, found[1]).within(unit.message, unit))
                in_order = False
            else:
                accepted.append((group, place))
                if self._emit.coverage:
                    self._emit.passed(unit.message.flow, *self._tested_by(lsp.plsp_id, group, place))
        return accepted, in_order

    def _conflict(
        self, message: Message, known: _Lsp | None, group: Group, place: Place
    ) -> tuple[type[Conflict], Member] | None:
        memberships = known.memberships if known else {}
        if own := memberships.get(group):
            # Members can only change their roles or their terms one at a time, so that is no conflict.
            changed = group.kind == SR_POLICY and None not in (own.place.seat, place.seat)
            return (CandidatePathChanged, own) if changed and own.place.seat != place.seat else None
        if limit := EXCLUSIVE.get(group.kind):
            for own in memberships.values():
                if EXCLUSIVE.get(own.group.kind) is limit:
                    if group.kind == SR_POLICY:
                        return PolicyChanged, own
                    if _sender_knew(message, own):
                        return SecondGroup, own
        if (holder := self._seats.get((group, place.seat))) and _sender_knew(message, holder):
            return SeatTaken, holder
        if members := self._members.get(group):
            latest = next(reversed(members.values()))
            if difference(latest.place, place) and _sender_knew(message, latest):
                return UnlikeMembers, latest
        return None

    def _tested_by(self, plsp_id: int, group: Group, place: Place) -> list[type[Event]]:
        """The conflicts that an LSP could have run into by naming this group."""
        members = self._members.get(group, {})
        if plsp_id in members:
            return [PolicyChanged, CandidatePathChanged] if group.kind == SR_POLICY else []
        possible: dict[type[Event], object] = {
            SecondGroup: group.kind in EXCLUSIVE and group.kind != SR_POLICY,
            SeatTaken: members and place.seat is not None,
            UnlikeMembers: members and place.shared,
        }
        return [event for event, could in possible.items() if could]

    def _leave_named(self, lsp: _Lsp, named: Group) -> None:
        for group in list(lsp.memberships):
            if (group.kind, group.source) == (named.kind, named.source) and named.id in (group.id, ALL_GROUPS):
                self._leave(lsp, group)

    def _leave(self, lsp: _Lsp, group: Group) -> None:
        if member := lsp.memberships.pop(group, None):
            lsp.said = b""
            members = self._members[group]
            del members[member.plsp_id]
            if not members:
                del self._members[group]
            if self._seats.get((group, member.place.seat)) is member:
                del self._seats[group, member.place.seat]

    def _forget(self, plsp_id: int) -> None:
        if plsp_id == 0:  # in a deletion, it stands for every LSP
            self._forget_all()
        elif lsp := self._lsps.pop(plsp_id, None):
            for group in list(lsp.memberships):
                self._leave(lsp, group)


def difference(one: Place, other: Place) -> str | None:
    """The name of the first thing that both state, and in which they differ."""
    return next((name for name, value in one.shared.items() if other.shared.get(name, value) != value), None)


def _changes(old: Place, new: Place) -> bool:
    return old.seat != new.seat or difference(old, new) is not None


def _sender_knew(message: Message, member: Member) -> bool:
    """A request that crossed a report on the wire is nobody's fault."""
    return message.type == "PCRpt" or member.requested or Witness.knew(message, member)
