"""An RBNF file, as it was written."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple


class Condition(NamedTuple):
    """`field=3,4`, or with `equal` false, `field!=3,4`."""

    field: str
    equal: bool
    values: frozenset[int]


class Name(NamedTuple):
    """Something in angle brackets: an object, a production, or one of the built-in names."""

    text: str
    conditions: tuple[Condition, ...]
    line: int


class Group(NamedTuple):
    """An operator and its operands. The operators are " " (sequence), "|", "||", "&", "[]" and "..."."""

    operator: str
    items: tuple[Name | Group, ...]


Expression = Name | Group


class Production:
    """One assignment, with the comment above it."""

    def __init__(self, name: str, operator: str, body: Expression, origin: str, line: int) -> None:
        self.name, self.operator, self.body, self.origin, self.line = name, operator, body, origin, line
        self.text = self.comment = ""
        self.refs: tuple[str, ...] = ()
        self.section: str | None = None  # the last message that the file has defined up to here

    @property
    def one_line(self) -> str:
        return " ".join(self.text.split())


def names_in(expression: Expression) -> Iterator[Name]:
    if isinstance(expression, Name):
        yield expression
    else:
        for item in expression.items:
            yield from names_in(item)
