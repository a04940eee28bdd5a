"""The field tree and the bytes of a message, for a terminal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from pcepdissect.model.message import Message
from pcepdissect.output.messages.tree import Item, tree
from pcepdissect.output.terminal import Style
from pcepdissect.output.wording import answer_due
from pcepdissect.text import printable

_INDENT = "    "
_PAGES_PER_SHAPE = 8  # one for each set of places that have findings
_SMALL_BYTES, _TEXTS_KEPT, _TEXTS_PER_AUDIT = 64, 24_000, 64
_LONGEST_PIECE = 4096  # a piece is copied each time that it grows
_LOOKS = {"malformed": "error", "unknown": "warning", "vendor": "note", "": "bold"}
_DOTTED = bytes(code if 32 <= code < 127 else ord(".") for code in range(256))

_texts: dict[tuple[Any, int, bool], dict[bytes, str]] = defaultdict(dict)


def tree_text(message: Message, style: Style) -> str:
    """The tree without its root's line, which says what the message's row does. Each finding is under its field."""
    findings, pages = message.findings, vars(message).setdefault("tree pages", {})
    key = (style.coloured, *[(f.offset, f.object_index, f.field) for f in findings]) if findings else style.coloured
    if key in pages:
        return pages[key].text()  # type: ignore[no-any-return]
    if len(pages) >= _PAGES_PER_SHAPE:
        pages.clear()
    page = pages[key] = _Page(message, style)
    page.add(tree(message), 0)
    return page.first_text()


def hex_dump(data: bytes) -> str:
    rows = ((at, data[at : at + 16]) for at in range(0, len(data), 16))
    return "\n".join(f"{at:04x}  {row.hex(' '):<47}   {row.translate(_DOTTED).decode()}" for at, row in rows)


class _Page:
    """The text for all messages of a shape: fixed stretches, and slots for whatever holds values."""

    def __init__(self, message: Message, style: Style) -> None:
        self._message, self._style = message, style
        self._pieces = [""]
        self._slots: list[tuple[int, Callable[[], str]]] = []

    def first_text(self) -> str:
        """That of the message from which it was made."""
        return "".join(self._pieces)

    def text(self) -> str:
        pieces = self._pieces
        for slot, reread in self._slots:
            pieces[slot] = reread()
        return "".join(pieces)

    def add(self, item: Item, depth: int) -> None:
        if depth:
            self._add_line(item, _INDENT * depth)
        for finding in item.findings:
            index = next(n for n, other in enumerate(self._message.findings) if other is finding)
            reread = partial(self._finding_text, index, _INDENT * (depth + 1))
            self._add_slot(reread(), reread)
        for child in item.children:
            if _is_small(child):
                self._add_small(child, depth + 1)
            else:
                self.add(child, depth + 1)

    def _add_line(self, item: Item, indent: str) -> None:
        before, _, after = ("\0" if item.name else self._style(_LOOKS[item.mark], "\0")).partition("\0")
        self._pieces[-1] += indent + before
        self._add_slot(item.text, item.reread)
        self._pieces[-1] += f"{after}\n"

    def _add_slot(self, text: str, reread: Callable[[], str] | None) -> None:
        if reread is None and len(self._pieces[-1]) < _LONGEST_PIECE:
            self._pieces[-1] += text
            return
        if reread is not None:
            self._slots.append((len(self._pieces), reread))
        self._pieces += [text, ""]

    def _add_small(self, item: Item, depth: int) -> None:
        """The same hops and TLVs come again and again, so their text is remembered by their bytes."""
        message, start, end = self._message, item.start, item.end
        inner, known = _Page(message, self._style), _texts[item.layer, depth, self._style.coloured]
        inner.add(item, depth)

        def reread() -> str:
            return known.get(data := message.data[start:end]) or _remember(known, data, inner.text())

        self._add_slot(inner.first_text(), reread if inner._slots else None)

    def _finding_text(self, index: int, indent: str) -> str:
        finding, style = self._message.findings[index], self._style
        severity = finding.severity.value
        due = answer_due(finding, before="; ")
        source = style("dim", printable(f"[{finding.rule}] {', '.join(finding.refs)}{due}".rstrip()))
        return f"{indent}{style(severity, f'{severity}:')} {printable(finding.text)}\n{indent}{_INDENT}{source}\n"


def _is_small(item: Item) -> bool:
    """Whether it is a short element with only fields in it, and no finding."""
    if item.layer is None or item.mark or item.findings or item.end - item.start > _SMALL_BYTES:
        return False
    return not any(child.layer or child.findings for child in item.children)


def _remember(known: dict[bytes, str], data: bytes, text: str) -> str:
    if len(known) % _TEXTS_PER_AUDIT == _TEXTS_PER_AUDIT - 1 and sum(map(len, _texts.values())) > _TEXTS_KEPT:
        max(_texts.values(), key=len).clear()
    known[data] = text
    return text
