"""One decoded message."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pcepdissect.capture.events import Flow
from pcepdissect.decode.decoder import Decoder
from pcepdissect.decode.node import Layers, Node
from pcepdissect.findings import Finding
from pcepdissect.layers.base import PCEP
from pcepdissect.layers.element import Debris, bound
from pcepdissect.layers.names import MESSAGE_TYPES
from pcepdissect.model.terms import UNKNOWN_TERMS, Terms
from pcepdissect.model.units import Unit, unit_of

if TYPE_CHECKING:
    from pcepdissect.grammar import Grammar


class Message:
    """A message, where it was seen, and what was found in it.

    The attributes that programs may rely on are frame, time, src, dst, type, raw, objects, packet and findings.
    """

    flow: Flow
    frame: int
    time: float | None
    terms: Terms = UNKNOWN_TERMS

    def __init__(self, data: bytes, decoder: Decoder, grammar: Grammar) -> None:
        self.data, self.decoder, self.grammar = data, decoder, grammar
        self.findings: list[Finding] = []
        self.root = decoder.decode(self)
        self.type: str = MESSAGE_TYPES.get(data[1], f"Type {data[1]}")
        self.objects: list[Node] = self.root.objects
        self.names = tuple(node.name or _nameless(node) for node in self.objects)
        self.classes = frozenset(self.names)

        # Past a length that cannot be right, nothing says where the next object starts.
        broken = next((n for n, node in enumerate(self.objects) if node.layer is Debris or node.length % 4), None)
        self.intact = broken is None
        self.trusted = self.objects if broken is None else self.objects[: broken + 1]
        if broken is not None:
            self.objects[broken].damaged = self.root.damaged = True

        self.reading = grammar.read(self.type, self.trusted)
        self.units = [unit_of(self, part) for part in self.reading.parts]
        if broken is not None and self.units:
            self.units[-1].damaged = True
        self._indexes = {node: index for index, node in enumerate(self.objects)}
        self._units = {self.objects[index]: unit for unit in self.units for index in unit.part.members}

    @property
    def src(self) -> str | None:
        return self.flow.src

    @property
    def dst(self) -> str | None:
        return self.flow.dst

    @property
    def raw(self) -> bytes:
        return self.data

    @property
    def packet(self) -> Any:
        """The same message as a Scapy packet."""
        return bound(PCEP, self.decoder.registry)(self.data)

    def lasting(self) -> Message:
        """This message in a form that stays valid after the analyzer has moved on."""
        return self

    def first(self, layers: Layers) -> Node | None:
        return next((node for node in self.trusted if node.is_a(layers)), None)

    def all(self, layers: Layers) -> list[Node]:
        return [node for node in self.trusted if node.is_a(layers)]

    def unit_of(self, node: Node) -> Unit | None:
        """The request, reply or report that a node is in."""
        return self._units.get(node.enclosing_object)

    def index_of(self, node: Node) -> int | None:
        """The position of the object that a node is, or is in."""
        return self._indexes.get(node.enclosing_object)

    def __repr__(self) -> str:
        return f"<{self.type} in frame {self.frame}: {' '.join(self.names)}>"


def _nameless(node: Node) -> str:
    return "?" if node.layer is Debris else f"class-{node.object_class}"
