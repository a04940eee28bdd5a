"""The message, and the roots of the code spaces: objects, TLVs and the three kinds of subobject."""

from __future__ import annotations

from collections.abc import Iterable
from types import ModuleType
from typing import Any

from scapy.packet import Raw

from pcepdissect.layers.element import Element, Framing, bound
from pcepdissect.layers.fields import Flag, Reserved, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.names import MESSAGE_TYPES


class Object(Element, space="object", noun="object", ref="RFC 5440 §7.2"):
    """Any object. `Object(data)` dissects the one that the bytes name."""

    framing = Framing(4, 2, 2, True, False, ("object_class", "object_type"), lambda d, at: (d[at], d[at + 1] >> 4))
    header = [
        UInt("object_class", 8, label="Object-Class", wireshark="pcep.object"),
        UInt("object_type", 4, 1, label="Object-Type"),
        Reserved("header_flags", 2, label="Reserved flags", wireshark="pcep.obj.hdr.flags.reserved"),
        Flag("p", "P", label="Processing rule", wireshark="pcep.obj.hdr.flags.p"),
        Flag("i", "I", label="Ignored", wireshark="pcep.obj.hdr.flags.i"),
        UInt("length", 16, None, label="Object Length", wireshark="pcep.object_length"),
    ]


class TLV(Element, space="tlv", noun="TLV", ref="RFC 5440 §7.1"):
    """Any TLV. Sub-TLVs with numbers of their own derive from a subclass that sets `space`."""

    framing = Framing(4, 2, 2, False, True, ("type",), lambda data, at: data[at] << 8 | data[at + 1])
    header = [UInt("type", 16, wireshark="pcep.tlv.type"), UInt("length", 16, None, wireshark="pcep.tlv.length")]
    wireshark_data = "pcep.tlv.data"


def TLVs(name: str = "tlvs", member: type[Element] = TLV, **options: Any) -> Elements:
    return Elements(name, member, **options)


class Subobject(Element):
    """Any subobject of a route object."""

    framing = Framing(2, 1, 1, True, False, ("type",), lambda data, at: data[at] & 0x7F)


class Hop(Subobject, space="ero", noun="ERO subobject", ref="RFC 3209 §4.3.3"):
    """A subobject of an ERO, SERO, IRO, BNC or PATH-KEY."""

    header = [Flag("loose", "L"), UInt("type", 7, wireshark="pcep.subobj"), UInt("length", 8, None)]


class RecordedHop(Subobject, space="rro", noun="RRO subobject", ref="RFC 3209 §4.4.1"):
    """A subobject of an RRO or SRRO."""

    framing = Framing(2, 1, 1, True, False, ("type",), lambda data, at: data[at])
    header = [UInt("type", 8, wireshark="pcep.subobj"), UInt("length", 8, None)]


class Exclusion(Subobject, space="xro", noun="XRO subobject", ref="RFC 5521 §2.1.1"):
    """A subobject of an XRO or EXRS."""

    header = [
        Flag("desired", "X", label="Desired, not mandatory"),
        UInt("type", 7, wireshark="pcep.subobj"),
        UInt("length", 8, None),
    ]


class PCEP(Element, name="PCEP", noun="message", ref="RFC 5440 §6.1", wireshark="pcep"):
    """One message. Further messages in the same bytes follow as its payload."""

    framing = Framing(4, 2, 2, True, False, (), lambda data, at: None)
    header = [
        UInt("version", 3, 1, wireshark="pcep.version"),
        Reserved("flags", 5, wireshark="pcep.flags"),
        UInt("type", 8, 2, MESSAGE_TYPES, label="Message-Type", wireshark="pcep.msg"),
        UInt("length", 16, None, label="Message-Length", wireshark="pcep.msg_length"),
    ]
    fields_desc = [Elements("objects", Object)]

    @classmethod
    def using(cls, profile: str = "rfc", plugins: Iterable[ModuleType] = ()) -> type[PCEP]:
        """This layer with the code points of a profile, and with the layers of some imported plugins."""
        from pcepdissect.layers.registry import registry_for  # it needs every layer, and they all need this module

        return bound(PCEP, registry_for(profile, tuple(plugin.__name__ for plugin in plugins)))

    @classmethod
    def frames(cls, data: bytes) -> bool:
        """A segment may hold only the start of a message, which is still worth showing."""
        return len(data) >= 4

    def guess_payload_class(self, payload: bytes) -> Any:
        return type(self) if len(payload) >= 4 and payload[0] >> 5 == 1 else Raw

    def __truediv__(self, other: Any) -> Any:
        """`PCEP(type="PCReq") / RP() / ...` adds objects to the message."""
        if not isinstance(other, Object) or self.payload:
            return super().__truediv__(other)
        message = self.copy()
        message.objects = [*message.objects, other.copy()]
        return message

    def mysummary(self) -> str:
        return " ".join(["PCEP", MESSAGE_TYPES.get(self.type, f"type {self.type}"), *(o.name for o in self.objects)])
