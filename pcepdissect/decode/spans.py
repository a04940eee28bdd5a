"""Where each field of a node lies in the message."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from pcepdissect.decode.compiler import integer_bits
from pcepdissect.decode.node import Node
from pcepdissect.layers.fields import Padding, Tail, When
from pcepdissect.layers.lists import Elements


class Span(NamedTuple):
    field: Any
    value: Any
    bit: int  # from the start of the message
    bits: int


def spans(node: Node) -> Iterator[Span]:
    """Every field that is on the wire, in order. Padding is given as its bytes, and left out if it has none."""
    bit = node.start * 8
    for declared in node.layer.fields_desc:
        field = declared.fld if isinstance(declared, When | Tail) else declared
        value = getattr(node, field.name)
        if isinstance(field, Padding) and value is None:
            value = bytes((node.start - bit // 8) % 4)
        if value is None or (value == b"" and (isinstance(declared, Tail) or isinstance(field, Padding))):
            continue
        if node.extents and field.name in node.extents:
            first, last = node.extents[field.name]
            bits = last - first
        elif isinstance(field, Elements):
            bits = (value[-1].end - value[0].start) * 8 if value else 0
        else:
            bits = integer_bits(field) or len(field.addfield(node, b"", value)) * 8
        yield Span(field, value, bit, bits)
        bit += bits
