"""How a rule is declared."""

from __future__ import annotations

import inspect
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from pcepdissect.decode.node import Node
from pcepdissect.findings import CATEGORIES, Severity
from pcepdissect.model.units import Unit

ERROR, WARNING, NOTE = Severity.ERROR, Severity.WARNING, Severity.NOTE

_Body = TypeVar("_Body", bound=Callable[[Any], Iterable[Any]])
_T = TypeVar("_T")
DECLARED: Any = object()


@dataclass(slots=True)
class Fault:
    """What a rule yields when a plain sentence is not enough. What is not given is taken from the declaration."""

    text: str
    at: Node | None = None
    field: str | None = None
    severity: Severity | None = None
    refs: Sequence[str] = ()
    pcerr: str | None = DECLARED
    unit: Unit | None = None
    object_index: int | None = None
    production: str | None = None
    by_open: bool = False  # it rests on the receiver's Open, whose frame is then added to the text


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    severity: Severity
    category: str
    refs: tuple[str, ...]
    on: tuple[type, ...]
    messages: tuple[str, ...]
    when: Callable[[Any], Any] | None
    pcerr: str | None
    field: str | None
    explains: tuple[str, ...]
    even_damaged: bool
    profiles: tuple[str, ...]
    body: Callable[[Any], Iterable[str | Fault]]

    @property
    def explanation(self) -> str:
        return inspect.getdoc(self.body) or ""

    @property
    def summary(self) -> str:
        """The first paragraph of the explanation."""
        return " ".join(self.explanation.partition("\n\n")[0].split())


_declared: dict[str, list[Rule]] = defaultdict(list)


def declared_in(module: str) -> list[Rule]:
    return _declared[module]


def rule(
    id: str,
    severity: Severity,
    category: str,
    *refs: str,
    on: type | tuple[type, ...],
    messages: str | tuple[str, ...] = (),
    when: Callable[[Any], Any] | None = None,
    pcerr: str | None = None,
    field: str | None = None,
    explains: str | tuple[str, ...] = (),
    even_damaged: bool = False,
    profiles: str | tuple[str, ...] = (),
) -> Callable[[_Body], _Body]:
    """Declare a generator of sentences, or of Faults, as a rule. Its docstring says what is due, and why.

    on: the layers, the kinds of unit or event, or Message, that it is given.
    messages: the message types in which it looks, if not all.
    when: whether the subject puts the rule to the test. A report calls it "not exercised" until one does.
    pcerr: the answer that is owed, such as "10/1".
    field: the field at fault.
    explains: rules whose findings on the same request, report or object merely follow from this one's.
    even_damaged: also look at subjects of which a part could not be decoded.
    profiles: the profiles in which it holds, if not all.
    """
    if category not in CATEGORIES:
        raise ValueError(f"rule {id}: the category must be one of {', '.join(CATEGORIES)}")

    def declare(body: _Body) -> _Body:
        _declared[body.__module__].append(
            Rule(
                *(id, Severity(severity), category, refs, _several(on), _several(messages), when, pcerr, field),
                *(_several(explains), even_damaged, _several(profiles), body),
            )
        )
        return body

    return declare


def _several(value: _T | tuple[_T, ...]) -> tuple[_T, ...]:
    return value if isinstance(value, tuple) else (value,)
