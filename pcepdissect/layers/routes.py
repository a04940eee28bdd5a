"""Route objects, and the RSVP-TE subobjects of explicit and recorded routes."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers import subobject_fields as shared
from pcepdissect.layers.base import Exclusion, Hop, Object, RecordedHop
from pcepdissect.layers.fields import Flag, Hex, Many, Reserved
from pcepdissect.layers.lists import Elements


class ERO(Object, name="ERO", object_class=7, ref="RFC 5440 §7.9", wireshark="pcep.obj.ero"):
    """The path that is intended."""

    fields_desc = [Elements("subobjects", Hop)]


class RRO(Object, name="RRO", object_class=8, ref="RFC 5440 §7.10", wireshark="pcep.obj.rro"):
    """The path that is in use."""

    fields_desc = [Elements("subobjects", RecordedHop)]


class IRO(Object, name="IRO", object_class=10, ref="RFC 5440 §7.12", wireshark="pcep.obj.iro"):
    """What the path must pass through."""

    fields_desc = [Elements("subobjects", Hop)]


class IPv4Hop(Hop, name="IPv4 prefix", type=1, ref="RFC 3209 §4.3.3.2", wireshark="pcep.subobj.ipv4"):
    """A node within an IPv4 prefix."""

    fields_desc = [*shared.prefix(4), Reserved("reserved", 8, wireshark="pcep.subobj.ipv4.padding")]
    brief = property(shared.prefix_brief)


class IPv6Hop(Hop, name="IPv6 prefix", type=2, ref="RFC 3209 §4.3.3.3", wireshark="pcep.subobj.ipv6"):
    """A node within an IPv6 prefix."""

    fields_desc = [*shared.prefix(6), Reserved("reserved", 8, wireshark="pcep.subobj.ipv6.padding")]
    brief = property(shared.prefix_brief)


class LabelHop(Hop, name="Label", type=3, ref="RFC 3473 §5.1", wireshark="pcep.subobj.label.control"):
    """The label to use on the link before it."""

    fields_desc = shared.LABEL
    brief = property(shared.label_brief)


class UnnumberedHop(
    Hop, name="Unnumbered Interface ID", type=4, ref="RFC 3477 §4", wireshark="pcep.subobj.unnum.interfaceid"
):
    """A link that has no address of its own."""

    fields_desc = [Reserved("reserved", 16, wireshark="pcep.subobj.unnumb_interfaceID.reserved"), *shared.INTERFACE]
    brief = property(shared.interface_brief)


# Early SR drafts used this number too, so it is claimed only at its one size.
class FourByteASHop(Hop, name="4-byte AS number", type=5, ref="RFC 7897 §3.4.1.1", fits=lambda _, size: size == 6):
    """Any node of an autonomous system."""

    fields_desc = shared.FOUR_BYTE_AS
    brief = property(shared.as_brief)


class OSPFAreaHop(Hop, name="OSPF Area ID", type=6, ref="RFC 7897 §3.4.1.2"):
    """Any node of an OSPF area."""

    fields_desc = shared.OSPF_AREA
    brief = property(shared.area_brief)


class ISISAreaHop(Hop, name="IS-IS Area ID", type=7, ref="RFC 7897 §3.4.1.2"):
    """Any node of an IS-IS area."""

    fields_desc = shared.ISIS_AREA
    brief = property(shared.area_brief)


class IncludedLabel(Hop, name="Label", type=10, ref="RFC 8779 §2.6", parents=(IRO,)):
    """A label that the PCE may choose for the link before it."""

    fields_desc = shared.LABEL
    brief = property(shared.label_brief)


class ASHop(
    Hop, name="Autonomous system number", type=32, ref="RFC 3209 §4.3.3.4", wireshark="pcep.subobj.autonomous.sys.num"
):
    """Any node of an autonomous system with a 2-byte number."""

    fields_desc = shared.TWO_BYTE_AS
    brief = property(shared.as_brief)


class EXRS(Hop, name="EXRS", type=33, ref="RFC 5521 §2.2.1", wireshark="pcep.subobj.exrs"):
    """What to avoid between the hop before it and the hop after it."""

    fields_desc = [Reserved("reserved", 16, wireshark="pcep.subobj.exrs.reserved"), Elements("subobjects", Exclusion)]

    @property
    def brief(self) -> str:
        return f"not ({', '.join(getattr(excluded, 'brief', '?') for excluded in self.subobjects)})"


class IPv4PathKeyHop(
    Hop, name="Path Key with 32-bit PCE ID", type=64, ref="RFC 5520 §3.1.1", wireshark="pcep.subobj.path_key.ipv4"
):
    """A confidential stretch of the path, which only the named PCE can expand."""

    fields_desc = shared.path_key(4)
    brief = property(shared.path_key_brief)


class IPv6PathKeyHop(
    Hop, name="Path Key with 128-bit PCE ID", type=65, ref="RFC 5520 §3.1.2", wireshark="pcep.subobj.path_key.ipv6"
):
    """A confidential stretch of the path, which only the named PCE can expand."""

    fields_desc = shared.path_key(6)
    brief = property(shared.path_key_brief)


class _UnreadHop(Hop, opaque=True):
    fields_desc = shared.UNREAD
    brief = property(shared.unread_brief)


class HopAttributes(_UnreadHop, name="Hop Attributes", type=35, ref="RFC 7570"):
    """Attributes that apply to the hop before it."""


class IPv4DiversityHop(_UnreadHop, name="IPv4 Diversity", type=38, ref="RFC 8390"):
    """Another path to stay apart from."""


class IPv6DiversityHop(_UnreadHop, name="IPv6 Diversity", type=39, ref="RFC 8390"):
    """Another path to stay apart from."""


# RSVP keeps assigning these bits, so the spare ones are not watched as reserved.
_PROTECTION: list[Any] = [
    Hex("flags", 2),
    Flag("node_id", "", label="Address is a node ID"),  # as Wireshark's RSVP dissector reads it
    Flag("flag_0x10", "", label="Flag 0x10"),  # RFCs 3209 and 4090 give it no name
    Flag("node_protection", ""),
    Flag("bandwidth_protection", ""),
    Flag("protection_in_use", "", label="Local protection in use", wireshark="pcep.subobj.flags.lpu"),
    Flag("protection_available", "", label="Local protection available", wireshark="pcep.subobj.flags.lpa"),
]


class RecordedIPv4Hop(RecordedHop, name="IPv4 address", type=1, ref="RFC 3209 §4.4.1.1", wireshark="pcep.subobj.ipv4"):
    """An interface or a node on the path, and how it is protected."""

    fields_desc = [*shared.prefix(4), *_PROTECTION]
    brief = property(shared.prefix_brief)


class RecordedIPv6Hop(RecordedHop, name="IPv6 address", type=2, ref="RFC 3209 §4.4.1.2", wireshark="pcep.subobj.ipv6"):
    """An interface or a node on the path, and how it is protected."""

    fields_desc = [*shared.prefix(6), *_PROTECTION]
    brief = property(shared.prefix_brief)


class RecordedLabelHop(RecordedHop, name="Label", type=3, ref="RFC 3473 §5.2", wireshark="pcep.subobj.label.control"):
    """The label in use at a hop."""

    fields_desc = [
        shared.UPSTREAM,
        Hex("flags", 6),
        Flag("global_label", "", wireshark="pcep.subobj.label.flags.gl"),
        *shared.LABEL_VALUE,
    ]
    brief = property(shared.label_brief)


class RecordedUnnumberedHop(
    RecordedHop, name="Unnumbered Interface ID", type=4, ref="RFC 3477 §5", wireshark="pcep.subobj.unnum.interfaceid"
):
    """A link on the path that has no address of its own, and how it is protected."""

    fields_desc = [
        *_PROTECTION,
        Reserved("reserved", 8, wireshark="pcep.subobj.unnumb_interfaceID.reserved"),
        *shared.INTERFACE,
    ]
    brief = property(shared.interface_brief)


class RecordedAttributes(RecordedHop, name="RRO Attributes", type=5, ref="RFC 5420 §7.2"):
    """The RSVP-TE attribute flags that a hop honoured."""

    fields_desc = [Reserved("reserved", 16), Hex("attribute_flags", 32), Many("more_flags", Hex("word", 32))]

    @property
    def brief(self) -> str:
        return f"attributes 0x{self.attribute_flags:08x}"


class RecordedIPv4PathKeyHop(
    RecordedHop, name="Path Key with 32-bit PCE ID", type=64, ref="RFC 5553 §3", wireshark="pcep.subobj.path_key.ipv4"
):
    """A confidential stretch of the path in use."""

    fields_desc = shared.path_key(4)
    brief = property(shared.path_key_brief)


class RecordedIPv6PathKeyHop(
    RecordedHop, name="Path Key with 128-bit PCE ID", type=65, ref="RFC 5553 §3", wireshark="pcep.subobj.path_key.ipv6"
):
    """A confidential stretch of the path in use."""

    fields_desc = shared.path_key(6)
    brief = property(shared.path_key_brief)


class _UnreadRecordedHop(RecordedHop, opaque=True):
    fields_desc = shared.UNREAD
    brief = property(shared.unread_brief)


class RecordedSRLGs(_UnreadRecordedHop, name="SRLG", type=34, ref="RFC 8001"):
    """The shared risk link groups of a hop."""


class RecordedHopAttributes(_UnreadRecordedHop, name="Hop Attributes", type=35, ref="RFC 7570"):
    """Attributes that apply to one hop."""


class RecordedIPv4Bypass(_UnreadRecordedHop, name="BYPASS_ASSIGNMENT IPv4", type=38, ref="RFC 8271"):
    """The bypass tunnel that protects a hop."""


class RecordedIPv6Bypass(_UnreadRecordedHop, name="BYPASS_ASSIGNMENT IPv6", type=39, ref="RFC 8271"):
    """The bypass tunnel that protects a hop."""
