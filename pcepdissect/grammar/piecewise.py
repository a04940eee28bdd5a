"""Repairs a long message one request or report at a time, so that each gets as wide a search as a short message."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

from pcepdissect.grammar.automaton import Automaton
from pcepdissect.grammar.repair import EFFORT, Item, repair, repair_hastily
from pcepdissect.grammar.terms import Symbol, Term

_SHORT = 40
_WIDE_OBJECTS = 150  # how many objects of one message get the wide search
_SEARCHED_OBJECTS = 1000  # past so many in faulty requests that all differ, the message is noise
_CLOSERS = frozenset({"END-POINTS", "PATH-KEY", "ERO", "NO-PATH", "CCI"})


def repair_piecewise(automaton: Automaton, symbols: Sequence[Symbol]) -> list[Item]:
    if len(symbols) <= _SHORT:
        return repair(automaton, symbols)
    items: list[Item] = []
    known: dict[tuple[Term, tuple[Symbol, ...]], list[Item]] = {}
    state, searched = automaton.start, 0
    for start, stop in _pieces(symbols, ("RP",) if "RP" in automaton.labels else ("SRP", "LSP")):
        piece = tuple(symbols[start:stop])
        if (state, piece) not in known:
            if reduce(automaton.step, piece, state).complete:
                known[state, piece] = [Item(symbol, position) for position, symbol in enumerate(piece)]
            elif searched + len(piece) > _SEARCHED_OBJECTS:
                known[state, piece] = repair_hastily(automaton, piece, state)
            else:
                effort = EFFORT if searched < _WIDE_OBJECTS else 0
                known[state, piece] = repair(automaton, piece, state if start else None, effort)
                searched += len(piece)
        repaired = known[state, piece]
        items += [replace(item, position=item.position + start) for item in repaired]
        state = reduce(automaton.step, (item.fitted for item in repaired if item.edit != "dropped"), state)
    return items


def _pieces(symbols: Sequence[Symbol], leaders: tuple[str, ...]) -> Iterator[tuple[int, int]]:
    """A piece ends at a leader, once it has one of that name or what a request ends with."""
    start, names = 0, set[str]()
    for position, symbol in enumerate(symbols):
        if symbol.name in leaders and (symbol.name in names or names & _CLOSERS):
            yield start, position
            start, names = position, set()
        names.add(symbol.name)
    yield start, len(symbols)
