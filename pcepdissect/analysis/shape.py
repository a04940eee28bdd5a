"""Does the work for a message once for all messages of its shape. docs/architecture.md explains the idea."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from pcepdissect.analysis.judge import Check, Verdict, checks
from pcepdissect.analysis.probe import Hidden, Sized, Touched, Watched
from pcepdissect.analysis.standard import Standard
from pcepdissect.decode.node import Node
from pcepdissect.decode.values import Value, refill_function
from pcepdissect.model.terms import Terms

_PLANS_PER_SHAPE = 256
_HABIT = 3  # a field that was read in this many shapes is expected to be read in all

_TERMS_NAME = "terms"
_UNBOUNDED = [-math.inf, math.inf]


@lru_cache(maxsize=1024)
def _shared(ids: frozenset[str]) -> frozenset[str]:
    """Most shapes put the same rules to the test, and one copy of the set will do."""
    return ids


class Plan:
    """What is known of a shape under some terms, and what must be run for each message."""

    __slots__ = ("exercised", "guarded", "known", "open")

    def __init__(self, base: Plan | None = None) -> None:
        self.known: list[Verdict] = list(base.known) if base else []
        self.exercised: frozenset[str] = base.exercised if base else frozenset()
        self.open: list[tuple[Callable[[Any], Iterable[Any]], Any, Check]] = list(base.open) if base else []
        self.guarded: list[Check] = list(base.guarded) if base else []  # even their `when` is open

    def learn(self, checks: Iterable[Check], on_terms: list[Check] | None = None) -> None:
        """Run checks on hidden values. Those that turn out to need the terms go to `on_terms`."""
        exercised = set(self.exercised)
        for check in checks:
            _, rule, subject = check
            applies = False
            try:
                if rule.when is not None and not rule.when(subject):
                    continue
                applies = True
                if faults := list(rule.body(subject) or ()):
                    self.known += [Verdict(*check, fault) for fault in faults]
            except (Touched, Exception) as stop:
                if on_terms is not None and isinstance(stop, Touched) and stop.what is _TERMS_NAME:
                    on_terms.append(check)
                    continue
                if not applies:
                    self.guarded.append(check)
                    continue
                self.open.append((rule.body, subject, check))
            exercised.add(rule.id)
        self.exercised = _shared(frozenset(exercised))
        self.known.sort(key=lambda verdict: verdict.order)


class Habits:
    """What all shapes have learnt of each field, so that a new one need not learn it again."""

    def __init__(self) -> None:
        self.readers: Counter[Any] = Counter()  # in how many shapes something has read it
        self.unsteady: set[Any] = set()  # it has crossed a constant that a rule compares it with


class Shape:
    """One message with its values left unread, which stands for each message of its shape in turn."""

    refill: Callable[[bytes], bool]  # false if a number left the range for which the plans hold

    def __init__(self, message: Any, values: list[Value], standard: Standard, habits: Habits) -> None:
        self.message, self._standard, self._habits, self._sample = message, standard, habits, message.data
        self._values = {(value.node, value.field.name): value for value in values}
        self._wanted: list[Value] = []  # those that are set for each message
        self._read: set[Any] = set()
        self._learn()

    def prepare(self, data: bytes, terms: Terms) -> Plan:
        """The way to a plan when none is at hand, or when it does not hold for these values."""
        while True:
            plan = self.plans.get(id(terms)) or self._plan_for(terms)
            if self.refill(data):
                return plan
            bounds = self._narrowed().items()
            self._habits.unsteady.update(v.field for v, (low, high) in bounds if not low <= v.read(data) <= high)
            self._learn()

    def _learn(self) -> None:
        self.plans: dict[int, Plan] = {}  # by the identity of the terms, which `_terms` keeps alive
        self._terms: list[Terms] = []
        self._bounds: dict[Value, list[float]] = {}
        self._base, self._on_terms = Plan(), list[Check]()
        self._hide(Hidden(_TERMS_NAME))
        self._base.learn(checks(self._standard, self.message), self._on_terms)

    def _plan_for(self, terms: Terms) -> Plan:
        if len(self.plans) >= _PLANS_PER_SHAPE:
            self.plans.clear()
            self._terms.clear()
        before = self._narrowed() if self.plans else None
        self._hide(terms)
        plan = self.plans[id(terms)] = Plan(self._base)
        self._terms.append(terms)
        plan.learn(self._on_terms)
        self.message.fetch = self._fetch
        if before != self._narrowed():
            self._make_refill()
        return plan

    def _hide(self, terms: Any) -> None:
        message = self.message
        message.data, message.flow, message.frame, message.time = (Hidden(None) for _ in range(4))
        message.terms, message.fetch = terms, self._stand_in
        for value in self._wanted:
            vars(value.node).pop(value.field.name, None)

    def _stand_in(self, node: Node, name: str) -> Hidden:
        value = self._values[node, name]
        sample = value.read(self._sample)
        if isinstance(sample, bytes | list):
            return Sized(sample)
        if isinstance(sample, str) or not math.isfinite(sample) or value.field in self._habits.unsteady:
            return Hidden(None)
        return Watched(sample, self._bounds.setdefault(value, _UNBOUNDED.copy()))

    def _fetch(self, node: Node, name: str) -> Any:
        value = self._values[node, name]
        if value not in self._wanted:
            self._habits.readers[value.field] += 1
            self._read.add(value.field)
            self._make_refill()
        return value.read(self.message.data)

    def _narrowed(self) -> dict[Value, list[float]]:
        return {value: bounds.copy() for value, bounds in self._bounds.items() if bounds != _UNBOUNDED}

    def _make_refill(self) -> None:
        self._read.update(field for field, shapes in self._habits.readers.items() if shapes >= _HABIT)
        self._wanted = [value for value in self._values.values() if value.field in self._read]
        self.refill = refill_function(self._wanted, self._narrowed())
