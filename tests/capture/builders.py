"""Frames and capture files from `struct` alone."""

import struct
from pathlib import Path
from typing import NamedTuple

from tests import wire

RECORDING = Path(__file__).parents[2] / "captures" / "frr-pathd-session.pcap"
CLIENT, SERVER = "192.0.2.1", "192.0.2.2"
FIN, SYN, RST, PUSH, ACK = 1, 2, 4, 8, 16
START = 1_700_000_000

OPEN = wire.message(wire.OPEN, wire.open_object(wire.stateful_capability()))
KEEPALIVE = wire.message(wire.KEEPALIVE)


def report(number, name="policy"):
    path = wire.ero(wire.segment(16010), wire.segment(16020))
    return wire.message(wire.PCRPT, wire.srp(number), wire.lsp(number, 0x19, wire.name(name)), path)


def ethernet(payload, kind=0x0800):
    return bytes.fromhex("020000000002 020000000001") + struct.pack("!H", kind) + payload


def ipv4(payload, src=CLIENT, dst=SERVER, protocol=6, fragment=0, identification=1, options=b"", total=None):
    total = 20 + len(options) + len(payload) if total is None else total
    header = struct.pack("!BBHHHBBH", 0x45 + len(options) // 4, 0, total, identification, fragment, 64, protocol, 0)
    return header + wire.ip(src) + wire.ip(dst) + options + payload


def ipv6(payload, src="2001:db8::1", dst="2001:db8::2", protocol=6):
    return struct.pack("!IHBB", 6 << 28, len(payload), protocol, 64) + wire.ip(src) + wire.ip(dst) + payload


def udp(payload, port):
    return struct.pack("!HHHH", 50000, port, len(payload) + 8, 0) + payload


class Frame(NamedTuple):
    time: float
    data: bytes
    length: int = 0  # on the wire, if more than was captured


class Segment(NamedTuple):
    time: float
    src: str
    dst: str
    sport: int
    dport: int
    seq: int
    ack: int
    flags: int
    data: bytes = b""

    def tcp(self, options=b""):
        numbers = (self.seq % 2**32, self.ack % 2**32, (5 + len(options) // 4) << 4, self.flags)
        return struct.pack("!HHIIBBHHH", self.sport, self.dport, *numbers, 65535, 0, 0) + options + self.data

    def ip(self):
        return ipv4(self.tcp(), self.src, self.dst)

    def frame(self):
        return Frame(self.time, ethernet(self.ip()))


class Talk:
    """A TCP connection, as its segments. The client says, and the server answers."""

    def __init__(self, client=CLIENT, server=SERVER, client_port=40000, server_port=4189, isns=(1000, 900_000), at=0):
        self.ends = [(client, client_port), (server, server_port)]
        self.next, self.time, self.segments = list(isns), START + at, []
        self.send(0, flags=SYN).send(1, flags=SYN | ACK).send(0)

    def send(self, side, data=b"", flags=ACK):
        (src, sport), (dst, dport) = self.ends[side], self.ends[1 - side]
        self.time += 0.001
        ack = self.next[1 - side] if flags & ACK else 0
        self.segments.append(Segment(self.time, src, dst, sport, dport, self.next[side], ack, flags, data))
        self.next[side] += len(data) + bool(flags & (SYN | FIN))
        return self

    def say(self, *pieces, side=0):
        for piece in pieces:
            self.send(side, piece, ACK | PUSH)
        return self

    def answer(self, *pieces):
        return self.say(*pieces, side=1)

    def wait(self, seconds):
        self.time += seconds
        return self

    def close(self):
        return self.send(0, flags=FIN | ACK).send(1, flags=FIN | ACK).send(0)

    def frames(self):
        return [segment.frame() for segment in self.segments]


def pieces(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)]


def pcap(frames, link=1, order="<", nano=False):
    parts = [struct.pack(order + "IHHiIII", 0xA1B23C4D if nano else 0xA1B2C3D4, 2, 4, 0, 0, 262144, link)]
    for time, data, length in frames:
        seconds, micro = divmod(round(time * 1e6), 10**6)
        parts += (
            struct.pack(order + "IIII", seconds, micro * (1000 if nano else 1), len(data), length or len(data)),
            data,
        )
    return b"".join(parts)


def block(kind, body, order="<"):
    size = struct.pack(order + "I", len(wire.pad(body)) + 12)
    return struct.pack(order + "I", kind) + size + wire.pad(body) + size


def option(code, value, order="<"):
    return wire.pad(struct.pack(order + "HH", code, len(value)) + value)


def section(order="<"):
    return block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1), order)


def interface(link=1, options=b"", order="<"):
    return block(1, struct.pack(order + "HHI", link, 0, 0) + options, order)


def packet_block(data, ticks, index=0, options=b"", order="<"):
    header = struct.pack(order + "5I", index, ticks >> 32, ticks & 0xFFFFFFFF, len(data), len(data))
    return block(6, header + wire.pad(data) + options, order)
