"""Which named fields a node holds, where they are, and how to read them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.base import Object
from pcepdissect.layers.element import Element
from pcepdissect.layers.fields import Address, Many
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.registry import Registry
from pcepdissect.output.fields import wireshark
from pcepdissect.output.fields.kinds import BOOLEAN, INTEGER, PRESENCE, FieldType, Kind, as_text, type_of
from pcepdissect.output.fields.wireshark import Word

Reader = Callable[[], Any]  # gives one value of the current message of a shape
Place = Callable[[Node], Sequence[Reader]]

PREFIX = "pcep."

_CODED = {"tlv": "pcep.tlv.type", "ero": "pcep.subobj"}  # their values are named after the layers of these spaces
_READERS: dict[Kind, Callable[[bytes], Any]] = {Kind.BYTES: bytes, Kind.TEXT: as_text, Kind.ADDRESS: Address("").parse}


def own_fields(layer: type[Element]) -> list[Any]:
    return [field for field in layer.declared_fields() if not isinstance(field, Elements)]


def field_readers(declared: Any, node: Node) -> Sequence[Reader]:
    name = declared.name
    value = getattr(node, name, None)
    if value is None:
        return ()
    if isinstance(declared, Many):
        return [partial(lambda n: getattr(node, name)[n], n) for n in range(len(value))]
    if type_of(declared).kind is Kind.TEXT:
        return [lambda: as_text(getattr(node, name))]
    return [partial(getattr, node, name)]


def presence_readers(node: Node) -> Sequence[Reader]:
    return [lambda: node.raw]


class WiresharkNames:
    """The fields that Wireshark has too, for the layers of one registry."""

    def __init__(self, registry: Registry, layers: Sequence[type[Element]]) -> None:
        self.types: dict[str, FieldType] = {}
        self._places: dict[type[Element], dict[str, list[Place]]] = {}
        self._objects = {x.code[0]: x.wireshark for x in registry.layers if x.root is Object and x.wireshark}
        for name in {*self._objects.values(), "pcep.obj.unknown"}:
            self.types[name] = PRESENCE
        self.types.update({f"{name}.type": INTEGER for name in self._objects.values()} | {"pcep.object_type": INTEGER})
        for layer in layers:
            self.places(layer)
        codes = {
            space: {x.code: x.title for x in reversed(registry.layers) if x.root.space == space} for space in _CODED
        }
        self.types.update({name: replace(INTEGER, names=codes[space]) for space, name in _CODED.items()})
        self.types["pcep.object"] = replace(INTEGER, names=registry.object_names)

    def places(self, layer: type[Element]) -> dict[str, list[Place]]:
        if layer not in self._places:
            places = defaultdict(list)
            for name, type, place in self._declared(layer):
                if type is not None:
                    self.types[name] = _as_printed(name, type)
                places[name].append(place)
            self._places[layer] = dict(places)
        return self._places[layer]

    def _declared(self, layer: type[Element]) -> Iterator[tuple[str, FieldType | None, Place]]:
        if issubclass(layer, Object):
            yield from self._object_headers(layer)
        elif layer.wireshark:
            yield layer.wireshark, PRESENCE, presence_readers
        for field in own_fields(layer):
            name = getattr(field, "wireshark", "")
            condition = wireshark.ONLY_IF.get(name.removeprefix(PREFIX))
            if name and name.removeprefix(PREFIX) not in wireshark.RETYPED:
                yield name, type_of(field), _only_if(condition, partial(field_readers, field))
        for key in [*(base.__name__ for base in layer.__mro__), layer.wireshark.removeprefix(PREFIX)]:
            for word in wireshark.WORDS.get(key, ()):
                yield PREFIX + word.name, word.type, _only_if(word.when, partial(_word_readers, word))

    def _object_headers(self, layer: type[Element]) -> Iterator[tuple[str, None, Place]]:
        """Wireshark names an object by its class alone, whatever its type."""
        for code in [layer.code[0]] if layer.code else [*self._objects, None]:
            name = self._objects.get(code)
            applies = partial(lambda name, node: self._objects.get(node.object_class) == name, name)
            yield name or "pcep.obj.unknown", None, _only_if(applies, presence_readers)
            yield f"{name}.type" if name else "pcep.object_type", None, _only_if(applies, _object_type)


def _object_type(node: Node) -> Sequence[Reader]:
    return [lambda: node.object_type]


def _only_if(condition: wireshark.Condition | None, place: Place) -> Place:
    return place if condition is None else lambda node: place(node) if condition(node) else ()


def _as_printed(name: str, type: FieldType) -> FieldType:
    name = name.removeprefix(PREFIX)
    if name in wireshark.HEX_DIGITS:
        return replace(type, show=f"0x{{:0{wireshark.HEX_DIGITS[name]}x}}".format)
    return BOOLEAN if name in wireshark.BOOLEANS else type


def _word_readers(word: Word, node: Node) -> Sequence[Reader]:
    framing, message, mask = node.layer.framing, node.message, word.mask
    at = word.at if isinstance(word.at, int) else word.at(node)
    start = node.start + at
    if word.size == wireshark.REST and framing:
        end = node.start + framing.span(message.data, node.start)
    else:
        end = start + (-at % 4 if word.size == wireshark.PADDING else word.size)
    if not start < end <= node.end:
        return ()
    if read := word.read or _READERS.get(word.type.kind):
        return [lambda: read(message.data[start:end])]
    shift = (mask & -mask).bit_length() - 1 if mask else 0
    return [lambda: (int.from_bytes(message.data[start:end], "big") & (mask or -1)) >> shift]
