"""What a named field holds, and how tshark would print it."""

from __future__ import annotations

import enum
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from pcepdissect.decode.compiler import integer_bits
from pcepdissect.layers.fields import Address, Chunk, Flag, Float, Many, Text
from pcepdissect.text import printable


class Kind(enum.Enum):
    """Each value is how an error message speaks of it."""

    PRESENCE = "a part of a message"
    BOOLEAN = "a flag"
    INTEGER = "a whole number"
    FLOAT = "a number"
    ADDRESS = "an IP address"
    TEXT = "text"
    BYTES = "bytes"


@dataclass(frozen=True)
class FieldType:
    kind: Kind
    show: Callable[[Any], str] = str
    names: Mapping[int, str] = field(default_factory=dict)
    choices: Collection[str] = ()  # all the texts that it can hold, if they are known
    single: bool = False  # a 32-bit float


PRESENCE = FieldType(Kind.PRESENCE, lambda _: "1")
BOOLEAN = FieldType(Kind.BOOLEAN, lambda value: "1" if value else "0")
INTEGER = FieldType(Kind.INTEGER)
FLOAT = FieldType(Kind.FLOAT, "{:g}".format, single=True)
ADDRESS = FieldType(Kind.ADDRESS)
TEXT = FieldType(Kind.TEXT, printable)
BYTES = FieldType(Kind.BYTES, bytes.hex)


def type_of(declared: Any) -> FieldType:
    """The type of a layer's field. One of Scapy's own that is not a number counts as text."""
    if isinstance(declared, Many):
        return type_of(declared.item)
    if isinstance(declared, Flag):
        return BOOLEAN
    if integer_bits(declared):
        return FieldType(Kind.INTEGER, names=getattr(declared, "names", None) or getattr(declared, "i2s", None) or {})
    for layout, result in ((Float, FLOAT), (Address, ADDRESS), (Text, TEXT), (Chunk, BYTES)):
        if isinstance(declared, layout):
            return result
    return ADDRESS if type(declared).__name__ in ("IPField", "IP6Field") else TEXT


def as_text(value: Any) -> str:
    """A name ends at its first NUL, as it does for the routers that send one."""
    return value.partition(b"\0")[0].decode("utf-8", "backslashreplace") if isinstance(value, bytes) else str(value)
