"""What one grammar accepts and another refuses, found by walking their automata side by side."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Iterator
from types import SimpleNamespace
from typing import NamedTuple

from pcepdissect.errors import GrammarError
from pcepdissect.grammar.automaton import MOST_VARIANTS, Automaton
from pcepdissect.grammar.names import OBJECTS
from pcepdissect.grammar.profile import Grammar
from pcepdissect.grammar.reading import Departure
from pcepdissect.grammar.terms import DEAD, OTHER, Symbol, Term

_MOST_STATES = 50_000


class Witness(NamedTuple):
    """A shortest message for one reason to refuse it."""

    objects: tuple[str, ...]  # such as "RP(p2mp=1)"
    departure: Departure


class _Letter(NamedTuple):
    """An object, as each of the two automata sees it."""

    text: str
    subject: SimpleNamespace
    ours: Symbol
    theirs: Symbol | None


_Word = tuple[_Letter, ...]


def witnesses(accepting: Grammar, refusing: Grammar, message: str) -> list[Witness]:
    """Shortest first. There is none only if `refusing` accepts all that `accepting` does."""
    found: dict[str, Witness] = {}
    words = sorted(_Walk(accepting.automaton(message), refusing.automaton(message)).words(), key=len)
    for word in words:
        departures = refusing.read(message, [letter.subject for letter in word]).departures
        # A word with several faults is told more plainly by others that have one each.
        if len(departures) == 1 or (departures and not found):
            found.setdefault(departures[0].text, Witness(tuple(letter.text for letter in word), departures[0]))
    return list(found.values())


class _Walk:
    def __init__(self, ours: Automaton, theirs: Automaton) -> None:
        self._ours, self._theirs = ours, theirs
        self._letters = list(_letters(ours, theirs))
        self._endings: dict[Term, _Word | None] = {}

    def words(self) -> Iterator[_Word]:
        """A shortest word for each pair of neighbours at which the second automaton can fail."""
        ours, theirs = self._ours, self._theirs
        prefixes: dict[tuple[Term, Term], _Word] = {(ours.start, theirs.start): ()}
        queue = deque(prefixes)
        failures: set[tuple[str, ...]] = set()
        while queue:
            here, there = pair = queue.popleft()
            prefix = prefixes[pair]
            context = tuple(letter.text for letter in prefix[:1] + prefix[-1:])
            if here.complete and not there.complete and (*context, "") not in failures:
                failures.add((*context, ""))
                yield prefix
            for letter, after in self._steps(here):
                other = there if letter.theirs is None else theirs.step(there, letter.theirs)
                if other is not DEAD:
                    if (after, other) not in prefixes:
                        prefixes[after, other] = (*prefix, letter)
                        queue.append((after, other))
                elif (*context, letter.text) not in failures and (ending := self._ending(after)) is not None:
                    failures.add((*context, letter.text))
                    yield (*prefix, letter, *ending)
            if len(prefixes) > _MOST_STATES:
                raise GrammarError(f"the two grammars of {ours.message} have too many states to compare")

    def _steps(self, state: Term) -> list[tuple[_Letter, Term]]:
        step = self._ours.step
        return [(letter, after) for letter in self._letters if (after := step(state, letter.ours)) is not DEAD]

    def _ending(self, state: Term) -> _Word | None:
        """The shortest way to finish a message."""
        if state not in self._endings:
            paths: dict[Term, _Word] = {state: ()}
            queue = deque(paths)
            while queue and not queue[0].complete and len(paths) < _MOST_STATES:
                here = queue.popleft()
                for letter, after in self._steps(here):
                    if after not in paths:
                        paths[after] = (*paths[here], letter)
                        queue.append(after)
            self._endings[state] = paths[queue[0]] if queue and queue[0].complete else None
        return self._endings[state]


def _letters(ours: Automaton, theirs: Automaton) -> Iterator[_Letter]:
    """Each object that the first automaton names, once for each way in which the two can see it."""
    names = set(ours.labels - {OTHER})
    if OTHER in ours.labels:
        stranger = [name for name in OBJECTS if name not in ours.labels | theirs.labels][:1]
        names |= {*stranger, *theirs.labels} - {OTHER}
    for name in sorted(names, key=lambda name: (OBJECTS.index(name) if name in OBJECTS else len(OBJECTS), name)):
        tested = ours.tested.get(name, {}), theirs.tested.get(name, {})
        fields = sorted({*tested[0], *tested[1]})
        choices = []
        for field in fields:
            named = {value for one in tested for value in one.get(field, ())}
            unnamed = next(value for value in itertools.count(_usual(field)) if value not in named)
            choices.append([_usual(field), *sorted({*named, unnamed} - {_usual(field)})])
        seen = set()
        for values in itertools.islice(itertools.product(*choices), MOST_VARIANTS):
            subject = SimpleNamespace(**{**dict(zip(fields, values, strict=True)), "name": name})
            symbols = ours.symbol_of(subject), theirs.symbol_of(subject)
            if symbols[0] is not None and symbols not in seen:
                seen.add(symbols)
                unusual = ",".join(f"{f}={v}" for f, v in zip(fields, values, strict=True) if v != _usual(f))
                yield _Letter(f"{name}({unusual})" if unusual else name, subject, symbols[0], symbols[1])


def _usual(field: str) -> int:
    return 1 if field.endswith("_type") else 0
