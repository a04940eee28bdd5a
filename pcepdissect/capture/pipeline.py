"""From frames to a listener's events. Files and live interfaces both feed this."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable

from pcepdissect.capture import census, links
from pcepdissect.capture.containers import Interface, Record
from pcepdissect.capture.events import PCEP_PORT, Listener, Mishap
from pcepdissect.capture.links import IPV4, IPV6, OSI
from pcepdissect.capture.packets import OSPF, TCP, Packet, Unwrapper
from pcepdissect.capture.queues import Queues
from pcepdissect.capture.shortcuts import (
    DEAD_ENDS,
    IPV4_AND_TCP,
    IPV6_AND_TCP,
    NOISE,
    PAYLOAD_AT,
    glance_for,
    tcp_in_ipv4,
    tcp_in_ipv6,
)
from pcepdissect.capture.tcp import Connections, address_text
from pcepdissect.capture.tunnels import UDP, UDP_TUNNELS

_TCP_HEADER = struct.Struct("!HHIIBB").unpack_from
_ISIS = b"\x83"
_CLOCK_STEP = 60  # seconds backwards that show the clock was set, rather than frames out of order
_BATCHES_REGROUPED = 32  # a few megabytes


class Pipeline:
    """Takes frames in order, numbers them, and tells the listener what they hold.

    `ports` are PCEP's besides 4189. With `shard=(k, n)` only the k-th of n shares of the host pairs is handed on,
    and what belongs to no connection goes to share 0. With `regroup`, order is kept only within each pair of hosts
    and against the ticks.
    """

    def __init__(
        self, listener: Listener, ports: Iterable[int] = (), shard: tuple[int, int] | None = None, regroup: bool = False
    ) -> None:
        self.frames = 0
        self.start_time: float | None = None
        self.last_time: float | None = None
        self.saw_pcep_port = False
        self._listener = listener
        self._ports = frozenset((PCEP_PORT, *ports))
        self._is_first_shard = not shard or shard[0] == 0
        self._queues, self._regroup, self._queued_batches = Queues(shard, regroup), regroup, 0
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
        number, ports = self.frames, self._ports
        entrances, entrance = self._queues.entrances, self._queues.entrance
        earliest, next_second = self._second
        searching = not self.saw_pcep_port  # until then, the census needs to see frames
        current = None
        for time, interface, data, length, _ in batch:
            number += 1
            if interface is not current:
                current = interface
                glance, link_header, vlan_type = glance_for(interface.link_type)
                shortest = link_header + IPV4_AND_TCP
            settled = False
            if (size := len(data)) >= shortest:
                ip = link_header
                ether_type, first, fragment, protocol, sport, dport = glance(data)
                if ether_type == vlan_type and size >= shortest + 4:
                    ip += 4
                    ether_type, first, fragment, protocol, sport, dport = glance(data, 4)
                if ether_type != IPV4 or first != 0x45 or fragment & 0x3FFF:
                    if not searching:
                        settled = (
                            self._plain_ipv6(data, ip, number, time) if ether_type == IPV6 else ether_type in NOISE
                        )
                elif protocol != TCP:
                    if protocol in DEAD_ENDS or (protocol == UDP and dport not in UDP_TUNNELS):
                        settled = not (searching and census.wants(data, ip, number))
                elif dport in ports or sport in ports:
                    total, key, sequence, ack, offset, flags = tcp_in_ipv4(data, ip)
                    start, stop = ip + PAYLOAD_AT[offset], ip + total
                    if start <= stop <= size and not searching:
                        settled = True
                        enter = entrances.get(key) or entrance(key)
                        enter((key, sequence, ack, flags, data[start:stop], 0, number, time))
                else:
                    settled = not (searching and census.wants(data, ip, number))
            if not settled:
                self._dissect(interface.link_type, data, length, number, time)
                searching = not self.saw_pcep_port
            if time >= next_second or time < earliest:
                self.frames = number
                self.tick(time)
                earliest, next_second = self._second
        self.frames, self.last_time = number, time
        self._queued_batches += 1
        if not self._regroup or self._queued_batches >= _BATCHES_REGROUPED:
            self._drain()

    def tick(self, time: float) -> None:
        """Let the clock run to `time`, as when the line is silent. Does nothing twice in one second."""
        if not self._second[0] <= time < self._second[1]:
            self._drain()
            self.last_time = time
            self._second = (time - _CLOCK_STEP, time // 1 + 1)
            self._connections.expire(self.frames, time)
            self._listener.tick(self.frames, time)

    def finish(self) -> None:
        """Hand on what is held back, and retire every connection."""
        self._drain()
        self._connections.finish(self.frames, self.last_time or 0.0)

    def mishap(self, mishap: Mishap, text: str) -> None:
        """Report, at the latest frame, a fault of the capture that belongs to no connection."""
        self._drain()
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
        self._queues.entrance(key)((key, sequence, ack, flags, data[start:stop], 0, number, time))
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
            key, missing = addresses + tcp[:4], size - start - len(data)
            self._queues.entrance(key)((key, sequence, ack, flags, data, missing, number, time))
        elif data and not self.saw_pcep_port:
            self._census.inspect(data, sport, dport)

    def _igp(self, protocol: str, packet: Packet, src: str | None, dst: str | None, time: float) -> None:
        if len(packet.payload) < packet.size:
            self.mishap(Mishap.SNAPPED, "the snap length cut this routing packet; capture whole frames (-s 0)")
        if self._is_first_shard and packet.payload:
            self._drain()
            self._queues.keep_order()  # an advertisement is held against the sessions of all hosts
            self._listener.igp(protocol, packet.payload, src, dst, self.frames, time)

    def _meet_unknown_link(self, link_type: int) -> None:
        if link_type not in self._unknown_links:
            name = self._unknown_links[link_type] = census.link_name(link_type)
            self.mishap(Mishap.UNKNOWN_LINK, f"{name} is not supported, so its frames were skipped")
        self._census.count(f"unsupported {self._unknown_links[link_type]}", self.frames)

    def _drain(self) -> None:
        self._queued_batches = 0
        self._queues.drain(self._connections.take)
