"""Fixed layouts that read the commonest frames at one go, several times faster than header by header."""

from __future__ import annotations

import struct
from collections.abc import Callable
from typing import Any

from pcepdissect.capture import links

IPV4_AND_TCP, IPV6_AND_TCP = 40, 60  # their headers, without options

# What can hold neither a tunnel nor an IGP.
NOISE = frozenset((0x0806, 0x8809, 0x88CC, 0x88F7))  # EtherTypes: ARP, LACP, LLDP, PTP
DEAD_ENDS = frozenset((1, 2, 6, 46, 50, 58, 103, 112, 132))  # ICMP, IGMP, TCP, RSVP, ESP, ICMPv6, PIM, VRRP, SCTP

# From the IP header: its length; addresses and ports as one key; TCP's two numbers, its offset byte and its flags.
tcp_in_ipv4 = struct.Struct("!2xH8x12sIIBB").unpack_from
# Where TCP's data starts in an IPv4 packet, by the offset byte. An impossible offset puts it past any packet's end.
PAYLOAD_AT = [20 + (byte >> 4) * 4 if byte >> 4 >= 5 else 1 << 17 for byte in range(256)]
# IPv6's first byte, payload length and next header; then from the key on, the same.
tcp_in_ipv6 = struct.Struct("!B3xHBx36sIIBB").unpack_from

Glance = tuple[Callable[..., tuple[Any, ...]], int, int | None]


def _glance(link_header: str, vlan_type: int | None) -> Glance:
    return struct.Struct(f"!{link_header}B5xHxB10xHH").unpack_from, struct.calcsize("!" + link_header), vlan_type


_GLANCES = {
    links.LINK_ETHERNET: _glance("12xH", 0x8100),
    links.LINK_COOKED: _glance("14xH", 0x8100),
    links.LINK_COOKED_V2: _glance("H18x", None),
}
_NO_GLANCE = (_GLANCES[links.LINK_ETHERNET][0], 1 << 32, None)  # no frame is long enough for it


def glance_for(link_type: int) -> Glance:
    """How to glance at a frame: the reader, the size of the link header, and the type of a tag that only shifts it.

    The reader gives the EtherType; IPv4's first byte, fragment word and protocol; and the two ports.
    """
    return _GLANCES.get(link_type, _NO_GLANCE)
