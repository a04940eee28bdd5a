"""Association groups (RFC 8697)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.fields import Flag, IPv4, IPv6, Many, Reserved, UInt
from pcepdissect.layers.names import ASSOCIATION_TYPES


def _association_type() -> UInt:
    return UInt("association_type", 16, 1, ASSOCIATION_TYPES, wireshark="pcep.association.type")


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


class AssociationIPv4(Association, object_class=40, object_type=1):
    """Puts an LSP into a group, or takes it out."""

    fields_desc = _association(IPv4("source", wireshark="pcep.association.ipv4.source"))


class AssociationIPv6(Association, object_class=40, object_type=2):
    """Puts an LSP into a group, or takes it out."""

    fields_desc = _association(IPv6("source", wireshark="pcep.association.ipv6.source"))


class AssociationTypeList(TLV, name="ASSOC-Type-List", type=35, ref="RFC 8697 §4.1"):
    """The association types that a speaker supports."""

    fields_desc = [Many("association_types", _association_type(), [1])]
