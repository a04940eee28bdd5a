"""Flow specifications (RFC 9168)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.fields import Address, Bytes, Flag, Reserved, UInt

ADDRESS_FAMILIES = {1: "IPv4", 2: "IPv6"}
BGP_COMPONENTS = range(256)


class FlowSpecCapability(TLV, name="PCE-FLOWSPEC-CAPABILITY", type=51, ref="RFC 9168 §4"):
    """Offers flow specifications."""

    fields_desc = [Reserved("reserved", 16)]


class FlowSpec(Object, name="FLOWSPEC", object_class=43, ref="RFC 9168 §5"):
    """Traffic to place on a path, or to take off it."""

    fields_desc = [
        UInt("fs_id", 32, 1, label="FS-ID"),
        UInt("afi", 16, 1, ADDRESS_FAMILIES, label="AFI"),
        Reserved("reserved", 8),
        Reserved("flags", 6),
        Flag("longest_prefix_match", "L"),
        Flag("remove", "R"),
        TLVs(),
    ]


def _component_type(code: int) -> str:
    return f"BGP flow specification component {code}" if code in BGP_COMPONENTS else str(code)


class FlowComponent(TLV, space="flow-component", noun="flow component", ref="RFC 9168 §7"):
    """Any Flow Specification TLV. Types below 256 hold BGP's encoding (RFCs 8955 and 8956), and stay bytes."""

    header = [UInt("type", 16, show=_component_type), UInt("length", 16, None)]
    wireshark_data = ""


class FlowFilter(TLV, name="Flow Filter", type=52, ref="RFC 9168 §6"):
    """The components that a packet must all match."""

    fields_desc = [TLVs(member=FlowComponent)]


class RouteDistinguisher(FlowComponent, name="ROUTE-DISTINGUISHER", type=256):
    """The VPN that the other components apply to."""

    fields_desc = [Bytes("route_distinguisher", size=8)]


def _multicast(size: int) -> list[Any]:
    return [
        Reserved("reserved", 14),
        Flag("any_source", "S", label="Source wildcard"),
        Flag("any_group", "G", label="Group wildcard"),
        UInt("source_length", 8, size * 8, label="Source mask length"),
        UInt("group_length", 8, size * 8, label="Group mask length"),
        Address("source", size),
        Address("group", size),
    ]


class MulticastFlow(FlowComponent):
    """Either kind of multicast flow."""

    @property
    def brief(self) -> str:
        source = "*" if self.any_source else f"{self.source}/{self.source_length}"
        group = "*" if self.any_group else f"{self.group}/{self.group_length}"
        return f"({source}, {group})"


class IPv4MulticastFlow(MulticastFlow, name="IPv4 Multicast Flow", type=257):
    """Matches IPv4 multicast by source and group."""

    fields_desc = _multicast(4)


class IPv6MulticastFlow(MulticastFlow, name="IPv6 Multicast Flow", type=258):
    """Matches IPv6 multicast by source and group."""

    fields_desc = _multicast(16)
