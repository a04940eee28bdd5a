"""Turns bytes into a tree of nodes."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import partial
from typing import Any

from pcepdissect.decode.compiler import Compiler, Uncompilable
from pcepdissect.decode.node import Node
from pcepdissect.decode.values import OnDemand, is_value
from pcepdissect.layers.base import PCEP, Object
from pcepdissect.layers.element import MAX_NESTING, Debris, Element, depth_of
from pcepdissect.layers.fields import DoesNotFit, Flag, Padding
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.registry import Registry

_Decode = Callable[[Any, bytes, int, int], int]


class Decoder:
    """Decodes with the code points of one registry. A layer is compiled when it is first met.

    With `defer`, values other than the `pinned` fields are not read: it is told where each one is instead. Bytes
    that chose a layer by their content are then noted in the holder's list `decisive`, as a start and an end.
    """

    def __init__(
        self,
        registry: Registry,
        defer: Callable[[int, int, Node, Any], None] | None = None,
        pinned: Container[Any] = (),
    ) -> None:
        self.registry, self._defer, self._pinned = registry, defer, pinned
        self._compiled: dict[type[Element], tuple[type[Node], _Decode]] = {}

    def decode(self, holder: Any, layer: type[Element] = PCEP, start: int = 0, stop: int | None = None) -> Node:
        """Decode one `layer` from `holder.data`; it may be the root of a code space. This never fails."""
        data = holder.data
        stop = len(data) if stop is None else stop
        if issubclass(layer, PCEP):
            node = self._node(layer, holder, None, start, stop, stop)
        else:
            node = self._member(layer, holder, None, start, stop)
        return node or self._debris(holder, None, start, stop)

    def _members(self, field: Elements, parent: Node, data: bytes, at: int, stop: int) -> tuple[list[Node], int]:
        stop = at + field.measure(parent, stop - at)
        count = field.count(parent) if field.count else None
        holder, too_deep = parent.message, at < stop and depth_of(parent) > MAX_NESTING
        members: list[Node] = []
        while at < stop and len(members) != count:
            member = None if too_deep else self._member(field.member, holder, parent, at, stop)
            members.append(member := member or self._debris(holder, parent, at, stop))
            if member.damaged:
                parent.damaged = True
            at = member.end
        if count is not None and len(members) < count:
            raise DoesNotFit
        return members, at

    def _member(self, kind: type[Element], holder: Any, parent: Node | None, at: int, stop: int) -> Node | None:
        framing = kind.framing
        if framing is None:
            record = self._node(kind, holder, parent, at, stop, stop)
            return record if record is not None and record.end > at else None
        bounds = framing.bounds(holder.data, at, stop)
        if bounds is None:
            return None
        layer = kind
        if kind.code is None:
            code, value = framing.code(holder.data, at), holder.data[at + framing.size : bounds[0]]
            layer = self.registry.find(kind, code, parent, len(value), value)
            if self._defer and (kind, code) in self.registry.told_by_content:
                holder.decisive.append((at, bounds[0]))
        node = self._node(layer, holder, parent, at, *bounds)
        if node is None:
            node = self._node(kind.unknown, holder, parent, at, *bounds)
            assert node is not None  # the unknown layer is a header and bytes
            node.intended, node.name, node.damaged = layer, layer.title, True
        elif layer is Object.unknown:
            node.name = self.registry.object_names.get(node.object_class)
        return node

    def _debris(self, holder: Any, parent: Node | None, at: int, stop: int) -> Node:
        node = self._node(Debris, holder, parent, at, stop, stop)
        assert node is not None  # any bytes fit
        node.damaged = True
        return node

    def _node(
        self, layer: type[Element], holder: Any, parent: Node | None, at: int, stop: int, end: int
    ) -> Node | None:
        node_class, decode = self._compiled.get(layer) or self._compile(layer)
        node: Any = node_class()
        node.message, node.parent, node.start, node.end = holder, parent, at, end
        data = holder.data
        after = decode(node, data, at, stop)
        if after < 0:
            return None
        if layer.framing is None:
            node.end = after
        else:
            if after < stop:
                node.trailer = data[after:stop]
            if layer.framing.padded:
                node.padding = Padding.read(data[stop:end], (at - stop) % 4)
        return node  # type: ignore[no-any-return]

    def _compile(self, layer: type[Element]) -> tuple[type[Node], _Decode]:
        body = layer.declared_fields()[len(layer.header) :]
        deferred = [field for field in body if self._defer and is_value(field) and field not in self._pinned]
        try:
            compiler = Compiler(layer, deferred)
        except Uncompilable:
            decode: _Decode = partial(self._through_scapy, layer)
        else:
            names = {**compiler.names, "members": self._members, "defer": self._defer, "DoesNotFit": DoesNotFit}
            exec(compiler.source, names)
            decode = names["decode"]
        self._compiled[layer] = _node_class(layer, deferred, self.registry), decode
        return self._compiled[layer]

    def _through_scapy(self, layer: type[Element], node: Any, data: bytes, at: int, stop: int) -> int:
        packet = layer(_parent=node.parent)
        try:
            packet.post_dissect(packet.do_dissect(packet.pre_dissect(data[at:stop])))
        except DoesNotFit:
            return -1
        node.extents, node.cut_short = packet.extents, packet.cut_short
        for field in layer.declared_fields():
            value = getattr(packet, field.name)
            if isinstance(field, Elements) and value is not None:
                first, last = (at + bit // 8 for bit in packet.extents[field.name])
                value, _ = self._members(field, node, data, first, last)
            setattr(node, field.name, value)
        return at + max((last for _, last in packet.extents.values()), default=(stop - at) * 8) // 8


def _node_class(layer: type[Element], deferred: list[Any], registry: Registry) -> type[Node]:
    attributes: dict[str, Any] = {}
    for ancestor in reversed(layer.__mro__):
        if issubclass(ancestor, Element):
            # A dialect of a layer may lack some of its fields, and rules still read them.
            attributes.update({f.name: 0 if isinstance(f, Flag) else None for f in ancestor.declared_fields()})
            attributes.update({k: v for k, v in vars(ancestor).items() if isinstance(v, property)})
    fields = layer.declared_fields()
    for field in fields:
        attributes.pop(field.name)
    attributes.update({field.name: OnDemand(field.name) for field in deferred})
    attributes.update(
        {name: () for name in ("tlvs", "subobjects") if name in attributes},
        __slots__=(),
        layer=layer,
        registry=registry,
        name=None if layer is Debris or layer is getattr(layer, "unknown", None) else layer.title,
        list_names=tuple(field.name for field in fields if isinstance(field, Elements)),
    )
    return type(layer.__name__, (Node,), attributes)
