"""Picks the productions that a departure breaks."""

from __future__ import annotations

from pcepdissect.grammar.automaton import Automaton
from pcepdissect.grammar.syntax import Production, names_in
from pcepdissect.grammar.terms import Symbol

_LEADERS = {"svec": "SVEC", "request": "RP", "response": "RP", "report": "LSP", "update": "LSP", "initiation": "LSP"}
_BASE_OBJECTS = ("RP", "END-POINTS", "LSPA", "BANDWIDTH", "METRIC", "ERO", "RRO", "IRO", "LOAD-BALANCING")

Citation = tuple[tuple[str, ...], str]


def _documents(production: Production) -> set[str]:
    return {ref.partition(" §")[0] for ref in production.refs}


class Citations:
    def __init__(self, automaton: Automaton) -> None:
        self._rulebook, self._root = automaton.rulebook, automaton.root
        self._productions = self._rulebook.reach([self._root])
        self._labels = {production: automaton.labels_of(production) for production in self._productions}
        self._named = {production: self._objects_named(production) for production in self._productions}
        self._known: dict[tuple[str | None, Symbol | None, tuple[str, ...]], Citation] = {}
        self._scopes: dict[tuple[str | None, Symbol | None], list[Production]] = {}

    def _objects_named(self, production: Production) -> set[str]:
        """Those that a reader sees in it: by name, or as a list such as <metric-list>."""
        named = set()
        for used in self._rulebook.uses(production):
            if isinstance(used, str):
                named.add(used)
            elif used.operator == "::=" and len(self._labels[used]) == 1:
                named |= self._labels[used]
        return named

    def of(self, kind: str | None, selector: Symbol | None, names: tuple[str, ...]) -> Citation:
        """The references, and the production to print, for a departure that concerns the objects `names`.

        `kind` is that of the part, and `selector` the object whose flags choose among its productions.
        """
        if (kind, selector, names) not in self._known:
            if (kind, selector) not in self._scopes:
                self._scopes[kind, selector] = self._scope(kind, selector)
            scope = self._scopes[kind, selector]
            if not all(any(name in self._named[p] for p in scope) for name in names):
                scope = self._productions
            self._known[kind, selector, names] = self._cite(scope, names)
        return self._known[kind, selector, names]

    def _cite(self, scope: list[Production], names: tuple[str, ...]) -> Citation:
        orders = [p for p in scope if len(self._labels[p]) > 1 or p.operator != "::=" or p is self._root]
        naming = [p for p in orders if self._named[p].issuperset(names)]
        extensions = [name for name in names if name not in _BASE_OBJECTS]
        if not extensions:  # later RFCs only restate where these stand
            naming.sort(key=lambda p: p.refs[:1] != self._root.refs[:1])
        shown = next(iter(naming), None)
        if shown is None:
            covering = [p for p in reversed(orders) if self._labels[p].issuperset(names)]
            shown = min(
                covering, key=lambda p: (names[0] not in self._named[p], len(self._labels[p])), default=self._root
            )
        each = []
        for name in extensions:
            places = [p for p in orders if name in self._named[p]]
            each += places[:1] * (name not in self._named[shown]) + [p for p in places if self._is_laid_over(p)]
            if name not in self._labels[self._root]:  # an overlay may have taken its place away
                each += [p for p in self._productions if self._is_laid_over(p) and not self._labels[p]]
        # A production such as <reply-associations> exists only to cite the RFC that put a list there.
        notes = [
            used
            for production in (shown, *each)
            for used in self._rulebook.uses(production)
            if not isinstance(used, str) and self._labels[used] in [{name} for name in names]
            if used not in self._rulebook.uses(used) and _documents(used) != _documents(production)
        ]
        refs = [ref for production in (shown, *each, *notes, self._root) for ref in production.refs]
        if not shown.refs:
            refs.insert(0, f"{shown.origin} line {shown.line}")
        return tuple(dict.fromkeys(refs)), shown.one_line

    def _is_laid_over(self, production: Production) -> bool:
        return production.origin != self._root.origin

    def _scope(self, kind: str | None, selector: Symbol | None) -> list[Production]:
        """The productions for one kind of part, in the order in which they are used."""
        leader = _LEADERS.get(kind or "")
        rival = "SVEC" if leader == "RP" else "RP"
        roots = (p for p in self._productions[1:] if leader in self._labels[p] and rival not in self._labels[p])
        root = next(roots, self._root)
        return self._rulebook.reach([root], within={p for p in self._productions if self._admits(p, selector)})

    def _admits(self, production: Production, selector: Symbol | None) -> bool:
        if selector is None:
            return True
        names = [n for n in names_in(production.body) if self._rulebook.resolve(n, production) == selector.name]
        return not names or any(selector.meets(name.conditions) for name in names)
