"""Objective functions (RFC 5541)."""

from __future__ import annotations

from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.fields import Many, Reserved, UInt
from pcepdissect.layers.names import OBJECTIVE_FUNCTIONS


class OF(Object, name="OF", object_class=21, ref="RFC 5541 §3.1", wireshark="pcep.obj.of"):
    """The objective function that is asked for, or that was used."""

    fields_desc = [
        UInt("of_code", 16, 1, OBJECTIVE_FUNCTIONS, label="OF code", wireshark="pcep.obj.of.code"),
        Reserved("reserved", 16),
        TLVs(),
    ]


class OFList(TLV, name="OF-List", type=4, ref="RFC 5541 §2.1"):
    """The objective functions that a PCE supports."""

    fields_desc = [
        Many("of_codes", UInt("of_code", 16, 1, OBJECTIVE_FUNCTIONS, label="OF code", wireshark="pcep.of_code"), [1])
    ]
