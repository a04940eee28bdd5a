"""The base of every layer: how one is declared, framed, dissected and built."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from types import new_class
from typing import TYPE_CHECKING, Any, ClassVar

from scapy.base_classes import Packet_metaclass
from scapy.fields import BitField
from scapy.packet import Packet

from pcepdissect.layers.fields import Bytes, DoesNotFit, Padding, Tail, When

if TYPE_CHECKING:
    from pcepdissect.layers.registry import Registry

MAX_NESTING = 12

_declared: dict[str, list[type[Element]]] = defaultdict(list)


def declared_in(module: str) -> list[type[Element]]:
    """The layers that a module defines."""
    return _declared[module]


@dataclass(frozen=True)
class Framing:
    """Where the code and the length are in a header, and what the length covers."""

    size: int
    length_at: int
    length_size: int
    counts_header: bool
    padded: bool
    code_fields: tuple[str, ...]
    code: Callable[[bytes, int], Any]

    def span(self, data: bytes, start: int) -> int:
        """Header and value together, as the header at `start` declares them."""
        at = start + self.length_at
        return int.from_bytes(data[at : at + self.length_size], "big") + (0 if self.counts_header else self.size)

    def bounds(self, data: bytes, start: int, stop: int) -> tuple[int, int] | None:
        """The end of the value and the end of its padding, or None if no whole element starts here."""
        span = self.span(data, start)
        if stop - start < self.size or not self.size <= span <= stop - start:
            return None
        return start + span, min(stop, start + span + (-span % 4 if self.padded else 0))


# Conditional, so that show() leaves them out while they hold nothing of note.
_TAIL = [Tail(Bytes("trailer", label="Surplus bytes")), Tail(Padding())]


class _Declaration(Packet_metaclass):
    """Turns class keywords into header defaults and attributes, and puts the header before the declared body."""

    def __new__(mcs, class_name: str, bases: tuple[Any, ...], body: dict[str, Any], /, **keywords: Any) -> Any:
        base = bases[0]
        framing = body.get("framing", getattr(base, "framing", None))
        header = [copy.copy(field) for field in body.get("header", getattr(base, "header", []))]
        for field in header:
            if field.name in keywords:
                field.default = keywords[field.name]
        has_code = framing is not None and any(name in keywords for name in framing.code_fields)
        for field in header:
            keywords.pop(field.name, None)
        if "name" in keywords:
            body["name"] = body["title"] = keywords.pop("name")
        for keyword in keywords.keys() - _KEYWORDS:
            raise TypeError(f"{class_name}: unknown class keyword {keyword!r}")
        body.update({key: staticmethod(v) if key in ("fits", "holds") else v for key, v in keywords.items()})

        own = body["body"] = body.get("fields_desc", getattr(base, "body", []))
        for name in {field.name for field in own} & (_TAKEN | {field.name for field in header}):
            raise TypeError(f"{class_name}: a field cannot be called {name!r}")
        tail = _TAIL[: 1 + framing.padded] if framing else []
        body.update(header=header, fields_desc=[*header, *own, *tail], code=None)
        if framing and has_code:
            defaults = {field.name: field.default for field in header}
            code = tuple(defaults[name] for name in framing.code_fields)
            body["code"] = code if len(code) > 1 else code[0]
        layer = super().__new__(mcs, class_name, bases, body)
        _declared[layer.__module__].append(layer)
        if "space" in keywords:
            layer.root = layer
            shell = {"fields_desc": [Bytes("data", wireshark=layer.wireshark_data)], "__module__": __name__}
            layer.unknown = mcs(f"Unknown{class_name}", (layer,), shell, name=f"Unknown {layer.noun}", opaque=True)
        return layer

    def __init__(cls, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments)

    def __call__(cls, data: bytes = b"", /, *arguments: Any, **keywords: Any) -> Any:
        """Dissecting never fails: bytes that do not fit a layer come back as the nearest thing that holds them."""
        if not data or cls.framing is None:
            return super().__call__(data, *arguments, **keywords)
        data = bytes(data)
        if not cls.frames(data):
            return Debris(data, *arguments, **keywords)
        layer = cls.choose(data, keywords.get("_parent"))
        try:
            return Packet_metaclass.__call__(layer, data, *arguments, **keywords)
        except DoesNotFit:
            packet = Packet_metaclass.__call__(cls.unknown, data, *arguments, **keywords)
            packet.intended, packet.name = layer, f"Malformed {layer.title}"
            return packet


_KEYWORDS = {"ref", "space", "noun", "parents", "fits", "holds", "vendor", "profiles", "wireshark", "pcerr", "opaque"}
_TAKEN = {*Packet.__slots__, *_KEYWORDS, "code", "layer", "message", "start", "end", "raw", "trailer", "title"}


class Element(Packet, metaclass=_Declaration):
    """A header, the fields that a subclass declares, and whatever bytes are left within its length."""

    __slots__ = ["cut_short", "extents", "intended"]  # as on a Node

    # Class keywords. A keyword that names a header field, such as `type=17`, sets its default and the layer's code.
    title: ClassVar[str] = ""  # from `name=`: what the RFC calls it
    ref: ClassVar[str] = ""  # "RFC 5440 §7.4"
    space: ClassVar[str] = ""  # starts a code space of its own, for the layers that derive from this one
    noun: ClassVar[str] = ""  # what a member of that space is called
    parents: ClassVar[tuple[type[Element], ...]] = ()  # the code means this layer only inside these
    fits: ClassVar[Callable[[Any, int], Any] | None] = None  # and only if fits(parent, size of the value)
    holds: ClassVar[Callable[[bytes], Any] | None] = None  # and only if holds(the bytes of the value)
    profiles: ClassVar[tuple[str, ...]] = ()  # and only under these
    vendor: ClassVar[str] = ""  # who uses it, if it is a dialect
    wireshark: ClassVar[str] = ""
    pcerr: ClassVar[str | None] = None  # owed when its length is wrong
    opaque: ClassVar[bool] = False  # only its name is known

    framing: ClassVar[Framing | None] = None
    header: ClassVar[list[Any]] = []
    wireshark_data: ClassVar[str] = ""
    root: ClassVar[type[Element]]
    unknown: ClassVar[type[Element]]
    registry: ClassVar[Registry | None] = None

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        self.cut_short, self.intended = False, None
        self.extents: dict[str, tuple[int, int]] = {}
        super().__init__(*arguments, **keywords)

    @classmethod
    def frames(cls, data: bytes) -> bool:
        return cls.framing is not None and cls.framing.bounds(data, 0, len(data)) is not None

    @classmethod
    def choose(cls, data: bytes, parent: Any) -> type[Element]:
        """The root of a code space stands for whichever of its layers the bytes name."""
        if cls is not getattr(cls, "root", None) or cls.framing is None:
            return cls
        size = cls.framing.span(data, 0) - cls.framing.size
        value = data[cls.framing.size :][:size]
        return registry_of(parent).find(cls, cls.framing.code(data, 0), parent, size, value)

    @classmethod
    def declared_fields(cls) -> list[Any]:
        """Header and body, without their conditions."""
        return [field.fld if isinstance(field, When) else field for field in cls.header + cls.body]

    @classmethod
    def groups(cls) -> Iterator[tuple[When | None, list[Any]]]:
        """Header and body in runs that are present or absent together, each with its condition."""
        for condition, run in groupby(cls.header + cls.body, lambda f: f.cond if isinstance(f, When) else None):
            fields = list(run)
            yield (fields[0], [field.fld for field in fields]) if condition else (None, fields)

    def bounds(self, data: bytes) -> tuple[int, int]:
        return (self.framing and self.framing.bounds(data, 0, len(data))) or (len(data), len(data))

    def do_dissect(self, data: bytes) -> bytes:
        end, limit = self.bounds(data)
        at, stop = 0, end
        for gate, fields in self.groups():
            present = gate is None or (at < stop if gate.optional else gate.cond(self))
            try:
                if present:
                    at = self._read(fields, data, at, stop)
                    continue
            except DoesNotFit:
                if gate is None:
                    raise
                self.cut_short, stop = True, at
            for field in fields:
                self.extents.pop(field.name, None)
                if present or self.cut_short or (gate is not None and gate.optional):
                    self.fields[field.name] = None
        self.explicit = 1  # type: ignore[misc]
        if self.framing is None:
            return data[at:]
        self.fields["trailer"] = data[at:end]
        if self.framing.padded:
            self.fields["padding"] = Padding.read(data[end:limit], -end % 4)
        return data[limit:]

    def _read(self, fields: list[Any], data: bytes, at: int, stop: int) -> int:
        rest: Any = data[at:stop]
        bit = at * 8
        for field in fields:
            if isinstance(field, Padding):
                due = -(bit // 8) % 4
                rest, value = rest[due:], Padding.read(rest[:due], due)
            else:
                if _bits_left(rest) < _least_bits(field):
                    raise DoesNotFit
                try:
                    rest, value = field.getfield(self, rest)
                except Exception as error:  # Scapy's own fields fail in many ways
                    raise DoesNotFit from error
            self.fields[field.name] = value
            self.extents[field.name] = bit, (bit := stop * 8 - _bits_left(rest))
        return bit // 8

    def uncounted(self) -> int:
        """How many bytes at the end of the body the length leaves out."""
        return 0

    def post_build(self, built: bytes, payload: bytes) -> bytes:
        framing = self.framing
        if framing is None or self.getfieldval("length") is not None:
            return built + payload
        length = len(built) - self.padding_size() - self.uncounted() - (0 if framing.counts_header else framing.size)
        if length >> 8 * framing.length_size:
            raise ValueError(f"{self.name} would be {length} bytes long, which its length field cannot hold")
        at, size = framing.length_at, framing.length_size
        return built[:at] + length.to_bytes(size, "big") + built[at + size :] + payload

    def padding_size(self) -> int:
        if self.framing is None or not self.framing.padded:
            return 0
        if (padding := self.getfieldval("padding")) is not None:
            return len(padding)
        unpadded: Any = b""
        for field in self.fields_desc[:-1]:
            unpadded = field.addfield(self, unpadded, self.getfieldval(field.name))
        return -len(unpadded) % 4


class Record(Element):
    """A group of fields with no header of its own, such as one entry of a list."""


class Debris(Record, name="Unframed bytes"):
    """The rest of a list, from the first header that is cut short or declares an impossible length."""

    fields_desc = [Bytes("data")]


def registry_of(holder: Any) -> Registry:
    """The code points in force for a packet: those of the message that it is in."""
    while holder is not None:
        if getattr(holder, "registry", None) is not None:  # it may be one of Scapy's own layers
            return holder.registry  # type: ignore[no-any-return]
        holder = holder.parent
    from pcepdissect.layers.registry import registry_for  # it needs every layer, and they all need this module

    return registry_for()


def depth_of(holder: Any) -> int:
    depth = 0
    while holder is not None:
        holder, depth = holder.parent, depth + 1
    return depth


def _bits_left(rest: bytes | tuple[bytes, int]) -> int:
    return len(rest[0]) * 8 - rest[1] if isinstance(rest, tuple) else len(rest) * 8


def _least_bits(field: Any) -> int:
    """Some of Scapy's fields read short input without complaint."""
    return int(field.size) if isinstance(field, BitField) else 0


@cache
def bound(layer: type[Element], registry: Registry) -> type[Element]:
    """The same layer, but looking its members up in `registry`."""
    body = {"registry": registry, "__module__": __name__}  # so that no family counts it as declared
    return new_class(layer.__name__, (layer,), exec_body=lambda namespace: namespace.update(body))
