"""Objective functions (RFC 5541)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.fields import Many, Reserved, UInt
from pcepdissect.layers.names import OBJECTIVE_FUNCTIONS
from pcepdissect.layers.objective_names import OBJECTIVES, PRIVATE_OBJECTIVES


class _Code(UInt):
    """An OF code, which can also be set by its abbreviation."""

    def __init__(self, wireshark: str) -> None:
        super().__init__("of_code", 16, 1, OBJECTIVE_FUNCTIONS, label="OF code", wireshark=wireshark)

    def any2i(self, pkt: Any, value: Any) -> Any:
        codes = (code for code, objective in OBJECTIVES.items() if objective.abbreviation == str(value).upper())
        return next(codes, None) or super().any2i(pkt, value)

    def plain(self, value: Any) -> str:
        return f"Private use ({value})" if value in PRIVATE_OBJECTIVES else super().plain(value)


def abbreviated(code: int) -> str:
    return OBJECTIVES[code].abbreviation if code in OBJECTIVES else str(code)


class OF(Object, name="OF", object_class=21, ref="RFC 5541 §3.1", wireshark="pcep.obj.of"):
    """The objective function that is asked for, or that was used."""

    fields_desc = [
        _Code("pcep.obj.of.code"),
        Reserved("reserved", 16),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return abbreviated(self.of_code)


def of_codes_field(wireshark: str) -> Many:
    return Many("of_codes", _Code(wireshark), [1])


def objectives_brief(tlv: Any) -> str:
    return " ".join(map(abbreviated, tlv.of_codes))


class OFList(TLV, name="OF-List", type=4, ref="RFC 5541 §2.1"):
    """The objective functions that a PCE supports."""

    fields_desc = [of_codes_field("pcep.of_code")]
    brief = property(objectives_brief)
