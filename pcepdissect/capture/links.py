"""Link-layer headers, tags and labels.

Each function takes a frame and the offset of its own header, and returns what comes next, as an EtherType, and where.
A frame that ends too soon raises IndexError.
"""

from __future__ import annotations

from collections.abc import Callable

Step = tuple[int, int]
Peel = Callable[[bytes, int], Step]

IPV4, IPV6, MPLS, ETHERNET, PPP, OSI = 0x0800, 0x86DD, 0x8847, 0x6558, 0x880B, 0x00FE
LLC = 0x0004  # Linux's number for it
NOTHING = 0
_LARGEST_802_3 = 1500
_ISIS_DISCRIMINATOR = 0x83

LINK_ETHERNET, LINK_RAW, LINK_COOKED, LINK_COOKED_V2 = 1, 101, 113, 276


def word(data: bytes, at: int) -> int:
    return data[at] << 8 | data[at + 1]


def _type_or_length(value: int) -> int:
    return value if value > _LARGEST_802_3 else LLC


def _ethernet(data: bytes, at: int) -> Step:
    return _type_or_length(word(data, at + 12)), at + 14


def _vlan(data: bytes, at: int) -> Step:
    return _type_or_length(word(data, at + 2)), at + 4


def _llc(data: bytes, at: int) -> Step:
    if data.startswith(b"\xfe\xfe\x03", at):
        return OSI, at + 3
    if data.startswith(b"\xaa\xaa\x03\0\0\0", at):
        return word(data, at + 6), at + 8
    return NOTHING, at


def _by_version(data: bytes, at: int) -> Step:
    if data[at] == _ISIS_DISCRIMINATOR:
        return OSI, at
    return {4: IPV4, 6: IPV6}.get(data[at] >> 4, NOTHING), at


def _mpls(data: bytes, at: int) -> Step:
    if not data[at + 2] & 1:
        return MPLS, at + 4
    at += 4
    kind, _ = _by_version(data, at)
    if kind in (IPV4, IPV6):
        return kind, at
    # A pseudowire. Its optional control word begins with zeros, but so do many MAC addresses.
    bare = word(data, at + 12) in (IPV4, IPV6, 0x8100) and word(data, at + 16) not in (IPV4, IPV6)
    return ETHERNET, at if bare or data[at] >> 4 else at + 4


def _ppp(data: bytes, at: int) -> Step:
    if data.startswith(b"\xff\x03", at):
        at += 2
    protocol, size = (data[at], 1) if data[at] & 1 else (word(data, at), 2)
    return {0x21: IPV4, 0x57: IPV6, 0x23: OSI, 0x281: MPLS, 0x283: MPLS}.get(protocol, NOTHING), at + size


def _cisco_hdlc(data: bytes, at: int) -> Step:
    kind = word(data, at + 2)
    if kind == 0xFEFE:  # a byte of padding may follow
        return OSI, at + (5 if data[at + 5] == _ISIS_DISCRIMINATOR else 4)
    return kind, at + 4


def _serial(data: bytes, at: int) -> Step:
    return _cisco_hdlc(data, at) if data[at] in (0x0F, 0x8F) else _ppp(data, at)


def _after_protocol_word(data: bytes, at: int) -> Step:
    # The word's byte order and values differ from system to system; the packet itself is the better witness.
    return _by_version(data, at + 4)


def _cooked_type(value: int) -> int:
    # Linux gives an outgoing 802.3 frame's length in place of a protocol.
    return value if value == OSI else _type_or_length(value)


def _juniper(data: bytes, at: int) -> Step:
    if not data.startswith(b"MGC", at):
        return NOTHING, at
    flags = data[at + 3]
    at += 6 + word(data, at + 4) if flags & 0x80 else 4
    return _after_protocol_word(data, at) if flags & 0x02 else (ETHERNET, at)


def _erspan_3(data: bytes, at: int) -> Step:
    is_ip, has_subheader = data[at + 10] >> 2 & 0x1F == 2, data[at + 11] & 1
    at += 20 if has_subheader else 12
    return _by_version(data, at) if is_ip else (ETHERNET, at)


def _fixed(kind: int, size: int) -> Peel:
    return lambda data, at: (kind, at + size)


# By the link type of a capture file.
LINKS: dict[int, Peel] = {
    0: _after_protocol_word,  # BSD loopback
    LINK_ETHERNET: _ethernet,
    9: _serial,  # PPP
    12: _by_version,  # raw IP, as most systems number it
    14: _by_version,  # and as OpenBSD does
    50: _serial,  # PPP in HDLC framing
    51: _fixed(PPP, 6),  # PPPoE
    LINK_RAW: _by_version,
    104: _cisco_hdlc,
    108: _after_protocol_word,  # OpenBSD loopback
    LINK_COOKED: lambda data, at: (_cooked_type(word(data, at + 14)), at + 16),
    178: _juniper,
    219: _mpls,
    228: _by_version,  # IPv4
    229: _by_version,  # IPv6
    LINK_COOKED_V2: lambda data, at: (_cooked_type(word(data, at)), at + 20),
}

ERSPAN_2 = 0x88BE

# By EtherType.
ENCAPSULATIONS: dict[int, Peel] = {
    ETHERNET: _ethernet,
    0x8100: _vlan,
    0x88A8: _vlan,
    0x9100: _vlan,
    0x9200: _vlan,
    LLC: _llc,
    0x8870: _llc,  # in a jumbo frame
    MPLS: _mpls,
    0x8848: _mpls,
    PPP: _ppp,
    0x8864: _fixed(PPP, 6),  # PPPoE
    0x88E7: _fixed(ETHERNET, 4),  # provider backbone bridging
    ERSPAN_2: _fixed(ETHERNET, 8),
    0x22EB: _erspan_3,
}
