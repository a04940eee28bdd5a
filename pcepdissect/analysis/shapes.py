"""Does the work for a message once for all messages of its shape. docs/architecture.md explains the idea."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

from pcepdissect.analysis.judge import Check, Verdict, checks
from pcepdissect.analysis.probe import Hidden, Touched, Watched
from pcepdissect.analysis.standard import Standard
from pcepdissect.decode.node import Node
from pcepdissect.decode.values import Value, refill_function, shape_mask, values_of
from pcepdissect.layers.fields import Chunk
from pcepdissect.layers.lists import Elements
from pcepdissect.model.message import Message
from pcepdissect.model.terms import Terms

_LONGEST_MESSAGE = 2048
_BYTES_OF_SHAPES = 250_000  # a shape takes some 150 times its message's size
_MASKS_PER_HEADER = 48
_PLANS_PER_SHAPE = 256

# Learning a shape costs as much as judging several messages. A short input never pays for it, and one whose shapes
# do not repeat runs out of credit.
_WARM_UP = 64
_FIRST_CREDIT, _CREDIT_PER_MISS = 1500.0, 0.1

_TERMS_NAME = "terms"
_TERMS, _CIRCUMSTANCE = Hidden(_TERMS_NAME), Hidden(None)


class Plan:
    """What is known of a shape under some terms, and what must be run for each message."""

    __slots__ = ("exercised", "guarded", "known", "open")

    def __init__(self, base: Plan | None = None) -> None:
        self.known: list[Verdict] = list(base.known) if base else []
        self.exercised: set[str] = set(base.exercised) if base else set()
        self.open: list[tuple[Callable[[Any], Iterable[Any]], Any, Check]] = list(base.open) if base else []
        self.guarded: list[tuple[Any, Any, Check]] = list(base.guarded) if base else []  # even their `when` is open

    def learn(self, check: Check, defer: list[Check] | None = None) -> None:
        """Run a check on hidden values. If it turns out to need the terms, add it to `defer`."""
        rule, subject, applies = check.rule, check.subject, False
        try:
            if rule.when is not None and not rule.when(subject):
                return
            applies = True
            self.known += [Verdict(*check, fault) for fault in rule.body(subject) or ()]
        except (Touched, Exception) as stop:
            if defer is not None and isinstance(stop, Touched) and stop.what is _TERMS_NAME:
                defer.append(check)
                return
            if not applies:
                self.guarded.append((rule.when, subject, check))
                return
            self.open.append((rule.body, subject, check))
        self.exercised.add(rule.id)


class Shape:
    """One decoded message, which stands for each message of its shape in turn."""

    refill: Callable[[bytes], bool]  # false if a number left the range for which the plans hold

    def __init__(self, message: Message, standard: Standard) -> None:
        data = message.data
        self.message, self._checks = message, checks(standard, message)
        self._values = _free_values(message)
        self.mask = shape_mask(self._values, len(data))
        numbers = {n: getattr(value.node, value.field.name) for n, value in enumerate(self._values)}
        self._watched = {n: x for n, x in numbers.items() if isinstance(x, int | float) and math.isfinite(x)}
        self._learn()

    def prepare(self, data: bytes, terms: Terms) -> Plan:
        """The way to a plan when none is at hand, or when it does not hold for these values."""
        while True:
            plan = self.plans.get(id(terms)) or self._plan_for(terms)
            if self.refill(data):
                return plan
            strays = {
                value.field
                for n, value in enumerate(self._values)
                if n in self._bounds
                and not self._bounds[n][0] <= getattr(value.node, value.field.name) <= self._bounds[n][1]
            }
            self._watched = {n: x for n, x in self._watched.items() if self._values[n].field not in strays}
            self._learn()

    def _learn(self) -> None:
        self.plans: dict[int, Plan] = {}  # by the identity of the terms, which `_terms` keeps alive
        self._terms: list[Terms] = []
        self._bounds = {n: [-math.inf, math.inf] for n in self._watched}
        self._base, self._on_terms = Plan(), list[Check]()
        self._hide(_TERMS)
        for check in self._checks:
            self._base.learn(check, self._on_terms)

    def _plan_for(self, terms: Terms) -> Plan:
        if len(self.plans) >= _PLANS_PER_SHAPE:
            self.plans.clear()
            self._terms.clear()
        before = self.plans and repr(self._bounds)
        self._hide(terms)
        plan = self.plans[id(terms)] = Plan(self._base)
        self._terms.append(terms)
        for check in self._on_terms:
            plan.learn(check)
        plan.known.sort(key=lambda verdict: verdict.order)
        if before != repr(self._bounds):
            self.refill = refill_function(self._values, self._bounds)
        return plan

    def _hide(self, terms: Any) -> None:
        message: Any = self.message
        message.data = message.flow = message.frame = message.time = _CIRCUMSTANCE
        message.terms = terms
        for n, value in enumerate(self._values):
            stand_in = Watched(self._watched[n], self._bounds[n]) if n in self._watched else _CIRCUMSTANCE
            setattr(value.node, value.field.name, stand_in)


def _free_values(message: Message) -> list[Value]:
    """The values on which neither the layout nor the grammar depends, such as a vendor's number does."""
    free = {(value.node, value.field.name): value for value in values_of(message.root)}
    actual = {key: getattr(*key) for key in free}
    for key in free:
        setattr(*key, Hidden(key))
    while True:
        try:
            for node in message.root.walk():
                _ask_layout(node)
            message.grammar.read(message.type, message.trusted)
            break
        except Touched as touched:
            setattr(touched.what[0], touched.what[1], actual[touched.what])
            del free[touched.what]
    for key in free:
        setattr(*key, actual[key])
    return list(free.values())


def _ask_layout(node: Node) -> None:
    """Repeat each decision that the decoder left to the layer."""
    layer = node.layer
    if layer.framing is not None and node.parent is not None:
        framing, data = layer.framing, node.message.data
        value_size = framing.span(data, node.start) - framing.size
        node.registry.find(layer.root, framing.code(data, node.start), node.parent, value_size)
    for gate, fields in layer.groups():
        if gate is None or gate.cond(node):
            for field in fields:
                if isinstance(field, Chunk | Elements) and callable(field.size):
                    field.size(node)
                if isinstance(field, Elements) and field.count:
                    field.count(node)


class Shapes:
    """The shapes met so far, by common header, then by mask, then by the bits under the mask."""

    def __init__(self, standard: Standard) -> None:
        self._standard = standard
        self._known: dict[bytes, list[tuple[int, dict[int, Shape]]]] = {}
        self._bytes = self._misses = 0
        self._credit = _FIRST_CREDIT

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

    def _learn(self, data: bytes) -> Shape | None:
        message = Message(data, self._standard.decoder, self._standard.grammar)
        if message.root.damaged or any(node.cut_short for node in message.root.walk()):
            return None
        try:
            shape = Shape(message, self._standard)
        except Exception:  # a plugin's layer did something to a hidden value that could not be followed
            return None
        self._bytes += len(data)
        if self._bytes > _BYTES_OF_SHAPES:
            self._known, self._bytes = {}, len(data)
        masks = self._known.setdefault(data[:4], [])
        shapes = next((shapes for mask, shapes in masks if mask == shape.mask), None)
        if shapes is None:
            masks.append((shape.mask, shapes := {}))
            del masks[:-_MASKS_PER_HEADER]
        shapes[int.from_bytes(data, "big") & shape.mask] = shape
        return shape
