"""Layouts that the subobjects of explicit, recorded and excluded routes have in common."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.fields import Address, Bytes, Computed, Flag, IPv4, Many, Padding, Reserved, UInt, when

LABEL_TYPES = {1: "MPLS label", 2: "Generalized label", 3: "Waveband", 4: "Channel set"}
EXCLUDED_RESOURCES = {0: "Interface", 1: "Node", 2: "SRLG"}


def prefix(version: int) -> list[Any]:
    size, wireshark = 4 if version == 4 else 16, f"pcep.subobj.ipv{version}"
    return [
        Address("address", size, wireshark=f"{wireshark}.ipv{version}"),
        UInt("prefix_length", 8, size * 8, wireshark=f"{wireshark}.prefix_length"),
    ]


def prefix_brief(hop: Any) -> str:
    whole = hop.prefix_length == (128 if ":" in hop.address else 32)
    return str(hop.address) if whole else f"{hop.address}/{hop.prefix_length}"


def attribute(default: int = 0, **about: Any) -> UInt:
    return UInt("attribute", 8, default, EXCLUDED_RESOURCES, **about)


INTERFACE = [
    IPv4("router_id", label="Router ID", wireshark="pcep.subobj.unnumb_interfaceID.router_id"),
    UInt("interface_id", 32, label="Interface ID", wireshark="pcep.subobj.unnumb_interfaceID.interface_id"),
]


def interface_brief(hop: Any) -> str:
    return f"{hop.router_id} interface {hop.interface_id}"


UPSTREAM = Flag("upstream", "U", wireshark="pcep.subobj.label_control.u")
LABEL_VALUE = [
    UInt("c_type", 8, 1, LABEL_TYPES, label="C-Type", wireshark="pcep.subobj.label_control.c_type"),
    *when(lambda hop: hop.c_type != 3, UInt("label", 32, 16, wireshark="pcep.subobj.label_control.label")),
    *when(lambda hop: hop.c_type not in (1, 3), Many("more_words", UInt("word", 32))),
    *when(
        lambda hop: hop.c_type == 3,
        UInt("waveband_id", 32, label="Waveband ID"),
        UInt("start_label", 32),
        UInt("end_label", 32),
    ),
]
LABEL = [UPSTREAM, Reserved("reserved", 7, wireshark="pcep.subobj.label_control.reserved"), *LABEL_VALUE]


def label_brief(hop: Any) -> str:
    direction = "upstream " if hop.upstream else ""
    if hop.c_type == 3:
        return f"{direction}waveband {hop.start_label}-{hop.end_label}"
    if hop.label is None:
        return f"{direction}label"
    if hop.c_type == 1:
        return f"{direction}label {hop.label}"
    return f"{direction}label 0x" + "".join(f"{word:08x}" for word in [hop.label, *hop.more_words])


TWO_BYTE_AS = [UInt("as_number", 16, label="AS number", wireshark="pcep.subobj.autonomous_sys_num.as_number")]
FOUR_BYTE_AS = [Reserved("reserved", 16), UInt("as_number", 32, label="AS number")]
OSPF_AREA = [Reserved("reserved", 16), IPv4("area", label="Area ID")]


def isis_area(area: bytes) -> str:
    """As a router prints it: 49.0001."""
    return ".".join([area[:1].hex(), *(area[at : at + 2].hex() for at in range(1, len(area), 2))])


ISIS_AREA = [
    Computed("area_length", 8, length_of="area", label="Area-Len"),
    Reserved("reserved", 8),
    Bytes("area", b"\x49\x00\x01", lambda hop: hop.area_length, label="Area ID", show=isis_area),
    Padding(),
]


def as_brief(hop: Any) -> str:
    return f"AS {hop.as_number}"


def area_brief(hop: Any) -> str:
    return f"area {hop.area if isinstance(hop.area, str) else isis_area(hop.area)}"


def path_key(version: int) -> list[Any]:
    wireshark = f"pcep.subobj.pksv{version}"
    return [
        UInt("path_key", 16, label="Path-Key", wireshark=f"{wireshark}.path_key"),
        Address("pce_id", 4 if version == 4 else 16, label="PCE ID", wireshark=f"{wireshark}.pce_id"),
    ]


def path_key_brief(hop: Any) -> str:
    return f"key {hop.path_key} of {hop.pce_id}"


UNREAD = [Bytes("data", bytes(2))]


def unread_brief(hop: Any) -> str:
    return str(getattr(hop, "layer", type(hop)).title)
