"""The field tree and the bytes of a message, for a terminal."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pcepdissect.findings import Finding
from pcepdissect.model.message import Message
from pcepdissect.output.findings import pcerr_name
from pcepdissect.output.terminal import Style
from pcepdissect.output.tree import Item, item_for, tree
from pcepdissect.text import printable

_INDENT = "    "
_LAYOUTS_PER_SHAPE = 8  # one for each set of places that have findings
_LOOKS = {"malformed": "error", "unknown": "warning", "vendor": "note", "": "bold"}
_DOTTED = bytes(code if 32 <= code < 127 else ord(".") for code in range(256))


def tree_text(message: Message, style: Style) -> str:
    """The tree without its root's line, which says what the message's row does. Each finding is under its field."""
    memo, key = vars(message), f"tree text {style.coloured}"
    if key in memo:
        return memo[key].text(message.findings)  # type: ignore[no-any-return]
    root = tree(message)
    memo[key] = page = _Page(root, style)
    return page.text(message.findings, fresh=True)


def hex_dump(data: bytes) -> str:
    rows = ((at, data[at : at + 16]) for at in range(0, len(data), 16))
    return "\n".join(f"{at:04x}  {row.hex(' '):<47}   {row.translate(_DOTTED).decode()}" for at, row in rows)


class _Page:
    """The text for all messages of a shape: fixed stretches, with slots for the lines that hold values."""

    def __init__(self, root: Item, style: Style) -> None:
        self._root, self._style = root, style
        self._layouts: dict[tuple[Any, ...], _Layout] = {}

    def text(self, findings: list[Finding], fresh: bool = False) -> str:
        """`fresh` says that the tree was made from this very message."""
        places = tuple([(f.offset, f.object_index, f.field) for f in findings]) if findings else ()
        layout = self._layouts.get(places)
        if layout is None:
            if len(self._layouts) > _LAYOUTS_PER_SHAPE:
                self._layouts.clear()
            layout = self._layouts[places] = _Layout(self._root, findings, self._style)
        pieces = layout.pieces
        if not fresh:
            for slot, reread in layout.values:
                pieces[slot] = reread()
        for slot, index, indent in layout.findings:
            pieces[slot] = _finding_text(findings[index], indent, self._style)
        return "".join(pieces)


class _Layout:
    def __init__(self, root: Item, findings: list[Finding], style: Style) -> None:
        self.pieces: list[str] = []
        self.values: list[tuple[int, Callable[[], str]]] = []
        self.findings: list[tuple[int, int, str]] = []
        self._fixed: list[str] = []
        under: dict[int, list[int]] = {}
        for index, finding in enumerate(findings):
            under.setdefault(id(item_for(finding, root)), []).append(index)
        for depth, item in root.walk():
            if depth:
                self._line(item, _INDENT * depth, style)
            for index in under.get(id(item), ()):
                self.findings.append((self._slot(""), index, _INDENT * (depth + 1)))
        self._slot("")

    def _line(self, item: Item, indent: str, style: Style) -> None:
        before, _, after = ("\0" if item.name else style(_LOOKS[item.mark], "\0")).partition("\0")
        self._fixed.append(indent + before)
        if item.reread:
            self.values.append((self._slot(item.text), item.reread))
        else:
            self._fixed.append(item.text)
        self._fixed.append(f"{after}\n")

    def _slot(self, text: str) -> int:
        self.pieces += ["".join(self._fixed), text]
        self._fixed.clear()
        return len(self.pieces) - 1


def _finding_text(finding: Finding, indent: str, style: Style) -> str:
    severity = finding.severity.value
    due = f"; answer due: PCErr {pcerr_name(finding.expected_pcerr)}" if finding.expected_pcerr else ""
    source = style("dim", printable(f"[{finding.rule}] {', '.join(finding.refs)}{due}".rstrip()))
    return f"{indent}{style(severity, f'{severity}:')} {printable(finding.text)}\n{indent}{_INDENT}{source}\n"
