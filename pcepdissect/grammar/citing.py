"""Picks the productions that a departure breaks."""

from __future__ import annotations

from pcepdissect.grammar.automaton import Automaton
from pcepdissect.grammar.syntax import Production

_LEADERS = {"svec": "SVEC", "request": "RP", "response": "RP", "report": "LSP", "update": "LSP", "initiation": "LSP"}


class Citations:
    def __init__(self, automaton: Automaton) -> None:
        self._automaton, rulebook = automaton, automaton.rulebook
        self._productions = rulebook.reach([automaton.root])
        self._named = {production: self._objects_named(production) for production in self._productions}
        self._known: dict[tuple[str | None, tuple[str, ...]], tuple[tuple[str, ...], str]] = {}

    def _objects_named(self, production: Production) -> set[str]:
        """Those that a reader sees in it: by name, or as a list such as <metric-list>."""
        named = set()
        for used in self._automaton.rulebook.uses(production):
            if isinstance(used, str):
                named.add(used)
            elif used.operator == "::=" and len(labels := self._automaton.labels_of(used)) == 1:
                named |= labels
        return named

    def of(self, kind: str | None, names: tuple[str, ...]) -> tuple[tuple[str, ...], str]:
        """The references, and the production to print, for a departure that concerns these objects in such a part."""
        if (kind, names) not in self._known:
            self._known[kind, names] = self._find(kind, names)
        return self._known[kind, names]

    def _find(self, kind: str | None, names: tuple[str, ...]) -> tuple[tuple[str, ...], str]:
        automaton, root = self._automaton, self._automaton.root
        scope = self._scope(kind)
        orders = [p for p in scope if len(automaton.labels_of(p)) > 1 or p.operator != "::=" or p is root]
        each = [found for name in names if (found := next((p for p in orders if name in self._named[p]), None))]
        both = next((p for p in orders if self._named[p].issuperset(names)), None)
        # Failing that, the one that names the rarer object, since an extension is placed among the base objects.
        shown = both or max(each, key=orders.index, default=scope[0])
        refs = [ref for production in (shown, *each, root) for ref in production.refs]
        if not shown.refs:
            refs.insert(0, f"{shown.origin}, line {shown.line}")
        return tuple(dict.fromkeys(refs)), shown.one_line

    def _scope(self, kind: str | None) -> list[Production]:
        """The productions for one kind of part, in the order in which they are used."""
        automaton, leader = self._automaton, _LEADERS.get(kind or "")
        others = {"SVEC": {"RP"}, "RP": {"SVEC"}}.get(leader or "", set())
        roots = [
            production
            for production in self._productions[1:]
            if leader in (labels := automaton.labels_of(production)) and not labels & others
        ]
        # A list says less than its member.
        while len(roots) > 1 and {*automaton.rulebook.uses(roots[0])} <= {*roots[:2]}:
            del roots[0]
        return automaton.rulebook.reach(roots) or self._productions
