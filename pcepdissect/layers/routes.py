"""Route objects, and the RSVP-TE subobjects for addresses."""

from __future__ import annotations

from pcepdissect.layers.base import Hop, Object, RecordedHop
from pcepdissect.layers.fields import IPv4, Reserved, UInt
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

    fields_desc = [
        IPv4("address", wireshark="pcep.subobj.ipv4.ipv4"),
        UInt("prefix_length", 8, 32, wireshark="pcep.subobj.ipv4.prefix_length"),
        Reserved("reserved", 8, wireshark="pcep.subobj.ipv4.padding"),
    ]

    @property
    def brief(self) -> str:
        return str(self.address) if self.prefix_length == 32 else f"{self.address}/{self.prefix_length}"
