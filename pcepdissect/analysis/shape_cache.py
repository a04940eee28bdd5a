"""Finds the shape of a message among those met so far, and decides when a new one is worth learning."""

from __future__ import annotations

from typing import Any

from pcepdissect.analysis.shape import Habits, Shape
from pcepdissect.analysis.standard import Standard
from pcepdissect.decode.decoder import Decoder
from pcepdissect.decode.node import Node
from pcepdissect.decode.values import Value, shape_mask
from pcepdissect.grammar import Grammar
from pcepdissect.model.message import Message

_LONGEST_MESSAGE = 2048
_BYTES_OF_SHAPES = 800_000  # a shape takes some 150 times its message's size
_MASKS_PER_HEADER = 48

# Learning a shape costs as much as judging two messages. A short input never pays for it, and one whose shapes do not
# repeat runs out of credit.
_WARM_UP = 64
_FIRST_CREDIT, _CREDIT_PER_MISS = 5000.0, 0.25


class _Needed(BaseException):
    """The layout or the grammar depends on a value, as on a vendor's number. Layers cannot catch this."""


class _Template(Message):
    """A message that is being decoded without its values."""

    def __init__(self, data: bytes, decoder: Decoder, grammar: Grammar) -> None:
        self.decisive: list[tuple[int, int]] = []
        super().__init__(data, decoder, grammar)

    def lasting(self) -> Message:
        return _Copy(self)

    def fetch(self, node: Node, name: str) -> Any:
        field = next(field for field in node.layer.body if field.name == name)
        raise _Needed(getattr(field, "fld", field))


class _Copy(Message):
    """What a template stood for at one moment. It is decoded only if its objects are asked for."""

    def __init__(self, message: Message) -> None:
        for name in ("data", "decoder", "grammar", "type", "flow", "frame", "time", "terms", "findings"):
            setattr(self, name, getattr(message, name))

    def __getattr__(self, name: str) -> Any:
        if "root" not in vars(self) and not name.startswith("__"):
            findings = self.findings
            Message.__init__(self, self.data, self.decoder, self.grammar)
            self.findings = findings
        return object.__getattribute__(self, name)


class ShapeCache:
    """Shapes are kept by common header, then by mask, then by the bits under the mask."""

    def __init__(self, standard: Standard) -> None:
        self._standard, self._habits = standard, Habits()
        self._known: dict[bytes, list[tuple[int, dict[int, Shape]]]] = {}
        self._bytes = self._misses = 0
        self._credit = _FIRST_CREDIT
        self._values: list[Value] = []
        self._pinned: set[Any] = set()
        self._decoder = Decoder(standard.registry, self._defer)

    def find(self, data: bytes) -> Shape | None:
        if masks := self._known.get(data[:4]):
            bits = int.from_bytes(data, "big")
            for mask, shapes in masks:
                if shape := shapes.get(bits & mask):
                    return shape
        self._misses += 1
        self._credit = min(_FIRST_CREDIT, self._credit + _CREDIT_PER_MISS)
        if self._misses <= _WARM_UP or self._credit < 1 or len(data) > _LONGEST_MESSAGE:
            return None
        self._credit -= 1
        return self._learn(data)

    def _defer(self, bit: int, bits: int, node: Node, field: Any) -> None:
        self._values.append(Value(bit, bits, node, field))

    def _template(self, data: bytes) -> _Template:
        while True:
            self._values = []
            try:
                message = _Template(data, self._decoder, self._standard.grammar)
            except _Needed as needed:
                self._pinned.add(needed.args[0])
                self._decoder = Decoder(self._standard.registry, self._defer, self._pinned)
            else:
                message.decoder = self._standard.decoder
                return message

    def _learn(self, data: bytes) -> Shape | None:
        message = self._template(data)
        if message.root.damaged or any(value.node.cut_short for value in self._values):
            return None
        shape = Shape(message, self._values, self._standard, self._habits)
        self._bytes += len(data)
        while self._bytes > _BYTES_OF_SHAPES:
            oldest = next(iter(self._known))
            self._bytes -= _size(oldest, self._known.pop(oldest))
        free = [v for v in self._values if not any(start <= v.bit // 8 < end for start, end in message.decisive)]
        mask = shape_mask(free, len(data))
        masks = self._known.setdefault(data[:4], [])
        shapes = next((shapes for known, shapes in masks if known == mask), None)
        if shapes is None:
            masks.append((mask, shapes := {}))
            if len(masks) > _MASKS_PER_HEADER:
                self._bytes -= _size(data, [masks.pop(0)])
        shapes[int.from_bytes(data, "big") & mask] = shape
        return shape


def _size(header: bytes, masks: list[tuple[int, dict[int, Shape]]]) -> int:
    return int.from_bytes(header[2:4], "big") * sum(len(shapes) for _, shapes in masks)
