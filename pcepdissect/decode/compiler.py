"""Writes the Python source that decodes one layer. It mirrors Element.do_dissect, and a property test holds it so."""

from __future__ import annotations

import socket
import struct
from collections.abc import Container, Iterator
from itertools import groupby
from typing import Any

from scapy import fields as scapy

from pcepdissect.layers.element import Element
from pcepdissect.layers.fields import Chunk, Padding, UInt
from pcepdissect.layers.lists import Elements

STRUCT_CODES = {1: "B", 2: "H", 4: "I", 8: "Q"}

_STOCK_BITS = {scapy.BitField, scapy.XBitField, scapy.BitEnumField}
_STOCK_INTEGERS = {
    *(scapy.ByteField, scapy.XByteField, scapy.ByteEnumField),
    *(scapy.ShortField, scapy.XShortField, scapy.ShortEnumField),
    *(scapy.IntField, scapy.XIntField, scapy.IntEnumField),
    *(scapy.LongField, scapy.XLongField),
}


class Uncompilable(Exception):
    """The layer needs Scapy to dissect it."""


def integer_bits(field: Any) -> int:
    """The width of a plain big-endian number, or 0 for any other field."""
    if isinstance(field, UInt) or (type(field) in _STOCK_BITS and not field.rev):
        return int(field.size)
    return int(field.sz * 8) if type(field) in _STOCK_INTEGERS else 0


class Compiler:
    """The function is `decode(node, data, at, stop)`: it sets the fields, and gives where they end or -1.

    It does not read the fields in `deferred`, but tells `defer(bit, bits, node, field)` where they are.
    """

    def __init__(self, layer: type[Element], deferred: Container[Any] = ()) -> None:
        self._deferred = deferred
        hooks = ("do_dissect", "pre_dissect", "post_dissect")
        if any(getattr(layer, hook) is not getattr(Element, hook) for hook in hooks):
            raise Uncompilable
        self.names: dict[str, Any] = {"socket": socket, "Padding": Padding}
        lines = ["def decode(node, data, at, stop):"]
        for gate, fields in layer.groups():
            lines += _indent(self._group(gate, fields) if gate else self._always(fields))
        self.source = "\n".join([*lines, "    return at"])

    def _name(self, value: Any) -> str:
        name = f"_{len(self.names)}"
        self.names[name] = value
        return name

    def _always(self, fields: list[Any]) -> list[str]:
        return ["try:", *_indent(self._fields(fields)), "except DoesNotFit:", "    return -1"]

    def _group(self, gate: Any, fields: list[Any]) -> list[str]:
        absent = " = ".join(f"node.{field.name}" for field in fields) + " = None"
        return [
            f"if {'at < stop' if gate.optional else self._name(gate.cond) + '(node)'}:",
            "    before = at",
            "    try:",
            *_indent(_indent(self._fields(fields))),
            "    except DoesNotFit:",
            f"        {absent}",
            "        node.cut_short, at, stop = True, before, before",
            "else:",
            f"    {absent}",
        ]

    def _fields(self, fields: list[Any]) -> list[str]:
        lines: list[str] = []
        for are_integers, run in groupby(fields, lambda field: bool(integer_bits(field))):
            members = list(run)
            lines += self._integers(members) if are_integers else [x for field in members for x in self._other(field)]
        return lines

    def _integers(self, fields: list[Any]) -> list[str]:
        words = list(_words(fields))
        layout = struct.Struct("!" + "".join(STRUCT_CODES.get(size, f"{size}s") for size, _ in words))
        lines = [
            f"if stop - at < {layout.size}: raise DoesNotFit",
            f"{''.join(f'w{n}, ' for n in range(len(words)))}= {self._name(layout.unpack_from)}(data, at)",
            f"at += {layout.size}",
        ]
        before_end = layout.size * 8
        for n, (size, members) in enumerate(words):
            if size not in STRUCT_CODES:
                lines.append(f"w{n} = int.from_bytes(w{n}, 'big')")
            below = size * 8
            for field in members:
                below -= (bits := integer_bits(field))
                if field in self._deferred:
                    lines.append(f"defer(at * 8 - {before_end}, {bits}, node, {self._name(field)})")
                else:
                    lines.append(f"node.{field.name} = {bit_slice(f'w{n}', size * 8, below, bits)}")
                before_end -= bits
        return lines

    def _other(self, field: Any) -> list[str]:
        target, name = f"node.{field.name}", self._name(field)
        if isinstance(field, Elements):
            return [f"{target}, at = members({name}, node, data, at, stop)"]
        if isinstance(field, Padding):
            return [
                "due = (node.start - at) % 4",
                "after = min(stop, at + due)",
                f"{target}, at = Padding.read(data[at:after], due), after",
            ]
        if isinstance(field, Chunk):
            read, defer = f"{target} = {name}.parse(data[at:after])", f"defer(at * 8, (after - at) * 8, node, {name})"
            measure = f"after = at + {name}.measure(node, stop - at)"
            return [measure, defer if field in self._deferred else read, "at = after"]
        if type(field) is scapy.IPField:
            return ["if stop - at < 4: raise DoesNotFit", f"{target}, at = socket.inet_ntoa(data[at:at + 4]), at + 4"]
        raise Uncompilable


def bit_slice(word: str, word_bits: int, below: int, bits: int) -> str:
    """The expression for `bits` bits of `word` that have `below` bits under them."""
    shifted = f"{word} >> {below}" if below else word
    return shifted if below + bits == word_bits else f"{shifted} & {(1 << bits) - 1}"


def _words(fields: list[Any]) -> Iterator[tuple[int, list[Any]]]:
    """Split a run of numbers wherever it reaches a byte boundary."""
    members, bits = [], 0
    for field in fields:
        members.append(field)
        bits += integer_bits(field)
        if bits % 8 == 0:
            yield bits // 8, members
            members, bits = [], 0
    if members:
        raise Uncompilable


def _indent(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines or ["pass"]]
