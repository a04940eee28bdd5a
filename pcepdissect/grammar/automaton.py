"""The automaton of one message."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from pcepdissect.grammar.compiler import Compiler
from pcepdissect.grammar.rulebook import Rulebook
from pcepdissect.grammar.syntax import Production
from pcepdissect.grammar.terms import DEAD, OTHER, Symbol, Term, Terms

UNNAMED = -1  # stands for every value that no condition names
MOST_VARIANTS, _STATES_SEARCHED = 64, 2000


class Automaton:
    def __init__(self, rulebook: Rulebook, message: str) -> None:
        self.rulebook, self.message, self.root = rulebook, message, rulebook.messages[message]
        terms = Terms()
        self._compiler = Compiler(rulebook, terms)
        self.start, self.step = self._compiler.compile(self.root), terms.step
        self.labels = self.start.labels

        # For each object and each field that a condition names, the values that conditions name.
        self.tested: dict[str, dict[str, set[int]]] = {}
        for term in _walk(self.start):
            if term.kind == "object":
                for field, _, values in term.data[1]:
                    self.tested.setdefault(term.data[0], {}).setdefault(field, set()).update(values)
        self._symbols: dict[tuple[Any, ...], Symbol] = {}
        self._variants: dict[str, list[Symbol]] = {}

    def symbol_of(self, subject: Any) -> Symbol | None:
        """None for an object that no grammar knows."""
        name = subject.name
        fields = self.tested.get(name)
        if fields is None:
            if symbol := self._symbols.get((name,)):
                return symbol
            return self._symbol(name) if name is not None and self.rulebook.is_object(name) else None
        values = []
        for field, named in fields.items():
            value = getattr(subject, field, None)
            values.append(value if value is None or value in named else UNNAMED)
        return self._symbols.get((name, *values)) or self._symbol(name, *values)

    def _symbol(self, name: str, *values: int | None) -> Symbol:
        fields = dict(zip(self.tested.get(name, ()), values, strict=True))
        return self._symbols.setdefault((name, *values), Symbol(name, name if name in self.labels else OTHER, fields))

    def variants(self, name: str) -> list[Symbol]:
        """One symbol for each way in which an object can meet the conditions on it."""
        if name not in self._variants:
            choices = [[UNNAMED, *sorted(named)] for named in self.tested.get(name, {}).values()]
            ways = itertools.islice(itertools.product(*choices), MOST_VARIANTS)
            self._variants[name] = [self._symbol(name, *values) for values in ways]
        return self._variants[name]

    def accepts(self, symbols: Iterable[Symbol]) -> bool:
        state, step = self.start, self.step
        for symbol in symbols:
            state = step(state, symbol)
        return state.complete

    @property
    def satisfiable(self) -> bool:
        """False if merged orders contradict each other outright."""
        symbols = [symbol for name in self.labels for symbol in self.variants(name)]
        seen, pending = {self.start, DEAD}, [self.start]
        while pending and len(seen) < _STATES_SEARCHED:
            state = pending.pop(0)
            if state.complete:
                return True
            after = {self.step(state, symbol) for symbol in symbols} - seen
            seen |= after
            pending += after
        return bool(pending)

    def labels_of(self, production: Production) -> frozenset[str]:
        return self._compiler.compile(production).labels

    @cached_property
    def required(self) -> list[str]:
        """The objects without which some other cannot stand. Adding any other never mends a message."""
        found: set[str] = set()
        seen: set[Term] = set()
        pending = [self.start]
        for term in _walk(self.start):
            if term.kind == "merge" or (term.kind == "then" and not _is_repetition(term)):
                pending += term.items
        while pending:
            term = pending.pop()
            if not term.complete and term not in seen:
                seen.add(term)
                pending += term.items
                if term.kind == "object":
                    found |= term.labels
        return sorted(found)


def _is_repetition(term: Term) -> bool:
    head, tail = term.items
    return tail.kind == "star" and tail.items[0] is head


def _walk(root: Term) -> list[Term]:
    found, seen = [root], {root}
    for term in found:
        for item in term.items:
            if item not in seen:
                seen.add(item)
                found.append(item)
    return found
