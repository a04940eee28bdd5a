"""Hierarchical PCE (RFC 8685)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV
from pcepdissect.layers.fields import Bytes, Computed, Flag, IPv4, Reserved, UInt, optional, when
from pcepdissect.layers.subobject_fields import isis_area

DOMAIN_TYPES = {1: "2-byte AS number", 2: "4-byte AS number", 3: "OSPF area", 4: "IS-IS area"}


class HPCECapability(TLV, name="H-PCE-CAPABILITY", type=13, ref="RFC 8685 §3.2.1"):
    """Offers hierarchical computation, and says whether the sender is the child."""

    fields_desc = [Reserved("flags", 31), Flag("parent_request", "P", label="Parent PCE request")]


def _filler_size(tlv: Any) -> int:
    return 2 if tlv.domain_type == 1 else -(2 + tlv.area_length) % 4 if tlv.domain_type == 4 else 0


class DomainID(TLV, name="Domain-ID", type=14, ref="RFC 8685 §3.2.2"):
    """A domain that a PCE serves, or the one that a destination is in."""

    fields_desc = [
        UInt("domain_type", 8, 2, DOMAIN_TYPES),
        Reserved("reserved", 24),
        *when(lambda tlv: tlv.domain_type == 1, UInt("short_as_number", 16, label="AS number")),
        *when(lambda tlv: tlv.domain_type == 2, UInt("as_number", 32, label="AS number")),
        *when(lambda tlv: tlv.domain_type == 3, IPv4("ospf_area", label="Area ID")),
        *when(
            lambda tlv: tlv.domain_type == 4,
            Computed("area_length", 16, length_of="isis_area", label="Area-Len"),
            Bytes("isis_area", b"\x49\x00\x01", lambda tlv: tlv.area_length, label="Area ID", show=isis_area),
        ),
        *when(lambda tlv: tlv.domain_type not in DOMAIN_TYPES, Bytes("domain")),
        # The text leaves open whether Length counts the zeros after the identifier.
        *optional(Bytes("filler", size=_filler_size)),
    ]

    @property
    def brief(self) -> str:
        if self.isis_area is not None:
            return f"area {isis_area(self.isis_area)}"
        if self.ospf_area is not None:
            return f"area {self.ospf_area}"
        number = self.as_number if self.short_as_number is None else self.short_as_number
        return f"domain of type {self.domain_type}" if number is None else f"AS {number}"


class HPCEFlags(TLV, name="H-PCE-FLAG", type=15, ref="RFC 8685 §3.3.1"):
    """Asks a parent PCE for a path across domains."""

    fields_desc = [
        Reserved("flags", 30),
        Flag("no_reentry", "D", label="Disallow domain re-entry"),
        Flag("domain_sequence", "S", label="Domain sequence only"),
    ]
