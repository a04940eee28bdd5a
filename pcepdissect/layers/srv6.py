"""Segment Routing over IPv6 (RFC 9603), with the flags of RFC 9933."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import Hop, RecordedHop
from pcepdissect.layers.element import Record
from pcepdissect.layers.fields import Flag, IPv6, Reserved, UInt, when
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.names import NAI_TYPES
from pcepdissect.layers.segment_routing import algorithm_field, has_nai, nai_brief
from pcepdissect.layers.setup_types import SetupTypeSubTLV

MAX_ENCAPSULATED = 44
MSD_TYPES = {41: "SRH Max SL", 42: "SRH Max End Pop", MAX_ENCAPSULATED: "SRH Max H.encaps", 45: "SRH Max End D"}
_NAI_TYPES = {code: NAI_TYPES[code] for code in (0, 2, 4, 6)}

SID_STRUCTURE = [
    UInt("block_length", 8, 32, label="Locator block length"),
    UInt("node_length", 8, 16, label="Locator node length"),
    UInt("function_length", 8, 16),
    UInt("argument_length", 8),
]


def behavior_field() -> UInt:
    return UInt("behavior", 16, 0xFFFF, label="Endpoint behaviour")


class SRv6Depth(Record, name="MSD", ref="RFC 9603 §4.1.1"):
    """One limit on the number of SIDs."""

    fields_desc = [
        UInt("msd_type", 8, MAX_ENCAPSULATED, MSD_TYPES, label="MSD-Type"),
        UInt("msd", 8, 10, label="MSD-Value"),
    ]


class SRv6Capability(SetupTypeSubTLV, name="SRv6-PCE-CAPABILITY", type=27, ref="RFC 9603 §4.1.1"):
    """Offers SRv6, and says how many SIDs a PCC can handle."""

    fields_desc = [
        Reserved("reserved", 16),
        Reserved("flags", 13),
        Flag("algorithm", "S", label="SR-Algorithm"),
        Flag("resolves_nai", "N", label="Resolves NAI"),
        Reserved("last_flag", 1),
        Elements("depths", SRv6Depth),
    ]


_SEGMENT_FIELDS = [
    UInt("nai_type", 4, 0, _NAI_TYPES, label="NAI type"),
    Reserved("flags", 7),
    Flag("has_algorithm", "A", label="SR-Algorithm is present"),
    Flag("verify", "V", label="SID verification"),
    Flag("has_structure", "T", label="SID structure is present"),
    Flag("nai_absent", "F", 1, label="NAI is absent"),
    Flag("sid_absent", "S", label="SID is absent"),
    Reserved("reserved", 8),
    *when(lambda hop: hop.has_algorithm, algorithm_field()),
    *when(lambda hop: not hop.has_algorithm, Reserved("unused_algorithm", 8)),
    behavior_field(),
    *when(lambda hop: not hop.sid_absent, IPv6("sid", label="SID")),
    *when(has_nai(2), IPv6("node")),
    *when(has_nai(4, 6), IPv6("local")),
    *when(has_nai(6), UInt("local_interface", 32)),
    *when(has_nai(4, 6), IPv6("remote")),
    *when(has_nai(6), UInt("remote_interface", 32)),
    *when(
        lambda hop: hop.has_structure and not hop.sid_absent,
        *SID_STRUCTURE,
        Reserved("structure_reserved", 24),
        Reserved("structure_flags", 8),
    ),
]


def _brief(hop: Any) -> str:
    return nai_brief(hop) if hop.sid is None else str(hop.sid)


class SRv6Hop(Hop, name="SRv6-ERO", type=40, ref="RFC 9603 §4.3.1", pcerr="10/11"):
    """One segment, as an IPv6 SID, as the node or adjacency that it stands for, or as both."""

    fields_desc = _SEGMENT_FIELDS
    brief = property(_brief)


class RecordedSRv6Hop(RecordedHop, name="SRv6-RRO", type=40, ref="RFC 9603 §4.4.1", pcerr="10/11"):
    """One segment of the SRv6 path in use."""

    fields_desc = _SEGMENT_FIELDS
    brief = property(_brief)
