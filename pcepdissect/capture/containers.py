"""Read the frames of pcap and pcapng files, a batch at a time."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import NamedTuple

from pcepdissect.capture import limits
from pcepdissect.capture.opening import Chunks, Damaged


class Interface(NamedTuple):
    """Where frames were captured."""

    link_type: int
    ticks_per_second: int = 10**6
    name: str = ""


class Commented(bytes):
    """The bytes of a pcapng frame that has options, when its comments were asked for."""

    comments: tuple[bytes, ...]


# Seconds, interface, captured bytes, length on the wire, and the exact time in the interface's ticks.
# A plain tuple, because a named one costs more than all the rest of reading a frame.
Record = tuple[float, Interface, bytes, int, int]

# By magic number: ticks a second, and the size of a record's header.
_PCAP_KINDS = {0xA1B2C3D4: (10**6, 16), 0xA1B23C4D: (10**9, 16), 0xA1B2CD34: (10**6, 24)}
_PCAP = {struct.pack(order + "I", magic): (order, *kind) for magic, kind in _PCAP_KINDS.items() for order in "<>"}
_PCAP_HEADER = 24

_SECTION_MAGIC = b"\n\r\r\n"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_SECTION, _INTERFACE, _OLD_PACKET, _SIMPLE_PACKET, _ENHANCED_PACKET = 0x0A0D0D0A, 1, 2, 3, 6
_COMMENT, _IF_NAME, _IF_TSRESOL, _IF_TSOFFSET = 1, 2, 9, 14
_END_OF_DATES = 2.0**33  # the year 2242; a later time is corrupt, and could be past what a date can show
_SMALLEST_BLOCK = 12
_PACKET_BLOCK = 32  # without its data and options


def has_magic(data: bytes) -> bool:
    return data[:4] in _PCAP or (data[:4] == _SECTION_MAGIC and data[8:12] in _BYTE_ORDERS)


def is_capture(chunks: Chunks) -> bool:
    return has_magic(chunks.peek(12 if chunks.peek(4).startswith(_SECTION_MAGIC) else 4))


def batches(chunks: Chunks, with_comments: bool = False) -> Iterator[list[Record]]:
    """The frames of each chunk read. Raises Damaged after the last good one. Files joined by `cat` read as one."""
    while is_capture(chunks):
        yield from _pcap(chunks) if chunks.peek(4)[:4] in _PCAP else _Pcapng(with_comments).batches(chunks)


def _pcap(chunks: Chunks) -> Iterator[list[Record]]:
    buffer = chunks.extend(b"", _PCAP_HEADER)
    if len(buffer) < _PCAP_HEADER:
        raise Damaged("the file is cut short inside its header")
    order, rate, header = _PCAP[buffer[:4]]
    # The upper half of the link type word tells of frame check sequences, which IP's own length makes moot.
    interface = Interface(struct.unpack_from(order + "I", buffer, 20)[0] & 0xFFFF, rate)
    unpack = struct.Struct(order + "IIII").unpack_from
    at, largest = _PCAP_HEADER, limits.BLOCK_BYTES
    while True:
        batch: list[Record] = []
        end, wanted = len(buffer), header
        while at + header <= end:
            seconds, fraction, size, length = unpack(buffer, at)
            if size > largest or not (size or length):
                yield batch
                if buffer[at : at + 4] in _PCAP:
                    chunks.unread(buffer[at:])
                    return
                claim = f"claims {size:,} bytes" if size else "is blank"
                raise Damaged(f"the file is corrupt: the next frame's header {claim}")
            start = at + header
            stop = start + size
            if stop > end:
                wanted += size
                break
            ticks = seconds * rate + fraction
            batch.append((ticks / rate, interface, buffer[start:stop], length, ticks))
            at = stop
        yield batch
        buffer, at = chunks.extend(buffer[at:], wanted), 0
        if not buffer:
            return
        if len(buffer) < wanted:
            raise Damaged("the file is cut short inside a frame")


class _Pcapng:
    """The state of a pcapng file: the byte order and the interfaces of the section being read."""

    def __init__(self, with_comments: bool) -> None:
        self._with_comments = with_comments
        self._interfaces: list[tuple[Interface, int, int]] = []  # each with its tick rate and its clock's offset
        self._snap_length = 0
        self._latest = (0, 1)  # the time of the latest frame: ticks, and ticks a second
        self._use("<")

    def _use(self, order: str) -> None:
        self._order = order
        self._packet_header = struct.Struct(order + "7I").unpack_from

    def batches(self, chunks: Chunks) -> Iterator[list[Record]]:
        buffer, wanted = b"", _SMALLEST_BLOCK
        while buffer := chunks.extend(buffer, wanted):
            if len(buffer) < wanted:
                raise Damaged("the file is cut short inside a block")
            batch: list[Record] = []
            try:
                used, wanted = self._read_blocks(buffer, batch)
            except Damaged:
                yield batch
                raise
            yield batch
            buffer = buffer[used:]

    def _read_blocks(self, buffer: bytes, batch: list[Record]) -> tuple[int, int]:
        """Read the whole blocks of `buffer`; returns the bytes used, and how many the next block needs."""
        at, end = 0, len(buffer)
        interfaces = [] if self._with_comments else self._interfaces  # the quick way skips a frame's options
        while at + _SMALLEST_BLOCK <= end:
            if at + _PACKET_BLOCK <= end:
                kind, total, index, high, low, size, length = self._packet_header(buffer, at)
                if kind == _ENHANCED_PACKET and size + _PACKET_BLOCK <= total <= end - at and index < len(interfaces):
                    interface, rate, offset = interfaces[index]
                    ticks = (high << 32 | low) + offset
                    if 0 <= (time := ticks / rate) < _END_OF_DATES:
                        batch.append((time, interface, buffer[at + 28 : at + 28 + size], length, ticks))
                        at += total
                        continue
            if buffer.startswith(_SECTION_MAGIC, at):
                if buffer[at + 8 : at + 12] not in _BYTE_ORDERS:
                    raise Damaged("the file is corrupt: a section names no byte order")
                self._use(_BYTE_ORDERS[buffer[at + 8 : at + 12]])
            kind, total = struct.unpack_from(self._order + "II", buffer, at)
            if not _SMALLEST_BLOCK <= total <= limits.BLOCK_BYTES or total % 4:
                raise Damaged(f"the file is corrupt: the next block claims {total:,} bytes")
            self._note_time(batch)
            if at + total > end:
                return at, total
            try:
                self._read_block(kind, buffer[at + 8 : at + total - 4], batch)
            except (struct.error, IndexError):
                raise Damaged("the file is corrupt: a block is too short, or names no known interface") from None
            at += total
        self._note_time(batch)
        return at, _SMALLEST_BLOCK

    def _note_time(self, batch: list[Record]) -> None:
        if batch:
            self._latest = batch[-1][4], batch[-1][1].ticks_per_second

    def _latest_ticks(self, rate: int) -> int:
        return self._latest[0] * rate // self._latest[1]

    def _read_block(self, kind: int, body: bytes, batch: list[Record]) -> None:
        if kind == _SECTION:
            self._interfaces.clear()
        elif kind == _INTERFACE:
            self._add_interface(body)
        elif kind == _SIMPLE_PACKET:
            (length,) = struct.unpack_from(self._order + "I", body)
            interface, rate, _ = self._interfaces[0]
            ticks = self._latest_ticks(rate)  # it has no time of its own
            size = min(length, self._snap_length or length)
            batch.append((ticks / rate, interface, body[4 : 4 + size], length, ticks))
        elif kind in (_OLD_PACKET, _ENHANCED_PACKET):
            layout = "H2xIIII" if kind == _OLD_PACKET else "IIIII"
            index, high, low, size, length = struct.unpack_from(self._order + layout, body)
            interface, rate, offset = self._interfaces[index]
            if 20 + size > len(body):
                raise Damaged(f"the file is corrupt: a frame of {size:,} bytes overruns its block")
            ticks = (high << 32 | low) + offset
            if not 0 <= ticks / rate < _END_OF_DATES:
                ticks = self._latest_ticks(rate)
            data, options = body[20 : 20 + size], 20 + size + -size % 4
            if self._with_comments and options < len(body):
                data = Commented(data)
                data.comments = tuple(value for code, value in self._options(body, options) if code == _COMMENT)
            batch.append((ticks / rate, interface, data, length, ticks))

    def _options(self, body: bytes, at: int) -> Iterator[tuple[int, bytes]]:
        while at + 4 <= len(body):
            code, size = struct.unpack_from(self._order + "HH", body, at)
            if code == 0:
                return
            yield code, body[at + 4 : at + 4 + size]
            at += 4 + size + -size % 4

    def _add_interface(self, body: bytes) -> None:
        if len(self._interfaces) >= limits.INTERFACES:
            raise Damaged(f"the file describes more than {limits.INTERFACES:,} interfaces")
        link_type, snap_length = struct.unpack_from(self._order + "H2xI", body)
        if not self._interfaces:
            self._snap_length = snap_length
        rate, offset, name = 10**6, 0, ""
        for code, value in self._options(body, 8):
            if code == _IF_NAME:
                name = value[:256].decode(errors="replace").rstrip("\0")
            elif code == _IF_TSRESOL and value:
                rate = 2 ** (value[0] & 0x7F) if value[0] & 0x80 else 10 ** value[0]
            elif code == _IF_TSOFFSET and len(value) == 8:
                (offset,) = struct.unpack(self._order + "q", value)
        self._interfaces.append((Interface(link_type, rate, name), rate, offset * rate))
