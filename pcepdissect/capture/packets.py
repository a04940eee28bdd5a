"""Strip a frame of its link, tunnel and IP headers, down to the innermost packet."""

from __future__ import annotations

import struct
from collections.abc import Callable
from typing import NamedTuple

from pcepdissect.capture import limits
from pcepdissect.capture.fragments import Fragments
from pcepdissect.capture.links import ENCAPSULATIONS, IPV4, IPV6, LINKS, NOTHING
from pcepdissect.capture.tunnels import TUNNELS

TCP, OSPF = 6, 89
_ROUTING, _FRAGMENT, _AUTHENTICATION = 43, 44, 51
_IPV6_EXTENSIONS = (0, _ROUTING, _FRAGMENT, _AUTHENTICATION, 60)
_SEGMENT_ROUTING = 4

_IPV4_HEADER = struct.Struct("!BxHHHxB2x8s").unpack_from
_IPV6_HEADER = struct.Struct("!B3xHBx32s").unpack_from


class Packet(NamedTuple):
    """The innermost thing in a frame."""

    ether_type: int
    protocol: int | None  # of IP; None if it is not IP, or is a fragment of a packet that is not whole yet
    addresses: bytes  # source, then destination
    payload: bytes
    size: int  # of the payload on the wire


_UNREADABLE = Packet(NOTHING, None, b"", b"", 0)
TOO_DEEP = Packet(NOTHING, None, b"", b"", 0)  # told from the other by identity


class Unwrapper:
    """Finds the innermost packet of each frame, keeping fragments from one frame to the next."""

    def __init__(self, on_limit: Callable[[str], None]) -> None:
        self._on_limit = on_limit
        self._fragments = Fragments(on_limit)

    def unwrap(self, link_type: int, data: bytes, length: int, time: float) -> Packet:
        """`link_type` must be one of LINKS, and `length` is the frame's on the wire."""
        length = max(length, len(data))
        try:
            kind, at = LINKS[link_type](data, 0)
            for _ in range(limits.HEADERS):
                if kind in ENCAPSULATIONS:
                    kind, at = ENCAPSULATIONS[kind](data, at)
                    continue
                if kind not in (IPV4, IPV6):
                    return Packet(kind, None, b"", data[at:], length - at)
                packet = (self._ipv4 if kind == IPV4 else self._ipv6)(data, at, length, time)
                if packet.protocol not in TUNNELS:
                    return packet
                data, length = packet.payload, packet.size
                kind, at = TUNNELS[packet.protocol](data, 0)
                if kind == NOTHING:
                    return packet
        except (IndexError, struct.error):
            return _UNREADABLE
        self._on_limit(f"skipped a frame with more than {limits.HEADERS} nested headers")
        return TOO_DEEP

    def _ipv4(self, data: bytes, at: int, length: int, time: float) -> Packet:
        first, total, identification, fragment, protocol, addresses = _IPV4_HEADER(data, at)
        # Segmentation offload leaves the length for the network card to fill in.
        start, stop = at + (first & 15) * 4, at + total if total else length
        if not 0x45 <= first <= 0x4F or stop < start:
            return _UNREADABLE
        packet = Packet(IPV4, protocol, addresses, data[start:stop], stop - start)
        if fragment & 0x3FFF:
            packet = self._defragment(packet, identification, (fragment & 0x1FFF) * 8, bool(fragment & 0x2000), time)
        return self._extensions(packet, (_AUTHENTICATION,), time) if protocol == _AUTHENTICATION else packet

    def _ipv6(self, data: bytes, at: int, length: int, time: float) -> Packet:
        first, size, protocol, addresses = _IPV6_HEADER(data, at)
        if first >> 4 != 6:
            return _UNREADABLE
        start = at + 40
        size = size or length - start
        packet = Packet(IPV6, protocol, addresses, data[start : start + size], size)
        return self._extensions(packet, _IPV6_EXTENSIONS, time) if protocol in _IPV6_EXTENSIONS else packet

    def _extensions(self, packet: Packet, kinds: tuple[int, ...], time: float) -> Packet:
        import dpkt

        for _ in range(limits.HEADERS):
            ether_type, kind, addresses, payload, size = packet
            if kind not in kinds:
                return packet
            try:
                header = dpkt.ip6.EXT_HDRS_CLS[kind](payload)
            except dpkt.UnpackError:
                return _UNREADABLE
            if kind == _ROUTING and header.segs_left and header.type in (0, 2, _SEGMENT_ROUTING):
                # In transit the destination field holds the next waypoint; the connection is with the last.
                last = 8 if header.type == _SEGMENT_ROUTING else header.length - 16
                if header.length >= 24 and len(payload) >= last + 16:
                    addresses = addresses[:16] + payload[last : last + 16]
            if header.length > size:
                return _UNREADABLE
            packet = Packet(ether_type, header.nxt, addresses, payload[header.length :], size - header.length)
            if kind == _FRAGMENT:
                packet = self._defragment(packet, header.id, header.frag_off * 8, bool(header.m_flag), time)
        self._on_limit(f"skipped a frame with more than {limits.HEADERS} extension headers")
        return TOO_DEEP

    def _defragment(self, packet: Packet, identification: int, offset: int, more: bool, time: float) -> Packet:
        key = (packet.addresses, packet.protocol, identification)
        whole = self._fragments.add(key, offset, more, packet.payload, packet.size, time)
        return packet._replace(payload=whole[0], size=whole[1]) if whole else packet._replace(protocol=None)
