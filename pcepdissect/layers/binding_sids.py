"""Binding labels and SIDs (RFC 9604)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV
from pcepdissect.layers.fields import Bytes, Flag, IPv6, Reserved, UInt, when
from pcepdissect.layers.srv6 import SID_STRUCTURE, behavior_field

BINDING_TYPES = {
    0: "MPLS label",
    1: "MPLS label stack entry",
    2: "SRv6 SID",
    3: "SRv6 SID with behaviour and structure",
}
EMPTY_BINDING = 4  # the Length of a TLV that has no value


def _value_of(*types: int) -> Any:
    return lambda tlv: tlv.length != EMPTY_BINDING and tlv.binding_type in types


class PathBinding(TLV, name="TE-PATH-BINDING", type=55, ref="RFC 9604 §4"):
    """The label or SID that stands for the whole path. With `length=4` it is empty, and asks for one."""

    fields_desc = [
        UInt("binding_type", 8, 0, BINDING_TYPES),
        Flag("remove", "R"),
        Reserved("flags", 7),
        Reserved("reserved", 16),
        # A bare label fills its third byte with zeros, where a stack entry has these two fields.
        *when(_value_of(0, 1), UInt("label", 20, 16), UInt("tc", 3, label="Traffic class"), UInt("bottom_of_stack", 1)),
        *when(_value_of(1), UInt("ttl", 8, label="TTL")),
        *when(_value_of(2, 3), IPv6("sid", label="SID")),
        *when(_value_of(3), Reserved("sid_reserved", 16), behavior_field(), *SID_STRUCTURE),
        *when(lambda tlv: tlv.binding_type not in BINDING_TYPES, Bytes("binding_value")),
    ]

    @property
    def brief(self) -> str:
        value = self.sid if self.label is None else self.label
        if value is None:
            value = self.binding_value.hex() if self.binding_value else "empty"
        return f"{'remove ' * self.remove}{value}"
