"""A message's values, as against its shape, and how another message's values get into the same nodes."""

from __future__ import annotations

import math
import re
import socket
import struct
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from pcepdissect.decode.compiler import STRUCT_CODES, bit_slice
from pcepdissect.decode.node import Node
from pcepdissect.layers.fields import Address, Bytes, Chunk, Computed, Float, Padding, Reserved, UInt

_LEAST_VALUE_BITS = 8


def is_value(field: Any) -> bool:
    """Whether a field of a layer's body may differ between messages of one shape."""
    if isinstance(field, UInt):
        return field.size >= _LEAST_VALUE_BITS and not field.names and not isinstance(field, Reserved | Computed)
    return isinstance(field, Chunk) and not isinstance(field, Padding)


class Value(NamedTuple):
    """Where a value lies in the message."""

    bit: int
    bits: int
    node: Node
    field: Any

    def read(self, data: bytes) -> Any:
        end = self.bit + self.bits
        piece = data[self.bit // 8 : (end + 7) // 8]
        if isinstance(self.field, Chunk):
            return self.field.parse(piece)
        return int.from_bytes(piece, "big") >> -end % 8 & (1 << self.bits) - 1


class OnDemand:
    """Stands behind a value that the decoder left unread, and asks the message for it."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, node: Node | None, owner: type) -> Any:
        return self if node is None else node.message.fetch(node, self._name)


def shape_mask(values: Iterable[Value], size: int) -> int:
    """Ones for the shape's bits, in a message of `size` bytes read as one big-endian number."""
    mask = (1 << size * 8) - 1
    for bit, bits, _, _ in values:
        mask ^= ((1 << bits) - 1) << (size * 8 - bit - bits)
    return mask


def refill_function(wanted: Iterable[Value], bounds: Mapping[Value, Sequence[float]]) -> Callable[[bytes], bool]:
    """A function that sets the `wanted` fields from the bytes of a message, with a single `struct` call.

    It says whether each value that has `bounds` lies within them.
    """
    wanted = set(wanted)
    values = sorted(wanted | bounds.keys(), key=lambda value: (value.bit, value.bits))
    layout, lines, tests, words, at = "!", [], [], 0, 0
    for n, value in enumerate(values):
        first, last = value.bit // 8, (value.bit + value.bits + 7) // 8
        if first < at:  # the value before it took some of its bytes
            expression = f"v{n}.read(data)"
        else:
            last, code, expression = _unpacking(value, first, last, f"w{words}", f"v{n}")
            layout, words, at = f"{layout}{first - at}x{code}", words + 1, last
        if value in wanted:
            lines.append(f"n{n}.{value.field.name} = {expression}")
        if value in bounds:
            low, high = bounds[value]
            if shift := re.fullmatch(r"(w\d+) >> (\d+)", expression):  # the whole word can be compared instead
                expression, step = shift[1], 1 << int(shift[2])
                low = low if math.isinf(low) else math.ceil(low) * step
                high = high if math.isinf(high) else (math.floor(high) + 1) * step - 1
            tests.append(f"{f'{low!r} <= ' * (low > -math.inf)}({expression}){f' <= {high!r}' * (high < math.inf)}")
    make = _factory(len(values), words, (*lines, f"return {' and '.join(tests) or True}"))
    return make(struct.Struct(layout).unpack_from, *(x for value in values for x in (value.node, value)))


def _unpacking(value: Value, first: int, last: int, word: str, name: str) -> tuple[int, str, str]:
    """Where the read ends, its struct code, and the expression that makes the value of it."""
    field, size = value.field, last - first
    if isinstance(field, UInt):
        if size == 3 and last < value.node.end:
            last, size = last + 1, 4
        whole = word if size in STRUCT_CODES else f"int.from_bytes({word}, 'big')"
        below = last * 8 - value.bit - value.bits
        return last, STRUCT_CODES.get(size, f"{size}s"), bit_slice(whole, size * 8, below, value.bits)
    if type(field).parse is Float.parse:
        return last, "f", word
    if type(field).parse is Address.parse and size == 4:
        return last, "4s", f"inet_ntoa({word})"
    return last, f"{size}s", word if type(field).parse is Bytes.parse else f"{name}.field.parse({word})"


@lru_cache(1024)
def _factory(values: int, words: int, lines: tuple[str, ...]) -> Callable[..., Callable[[bytes], bool]]:
    """Offsets are not in the source, so shapes that differ only in flags or lengths share it."""
    source = [
        f"def make(unpack, {''.join(f'n{n}, v{n}, ' for n in range(values))}):",
        "    def refill(data):",
        f"        [{', '.join(f'w{n}' for n in range(words))}] = unpack(data)",
        *(f"        {line}" for line in lines),
        "    return refill",
    ]
    names: dict[str, Any] = {"inet_ntoa": socket.inet_ntoa, "inf": math.inf}
    exec("\n".join(source), names)
    return names["make"]  # type: ignore[no-any-return]
