"""Finds the smallest change that makes a message fit its grammar, in time linear in its length."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pcepdissect.grammar.automaton import UNNAMED, Automaton
from pcepdissect.grammar.terms import DEAD, Symbol, Term

# The costs rank explanations as a person would.
_FINISH_MOVE = 1
_ADD_FLAGGED = 2  # an imagined RP is a plain one, unless only a flag would make the rest fit
_DROP_NEXT_OF_RUN = 5  # three METRICs in the wrong place are one fault
_ADD_AWAITED = 90  # an object that a PCErr can report missing is likelier missing than its neighbour is stray
_DROP = 100
_SWITCH_FLAG = 105
_ADD = 110  # a second END-POINTS is likelier a repeat than a request without RP
_DROP_LEADER = 130
_CLEAR_LSP_P2MP = 185  # RFC 8623 takes the flag at its word, and reports two objects missing
_DROP_REPORT = 200  # so two faulty reports are not run together
_CHANGE_FIELD = 205
_ADD_EXCUSE = 290  # attributes in disorder do not prove that a new request or path began among them

_AWAITED = ("END-POINTS", "ERO", "CCI", "LSP", "S2LS", "MONITORING", "PCC-ID-REQ", "NOTIFICATION", "PCEP-ERROR")
_LEADERS = frozenset({"RP", "SRP", "LSP", "MONITORING", "CCI", "PCE-ID", "SVEC"})
_LANDMARKS = frozenset({"END-POINTS", "PATH-KEY", "NO-PATH", "LSP", "ERO", "CCI", "PCEP-ERROR", "NOTIFICATION"})
_EXCUSES = frozenset({"RRO", "SRRO", "SERO", "WA"})
FLAGS = frozenset({"path_key", "p2mp", "remove"})

_REACH = 8  # how far a mandatory object is looked for
_HINDSIGHT = 48  # how far back a failure is traced
EFFORT, _NARROWEST, _WIDEST = 12_000, 5, 300  # readings followed in all, and past any one object


@dataclass(eq=False, slots=True)
class Item:
    """One object of the repaired message, or one that was dropped from it."""

    symbol: Symbol
    position: int  # among the symbols; for one that was added, that of the symbol which it precedes
    edit: str = ""  # added, dropped, changed (a field) or moved
    field: str = ""
    variant: Symbol | None = None  # the symbol with that field changed

    @property
    def fitted(self) -> Symbol:
        return self.variant or self.symbol

    @property
    def name(self) -> str:
        return self.symbol.name


class _Node(NamedTuple):
    cost: int
    serial: int
    position: int
    state: Term
    half_move: Item | None  # an addition or a drop that its opposite would turn into a move
    before: _Node | None
    item: Item | None


def repair(
    automaton: Automaton, symbols: Sequence[Symbol], start: Term | None = None, effort: int = EFFORT
) -> list[Item]:
    """A best-first search, which follows only the cheapest few readings past each object.

    With `start`, the symbols are a later piece of a message. They open a part, and leave the one before it alone.
    """
    size = len(symbols)
    width = max(_NARROWEST, min(_WIDEST, effort // (size + 1)))
    allowance = [width] * size + [EFFORT]
    moves, serials = _Moves(automaton, symbols), itertools.count(1)
    scale = 4 * (size + 2) ** 2  # leaves room for a tie-break: the later object takes the blame
    queue = [_Node(0, 0, 0, start or automaton.start, None, None, None)]
    seen: set[tuple[int, Term, object]] = set()
    best = queue[0]
    while queue:
        node = heapq.heappop(queue)
        position, half = node.position, node.half_move
        key = position, node.state, half and (half.symbol, half.edit)
        if not allowance[position] or position < best.position - _HINDSIGHT or key in seen:
            continue
        if position == size and node.state.complete:
            return _items(node)
        seen.add(key)
        allowance[position] -= 1
        best = node if position > best.position else best
        for cost, state, item, half_move in moves.of(node):
            after = position + (item.edit != "added")
            if start is not None and position == 0 < size and _reaches_back(item):
                continue
            if allowance[after]:
                total = node.cost + (cost and cost * scale + size - position)
                heapq.heappush(queue, _Node(total, next(serials), after, state, half_move, node, item))
    # Only merged orders that contradict each other can leave no way to finish.
    lacking = min(best.state.first or automaton.labels)
    return [*_items(best), Item(automaton.variants(lacking)[0], size, "added")]


def repair_hastily(automaton: Automaton, symbols: Sequence[Symbol], state: Term) -> list[Item]:
    """No search: keep what fits, drop the rest, and add what is then lacking."""
    items = []
    for position, symbol in enumerate(symbols):
        after = automaton.step(state, symbol)
        items.append(Item(symbol, position, "dropped" * (after is DEAD)))
        state = state if after is DEAD else after
    return items + [Item(item.symbol, len(symbols), "added") for item in repair(automaton, (), state)]


def _reaches_back(item: Item) -> bool:
    return item.edit == "dropped" or (item.edit == "added" and item.name != "SRP")


def _items(last: _Node) -> list[Item]:
    """The edits that lead to a node, with the halves of each move made one."""
    items: list[Item] = []
    undone: set[Item] = set()
    node = last
    while node.before is not None and node.item is not None:
        item, half = node.item, node.before.half_move
        if half is not None and _finishes(half, item.symbol, item.edit):
            added, dropped = (item, half) if item.edit == "added" else (half, item)
            added.edit, added.position = "moved", dropped.position
            undone.add(dropped)
        items.append(item)
        node = node.before
    return [item for item in reversed(items) if item not in undone]


def _finishes(half: Item, symbol: Symbol, edit: str) -> bool:
    return half.symbol is symbol and {half.edit, edit} == {"added", "dropped"}


class _Moves:
    """The ways on from a node: each a cost, a state, an item and the move that is then half made."""

    def __init__(self, automaton: Automaton, symbols: Sequence[Symbol]) -> None:
        self._automaton, self._symbols = automaton, symbols
        self._additions: dict[Term, list[tuple[Symbol, Term]]] = {}
        # For the request or report that each position continues, where each of its names first stands.
        self._company: list[dict[str, int]] = [{}]
        company = self._company[0]
        for position, symbol in enumerate(symbols):
            name = symbol.name
            if name in ("RP", "SRP") or (name == "LSP" and "RP" not in company and company.keys() != {"SRP"}):
                company = {}
            company.setdefault(name, position)
            self._company.append(company)

    def of(self, node: _Node) -> Iterator[tuple[int, Term, Item, Item | None]]:
        automaton, position, state, half = self._automaton, node.position, node.state, node.half_move
        pending = half if half is not None and position - half.position < _REACH else None
        ahead = self._symbols[position : position + _REACH]
        for symbol, after in self._additions_to(state):
            item = Item(symbol, position, "added")
            if half is not None and _finishes(half, symbol, "added"):
                yield _FINISH_MOVE, after, item, None
            else:
                cost = self._cost_of_adding(symbol.name, node) + _ADD_FLAGGED * (symbol.values.get("p2mp") == 1)
                yield cost, after, item, item if symbol in ahead else pending
        if not ahead:
            return
        symbol = ahead[0]
        if (after := automaton.step(state, symbol)) is not DEAD:
            yield 0, after, Item(symbol, position), pending
        item = Item(symbol, position, "dropped")
        if half is not None and _finishes(half, symbol, "dropped"):
            yield _FINISH_MOVE, state, item, None
        else:
            yield (
                self._cost_of_dropping(symbol, position, node.item),
                state,
                item,
                item if symbol.name in automaton.required else pending,
            )
        for variant in automaton.variants(symbol.name) if symbol.values else ():
            fields = [field for field, value in symbol.values.items() if value != variant.values[field]]
            if len(fields) == 1 and (after := automaton.step(state, variant)) is not DEAD:
                item = Item(symbol, position, "changed", fields[0], variant)
                yield _cost_of_changing(symbol, fields[0]), after, item, pending

    def _additions_to(self, state: Term) -> list[tuple[Symbol, Term]]:
        if state not in self._additions:
            automaton = self._automaton
            symbols = [s for name in automaton.required if name in state.first for s in automaton.variants(name)]
            steps = [(symbol, automaton.step(state, symbol)) for symbol in symbols]
            self._additions[state] = [(symbol, after) for symbol, after in steps if after is not DEAD]
        return self._additions[state]

    def _cost_of_adding(self, name: str, node: _Node) -> int:
        position = node.position
        if name in ("PCEP-ERROR", "NOTIFICATION") and name in self._company[0]:
            return _ADD  # it is there, only before the RP that it is about
        if name in _AWAITED and name not in self._company[position]:
            return _ADD_AWAITED + (name == "CCI")  # a report is likelier to lack its ERO
        if name in ("RP", "SRP", "LSP", "ERO") and self._company[position].get(name, position) < position:
            following = self._symbols[position].name if position < len(self._symbols) else None
            return _ADD if following in _LANDMARKS else _ADD_EXCUSE
        if name == "SVEC" and name in self._company[position]:
            return _ADD_EXCUSE
        return _ADD_EXCUSE if name in _EXCUSES and node.state.complete else _ADD

    def _cost_of_dropping(self, symbol: Symbol, position: int, last: Item | None) -> int:
        if symbol.name == "END-POINTS" and self._company[position].get(symbol.name, position) < position:
            # Apart from its twin, it looks like the start of another request.
            return _DROP if self._symbols[position - 1].name == symbol.name else _DROP_LEADER
        if symbol.name == "END-POINTS" and self._company[position].keys().isdisjoint(("RP", "SRP", "LSP")):
            return _DROP_LEADER  # before any RP, it is likelier a first request that lacks one
        if symbol.name == "LSP" and "RP" in self._company[position]:
            return _DROP
        if symbol.name == "LSP" and position and self._symbols[position - 1].name != "LSP":
            return _DROP_REPORT
        if symbol.name in _LEADERS or (symbol.name == "ERO" and self._automaton.message == "PCRep"):
            return _DROP_LEADER
        return _DROP_NEXT_OF_RUN if last and last.edit == "dropped" and last.symbol is symbol else _DROP


def _cost_of_changing(symbol: Symbol, field: str) -> int:
    if symbol.name == "LSP" and field == "p2mp" and symbol.values[field] != UNNAMED:
        return _CLEAR_LSP_P2MP
    return _SWITCH_FLAG if field in FLAGS else _CHANGE_FIELD
