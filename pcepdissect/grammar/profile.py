"""A profile's grammar, with what plugins and the user lay over it."""

from __future__ import annotations

import functools
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from pcepdissect.errors import GrammarError
from pcepdissect.grammar import reader
from pcepdissect.grammar.automaton import Automaton
from pcepdissect.grammar.diagnosis import Diagnostician
from pcepdissect.grammar.reading import Reading
from pcepdissect.grammar.rulebook import Rulebook
from pcepdissect.grammar.syntax import Production
from pcepdissect.grammar.terms import Symbol

BASE, DRAFT = "rfc", "grammar-draft"
_LISTS = ("PCReq", "PCRep", "PCMonReq", "PCRpt", "PCUpd", "PCInitiate")
_FOLDER = Path(__file__).parent
_CACHED_OBJECTS = 100_000
_LARGEST_FILE = 1 << 20
_NO_READING = Reading((), ())

Fields = Mapping[str, Collection[str]]


class Grammar:
    def __init__(
        self, profile: str, extensions: Sequence[tuple[str, str]], own: tuple[str, str] | None, fields: Fields
    ):
        self.profile, self._extensions, self._fields = profile, extensions, fields
        self.is_own = own is not None
        self.rulebook = Rulebook(fields)
        for name in dict.fromkeys((BASE, profile)):
            self.rulebook.add(_built_in(name))
        for origin, text in extensions:
            self.rulebook.add(reader.read(text, origin), new_objects=True)
        if own is not None:
            productions = reader.read(own[1], own[0])
            if not productions:
                raise GrammarError(f"{own[0]} holds no production")
            self.rulebook.add(productions)
        self._readers: dict[str, Diagnostician] = {}
        self._readings: dict[tuple[str, tuple[Symbol | None, ...]], Reading] = {}
        self._cached_objects = 0
        self._siblings: dict[str, Grammar] = {}
        if own is not None or extensions:  # so that a mistake is reported now, not at the message that meets it
            for message in self.messages:
                self._check(message)

    def _check(self, message: str) -> None:
        automaton = self.automaton(message)
        laid_over = [
            p for p in self.rulebook.reach([automaton.root]) if p.origin not in map(_origin, (BASE, self.profile))
        ]
        if laid_over and not automaton.satisfiable:
            raise reader.mistake(
                laid_over[0].origin, laid_over[0].line, f"no message can satisfy the grammar of {message}"
            )

    @property
    def messages(self) -> list[str]:
        return list(self.rulebook.messages)

    def automaton(self, message: str) -> Automaton:
        return self._reader(message).automaton

    def _reader(self, message: str) -> Diagnostician:
        if message not in self._readers:
            origin = self.rulebook.messages[message].origin
            is_list = message in _LISTS and origin in (_origin(BASE), _origin(DRAFT))
            self._readers[message] = Diagnostician(Automaton(self.rulebook, message), origin == _origin(BASE), is_list)
        return self._readers[message]

    def sibling(self, profile: str) -> Grammar:
        """Another profile, with the same plugins."""
        if profile not in self._siblings:
            self._siblings[profile] = Grammar(profile, self._extensions, None, self._fields)
        return self._siblings[profile]

    def read(self, message: str, objects: Sequence[Any]) -> Reading:
        """Split a message into its parts, and say how it departs from the grammar. Each object has a `name`."""
        if message not in self.rulebook.messages:
            return _NO_READING
        diagnostician = self._readers.get(message) or self._reader(message)
        key = message, tuple(map(diagnostician.automaton.symbol_of, objects))
        reading = self._readings.get(key)
        if reading is None:
            self._cached_objects += len(objects) + 1
            if self._cached_objects > _CACHED_OBJECTS:
                self._readings.clear()
                self._cached_objects = len(objects) + 1
            reading = self._readings[key] = diagnostician.read(key[1])
        return reading


def load(
    profile: str, extensions: Sequence[tuple[str, str]] = (), path: str | None = None, fields: Fields | None = None
) -> Grammar:
    """A profile's grammar.

    extensions: the origin and the RBNF of each plugin.
    path: the user's own RBNF. Messages that it leaves out follow the profile.
    fields: the fields of each object that has a layer, against which conditions are checked.
    """
    return Grammar(profile, extensions, None if path is None else (path, _text_of(path)), fields or {})


def _origin(profile: str) -> str:
    return f"{profile}.rbnf"


@functools.cache
def _built_in(profile: str) -> list[Production]:
    profiles = sorted(file.stem for file in _FOLDER.glob("*.rbnf"))
    if profile not in profiles:
        raise GrammarError(f"no profile is called {profile!r}; there are {', '.join(profiles)}")
    return reader.read((_FOLDER / _origin(profile)).read_text("utf-8"), _origin(profile))


def _text_of(path: str) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise GrammarError(f"cannot read the grammar {path}: {error.strerror}") from None
    if data.startswith((b"\xff\xfe", b"\xfe\xff")) and len(data) <= _LARGEST_FILE:
        return data.decode("utf-16", "replace")
    if len(data) > _LARGEST_FILE or b"\0" in data:
        raise GrammarError(f"{path} is not a grammar: RBNF is text, of 1 MB at most")
    return data.decode("utf-8-sig", "replace")
