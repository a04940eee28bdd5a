"""The RSVP error that a PCC passes on (RFC 8231 §7.3.4), laid out as in RFCs 3471 and 3473."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV
from pcepdissect.layers.element import Record
from pcepdissect.layers.fields import Address, Bytes, Computed, Hex, Padding, UInt, when
from pcepdissect.layers.lists import Elements

_ERROR_SPEC = 6
_CLASSES = {_ERROR_SPEC: "ERROR_SPEC", 194: "USER_ERROR_SPEC"}
_C_TYPES = {1: "IPv4", 2: "IPv6", 3: "IPv4 IF_ID", 4: "IPv6 IF_ID"}
_INTERFACE_TYPES = {1: "IPv4", 2: "IPv6", 3: "IF_INDEX", 4: "COMPONENT_IF_DOWNSTREAM", 5: "COMPONENT_IF_UPSTREAM"}


class _OwnLength(Computed):
    """Left at None, it covers its own 4-byte header and the fields after it, without their padding."""

    def i2m(self, pkt: Any, value: int | None) -> int:
        if value is not None:
            return value
        names = [field.name for field in pkt.body]
        built: Any = b""
        for field in pkt.body[names.index(self.length_of) :]:
            if not isinstance(field, Padding):
                built = field.addfield(pkt, built, pkt.getfieldval(field.name))
        return 4 + len(built)


class ErroredInterface(Record, name="Interface ID", ref="RFC 3471 §9.1.1"):
    """The interface at which an RSVP error arose, or another detail of the error."""

    fields_desc = [
        UInt("type", 16, 1, _INTERFACE_TYPES),
        _OwnLength("length", 16, length_of="address"),
        *when(lambda tlv: tlv.type in _INTERFACE_TYPES, Address("address", lambda tlv: 16 if tlv.type == 2 else 4)),
        *when(lambda tlv: tlv.type in (3, 4, 5), UInt("interface_id", 32, label="Interface ID")),
        *when(lambda tlv: tlv.type not in _INTERFACE_TYPES, Bytes("data", size=lambda tlv: tlv.length - 4)),
        Padding(),
    ]


def _error_spec(*c_types: int) -> Any:
    return lambda tlv: tlv.class_num == _ERROR_SPEC and tlv.c_type in c_types


class RSVPErrorSpec(TLV, name="RSVP-ERROR-SPEC", type=21, ref="RFC 8231 §7.3.4"):
    """The RSVP error that a node along the path returned."""

    fields_desc = [
        _OwnLength("object_length", 16, length_of="error_node"),
        UInt("class_num", 8, _ERROR_SPEC, _CLASSES, label="Class-Num"),
        UInt("c_type", 8, 1, _C_TYPES, label="C-Type"),
        *when(
            _error_spec(*_C_TYPES),
            Address("error_node", lambda tlv: 4 if tlv.c_type in (1, 3) else 16),
            Hex("error_flags", 8),
            UInt("error_code", 8),
            UInt("error_value", 16),
        ),
        *when(_error_spec(3, 4), Elements("interfaces", ErroredInterface)),
        *when(lambda tlv: tlv.class_num != _ERROR_SPEC or tlv.c_type not in _C_TYPES, Bytes("data")),
    ]
