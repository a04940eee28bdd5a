"""Seeded captures of conformant SR sessions, built with `struct` alone."""

from __future__ import annotations

import random
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PCC, PCE = 0, 1
_SYN, _ACK, _PUSH = 0x02, 0x10, 0x18
_DELEGATE, _SYNC, _ADMINISTRATIVE, _UP, _ACTIVE = 0x01, 0x02, 0x08, 0x10, 0x20
_PCE_ADDRESS = bytes([192, 0, 2, 1])
_SECONDS_BETWEEN_FRAMES = 0.0001


def _message(kind: int, *objects: bytes) -> bytes:
    body = b"".join(objects)
    return struct.pack("!BBH", 0x20, kind, 4 + len(body)) + body


def _object(object_class: int, body: bytes, p: bool = False) -> bytes:
    return struct.pack("!BBH", object_class, 0x10 | p << 1, 4 + len(body)) + body


def _tlv(kind: int, value: bytes) -> bytes:
    return struct.pack("!HH", kind, len(value)) + value + bytes(-len(value) % 4)


def _frame(source: bytes, destination: bytes, protocol: int, payload: bytes) -> bytes:
    ip = struct.pack("!BBHHHBBH", 0x45, 0, 20 + len(payload), 0, 0x4000, 64, protocol, 0) + source + destination
    return b"\x02\0" + destination + b"\x02\0" + source + b"\x08\x00" + ip + payload


class _Connection:
    def __init__(self, client: bytes, server: bytes, ports: tuple[int, int]) -> None:
        self.addresses, self.ports, self.next = (client, server), ports, [1000, 9000]

    def segment(self, side: int, payload: bytes = b"", flags: int = _PUSH) -> bytes:
        ports, ack = (self.ports[side], self.ports[1 - side]), self.next[1 - side] if flags & _ACK else 0
        tcp = struct.pack("!HHIIBBHHH", *ports, self.next[side], ack, 0x50, flags, 65535, 0, 0)
        self.next[side] += len(payload) + bool(flags & _SYN)
        return _frame(self.addresses[side], self.addresses[1 - side], 6, tcp + payload)


@dataclass
class _Lsp:
    plsp_id: int
    name: bytes
    endpoint: bytes
    lspa: bytes
    metric_types: list[int]


class _Session:
    """One PCC with its LSPs. With `p`, every LSP object has its P flag set, which draws a warning."""

    def __init__(self, number: int, lsps: int, chance: random.Random, p: bool) -> None:
        self.chance, self.p = chance, p
        self.address = bytes([10, 0, number >> 8, number & 0xFF])
        self.tcp = _Connection(self.address, _PCE_ADDRESS, (30000 + number, 4189))
        self.srp_id = number << 20  # so that no two updates are equal, even across sessions
        self.lsps = [self._lsp(number, plsp_id) for plsp_id in range(1, lsps + 1)]

    def _lsp(self, number: int, plsp_id: int) -> _Lsp:
        chance = self.chance
        endpoint, priority = bytes([10, 1, chance.randrange(4), chance.randrange(1, 255)]), chance.choice((4, 7))
        lspa = _object(9, struct.pack("!IIIBBBB", chance.randrange(4), 0, 0, priority, priority, 0, 0))
        metric_types = chance.choice(([1], [2], [2, 12]))
        return _Lsp(plsp_id, f"r{number}-policy-{plsp_id}".encode(), endpoint, lspa, metric_types)

    def opening(self) -> Iterator[bytes]:
        yield self.tcp.segment(PCC, flags=_SYN)
        yield self.tcp.segment(PCE, flags=_SYN | _ACK)
        yield self.tcp.segment(PCC, flags=_ACK)
        for side, flags, depth in ((PCC, 0, self.chance.choice((10, 12))), (PCE, 1, 0)):
            setup_types = _tlv(34, bytes([0, 0, 0, 2, 0, 1, 0, 0]) + _tlv(26, bytes([0, 0, flags, depth])))
            proposal = bytes([0x20, 30, 120, self.address[3]]) + _tlv(16, struct.pack("!I", 5)) + setup_types
            yield self.tcp.segment(side, _message(1, _object(1, proposal)))
        for side in (PCC, PCE):
            yield self.tcp.segment(side, _message(2))

    def _path(self, lsp: _Lsp) -> tuple[bytes, bytes]:
        """Two to eight labels, and the attributes that go with them."""
        chance = self.chance
        labels = [chance.randrange(16000, 24000) for _ in range(chance.randint(2, 8))]
        hops = b"".join(struct.pack("!BBHI", 36, 8, 9, label << 12) for label in labels)
        bandwidth = _object(5, struct.pack("!f", chance.randrange(1, 10**6) * 125))
        metrics = (_object(6, struct.pack("!HBBf", 0, 0, t, chance.randrange(10, 50000))) for t in lsp.metric_types)
        return hops, lsp.lspa + bandwidth + b"".join(metrics)

    def _heading(self, srp_id: int, lsp: _Lsp, flags: int, tlvs: bytes = b"") -> bytes:
        srp = _object(33, struct.pack("!II", 0, srp_id) + _tlv(28, b"\0\0\0\1"))
        return srp + _object(
            32, struct.pack("!I", lsp.plsp_id << 12 | _DELEGATE | _ADMINISTRATIVE | flags) + tlvs, self.p
        )

    def report(self, lsp: _Lsp, srp_id: int = 0, path: tuple[bytes, bytes] | None = None) -> bytes:
        hops, attributes = path or self._path(lsp)
        identifiers = self.address + struct.pack("!HH", 1, lsp.plsp_id & 0xFFFF) + self.address + lsp.endpoint
        flags = _ACTIVE if srp_id else _SYNC | self.chance.choice((_UP, _ACTIVE))
        heading = self._heading(srp_id, lsp, flags, _tlv(18, identifiers) + _tlv(17, lsp.name))
        return self.tcp.segment(PCC, _message(10, heading, _object(7, hops), _object(8, hops), attributes))

    def marker(self) -> bytes:
        return self.tcp.segment(PCC, _message(10, _object(32, bytes(4) + _tlv(18, bytes(16)), self.p), _object(7, b"")))

    def update(self) -> Iterator[bytes]:
        """An update, and the report that answers it."""
        lsp = self.chance.choice(self.lsps)
        self.srp_id += 1
        srp_id, (hops, attributes) = self.srp_id, self._path(lsp)
        yield self.tcp.segment(PCE, _message(11, self._heading(srp_id, lsp, 0), _object(7, hops), attributes))
        yield self.report(lsp, srp_id, (hops, attributes))


def sr_sessions(sessions: int, lsps: int, messages: int, seed: int, warnings: bool = False) -> Iterator[bytes]:
    """Frames: every session opens and synchronizes, then they take turns to update an LSP."""
    chance = random.Random(seed)
    everyone = [_Session(number, lsps // sessions, chance, warnings) for number in range(1, sessions + 1)]
    for session in everyone:
        yield from session.opening()
    for index in range(lsps // sessions):
        for session in everyone:
            yield session.report(session.lsps[index])
    for session in everyone:
        yield session.marker()
    left = (messages - sessions * (5 + lsps // sessions)) // 2
    while left > 0:
        exchanges = [session.update() for session in everyone[:left]]
        left -= len(exchanges)
        yield from [next(exchange) for exchange in exchanges]
        yield from [next(exchange) for exchange in exchanges]


def diluted(frames: Iterator[bytes], others_between: int, seed: int) -> Iterator[bytes]:
    """Put other TCP and UDP traffic, on ports that Wireshark has no dissector for, after each frame."""
    chance = random.Random(seed)
    hosts = [bytes([172, 16, n >> 8, n & 0xFF]) for n in range(1, 501)]
    connections = [_Connection(host, bytes([172, 17, 0, 1]), (50000 + n, 61001)) for n, host in enumerate(hosts)]
    for frame in frames:
        yield frame
        for _ in range(others_between):
            payload = bytes(chance.randrange(20, 200))
            if chance.random() < 0.8:
                yield chance.choice(connections).segment(chance.randrange(2), payload)
            else:
                udp = struct.pack("!HHHH", 61002, 61003, 8 + len(payload), 0)
                yield _frame(chance.choice(hosts), chance.choice(hosts), 17, udp + payload)


def write_pcap(path: Path, frames: Iterator[bytes], step: float = _SECONDS_BETWEEN_FRAMES) -> None:
    with path.open("wb") as out:
        out.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, 1))
        for number, frame in enumerate(frames):
            seconds, microseconds = divmod(round(number * step * 1e6), 10**6)
            out.write(struct.pack("<IIII", 1_700_000_000 + seconds, microseconds, len(frame), len(frame)) + frame)
