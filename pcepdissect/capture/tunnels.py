"""Tunnels over IP. Each function is a step like those of `links`, from the first byte of IP's payload."""

from __future__ import annotations

from pcepdissect.capture.links import ERSPAN_2, ETHERNET, IPV4, IPV6, MPLS, NOTHING, Peel, Step, word

UDP = 17
_GRE_CHECKSUM, _GRE_KEY, _GRE_SEQUENCE = 0x80, 0x20, 0x10


def _gre(data: bytes, at: int) -> Step:
    flags, kind = data[at], word(data, at + 2)
    if data[at + 1] & 0x80:  # PPTP's acknowledgment number
        at += 4
    at += 4 + 4 * (flags & (_GRE_CHECKSUM | _GRE_KEY | _GRE_SEQUENCE)).bit_count()
    if kind == ERSPAN_2 and not flags & _GRE_SEQUENCE:  # type I has no header of its own
        return ETHERNET, at
    return kind, at


def _vxlan(data: bytes, at: int) -> Step:
    return ETHERNET, at + 8


def _vxlan_gpe(data: bytes, at: int) -> Step:
    return {0: ETHERNET, 1: IPV4, 2: IPV6, 3: ETHERNET, 5: MPLS}.get(data[at + 3], NOTHING), at + 8


def _geneve(data: bytes, at: int) -> Step:
    return word(data, at + 2), at + 8 + 4 * (data[at] & 0x3F)


def _bare(kind: int) -> Peel:
    return lambda data, at: (kind, at)


# By destination port.
UDP_TUNNELS: dict[int, Peel] = {
    4754: _gre,
    4789: _vxlan,
    4790: _vxlan_gpe,
    6081: _geneve,
    6635: _bare(MPLS),
    8472: _vxlan,  # Linux's default
}


def _udp(data: bytes, at: int) -> Step:
    tunnel = UDP_TUNNELS.get(word(data, at + 2))
    return tunnel(data, at + 8) if tunnel else (NOTHING, at)


# By IP protocol.
TUNNELS: dict[int, Peel] = {
    4: _bare(IPV4),
    UDP: _udp,
    41: _bare(IPV6),
    47: _gre,
    97: lambda data, at: (ETHERNET, at + 2),  # EtherIP
    137: _bare(MPLS),
    143: _bare(ETHERNET),  # in SRv6
}
