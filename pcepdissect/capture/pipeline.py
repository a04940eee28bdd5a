"""From frames to a listener's events. Files and live interfaces both feed this."""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterable

from pcepdissect.capture import census, links
from pcepdissect.capture.boundaries import VERSION_ONE
from pcepdissect.capture.containers import Interface, Record
from pcepdissect.capture.events import PCEP_PORT, Listener, Mishap
from pcepdissect.capture.links import IPV4, OSI
from pcepdissect.capture.packets import OSPF, TCP, Packet, Unwrapper
from pcepdissect.capture.tcp import Connections, address_text
from pcepdissect.capture.tunnels import UDP, UDP_TUNNELS

# The short cut reads, at one go: EtherType; IPv4's first byte, length, fragment word and protocol; and the ports.
_GLANCE = "BxH2xHxB10xHH"
# Then, only for PCEP: the addresses and ports as a key; TCP's sequence and acknowledgment numbers, offset and flags.
_TCP_IN_IPV4 = struct.Struct("!12x12sIIBB").unpack_from
_TCP_HEADER = struct.Struct("!HHIIBB").unpack_from
# By link type: the glance, and where IP starts.
_SHORT_CUTS = {
    links.LINK_ETHERNET: (struct.Struct("!12xH" + _GLANCE).unpack_from, 14),
    links.LINK_COOKED: (struct.Struct("!14xH" + _GLANCE).unpack_from, 16),
    links.LINK_COOKED_V2: (struct.Struct("!H18x" + _GLANCE).unpack_from, 20),
}
_NO_SHORT_CUT = (_SHORT_CUTS[links.LINK_ETHERNET][0], 1 << 32)  # no frame is long enough
_IP_AND_TCP = 40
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
        """Take frames. Plain IPv4 takes a short cut, as this loop bounds the speed of everything."""
        if not batch:
            return
        if self.start_time is None:
            self.start_time = batch[0][0]
        number, ports, segment, sharded = self.frames, self._ports, self._connections.segment, bool(self._shard)
        earliest, next_second = self._second
        searching = not self.saw_pcep_port
        current = None
        for time, interface, data, length, _ in batch:
            number += 1
            if interface is not current:
                current = interface
                glance, ip = _SHORT_CUTS.get(interface.link_type, _NO_SHORT_CUT)
            plain = len(data) >= ip + _IP_AND_TCP
            if plain:
                ether_type, first, total, fragment, protocol, sport, dport = glance(data)
                plain = ether_type == IPV4 and first == 0x45 and not fragment & 0x3FFF
            if plain and protocol == TCP and (dport in ports or sport in ports):
                key, sequence, ack, offset, flags = _TCP_IN_IPV4(data, ip)
                start, stop = ip + 20 + (offset >> 4) * 4, ip + total
                if searching or not ip + _IP_AND_TCP <= start <= stop <= len(data):
                    self._dissect(interface.link_type, data, length, number, time)
                    searching = not self.saw_pcep_port
                elif not sharded or self._owns(key[:8]):
                    segment(key, sequence, ack, flags, data[start:stop], 0, number, time)
            elif (
                not plain
                or (protocol != TCP and (protocol != UDP or dport in UDP_TUNNELS))
                or (searching and _is_worth_a_look(data, ip, number))
            ):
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


def _is_worth_a_look(data: bytes, ip: int, number: int) -> bool:
    """Whether the census wants this plain frame: it is in the sample, or its data begins as PCEP does."""
    start = ip + 20 + (data[ip + 32] >> 4) * 4
    if start < len(data) and data[start] == VERSION_ONE:
        return True
    return number <= census.EXACT_FRAMES or not number % census.STRIDE
