"""Segment Routing over MPLS (RFC 8664), and SR-Algorithm (RFC 9933)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV, Hop, RecordedHop
from pcepdissect.layers.fields import Address, Bytes, Flag, Reserved, UInt, when
from pcepdissect.layers.names import NAI_TYPES
from pcepdissect.layers.setup_types import SetupTypeSubTLV


def _capability(prefix: str, named_flags: bool = True) -> list[Any]:
    return [
        Reserved("reserved", 16, wireshark=f"{prefix}.reserved"),
        Reserved("flags", 5),
        Flag("algorithm", "S", label="SR-Algorithm"),
        Flag("resolves_nai", "N", label="Resolves NAI", wireshark=f"{prefix}.flags.n" if named_flags else ""),
        Flag("unlimited", "X", label="No limit on the SID depth", wireshark=f"{prefix}.flags.x" if named_flags else ""),
        UInt("msd", 8, 10, label="Maximum SID depth", wireshark=f"{prefix}.msd"),
    ]


class SRCapability(SetupTypeSubTLV, name="SR-PCE-CAPABILITY", type=26, ref="RFC 8664 §4.1.2"):
    """How many labels a PCC can push."""

    fields_desc = _capability("pcep.sub-tlv.sr-pce-capability")


class EarlySRCapability(TLV, name="SR-PCE-CAPABILITY (deprecated)", type=26, ref="RFC 8664 Appendix A"):
    """The same directly in the OPEN object, as early implementations send it."""

    fields_desc = _capability("pcep.tlv.sr-pce-capability", named_flags=False)


def _address_size(hop: Any) -> int:
    return 4 if hop.nai_type in (1, 3, 5) else 16


def has_nai(*types: int) -> Any:
    return lambda hop: not hop.nai_absent and hop.nai_type in types


def algorithm_field() -> UInt:
    return UInt("algorithm", 8, label="SR-Algorithm", show=_algorithm_name)


def _algorithm_name(value: int) -> str:
    name = "Flexible Algorithm" if value >= 128 else {0: "SPF", 1: "Strict SPF"}.get(value, "Unassigned")
    return f"{name} ({value})"


_SEGMENT_FIELDS = [
    UInt("nai_type", 4, 0, NAI_TYPES, label="NAI type", wireshark="pcep.subobj.sr.st"),
    Reserved("flags", 7),
    Flag("has_algorithm", "A", label="SR-Algorithm is present"),
    Flag("nai_absent", "F", 1, label="NAI is absent", wireshark="pcep.subobj.sr.flags.f"),
    Flag("sid_absent", "S", label="SID is absent", wireshark="pcep.subobj.sr.flags.s"),
    Flag("full_entry", "C", label="SID specifies TC, S and TTL", wireshark="pcep.subobj.sr.flags.c"),
    Flag("mpls", "M", 1, label="SID is an MPLS label", wireshark="pcep.subobj.sr.flags.m"),
    *when(
        lambda hop: not hop.sid_absent and hop.mpls,
        UInt("label", 20, 16000, wireshark="pcep.subobj.sr.sid.label"),
        UInt("tc", 3, label="Traffic class", wireshark="pcep.subobj.sr.sid.tc"),
        UInt("bottom_of_stack", 1, wireshark="pcep.subobj.sr.sid.s"),
        UInt("ttl", 8, label="TTL", wireshark="pcep.subobj.sr.sid.ttl"),
    ),
    *when(lambda hop: not hop.sid_absent and not hop.mpls, UInt("index", 32, label="SID index")),
    *when(has_nai(1, 2), Address("node", _address_size, wireshark="pcep.subobj.sr.nai.ipv4node")),
    *when(has_nai(3, 4, 5, 6), Address("local", _address_size, wireshark="pcep.subobj.sr.nai.localipv4addr")),
    *when(has_nai(5, 6), UInt("local_interface", 32, wireshark="pcep.subobj.sr.nai.localinterfaceid")),
    *when(has_nai(3, 4, 5, 6), Address("remote", _address_size, wireshark="pcep.subobj.sr.nai.remoteipv4addr")),
    *when(has_nai(5, 6), UInt("remote_interface", 32, wireshark="pcep.subobj.sr.nai.remoteinterfaceid")),
    *when(lambda hop: hop.has_algorithm, Reserved("unassigned", 24), algorithm_field()),
    # A flag that is assigned later may announce more of the extension block (RFC 9933 §4.2.1).
    *when(lambda hop: hop.flags, Bytes("extension")),
]


def nai_brief(hop: Any) -> str:
    if hop.node is not None:
        return str(hop.node)
    return "no SID or NAI" if hop.remote is None else f"{hop.local}-{hop.remote}"


def _brief(hop: Any) -> str:
    if hop.label is not None:
        return str(hop.label)
    return f"index {hop.index}" if hop.index is not None else nai_brief(hop)


class SRHop(Hop, name="SR-ERO", type=36, ref="RFC 8664 §4.3.1", pcerr="10/11", wireshark="pcep.subobj.sr"):
    """One segment, as a SID, as the node or adjacency that it stands for, or as both."""

    fields_desc = _SEGMENT_FIELDS
    brief = property(_brief)


class RecordedSRHop(
    RecordedHop, name="SR-RRO", type=36, ref="RFC 8664 §4.4", pcerr="10/11", wireshark="pcep.subobj.sr"
):
    """One segment of the path in use."""

    fields_desc = _SEGMENT_FIELDS
    brief = property(_brief)


class SRAlgorithm(TLV, name="SR-Algorithm", type=66, ref="RFC 9933 §4.4"):
    """The IGP algorithm whose SIDs the path is to use."""

    fields_desc = [Reserved("reserved", 16), Reserved("flags", 7), Flag("strict", "S"), algorithm_field()]
