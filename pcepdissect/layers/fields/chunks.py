"""Fields of whole bytes: names, floats, addresses, lists of values and padding."""

from __future__ import annotations

import socket
import struct
from typing import Any

from scapy.fields import Field

from pcepdissect.layers.fields.described import Described, DoesNotFit, Measure
from pcepdissect.text import bit_rate, number, printable

_FLOAT = struct.Struct("!f")


class _ExactNaN(float):
    """Converting a NaN to a double and back may change its bits, so it remembers them."""

    wire: bytes


class Chunk(Described, Field):
    """A whole number of bytes: `size` of them, or as many as `size(packet)` says, or all that are left."""

    unit = 1  # without a size, a multiple of this is taken

    def __init__(self, name: str, default: Any, size: int | Measure | None = None, **about: Any):
        self.size = size
        Field.__init__(self, name, default)
        self.describe(**about)

    def parse(self, data: bytes) -> Any:
        return data

    def build(self, pkt: Any, value: Any) -> bytes:
        return bytes(value)

    def measure(self, pkt: Any, room: int) -> int:
        if self.size is None:
            return room - room % self.unit
        size = self.size if isinstance(self.size, int) else self.size(pkt)
        if not 0 <= size <= room:
            raise DoesNotFit
        return size

    def getfield(self, pkt: Any, data: bytes) -> tuple[bytes, Any]:
        size = self.measure(pkt, len(data))
        return data[size:], self.parse(data[:size])

    def addfield(self, pkt: Any, data: bytes, value: Any) -> bytes:
        return data + self.build(pkt, value)

    def i2len(self, pkt: Any, value: Any) -> int:
        return len(self.build(pkt, value))


class Bytes(Chunk):
    """Bytes to which no specification gives a layout."""

    def __init__(self, name: str, default: bytes = b"", size: int | Measure | None = None, **about: Any):
        super().__init__(name, default or bytes(size if isinstance(size, int) else 0), size, **about)

    def any2i(self, pkt: Any, value: Any) -> Any:
        return value.encode() if isinstance(value, str) else value

    def plain(self, value: Any) -> str:
        return bytes(value).hex()


class Text(Bytes):
    """A name. Its value stays bytes, since peers send anything."""

    def plain(self, value: Any) -> str:
        return f'"{printable(value)}"'


class Float(Chunk):
    """A 32-bit IEEE float."""

    def __init__(self, name: str, default: float = 0.0, **about: Any):
        super().__init__(name, default, 4, **about)

    def parse(self, data: bytes) -> float:
        value: float = _FLOAT.unpack(data)[0]
        if value == value:
            return value
        nan = _ExactNaN(value)
        nan.wire = data
        return nan

    def build(self, pkt: Any, value: Any) -> bytes:
        return value.wire if isinstance(value, _ExactNaN) else _FLOAT.pack(value)

    def plain(self, value: Any) -> str:
        return number(value)


class Rate(Float):
    """A bandwidth in bytes a second."""

    def plain(self, value: Any) -> str:
        return f"{number(value)} bytes/s ({bit_rate(value)})"


class Address(Chunk):
    """An IPv4 or IPv6 address, told apart by its size."""

    def __init__(self, name: str, size: int | Measure | None = None, default: str | None = None, **about: Any):
        super().__init__(name, default or ("::" if size == 16 else "0.0.0.0"), size, **about)

    def measure(self, pkt: Any, room: int) -> int:
        size = super().measure(pkt, room)
        if size not in (4, 16):
            raise DoesNotFit
        return size

    def parse(self, data: bytes) -> str:
        return socket.inet_ntop(socket.AF_INET if len(data) == 4 else socket.AF_INET6, data)

    def build(self, pkt: Any, value: Any) -> bytes:
        if value == "0.0.0.0" and callable(self.size):
            return bytes(self.size(pkt))
        try:
            return socket.inet_pton(socket.AF_INET6 if ":" in value else socket.AF_INET, value)
        except OSError:
            raise ValueError(f"{value!r} is not an IP address") from None


def IPv4(name: str, **about: Any) -> Address:
    return Address(name, 4, **about)


def IPv6(name: str, **about: Any) -> Address:
    return Address(name, 16, **about)


def _octets(field: Any) -> int:
    """The size of a UInt of whole bytes, or of a Chunk of fixed size."""
    return int(field.size if isinstance(field, Chunk) else field.size // 8)  # type: ignore[arg-type]


class Many(Chunk):
    """A list of numbers, floats or addresses, each laid out and described as `item`."""

    islist = 1

    def __init__(self, name: str, item: Any, default: list[Any] | None = None, count: Measure | None = None):
        self.item, self.unit = item, _octets(item)
        size = (lambda pkt: count(pkt) * self.unit) if count else None
        super().__init__(name, default or [], size, wireshark=item.wireshark)

    def any2i(self, pkt: Any, value: Any) -> list[Any]:
        return [self.item.any2i(pkt, v) for v in (value if isinstance(value, list | tuple) else [value])]

    def parse(self, data: bytes) -> list[Any]:
        pieces = [data[at : at + self.unit] for at in range(0, len(data), self.unit)]
        if isinstance(self.item, Chunk):
            return [self.item.parse(piece) for piece in pieces]
        return [int.from_bytes(piece, "big") for piece in pieces]

    def build(self, pkt: Any, value: Any) -> bytes:
        return b"".join(self.item.addfield(pkt, b"", v) for v in value)

    def i2count(self, pkt: Any, value: Any) -> int:
        return len(value)

    def plain(self, value: Any) -> str:
        return ", ".join(self.item.i2repr(None, v) for v in value)


class Padding(Chunk):
    """Zeros up to a multiple of 4 bytes from the start of the layer. None when it is just that."""

    def __init__(self, name: str = "padding"):
        super().__init__(name, None)

    @staticmethod
    def read(data: bytes, due: int) -> bytes | None:
        return None if data == bytes(due) else data

    def addfield(self, pkt: Any, data: bytes, value: bytes | None) -> bytes:
        return data + (bytes(-len(data) % 4) if value is None else value)

    def plain(self, value: Any) -> str:
        return bytes(value).hex()
