"""Point-to-multipoint trees: RFCs 8306 and 8623."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV, Hop, Object, RecordedHop, TLVs
from pcepdissect.layers.core import EndPoints
from pcepdissect.layers.fields import Address, IPv4, IPv6, Many, Reserved, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.stateful import OPERATIONAL_STATES, LSPIdentifiers

LEAF_TYPES = {1: "New leaves", 2: "Leaves to remove", 3: "Leaves that may be rerouted", 4: "Leaves to keep as they are"}


class P2MPCapable(TLV, name="P2MP capable", type=6, ref="RFC 8306 §3.1.2"):
    """Says that the sender can compute trees."""

    fields_desc = [Reserved("reserved", 16)]


def _destinations(size: int, wireshark: str) -> Many:
    item = Address("destination", size, wireshark=wireshark)
    return Many("destinations", item, [item.default])


def _leaves(version: int, size: int) -> list[Any]:
    return [
        UInt("leaf_type", 32, 1, LEAF_TYPES, wireshark="pcep.obj.endpoint.p2mp.leaf"),
        Address("source", size, wireshark=f"pcep.obj.end_point.source_ipv{version}_address"),
        _destinations(size, f"pcep.obj.end_point.destination_ipv{version}_address"),
    ]


class P2MPEndPoints(EndPoints, ref="RFC 8306 §3.3.2"):
    """Either kind of P2MP END-POINTS."""

    @property
    def brief(self) -> str:
        count = len(self.destinations)
        return f"{self.source} to {self.destinations[0] if count == 1 else f'{count} leaves'}"


class P2MPEndPointsIPv4(P2MPEndPoints, object_class=4, object_type=3):
    """The root of a tree, and its leaves of one type."""

    fields_desc = _leaves(4, 4)


class P2MPEndPointsIPv6(P2MPEndPoints, object_class=4, object_type=4):
    """The root of a tree, and its leaves of one type."""

    fields_desc = _leaves(6, 16)


class UnreachDestinationIPv4(
    Object, name="UNREACH-DESTINATION", object_class=28, ref="RFC 8306 §3.14", wireshark="pcep.obj.unreach-destination"
):
    """The leaves to which no path was found."""

    fields_desc = [_destinations(4, "pcep.obj.unreach-destination.ipv4-addr")]


class UnreachDestinationIPv6(UnreachDestinationIPv4, object_type=2):
    """The leaves to which no path was found."""

    fields_desc = [_destinations(16, "pcep.obj.unreach-destination.ipv6-addr")]


class SERO(Object, name="SERO", object_class=29, ref="RFC 8306 §3.2", wireshark="pcep.obj.sero"):
    """The intended path from a branch node to a leaf."""

    fields_desc = [Elements("subobjects", Hop)]


class SRRO(Object, name="SRRO", object_class=30, ref="RFC 8306 §3.2", wireshark="pcep.obj.srro"):
    """The path in use from a branch node to a leaf."""

    fields_desc = [Elements("subobjects", RecordedHop)]


class BNC(Object, name="BNC", object_class=31, ref="RFC 8306 §3.11.1", wireshark="pcep.obj.branch-node-capability"):
    """The nodes at which a tree may branch."""

    fields_desc = [Elements("subobjects", Hop)]


class NonBranchNodes(BNC, object_type=2):
    """The nodes at which a tree may not branch."""


class S2LS(Object, name="S2LS", object_class=41, ref="RFC 8623 §7.2"):
    """The state of the leaves in the END-POINTS before it."""

    fields_desc = [Reserved("flags", 29), UInt("operational", 3, 0, OPERATIONAL_STATES), TLVs()]


def _identifiers(address: Any) -> list[Any]:
    return [
        address("sender", label="Tunnel sender"),
        UInt("lsp_id", 16, label="LSP ID"),
        UInt("tunnel_id", 16, label="Tunnel ID"),
        address("extended_tunnel_id", label="Extended tunnel ID"),
        UInt("p2mp_id", 32, label="P2MP ID"),
    ]


class P2MPLSPIdentifiers(LSPIdentifiers, ref="RFC 8623 §7.1.1"):
    """Either kind of P2MP-LSP-IDENTIFIERS."""

    @property
    def endpoint(self) -> None:
        """A tree has no single tunnel endpoint."""
        return None


class IPv4P2MPLSPIdentifiers(P2MPLSPIdentifiers, name="P2MP-IPV4-LSP-IDENTIFIERS", type=32):
    """The RSVP-TE identity of one instance of a tree."""

    fields_desc = _identifiers(IPv4)


class IPv6P2MPLSPIdentifiers(P2MPLSPIdentifiers, name="P2MP-IPV6-LSP-IDENTIFIERS", type=33):
    """The RSVP-TE identity of one instance of a tree."""

    fields_desc = _identifiers(IPv6)
