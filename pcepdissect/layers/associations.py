"""Association groups (RFC 8697), and the TLVs of their types (RFCs 8745, 8800, 9005, 9059 and 9358)."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.element import Record
from pcepdissect.layers.fields import Bytes, Flag, IPv4, IPv6, Many, Reserved, Text, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.names import ASSOCIATION_TYPES

PROTECTION, DISJOINT, POLICY, SINGLE_SIDED, DOUBLE_SIDED, SR_POLICY, VIRTUAL_NETWORK = range(1, 8)
BIDIRECTIONAL = (SINGLE_SIDED, DOUBLE_SIDED)
ALL_GROUPS = 0xFFFF  # as the Association ID of a removal

ONE_FOR_N, ONE_PLUS_ONE = 0x04, (0x08, 0x10)


def partly_named(names: Mapping[int, str]) -> Callable[[int], str]:
    """Shows a number from a registry of which PCEP names only a part, so that the rest is not called unassigned."""
    return lambda value: f"{names[value]} ({value})" if value in names else str(value)


def _association_type(wireshark: str = "pcep.association.type") -> UInt:
    return UInt("association_type", 16, 1, ASSOCIATION_TYPES, wireshark=wireshark)


def _association(source: Any) -> list[Any]:
    return [
        Reserved("reserved", 16, wireshark="pcep.association.reserved"),
        Reserved("flags", 15),
        Flag("remove", "R", wireshark="pcep.association.flags.r"),
        _association_type(),
        UInt("association_id", 16, 1, label="Association ID", wireshark="pcep.association.id"),
        source,
        TLVs(),
    ]


class Association(Object, name="ASSOCIATION", ref="RFC 8697 §6.1", wireshark="pcep.obj.association"):
    """Either kind of ASSOCIATION."""

    @property
    def brief(self) -> str:
        kind = ASSOCIATION_TYPES.get(self.association_type, f"type {self.association_type}")
        policy = next((tlv for tlv in self.tlvs if hasattr(tlv, "color") and hasattr(tlv, "endpoint")), None)
        which = f"{self.association_id} of" if policy is None else f"colour {policy.color} to {policy.endpoint} from"
        group = f"{kind.removesuffix(' Association')} {which} {self.source}"
        return f"leaves {group}" if self.remove else group


class AssociationIPv4(Association, object_class=40, object_type=1):
    """Puts an LSP into a group, or takes it out."""

    fields_desc = _association(IPv4("source", wireshark="pcep.association.ipv4.source"))


class AssociationIPv6(Association, object_class=40, object_type=2):
    """Puts an LSP into a group, or takes it out."""

    fields_desc = _association(IPv6("source", wireshark="pcep.association.ipv6.source"))


class AssociationTypeList(TLV, name="ASSOC-Type-List", type=35, ref="RFC 8697 §4.1"):
    """The association types that a speaker supports."""

    fields_desc = [Many("association_types", _association_type(), [1])]


class AssociationRange(Record, name="Range", ref="RFC 8697 §5"):
    """A run of Association IDs of one type."""

    fields_desc = [
        Reserved("reserved", 16, wireshark="pcep.op_conf_assoc_range.reserved"),
        _association_type("pcep.op_conf_assoc_range.assoc_type"),
        UInt("start_id", 16, 1, label="Start-Assoc-ID", wireshark="pcep.op_conf_assoc_range.start_assoc"),
        UInt("range", 16, 1, wireshark="pcep.op_conf_assoc_range.range"),
    ]


class AssociationRanges(TLV, name="OP-CONF-ASSOC-RANGE", type=29, ref="RFC 8697 §5"):
    """The Association IDs that a speaker keeps for groups that the operator configures."""

    fields_desc = [Elements("ranges", AssociationRange)]


class GlobalAssociationSource(TLV, name="Global Association Source", type=30, ref="RFC 8697 §6.1.1"):
    """Makes a group's identity unique beyond one operator's network."""

    fields_desc = [UInt("global_source", 32, wireshark="pcep.association.global.source")]


class ExtendedAssociationID(
    TLV, name="Extended Association ID", type=31, ref="RFC 8697 §6.1.2", parents=(Association,)
):
    """More of a group's identity, in a form that its association type decides."""

    fields_desc = [Bytes("extended_id", bytes(4), label="Extended ID", wireshark="pcep.tlv.extended_association_id.id")]


class PathProtection(TLV, name="Path Protection Association Group", type=38, ref="RFC 8745 §3.2"):
    """The kind of protection, and whether this LSP is the working or the protecting one."""

    fields_desc = [
        UInt("protection_type", 6, show=partly_named({ONE_FOR_N: "1:N", **dict.fromkeys(ONE_PLUS_ONE, "1+1")})),
        Reserved("flags", 24),
        Flag("secondary", "S"),
        Flag("protecting", "P"),
    ]

    @property
    def brief(self) -> str:
        return "protecting" if self.protecting else "working"


def _disjointness() -> list[Any]:
    return [
        Reserved("flags", 27),
        Flag("strict", "T", label="Strict disjointness"),
        Flag("shortest_path", "P"),
        Flag("srlg_diverse", "S", label="SRLG diverse"),
        Flag("node_diverse", "N"),
        Flag("link_diverse", "L"),
    ]


class DisjointnessConfiguration(TLV, name="DISJOINTNESS-CONFIGURATION", type=46, ref="RFC 8800 §5.2"):
    """What the paths of a disjoint group are not to share."""

    fields_desc = _disjointness()


class DisjointnessStatus(TLV, name="DISJOINTNESS-STATUS", type=47, ref="RFC 8800 §5.2"):
    """The disjointness that the PCE achieved."""

    fields_desc = _disjointness()


class PolicyParameters(TLV, name="POLICY-PARAMETERS-TLV", type=48, ref="RFC 9005 §5.1"):
    """Input to a policy, in a form that both speakers were configured to know."""

    fields_desc = [Bytes("parameters")]


class BidirectionalGroup(TLV, name="Bidirectional LSP Association Group", type=54, ref="RFC 9059 §4.2"):
    """The direction of this LSP in its pair, and whether the two share their route."""

    fields_desc = [Reserved("flags", 30), Flag("co_routed", "C", label="Co-routed"), Flag("reverse", "R")]


class VirtualNetwork(TLV, name="VIRTUAL-NETWORK-TLV", type=65, ref="RFC 9358 §4", pcerr="10/11"):
    """The name of the virtual network that an LSP serves."""

    fields_desc = [Text("network_name", b"vn", label="Virtual network identifier")]
