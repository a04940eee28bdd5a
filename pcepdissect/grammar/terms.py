"""Regular expressions over objects. Each is also a state of an automaton: what may still follow.

The next state is the expression's derivative (Brzozowski), worked out when first needed. Equal expressions are one
Python object, which keeps the states finite.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from pcepdissect.grammar.syntax import Condition

OTHER = "other object"  # the label of every object that a message's grammar does not name


class Symbol:
    """An object, reduced to what the grammar can tell apart."""

    __slots__ = ("label", "name", "values")

    def __init__(self, name: str, label: str, values: dict[str, int | None]) -> None:
        self.name, self.label, self.values = name, label, values

    def meets(self, conditions: Iterable[Condition]) -> bool:
        """A field that could not be read meets any condition."""
        return all(
            (value := self.values.get(field)) is None or (value in values) == equal
            for field, equal, values in conditions
        )


class Term:
    """`kind` is dead, empty, object, hole (a production that is still being compiled), then, either, star or merge."""

    __slots__ = ("complete", "data", "depth", "first", "holes", "items", "kind", "labels", "next")

    def __init__(self, kind: str, items: tuple[Term, ...], data: Any) -> None:
        self.kind, self.items, self.data = kind, items, data
        self.next: dict[Symbol, Term] = {}
        self.depth: int = 1 + max([item.depth for item in items], default=0)
        self.holes: bool = kind == "hole" or any(item.holes for item in items)
        self.labels: frozenset[str] = frozenset([data[0]]) if kind == "object" else _union(i.labels for i in items)
        ends = [item.complete for item in items]
        self.complete: bool = kind in ("empty", "star") or (any(ends) if kind == "either" else bool(ends) and all(ends))
        # Every label that can come next, and for a merge some that cannot.
        self.first: frozenset[str] = self.labels
        if items:
            self.first = items[0].first if kind == "then" and not ends[0] else _union(item.first for item in items)


def _union(sets: Iterable[frozenset[str]]) -> frozenset[str]:
    whole: frozenset[str] = frozenset()
    for one in sets:
        if not one <= whole:
            whole = whole | one if whole else one
    return whole


DEAD, EMPTY = Term("dead", (), None), Term("empty", (), None)


class Terms:
    """Makes terms, and steps from one to the next."""

    def __init__(self) -> None:
        self._made: dict[Hashable, Term] = {}

    def _make(self, kind: str, items: tuple[Term, ...] = (), data: Hashable = None) -> Term:
        key = kind, frozenset(items) if kind == "either" else items, data
        term = self._made.get(key)
        if term is None:
            term = self._made[key] = Term(kind, items, data)
        return term

    def object(self, label: str, conditions: tuple[Condition, ...]) -> Term:
        return self._make("object", data=(label, conditions))

    def hole(self, owner: Hashable) -> Term:
        return self._make("hole", data=owner)

    def then(self, head: Term, tail: Term) -> Term:
        if head is DEAD or tail is DEAD:
            return DEAD
        return tail if head is EMPTY else head if tail is EMPTY else self._make("then", (head, tail))

    def either(self, options: Iterable[Term]) -> Term:
        flat = {one: None for option in options for one in (option.items if option.kind == "either" else (option,))}
        flat.pop(DEAD, None)
        return self._make("either", tuple(flat)) if len(flat) > 1 else next(iter(flat), DEAD)

    def optional(self, term: Term) -> Term:
        return term if term.complete else self.either((term, EMPTY))

    def star(self, term: Term) -> Term:
        return EMPTY if term in (DEAD, EMPTY) else term if term.kind == "star" else self._make("star", (term,))

    def merge(self, orders: Sequence[Term], scopes: tuple[frozenset[str], ...] | None = None) -> Term:
        """Each order must hold among the objects in its scope, which are those that it named at the outset."""
        if DEAD in orders:
            return DEAD
        return self._make("merge", tuple(orders), scopes or tuple(order.labels for order in orders))

    def step(self, term: Term, symbol: Symbol) -> Term:
        if symbol.label not in term.first:
            return DEAD
        after = term.next.get(symbol)
        if after is None:
            after = term.next[symbol] = self._derive(term, symbol)
        return after

    def _derive(self, term: Term, symbol: Symbol) -> Term:
        kind, items = term.kind, term.items
        if kind == "object":
            return EMPTY if symbol.meets(term.data[1]) else DEAD
        if kind == "then":
            head, tail = items
            within = self.then(self.step(head, symbol), tail)
            return self.either((within, self.step(tail, symbol))) if head.complete else within
        if kind == "either":
            return self.either([self.step(item, symbol) for item in items])
        if kind == "star":
            return self.then(self.step(items[0], symbol), term)
        scoped = zip(items, term.data, strict=True)
        return self.merge([self.step(i, symbol) if symbol.label in scope else i for i, scope in scoped], term.data)
