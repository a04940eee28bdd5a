"""Scapy fields that also say what they mean: a label, names for their values, and Wireshark's name for them."""

from __future__ import annotations

import socket
import struct
from collections.abc import Callable, Mapping
from typing import Any

from scapy.fields import BitField, ConditionalField, Field

from pcepdissect.text import bit_rate, number, printable

Measure = Callable[[Any], int]
_FLOAT = struct.Struct("!f")


class DoesNotFit(Exception):
    """The bytes that are left cannot hold the field."""


class Described:
    """What every field of ours knows beyond its layout."""

    name: str
    names: Mapping[int, str] = {}

    def describe(self, label: str = "", wireshark: str = "", show: Callable[[Any], str] | None = None) -> None:
        self.label = label or self.name.replace("_", " ").capitalize()
        self.wireshark = wireshark
        self.show = show

    def plain(self, value: Any) -> str:
        return str(value)

    def i2repr(self, pkt: Any, value: Any) -> str:
        if value is None:
            return "None"
        return self.show(value) if self.show else self.plain(value)


class UInt(Described, BitField):
    """An unsigned number of any width. With `names`, it can also be set by name."""

    def __init__(self, name: str, bits: int, default: int | None = 0, names: Mapping[int, str] = {}, **about: Any):
        self.names = names
        BitField.__init__(self, name, default, bits)
        self.describe(**about)

    def any2i(self, pkt: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        for code, name in self.names.items():
            if name.lower() == value.lower():
                return code
        raise ValueError(f"{self.name} has no value named {value!r}")

    def plain(self, value: Any) -> str:
        return f"{self.names.get(value, 'Unassigned')} ({value})" if self.names else str(value)


class Hex(UInt):
    """A bit mask."""

    def plain(self, value: Any) -> str:
        return f"0x{value:0{(self.size + 3) // 4}x}" if isinstance(value, int) else str(value)


class Reserved(Hex):
    """Bits that the sender must clear and the receiver must ignore; the `reserved-bits` rule watches them."""

    def __init__(self, name: str, bits: int, **about: Any):
        super().__init__(name, bits, **about)


class Flag(UInt):
    """One bit, with the letter that it has in the RFC's figure."""

    def __init__(self, name: str, letter: str, default: int = 0, **about: Any):
        super().__init__(name, 1, default, **about)
        self.letter = letter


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


def octets(field: Any) -> int:
    """The size of a UInt of whole bytes, or of a Chunk of fixed size."""
    return int(field.size if isinstance(field, Chunk) else field.size // 8)  # type: ignore[arg-type]


class Many(Chunk):
    """A list of numbers, floats or addresses, each laid out and described as `item`."""

    islist = 1

    def __init__(self, name: str, item: Any, default: list[Any] | None = None, count: Measure | None = None):
        self.item, self.unit = item, octets(item)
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


class Computed(UInt):
    """A count or a length. Left at None, it is built from the field that it counts or measures."""

    def __init__(self, name: str, bits: int, count_of: str = "", length_of: str = "", plus: int = 0, **about: Any):
        super().__init__(name, bits, None, **about)
        self.count_of, self.length_of, self.plus = count_of, length_of, plus

    def i2m(self, pkt: Any, value: int | None) -> int:
        if value is not None:
            return value
        if self.count_of:
            return len(pkt.getfieldval(self.count_of)) + self.plus
        field, measured = pkt.getfield_and_val(self.length_of)
        return len(field.addfield(pkt, b"", measured)) + self.plus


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


class When(ConditionalField):
    """A field that may be absent, and then reads as None. Made by `when` and `optional`."""

    __slots__ = ["optional"]

    def __init__(self, field: Any, condition: Callable[[Any], Any], optional: bool = False):
        super().__init__(field, condition)
        self.optional = optional

    def any2i(self, pkt: Any, value: Any) -> Any:
        return None if value is None else self.fld.any2i(pkt, value)

    def addfield(self, pkt: Any, data: Any, value: Any) -> Any:
        if value is None and (self.optional or self.name in pkt.fields):
            return data
        return super().addfield(pkt, data, value)

    def i2repr(self, pkt: Any, value: Any) -> str:
        return "None" if value is None else str(self.fld.i2repr(pkt, value))


class Tail(ConditionalField):
    """A field that is always built, and shown only when it differs from its default."""

    def __init__(self, field: Any):
        super().__init__(field, lambda pkt: pkt.getfieldval(field.name) != field.default)

    def i2h(self, pkt: Any, value: Any) -> Any:
        return value

    def addfield(self, pkt: Any, data: Any, value: Any) -> Any:
        return self.fld.addfield(pkt, data, value)


def when(condition: Callable[[Any], Any], *fields: Any) -> list[When]:
    """Fields that are there if `condition(packet)` holds. If the bytes run out first, the layer is `cut_short`."""
    return [When(field, condition) for field in fields]


def optional(*fields: Any) -> list[When]:
    """Fields that are there if bytes are left for them, or if they were given a value."""

    def present(pkt: Any) -> bool:
        return True

    for field in fields:
        field.default = None
    return [When(field, present, optional=True) for field in fields]
