"""Turns productions into terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pcepdissect.grammar.reader import mistake
from pcepdissect.grammar.rulebook import Rulebook
from pcepdissect.grammar.syntax import Expression, Name, Production
from pcepdissect.grammar.terms import DEAD, EMPTY, Term, Terms

_DEEPEST = 80  # stepping recurses this far
_EXTENSIONS = {"+=": " ", "|=": "|", "&=": "&"}


class _NotRegular(Exception):
    pass


class Compiler:
    def __init__(self, rulebook: Rulebook, terms: Terms) -> None:
        self._rulebook, self._terms = rulebook, terms
        self._done: dict[Production, Term] = {}
        self._open: set[Production] = set()
        self._depth = 0
        self._steps = 0

    def compile(self, production: Production) -> Term:
        if production in self._done:
            return self._done[production]
        hole = self._terms.hole(production)
        if production in self._open:
            return hole
        self._open.add(production)
        term = self._without_recursion(self._expression(production.body, production), hole, production)
        for addition in self._rulebook.additions(production):
            term = self._combine(_EXTENSIONS[addition.operator], [term, self._expression(addition.body, addition)])
            term = self._without_recursion(term, hole, addition)
        self._open.remove(production)
        if term is DEAD:
            raise mistake(production.origin, production.line, f"<{production.name}> recurses without end")
        if not term.holes:
            self._done[production] = term
        return term

    def _expression(self, expression: Expression, owner: Production) -> Term:
        self._depth += 1
        self._steps += 1
        self._limit(owner, self._depth > _DEEPEST or self._steps > 50_000)
        if not isinstance(expression, Name):
            term = self._combine(expression.operator, [self._expression(item, owner) for item in expression.items])
        elif (meaning := self._rulebook.resolve(expression, owner)) is None:
            term = EMPTY
        elif isinstance(meaning, str):
            term = self._terms.object(meaning, expression.conditions)
        else:
            term = self.compile(meaning)
        self._depth -= 1
        self._limit(owner, term.depth > _DEEPEST)
        return term

    @staticmethod
    def _limit(owner: Production, exceeded: bool) -> None:
        if exceeded:
            raise mistake(owner.origin, owner.line, f"<{owner.name}> is nested too deeply to compile")

    def _combine(self, operator: str, items: Sequence[Term]) -> Term:
        terms = self._terms
        if operator == "[]":
            return terms.optional(items[0])
        if operator == "...":
            return terms.then(items[0], terms.star(items[0]))
        if operator == "|":
            return terms.either(items)
        if operator == "&":
            return terms.merge(items)
        if operator == "||":
            return _fold(lambda a, b: terms.either((terms.then(a, terms.optional(b)), b)), items)
        return _fold(terms.then, items)

    def _without_recursion(self, term: Term, hole: Term, owner: Production) -> Term:
        """Arden's rule: x ::= a x | b is any number of a, then b. Likewise on the left."""
        terms = self._terms
        if not term.holes:
            return term
        for right in (True, False):
            try:
                loop, rest = self._split(term, hole, right, {})
            except _NotRegular:
                continue
            if right and loop is not rest:
                return terms.then(terms.star(loop), rest)
            return terms.then(rest, terms.star(loop))
        raise mistake(owner.origin, owner.line, f"<{owner.name}> may use itself only at its start or only at its end")

    def _split(self, term: Term, hole: Term, right: bool, seen: dict[Term, tuple[Term, Term]]) -> tuple[Term, Term]:
        """The a and the b for which the term is `a hole | b`, or if not `right`, `hole a | b`."""
        terms = self._terms
        if term is hole:
            return EMPTY, DEAD
        if not term.holes:
            return DEAD, term
        if term not in seen:
            halves = [self._split(item, hole, right, seen) for item in term.items]
            if all(loop is DEAD for loop, _ in halves):
                seen[term] = DEAD, term
            elif term.kind == "either":
                seen[term] = terms.either(loop for loop, _ in halves), terms.either(rest for _, rest in halves)
            elif term.kind == "then" and halves[not right][0] is DEAD:
                fixed = term.items[not right]
                loop, rest = (terms.then(fixed, half) if right else terms.then(half, fixed) for half in halves[right])
                seen[term] = loop, rest
            else:
                raise _NotRegular
        return seen[term]


def _fold(join: Callable[[Term, Term], Term], items: Sequence[Term]) -> Term:
    """By halves, so that a long sequence stays shallow."""
    half = len(items) // 2
    return join(_fold(join, items[:half]), _fold(join, items[half:])) if half else items[0]
