"""From frames to a listener's events. Files and live interfaces both feed this."""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterable

from pcepdissect.capture import census, links
from pcepdissect.capture.containers import Interface, Record
from pcepdissect.capture.events import PCEP_PORT, Listener, Mishap
from pcepdissect.capture.links import IPV4, IPV6, OSI
from pcepdissect.capture.packets import OSPF, TCP, Packet, Unwrapper
from pcepdissect.capture.shortcuts import (
    DEAD_ENDS,
    IPV4_AND_TCP,
    IPV6_AND_TCP,
    NOISE,
    glance_for,
    tcp_in_ipv4,
    tcp_in_ipv6,
)
from pcepdissect.capture.tcp import Connections, address_text
from pcepdissect.capture.tunnels import UDP, UDP_TUNNELS

_TCP_HEADER = struct.Struct("!HHIIBB").unpack_from
_ISIS = b"\x83"
_CLOCK_STEP = 60  # seconds backwards that show the clock was set, rather than frames out of order
_REMEMBERED_PAIRS = 65_536


class Pipeline:
    """Takes frames in order, numbers them, and tells the listener what they hold.

    `ports` are PCEP's besides 4189. With `shard=(k, n)` only the k-th of n shares of the host pairs is handed on,
    and what belongs to no connection goes to share 0.
    """

    def __init__(self, listener: Listener, ports: Iterable[int] = (), shard: tuple[int, int] | None = None) -> None:
        self.frames = 0
        self.start_time: float | None = None
        self.last_time: float | None = None
        self.saw_pcep_port = False
        self._listener = listener
        self._ports = frozenset((PCEP_PORT, *ports))
        self._shard = shard if shard and shard[1] > 1 else None
        self._is_first_shard = not shard or shard[0] == 0
        self._owned: dict[bytes, bool] = {}
        self._connections = Connections(listener)
        self._unwrapper = Unwrapper(lambda text: self.mishap(Mishap.LIMIT, text))
        self._census = census.Census()
        self._unknown_links: dict[int, str] = {}
        self._second = (math.inf, -math.inf)  # times within these bounds need no tick

    def frame(self, link_type: int, data: bytes, length: int, time: float) -> None:
        """Take one frame, whose length on the wire was `length`."""
        self.feed([(time, Interface(link_type), data, length, 0)])

    def feed(self, batch: list[Record]) -> None:
        """Take frames. This loop bounds the speed of everything, so the common kinds are settled within it."""
        if not batch:
            return
        if self.start_time is None:
            self.start_time = batch[0][0]
        number, ports, segment, sharded = self.frames, self._ports, self._connections.segment, bool(self._shard)
        earliest, next_second = self._second
        searching = not self.saw_pcep_port  # until then, the census needs to see frames
        current = None
        for time, interface, data, length, _ in batch:
            number += 1
            if interface is not current:
                current = interface
                glance, link_header, vlan_type = glance_for(interface.link_type)
            settled = False
            if len(data) >= link_header + IPV4_AND_TCP:
                ip = link_header
                ether_type, first, total, fragment, protocol, sport, dport = glance(data)
                if ether_type == vlan_type and len(data) >= ip + 4 + IPV4_AND_TCP:
                    ip += 4
                    ether_type, first, total, fragment, protocol, sport, dport = glance(data, 4)
                if ether_type != IPV4 or first != 0x45 or fragment & 0x3FFF:
                    if not searching:
                        settled = (
                            self._plain_ipv6(data, ip, number, time) if ether_type == IPV6 else ether_type in NOISE
                        )
                elif protocol == TCP and (dport in ports or sport in ports):
                    key, sequence, ack, offset, flags = tcp_in_ipv4(data, ip)
                    start, stop = ip + 20 + (offset >> 4) * 4, ip + total
                    settled = not searching and ip + IPV4_AND_TCP <= start <= stop <= len(data)
                    if settled and (not sharded or self._owns(key[:8])):
                        segment(key, sequence, ack, flags, data[start:stop], 0, number, time)
                elif protocol in DEAD_ENDS or (protocol == UDP and dport not in UDP_TUNNELS):
                    settled = not (searching and census.wants(data, ip, number))
            if not settled:
                self._dissect(interface.link_type, data, length, number, time)
                searching = not self.saw_pcep_port
            if not earliest <= time < next_second:
                self.frames = number
                self.tick(time)
                earliest, next_second = self._second
        self.frames, self.last_time = number, time

    def tick(self, time: float) -> None:
        """Let the clock run to `time`, as when the line is silent. Does nothing twice in one second."""
        if not self._second[0] <= time < self._second[1]:
            self.last_time = time
            self._second = (time - _CLOCK_STEP, time // 1 + 1)
            self._connections.expire(self.frames, time)
            self._listener.tick(self.frames, time)

    def finish(self) -> None:
        """Hand on what is held back, and retire every connection."""
        self._connections.finish(self.frames, self.last_time or 0.0)

    def mishap(self, mishap: Mishap, text: str) -> None:
        """Report, at the latest frame, a fault of the capture that belongs to no connection."""
        if self._is_first_shard:
            self._listener.mishap(None, mishap, text, max(self.frames, 1), self.last_time)

    def census(self) -> str:
        """One line on what the frames held, with a hint if another port carried PCEP."""
        return self._census.describe(self.frames)

    def _plain_ipv6(self, data: bytes, ip: int, number: int, time: float) -> bool:
        """Settle an IPv6 packet that has no extension headers and no tunnel; returns whether it was one."""
        if len(data) < ip + IPV6_AND_TCP:
            return False
        first, size, protocol, key, sequence, ack, offset, flags = tcp_in_ipv6(data, ip)
        sport, dport = key[32] << 8 | key[33], key[34] << 8 | key[35]
        if protocol != TCP or not (dport in self._ports or sport in self._ports):
            return protocol in DEAD_ENDS or (protocol == UDP and dport not in UDP_TUNNELS)
        start, stop = ip + 40 + (offset >> 4) * 4, ip + 40 + size
        if first >> 4 != 6 or not ip + IPV6_AND_TCP <= start <= stop <= len(data):
            return False
        if not self._shard or self._owns(key[:32]):
            self._connections.segment(key, sequence, ack, flags, data[start:stop], 0, number, time)
        return True

    def _dissect(self, link_type: int, data: bytes, length: int, number: int, time: float) -> None:
        self.frames, self.last_time = number, time
        if link_type not in links.LINKS:
            self._meet_unknown_link(link_type)
            return
        packet = self._unwrapper.unwrap(link_type, data, length, time)
        if not self.saw_pcep_port:
            self._census.count(packet, number)
        if packet.protocol == TCP:
            self._tcp(packet, number, time)
        elif packet.protocol == OSPF:
            half = len(packet.addresses) // 2
            self._igp(
                "ospf", packet, address_text(packet.addresses[:half]), address_text(packet.addresses[half:]), time
            )
        elif packet.ether_type == OSI and packet.payload.startswith(_ISIS):
            self._igp("isis", packet, None, None, time)

    def _tcp(self, packet: Packet, number: int, time: float) -> None:
        _, _, addresses, tcp, size = packet
        if len(tcp) < 14:
            if len(tcp) >= 4 and size >= 20 and not self._ports.isdisjoint(struct.unpack_from("!HH", tcp)):
                self.saw_pcep_port = True
                self.mishap(Mishap.SNAPPED, "the snap length cut this frame's TCP header; capture whole frames (-s 0)")
            return
        sport, dport, sequence, ack, offset, flags = _TCP_HEADER(tcp)
        start = (offset >> 4) * 4
        if not 20 <= start <= size:
            return
        data = tcp[start:]
        if sport in self._ports or dport in self._ports:
            self.saw_pcep_port = True
            if not self._shard or self._owns(addresses):
                missing = size - start - len(data)
                self._connections.segment(addresses + tcp[:4], sequence, ack, flags, data, missing, number, time)
        elif data and not self.saw_pcep_port:
            self._census.inspect(data, sport, dport)

    def _igp(self, protocol: str, packet: Packet, src: str | None, dst: str | None, time: float) -> None:
        if len(packet.payload) < packet.size:
            self.mishap(Mishap.SNAPPED, "the snap length cut this routing packet; capture whole frames (-s 0)")
        if self._is_first_shard and packet.payload:
            self._listener.igp(protocol, packet.payload, src, dst, self.frames, time)

    def _meet_unknown_link(self, link_type: int) -> None:
        if link_type not in self._unknown_links:
            name = self._unknown_links[link_type] = census.link_name(link_type)
            self.mishap(Mishap.UNKNOWN_LINK, f"{name} is not supported, so its frames were skipped")
        self._census.count(f"unsupported {self._unknown_links[link_type]}", self.frames)

    def _owns(self, addresses: bytes) -> bool:
        owned = self._owned.get(addresses)
        if owned is None:
            assert self._shard
            if len(self._owned) >= _REMEMBERED_PAIRS:
                self._owned.clear()
            half = len(addresses) // 2
            checksum = zlib.crc32(b"".join(sorted((addresses[:half], addresses[half:]))))
            # A CRC is linear, so regular address plans would fall unevenly; the multiplication mixes its bits.
            share = (checksum * 0x9E3779B1 & 0xFFFFFFFF) * self._shard[1] >> 32
            owned = self._owned[addresses] = share == self._shard[0]
        return owned
