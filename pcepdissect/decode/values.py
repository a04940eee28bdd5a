"""Tells a message's values from its shape, and pours another message's values into the same nodes."""

from __future__ import annotations

import math
import socket
import struct
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from pcepdissect.decode.compiler import STRUCT_CODES, bit_slice
from pcepdissect.decode.node import Node
from pcepdissect.decode.spans import spans
from pcepdissect.layers.element import Element
from pcepdissect.layers.fields import Address, Bytes, Chunk, Computed, Float, Padding, Reserved, UInt

_LEAST_VALUE_BITS = 16


class Value(NamedTuple):
    """A field that may differ between messages of one shape."""

    node: Node
    field: Any
    bit: int
    bits: int


@cache
def _value_names(layer: type[Element]) -> frozenset[str]:
    def is_value(field: Any) -> bool:
        if isinstance(field, UInt):
            return field.size >= _LEAST_VALUE_BITS and not field.names and not isinstance(field, Reserved | Computed)
        return isinstance(field, Chunk) and not isinstance(field, Padding)

    return frozenset(field.name for field in layer.body if is_value(getattr(field, "fld", field)))


def values_of(root: Node) -> list[Value]:
    """In wire order. What Scapy had to dissect is all shape."""
    found = [
        Value(node, span.field, span.bit, span.bits)
        for node in root.walk()
        if node.extents is None and (names := _value_names(node.layer))
        for span in spans(node)
        if span.field.name in names and span.bits
    ]
    return sorted(found, key=lambda value: value.bit)


def shape_mask(values: Sequence[Value], size: int) -> int:
    """Ones for the shape's bits, in a message of `size` bytes read as one big-endian number."""
    mask = (1 << size * 8) - 1
    for value in values:
        mask ^= ((1 << value.bits) - 1) << (size * 8 - value.bit - value.bits)
    return mask


def refill_function(values: Sequence[Value], bounds: Mapping[int, Sequence[float]]) -> Callable[[bytes], bool]:
    """A function that sets these fields from the bytes of a message, with a single `struct` call.

    It says whether each value that has `bounds`, given by its index, lies within them.
    """
    layout, lines, tests, words, at = "!", [], [], 0, 0
    for n, value in enumerate(values):
        first, last = value.bit // 8, (value.bit + value.bits + 7) // 8
        if first < at:  # it shares a byte with the value before it
            word = f"int.from_bytes(data[{first}:{last}], 'big')"
        else:
            last, code, word = _read(value, first, last, values[n + 1].bit // 8 if n + 1 < len(values) else None)
            layout += f"{first - at}x{code}"
            word, words, at = word.format(word=f"w{words}", field=f"f{n}"), words + 1, last
        if isinstance(value.field, UInt):
            word = bit_slice(word, (last - first) * 8, last * 8 - value.bit - value.bits, value.bits)
        lines.append(f"n{n}.{value.field.name} = v{n} = {word}")
        if n in bounds:
            low, high = bounds[n]
            tests += [f"v{n} >= {low!r}"] * (low > -math.inf) + [f"v{n} <= {high!r}"] * (high < math.inf)
    make = _factory(len(values), words, (*lines, f"return {' and '.join(tests) or True}"))
    return make(struct.Struct(layout).unpack_from, *(x for value in values for x in (value.node, value.field)))


def _read(value: Value, first: int, last: int, following: int | None) -> tuple[int, str, str]:
    """Where the read ends, its struct code, and the expression that converts it."""
    field, size = value.field, last - first
    if isinstance(field, UInt):
        if size == 3 and last < value.node.end and (following is None or last < following):
            last, size = last + 1, 4
        if size in STRUCT_CODES:
            return last, STRUCT_CODES[size], "{word}"
        return last, f"{size}s", "int.from_bytes({word}, 'big')"
    if type(field).parse is Float.parse:
        return last, "f", "{word}"
    if type(field).parse is Address.parse and size == 4:
        return last, "4s", "inet_ntoa({word})"
    return last, f"{size}s", "{word}" if type(field).parse is Bytes.parse else "{field}.parse({word})"


@lru_cache(1024)
def _factory(values: int, words: int, lines: tuple[str, ...]) -> Callable[..., Callable[[bytes], bool]]:
    """Offsets are not in the source, so shapes that differ only in flags or lengths share it."""
    source = [
        f"def make(unpack, {''.join(f'n{n}, f{n}, ' for n in range(values))}):",
        "    def refill(data):",
        f"        [{', '.join(f'w{n}' for n in range(words))}] = unpack(data)",
        *(f"        {line}" for line in lines),
        "    return refill",
    ]
    names: dict[str, Any] = {"inet_ntoa": socket.inet_ntoa, "inf": math.inf}
    exec("\n".join(source), names)
    return names["make"]  # type: ignore[no-any-return]
