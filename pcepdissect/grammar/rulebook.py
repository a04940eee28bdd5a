"""Files of productions laid over one another, and what each name in them means."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterable, Iterator, Mapping

from pcepdissect.errors import GrammarError
from pcepdissect.grammar.names import NOTHING, OBJECTS, OTHER_OBJECT, REGISTRY_SPELLINGS, key, message_named
from pcepdissect.grammar.reader import mistake
from pcepdissect.grammar.syntax import Name, Production, names_in
from pcepdissect.grammar.terms import OTHER


class Rulebook:
    """A later file wins, but what it defines for the sake of its own messages stays private to it.

    So the <path> of a pasted PCRpt does not disturb the profile's PCRep, while a file that holds only a <request>
    changes the profile's PCReq.
    """

    def __init__(self, fields: Mapping[str, Collection[str]] | None = None) -> None:
        self.messages: dict[str, Production] = {}
        self._fields = fields or {}
        self._objects = {**REGISTRY_SPELLINGS, **{key(name): name for name in (*OBJECTS, *self._fields)}}
        self._files: list[dict[str, list[Production]]] = []
        self._file_of: dict[Production, int] = {}
        self._overrides: dict[str, Production] = {}
        self._mentioned: set[str] = set()
        self._additions: dict[str, list[Production]] = {}

    def add(self, productions: list[Production], new_objects: bool = False) -> None:
        """Lay a file on top. With `new_objects`, an unknown name in capitals is an object that the file brings."""
        defined: dict[str, list[Production]] = {}
        self._files.append(defined)
        roots = []
        for production in productions:
            self._file_of[production] = len(self._files) - 1
            if production.operator == "::=":
                self._define(production, defined)
            else:
                self._extend(production)
            if production.operator != "::=" or message_named(production.name):
                roots.append(production)
        if new_objects:
            for name in (name for production in productions for name in names_in(production.body)):
                if name.text.isupper() and not self._is_defined(key(name.text)):
                    self._objects.setdefault(key(name.text), name.text)
        if len(self._files) > 1:
            self._mentioned.update(key(name.text) for production in productions for name in names_in(production.body))
            self._override(productions, roots)

    def _define(self, production: Production, defined: dict[str, list[Production]]) -> None:
        name = key(production.name)
        if name in NOTHING or production.name in self._objects.values():
            raise _fault(production, f"<{production.name}> is built in and cannot be defined")
        message = message_named(production.name)
        if message and name in defined:
            raise _fault(production, f"<{production.name}> was already defined on line {defined[name][0].line}")
        for earlier in defined.setdefault(name, []):
            if earlier.section == production.section and key(earlier.one_line) != key(production.one_line):
                raise _fault(production, f"<{production.name}> was defined differently on line {earlier.line}")
        defined[name].append(production)
        if message:
            self.messages[message] = production

    def _extend(self, production: Production) -> None:
        name = key(production.name)
        if not self._is_defined(name):
            raise _fault(production, f"there is no <{production.name}> to extend{self._hint(production.name)}")
        self._additions.setdefault(name, []).append(production)

    def _override(self, productions: list[Production], roots: list[Production]) -> None:
        used = set(self.reach(roots, within=productions))
        spare = [production for production in productions if production not in used]
        overrides = [p for p in spare if any(key(p.name) in file for file in self._files[:-1])]
        if spare and not roots and not overrides:
            raise _fault(
                spare[0], f"no message uses <{spare[0].name}>{self._hint(spare[0].name, len(self._files) - 1)}"
            )
        self._overrides.update((key(production.name), production) for production in overrides)

    def _is_defined(self, name: str) -> bool:
        return any(name in file for file in self._files)

    def is_object(self, name: str) -> bool:
        """Whether the grammar has a say about it. One that a plugin brings but does not place may stand anywhere."""
        return name in OBJECTS or key(name) in self._mentioned

    def additions(self, production: Production) -> list[Production]:
        return self._additions.get(key(production.name), []) if production.operator == "::=" else []

    def resolve(self, name: Name, user: Production) -> Production | str | None:
        """The production or the object that a name stands for, or None for the common header."""
        meaning = self._meaning(name.text, user)
        if meaning == "":
            raise mistake(user.origin, name.line, f"<{name.text}> is not defined{self._hint(name.text)}")
        for condition in name.conditions:
            if not isinstance(meaning, str) or meaning == OTHER:
                raise mistake(user.origin, name.line, f"<{name.text}> is not an object, so it has no fields")
            known = self._fields.get(meaning)
            if known is not None and condition.field not in known:
                problem = f"{meaning} has no field {condition.field!r}; it has {', '.join(sorted(known))}"
                raise mistake(user.origin, name.line, problem)
        return meaning

    def _meaning(self, text: str, user: Production) -> Production | str | None:
        name, file = key(text), self._file_of[user]
        if name in NOTHING:
            return None
        if text in self._objects.values():
            return text
        override = self._overrides.get(name)
        if override is not None and self._file_of[override] > file:
            return override
        # An RFC defines <path> anew under each message.
        for defined in reversed(self._files[: file + 1]):
            if same := defined.get(name):
                return next((production for production in same if production.section == user.section), same[0])
        return OTHER if name == OTHER_OBJECT else self._objects.get(name, "")

    def uses(self, production: Production) -> Iterator[Production | str]:
        """The productions and objects that a production names, and those that extend it."""
        for name in names_in(production.body):
            if meaning := self.resolve(name, production):
                yield meaning
        yield from self.additions(production)

    def reach(self, roots: Iterable[Production], within: Collection[Production] | None = None) -> list[Production]:
        """The roots and all that they use, each before what it uses."""
        found: dict[Production, None] = {}
        pending = list(roots)[::-1]
        while pending:
            production = pending.pop()
            if production not in found and (within is None or production in within):
                found[production] = None
                pending += [used for used in self.uses(production) if isinstance(used, Production)][::-1]
        return list(found)

    def _hint(self, text: str, files: int | None = None) -> str:
        known = {name: same[0].name for file in self._files[:files] for name, same in file.items()} | self._objects
        near = difflib.get_close_matches(key(text), known, 1)
        return f"; did you mean <{known[near[0]]}>?" if near else ""


def _fault(production: Production, problem: str) -> GrammarError:
    return mistake(production.origin, production.line, problem)
