"""What an ASSOCIATION object says about its group, and about the place of one LSP in it."""

from __future__ import annotations

from typing import Any, NamedTuple

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import (
    BIDIRECTIONAL,
    DISJOINT,
    ONE_FOR_N,
    ONE_PLUS_ONE,
    PROTECTION,
    SINGLE_SIDED,
    SR_POLICY,
    VIRTUAL_NETWORK,
    Association,
    AssociationTypeList,
    BidirectionalGroup,
    DisjointnessConfiguration,
    ExtendedAssociationID,
    GlobalAssociationSource,
    PathProtection,
)
from pcepdissect.layers.names import ASSOCIATION_TYPES
from pcepdissect.layers.sr_policy import CandidatePathID, SRPolicyCapability, SRPolicyID
from pcepdissect.layers.stateful import IPv4LSPIdentifiers, IPv6LSPIdentifiers
from pcepdissect.model.terms import Terms
from pcepdissect.model.units import Unit

IDENTIFIERS = (IPv4LSPIdentifiers, IPv6LSPIdentifiers)
_SR_SETUP_TYPES = (1, 3)
_DISJOINTNESS = {"strict": "T", "srlg_diverse": "S", "node_diverse": "N", "link_diverse": "L"}


class Limit(NamedTuple):
    """A kind of group of which an LSP may join only one."""

    noun: str
    ref: str
    pcerr: str | None


EXCLUSIVE = {
    SR_POLICY: Limit("SR Policy", "RFC 9862 §4", "26/7"),
    **dict.fromkeys(BIDIRECTIONAL, Limit("bidirectional association", "RFC 9059 §5.7", "26/14")),
    VIRTUAL_NETWORK: Limit("virtual network", "RFC 9358 §3", None),
}


class Group(NamedTuple):
    """The association parameters, which name a group (RFC 8697 §6.1.4)."""

    kind: int
    id: int
    source: str
    global_source: int | None
    extended_id: Any  # bytes, or a colour and an endpoint

    def __str__(self) -> str:
        if isinstance(self.extended_id, tuple):
            return "the SR Policy of colour {} from {source} to {}".format(*self.extended_id, source=self.source)
        name = ASSOCIATION_TYPES.get(self.kind, f"type {self.kind} association")
        extended = f" (extended ID {self.extended_id[:20].hex()})" if self.extended_id else ""
        return f"{name} {self.id} of {self.source}{extended}"


class Place:
    """An LSP's part in a group."""

    __slots__ = ("seat", "shared")

    def __init__(self, seat: Any, shared: dict[str, Any]) -> None:
        self.seat = seat  # what no other member may have, if anything
        self.shared = shared  # what all members have in common, by name


def group_of(association: Node) -> Group:
    global_source = extended_id = None
    for tlv in reversed(association.tlvs):
        if tlv.is_a(SRPolicyID):
            extended_id = tlv.color, tlv.endpoint
        elif tlv.layer is ExtendedAssociationID:
            extended_id = tlv.extended_id
        elif tlv.layer is GlobalAssociationSource:
            global_source = tlv.global_source
    return Group(
        association.association_type, association.association_id, association.source, global_source, extended_id
    )


def joined(unit: Unit) -> list[Node]:
    """Its associations, but for those that the LSP leaves."""
    can_leave = unit.message.type in ("PCRpt", "PCUpd")
    return [node for node in unit.all(Association) if not (can_leave and node.remove)]


def sr_policy_agreed(terms: Terms) -> bool:
    if not terms.agreed(SRPolicyCapability):
        return False
    lists = [offer.tlv(AssociationTypeList) if offer else None for offer in (terms.sender, terms.receiver)]
    return all(tlv is not None and SR_POLICY in tlv.association_types for tlv in lists)


def needs_sr_policy(unit: Unit) -> bool:
    """Whether it is about an SR LSP in a session whose Opens both offer SR Policy (RFC 9862 §4)."""
    return unit.setup_type in _SR_SETUP_TYPES and sr_policy_agreed(unit.message.terms)


def has_sr_policy(unit: Unit) -> bool:
    return any(association.association_type == SR_POLICY for association in unit.all(Association))


def place_in(association: Node, identifiers: Node | None) -> Place:
    kind = association.association_type
    if kind == SR_POLICY and (tlv := association.tlv(CandidatePathID)):
        return Place((tlv.protocol_origin, tlv.originator_asn, tlv.originator_address, tlv.discriminator), {})
    if kind == DISJOINT and (tlv := association.tlv(DisjointnessConfiguration)):
        flags = "+".join(letter for flag, letter in _DISJOINTNESS.items() if getattr(tlv, flag))
        return Place(None, {"disjointness": flags or "none"})
    if kind == PROTECTION:
        return _in_protection(association.tlv(PathProtection), identifiers)
    if kind in BIDIRECTIONAL:
        return _in_pair(association.tlv(BidirectionalGroup), identifiers, kind == SINGLE_SIDED)
    return Place(None, {})


def _in_protection(tlv: Node | None, identifiers: Node | None) -> Place:
    place = Place(None, {})
    if identifiers is not None:
        place.shared = {"ends": f"{identifiers.sender} to {identifiers.endpoint}", "Tunnel ID": identifiers.tunnel_id}
    if tlv is not None:
        place.shared["protection type"] = tlv.protection_type
        if tlv.protection_type in ONE_PLUS_ONE or (tlv.protection_type == ONE_FOR_N and tlv.protecting):
            place.seat = tlv.brief
    return place


def _in_pair(tlv: Node | None, identifiers: Node | None, one_tunnel: bool) -> Place:
    reverse = tlv is not None and tlv.reverse
    place = Place("reverse" if reverse else "forward", {"co-routed flag": tlv.co_routed if tlv else 0})
    if identifiers is not None:
        ends = identifiers.sender, identifiers.endpoint
        place.shared["forward ends"] = " to ".join(reversed(ends) if reverse else ends)
        if one_tunnel:
            place.shared["Tunnel ID"] = identifiers.tunnel_id
    return place
