"""Reads a message: its parts, and for each edit that it needs, one departure."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from pcepdissect.grammar import wording
from pcepdissect.grammar.automaton import UNNAMED, Automaton
from pcepdissect.grammar.citing import Citations
from pcepdissect.grammar.consequences import RIVALS, consequence
from pcepdissect.grammar.parts import Run, gather, runs_of
from pcepdissect.grammar.piecewise import repair_piecewise
from pcepdissect.grammar.placing import Placing
from pcepdissect.grammar.reading import Departure, Reading
from pcepdissect.grammar.repair import Item, repair
from pcepdissect.grammar.terms import Symbol

_NEIGHBOURS, _BLOCK = 64, 8


class Diagnostician:
    """Reads the messages of one type.

    lenient: the RFCs' advice to receivers applies.
    is_list: the message is known to be a list of requests or reports, which may end after any of them.
    """

    def __init__(self, automaton: Automaton, lenient: bool, is_list: bool = False) -> None:
        self.automaton, self.lenient = automaton, lenient
        self._repair = repair_piecewise if is_list else repair

    @cached_property
    def citations(self) -> Citations:
        return Citations(self.automaton)

    def read(self, objects: Sequence[Symbol | None]) -> Reading:
        """None stands for an object of unknown class."""
        symbols = [symbol for symbol in objects if symbol is not None]
        if self.automaton.accepts(symbols):
            items = kept = [Item(symbol, position) for position, symbol in enumerate(symbols)]
        else:
            items = self._repair(self.automaton, symbols)
            kept = Placing(self.automaton, items).kept
        return _Case(self, objects, items, kept).reading()


class _Case:
    def __init__(
        self, by: Diagnostician, objects: Sequence[Symbol | None], items: list[Item], kept: list[Item]
    ) -> None:
        self._by, self._message, self._items, self._kept = by, by.automaton.message, items, kept
        self._indexes = [*(index for index, symbol in enumerate(objects) if symbol is not None), len(objects)]
        self._slots = {item: slot for slot, item in enumerate(kept)}
        self._runs = dict(zip(kept, runs_of(self._message, [item.name for item in kept]), strict=True))
        self._places: dict[Item, tuple[str, Item] | None] = {}
        self._previous: dict[Item, Item | None] = {}
        previous = None
        for item in items:
            self._previous[item] = previous
            if item.edit == "dropped":
                self._runs[item] = self._runs[previous or kept[0]] if kept else None
            elif item.edit != "moved":
                previous = item

        # An object of unknown class stays with the one before it.
        placed = {self._indexes[item.position]: self._runs[item] for item in items if item.edit != "added"}
        runs = [next(iter(placed.values()), None)]
        for index in range(len(objects)):
            runs.append(placed.get(index, runs[-1]))
        self._parts = gather(runs[1:])
        self._members: dict[Run | None, list[Item]] = {}
        for item in items:
            self._members.setdefault(self._top(item), []).append(item)
        self._selectors = {top: _selector(members) for top, members in self._members.items()}
        self._present = {
            top: {item.name: item for item in members if item.edit not in ("added", "dropped")}
            for top, members in self._members.items()
        }

    def _top(self, item: Item) -> Run | None:
        run = self._runs[item]
        return run and run.top

    def reading(self) -> Reading:
        explain = {"added": self._missing, "dropped": self._dropped, "moved": self._moved, "changed": self._changed}
        departures: dict[tuple[Run | None, str], Departure] = {}
        for item in self._items:
            if item.edit:
                departure = explain[item.edit](item)
                departures.setdefault((self._top(item), departure.text), departure)
        return Reading(tuple(self._parts.values()), tuple(departures.values()))

    def _depart(self, kind: str, text: str, item: Item, names: tuple[str, ...], subject: str = "") -> Departure:
        top = self._top(item)
        selector = None if kind == "flag" else self._selectors[top]
        refs, production = self._by.citations.of(_kind(top), selector.symbol if selector else None, names)
        follows = consequence(self._message, kind, subject or item.name)
        index, part = self._indexes[item.position], self._parts.get(top) if top else None
        refs, tolerated = tuple(dict.fromkeys(refs + follows.refs)), follows.tolerated and self._by.lenient
        return Departure(kind, text, index, part, refs, production, follows.pcerr, item.name, tolerated)

    def _missing(self, item: Item) -> Departure:
        top, previous = self._top(item), self._previous[item]
        selector = self._selectors[top]
        if item.name == "PATH-KEY" and selector and _is_set(selector, "path_key"):
            return self._flag(selector, "path_key", selector, [])
        opens = previous is None or (item.name in ("RP", "SRP", "LSP") and self._top(previous) is not top)
        after = None if opens or previous is None or previous.edit == "added" else previous.name
        text = wording.missing(item.name, _kind(top), after, self._present[top])
        return self._depart("missing", text, item, (item.name,))

    def _moved(self, item: Item) -> Departure:
        """Objects that must all move to one place are one fault."""
        place, slot = self._place_of(item), self._slots[item]
        if place is None:
            return self._depart("order", f"{item.name} is out of place", item, (item.name,))
        nearby = self._kept[max(slot - _BLOCK, 0) : slot + _BLOCK]
        block = (other.name for other in nearby if other.edit == "moved" and self._place_of(other) == place)
        side, anchor = place
        text = f"{wording.listed(list(dict.fromkeys(block)))} must come {side} {anchor.name}"
        return self._depart("order", text, item, (item.name, anchor.name))

    def _place_of(self, item: Item) -> tuple[str, Item] | None:
        """Before or after which object, among those that stay where they are, a moved one belongs."""
        if item not in self._places:
            slot, kept = self._slots[item], self._kept
            later = (o for o in kept[slot + 1 : slot + _NEIGHBOURS] if o.position < item.position)
            earlier = (o for o in kept[max(slot - _NEIGHBOURS, 0) : slot][::-1] if o.position > item.position)
            places = ((side, other) for side, others in (("before", later), ("after", earlier)) for other in others)
            self._places[item] = next((place for place in places if place[1].edit in ("", "changed")), None)
        return self._places[item]

    def _changed(self, item: Item) -> Departure:
        others = [name for name in self._present[self._top(item)] if name not in ("RP", "SRP", "LSP")]
        return self._flag(item, item.field, item, others)

    def _flag(self, holder: Item, field: str, at: Item, others: list[str]) -> Departure:
        names = {"path_key": ("PATH-KEY",), "remove": ("SRP",)}.get(field, (at.name,))
        return self._depart("flag", wording.flag(holder, field, others), at, names, field)

    def _dropped(self, item: Item) -> Departure:
        name, top = item.name, self._top(item)
        present, selector = self._present[top], self._selectors[top]
        known = name in self._by.automaton.labels
        if selector and known:
            if _is_set(selector, "remove") and "CCI" not in present:
                extra = (other.name for other in self._members[top][:_NEIGHBOURS] if other.edit == "dropped")
                return self._flag(selector, "remove", item, list(dict.fromkeys(extra)))
            if name == "PATH-KEY" and _is_clear(selector, "path_key"):
                return self._flag(selector, "path_key", item, [])
        if name in present:
            text = f"{name} is repeated in this {wording.noun(_kind(top))}"
            return self._depart("repeated", text, item, (name,))
        if name in self._present.get(None, ()):
            return self._depart("repeated", f"{name} is repeated in this message", item, (name,))
        for ours, theirs in (*RIVALS, *(pair[::-1] for pair in RIVALS)):
            if (
                known
                and name in ours
                and (rivals := sorted(theirs & present.keys()))
                and self._excludes(name, rivals[0])
            ):
                pair = sorted((name, rivals[0]), key=lambda one: (one != "NO-PATH", one))
                text = f"{pair[0]} and {pair[1]} exclude each other, but this {wording.noun(_kind(top))} has both"
                return self._depart("exclusive", text, item, (name, rivals[0]))
        if selector and known and name in ("BNC", "SERO", "SRRO", "S2LS") and _is_clear(selector, "p2mp"):
            return self._flag(selector, "p2mp", item, [name])
        if selector and known and _is_set(selector, "path_key"):
            return self._flag(selector, "path_key", item, [name])
        previous = self._previous[item]
        text = wording.unexpected(name, self._message, _kind(top), known, previous.name if previous else None)
        return self._depart("unexpected", text, item, (name,))

    def _excludes(self, name: str, rival: str) -> bool:
        """Only the RFCs set BNC against IRO."""
        return self._by.lenient or {name, rival} != {"IRO", "BNC"}


def _kind(run: Run | None) -> str | None:
    return run.kind if run else None


def _selector(members: list[Item]) -> Item | None:
    """The object whose flags say what kind of request this is."""
    holders = [item for item in members if item.symbol.values and item.edit in ("", "moved")]
    holders = [item for item in holders if item.name in ("RP", "SRP", "LSP")]
    return next((item for item in holders if item.name != "SRP" or _is_set(item, "remove")), None)


def _is_set(item: Item, field: str) -> bool:
    return item.symbol.values.get(field) == 1


def _is_clear(item: Item, field: str) -> bool:
    return item.symbol.values.get(field) in (0, UNNAMED)
