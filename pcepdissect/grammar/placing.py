"""Finds out where an object that a repair dropped would have fitted."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from pcepdissect.grammar.automaton import Automaton
from pcepdissect.grammar.parts import Run, runs_of
from pcepdissect.grammar.repair import Item
from pcepdissect.grammar.terms import DEAD, Term

_REACH = 40  # how far an object is carried, and how far what then follows is checked
_MOST_ATTEMPTS = 400  # in one message; past that, an object is tried only beside its neighbours


class Placing:
    """The repaired message, into which dropped objects are put back where they fit."""

    def __init__(self, automaton: Automaton, items: list[Item]) -> None:
        self._automaton, self._attempts = automaton, 0
        self.kept = [item for item in items if item.edit != "dropped"]
        runs = runs_of(automaton.message, [item.name for item in self.kept])
        self._tops: list[Run | None] = [run and run.top for run in runs]
        self._states = [automaton.start]
        for item in self.kept:
            self._states.append(automaton.step(self._states[-1], item.fitted))
        gap = 0
        for dropped, group in itertools.groupby(items, lambda item: item.edit == "dropped"):
            if not dropped:
                gap = self.kept.index([*group][-1], gap) + 1
                continue
            strays = [item for item in group if item.symbol.label in automaton.labels]
            for item in strays:
                gap += self._place([item], gap)
            # Some fit only together, such as MONITORING and PCC-ID-REQ.
            if 1 < len(block := [item for item in strays if item.edit == "dropped"]) < _REACH:
                gap += self._place(block, gap)

    def _place(self, block: list[Item], gap: int) -> int:
        """How many objects went in before the gap that they had left."""
        self._attempts += 1
        for target in self._gaps(block[0].name, gap, _REACH if self._attempts <= _MOST_ATTEMPTS else 3):
            states = self._states_with(block, target)
            if states is not None:
                for item in block:
                    item.edit = "moved"
                self.kept[target:target] = block
                self._tops[target:target] = [self._tops[target - (target > gap)]] * len(block)
                self._states[target + 1 : target + 1 + len(states) - len(block)] = states
                return len(block) * (target <= gap)
        return 0

    def _gaps(self, name: str, gap: int, reach: int) -> Iterator[int]:
        """Nearest first, and within its own part first. An object that meets its twin is a repeat, and stops."""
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
                elif name not in ("RP", "SRP") and target == index and self._opens_part(index):
                    if index == 0 or _is_preamble(self._tops[index - 1]):
                        abroad.append(target)
                else:
                    yield target
        yield from abroad

    def _opens_part(self, index: int) -> bool:
        return self.kept[index].name in ("RP", "SRP", "LSP") and (
            index == 0 or self._tops[index - 1] is not self._tops[index]
        )

    def _states_with(self, block: list[Item], target: int) -> list[Term] | None:
        """The states that change if the block goes in at a gap, or None if the message then fails."""
        step = self._automaton.step
        states = list(itertools.accumulate((item.symbol for item in block), step, initial=self._states[target]))[1:]
        for index in range(target, min(target + _REACH, len(self.kept))):
            if states[-1] is DEAD or states[-1] is self._states[index]:
                break
            states.append(step(states[-1], self.kept[index].fitted))
        at_end = target + len(states) - len(block) == len(self.kept)
        return None if states[-1] is DEAD or (at_end and not states[-1].complete) else states


def _is_preamble(run: Run | None) -> bool:
    return run is None or run.kind == "svec"
