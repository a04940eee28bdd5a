"""HTML in which every plain string is text. Only `tag` makes markup."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from typing import Union


class Markup(str):
    """HTML that needs no escaping."""


Content = Union[str, None, Iterable["Content"]]  # noqa: UP007 - a recursive alias needs the older form


def joined(*contents: Content) -> Markup:
    parts = []
    for content in filter(None, contents):
        if isinstance(content, str):
            parts.append(content if isinstance(content, Markup) else escape(content, quote=False))
        else:
            parts.append(joined(*content))
    return Markup("".join(parts))


def tag(name: str, *contents: Content, **attributes: str | int | None) -> Markup:
    """`name` may carry classes, as in "td.number.dim". In attribute names, _ stands for -."""
    name, _, classes = name.partition(".")
    given = {"class": classes.replace(".", " ") or None} | attributes
    pairs = (f' {key.replace("_", "-")}="{escape(str(value))}"' for key, value in given.items() if value is not None)
    return Markup(f"<{name}{''.join(pairs)}>{joined(*contents)}</{name}>")


def listed(contents: Iterable[Content], separator: str = ", ") -> Markup:
    return Markup(escape(separator).join(joined(content) for content in contents if content))
