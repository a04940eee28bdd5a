"""Finds out where an object that a repair dropped would have fitted."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.grammar.automaton import Automaton
from pcepdissect.grammar.parts import Run, runs_of
from pcepdissect.grammar.repair import Item
from pcepdissect.grammar.terms import DEAD, Symbol, Term

_REACH = 40  # how far an object is carried, and how far what then follows is checked
_MOST_OBJECTS = 400  # in one message; past that, an object is tried only beside its neighbours


class Placing:
    """The repaired message, into which dropped objects are put back where they fit."""

    def __init__(self, automaton: Automaton, items: list[Item]) -> None:
        self._automaton = automaton
        self.kept = [item for item in items if item.edit != "dropped"]
        runs = runs_of(automaton.message, [item.name for item in self.kept])
        self._tops: list[Run | None] = [run and run.top for run in runs]
        self._states = [automaton.start]
        for item in self.kept:
            self._states.append(automaton.step(self._states[-1], item.fitted))
        gap = tried = 0
        for item in items:
            while gap < len(self.kept) and self.kept[gap].edit == "placed":
                gap += 1
            if item.edit != "dropped":
                gap += 1
            elif item.symbol.label in automaton.labels:
                tried += 1
                gap += self._place(item, gap, _REACH if tried <= _MOST_OBJECTS else 3)
        for item in self.kept:
            item.edit = "moved" if item.edit == "placed" else item.edit

    def _place(self, item: Item, gap: int, reach: int) -> bool:
        """Whether the item went in before the gap that it had left."""
        for target in self._gaps(item.name, gap, reach):
            states = self._states_with(item.symbol, target)
            if states is not None:
                item.edit = "placed"
                self.kept.insert(target, item)
                self._tops.insert(target, self._tops[min(max(target - (target >= gap), 0), len(self._tops) - 1)])
                self._states[target + 1 : target + len(states)] = states
                return target <= gap
        return False

    def _gaps(self, name: str, gap: int, reach: int) -> Iterator[int]:
        """Nearest first, and within its own part first. An object that meets its twin is a repeat, and goes no further."""
        if not self.kept:
            return
        home = self._tops[max(gap - 1, 0)]
        abroad = []
        for passed in (range(gap - 1, max(gap - reach, 0) - 1, -1), range(gap, min(gap + reach, len(self.kept)))):
            for index in passed:
                target = index + (index >= gap)
                if self._tops[index] is not home:
                    # Only the head of the message can have lost an object to a request, or the other way round.
                    if _is_preamble(self._tops[index]) != _is_preamble(home) or index == 0:
                        abroad.append(target)
                elif self.kept[index].name == name:
                    return
                else:
                    yield target
        yield from abroad

    def _states_with(self, symbol: Symbol, target: int) -> list[Term] | None:
        """The states that change if the symbol goes in at a gap, or None if the message then fails."""
        step = self._automaton.step
        states = [step(self._states[target], symbol)]
        for index in range(target, min(target + _REACH, len(self.kept))):
            if states[-1] is DEAD or states[-1] is self._states[index]:
                break
            states.append(step(states[-1], self.kept[index].fitted))
        at_end = target + len(states) - 1 == len(self.kept)
        return None if states[-1] is DEAD or (at_end and not states[-1].complete) else states


def _is_preamble(run: Run | None) -> bool:
    return run is None or run.kind == "svec"
