"""Route exclusions: the XRO, and the subobjects of an XRO or EXRS (RFC 5521)."""

from __future__ import annotations

from pcepdissect.layers import subobject_fields as shared
from pcepdissect.layers.base import Exclusion, Object
from pcepdissect.layers.fields import Flag, Reserved, Text, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.text import printable


class XRO(Object, name="XRO", object_class=17, ref="RFC 5521 §2.1.1", wireshark="pcep.obj.xro"):
    """What the path must or should avoid."""

    fields_desc = [
        Reserved("reserved", 16, wireshark="pcep.obj.xro.reserved"),
        Reserved("flags", 15),
        Flag("fail", "F", label="The LSP has failed", wireshark="pcep.xro.flags.f"),
        Elements("subobjects", Exclusion),
    ]


class ExcludedIPv4(Exclusion, name="IPv4 prefix", type=1, ref="RFC 5521 §2.1.1", wireshark="pcep.subobj.ipv4"):
    """The interfaces, the nodes or the SRLGs of an IPv4 prefix."""

    fields_desc = [*shared.prefix(4), shared.attribute(wireshark="pcep.subobj.ipv4.attribute")]
    brief = property(shared.prefix_brief)


class ExcludedIPv6(Exclusion, name="IPv6 prefix", type=2, ref="RFC 5521 §2.1.1", wireshark="pcep.subobj.ipv6"):
    """The interfaces, the nodes or the SRLGs of an IPv6 prefix."""

    fields_desc = [*shared.prefix(6), shared.attribute()]
    brief = property(shared.prefix_brief)


# A verified erratum corrects the types in the RFC's figures (3, 4 and 5) to those of its table.
class ExcludedUnnumbered(
    Exclusion, name="Unnumbered Interface ID", type=4, ref="RFC 5521 §2.1.1", wireshark="pcep.subobj.unnum.interfaceid"
):
    """A link that has no address of its own, or its node, or its SRLGs."""

    fields_desc = [
        Reserved("reserved", 8, wireshark="pcep.subobj.unnumb_interfaceID.reserved"),
        shared.attribute(wireshark="pcep.subobj.unnumb_interfaceID.attribute"),
        *shared.INTERFACE,
    ]
    brief = property(shared.interface_brief)


class ExcludedFourByteAS(Exclusion, name="4-byte AS number", type=5, ref="RFC 7897 §3.5.1.1"):
    """An autonomous system."""

    fields_desc = shared.FOUR_BYTE_AS
    brief = property(shared.as_brief)


class ExcludedOSPFArea(Exclusion, name="OSPF Area ID", type=6, ref="RFC 7897 §3.5.1.2"):
    """An OSPF area."""

    fields_desc = shared.OSPF_AREA
    brief = property(shared.area_brief)


class ExcludedISISArea(Exclusion, name="IS-IS Area ID", type=7, ref="RFC 7897 §3.5.1.2"):
    """An IS-IS area."""

    fields_desc = shared.ISIS_AREA
    brief = property(shared.area_brief)


class ExcludedLabel(Exclusion, name="Label", type=10, ref="RFC 8779 §2.7"):
    """A label on the link before it."""

    fields_desc = shared.LABEL
    brief = property(shared.label_brief)


class ExcludedLSP(Exclusion, name="LSP", type=11, ref="RFC 9504 §6.2.2"):
    """All that another LSP of the same head end uses."""

    fields_desc = [Reserved("reserved", 8), Reserved("flags", 8), Text("path_name", b"lsp1")]

    @property
    def brief(self) -> str:
        name = printable(self.path_name.rstrip(b"\0"))
        return f'LSP "{name}"'


class ExcludedAS(
    Exclusion,
    name="Autonomous system number",
    type=32,
    ref="RFC 5521 §2.1.1",
    wireshark="pcep.subobj.autonomous.sys.num",
):
    """An autonomous system with a 2-byte number."""

    fields_desc = shared.TWO_BYTE_AS
    brief = property(shared.as_brief)


class ExcludedSRLG(Exclusion, name="SRLG", type=34, ref="RFC 5521 §2.1.1", wireshark="pcep.subobj.srlg"):
    """A shared risk link group."""

    fields_desc = [
        UInt("srlg", 32, label="SRLG ID", wireshark="pcep.subobj.srlg.id"),
        Reserved("reserved", 8, wireshark="pcep.subobj.srlg.reserved"),
        shared.attribute(2, wireshark="pcep.subobj.srlg.attribute"),
    ]

    @property
    def brief(self) -> str:
        return f"SRLG {self.srlg}"


class ExcludedIPv4PathKey(
    Exclusion, name="IPv4 Path Key", type=64, ref="RFC 5521 §3.1.1", wireshark="pcep.subobj.path_key.ipv4"
):
    """A confidential stretch of another path."""

    fields_desc = shared.path_key(4)
    brief = property(shared.path_key_brief)


class ExcludedIPv6PathKey(
    Exclusion, name="IPv6 Path Key", type=65, ref="RFC 5521 §3.1.1", wireshark="pcep.subobj.path_key.ipv6"
):
    """A confidential stretch of another path."""

    fields_desc = shared.path_key(6)
    brief = property(shared.path_key_brief)


# RSVP assigns these and PCEP's XRO does not, but the EXRS of an ERO follows RSVP.
class _RSVPExclusion(Exclusion, opaque=True):
    fields_desc = shared.UNREAD
    brief = property(shared.unread_brief)


class ExcludedRSVPLabel(_RSVPExclusion, name="Label (RSVP)", type=3, ref="RFC 6001"):
    """A label, by RSVP's number for it."""


class ExcludedSwitchingCapability(_RSVPExclusion, name="Switching Capability", type=35, ref="RFC 6001"):
    """A switching layer."""


class ExcludedIPv4Diversity(_RSVPExclusion, name="IPv4 Diversity", type=38, ref="RFC 8390"):
    """Another path."""


class ExcludedIPv6Diversity(_RSVPExclusion, name="IPv6 Diversity", type=39, ref="RFC 8390"):
    """Another path."""
