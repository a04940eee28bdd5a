"""Numbers and flags, of any width in bits."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from scapy.fields import BitField

from pcepdissect.layers.fields.described import Described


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


def Seconds(name: str, bits: int, default: int = 0, **about: Any) -> UInt:
    return UInt(name, bits, default, show="{} s".format, **about)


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


class Total(Computed):
    """The length of several fields together, some of which may be absent."""

    def __init__(self, name: str, bits: int, *parts: str, **about: Any):
        super().__init__(name, bits, **about)
        self.parts = parts

    def i2m(self, pkt: Any, value: int | None) -> int:
        if value is not None:
            return value
        parts = map(pkt.getfield_and_val, self.parts)
        return sum(len(field.addfield(pkt, b"", part)) for field, part in parts) + self.plus
