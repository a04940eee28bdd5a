"""Tables for a terminal or for Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from pcepdissect.text import printable

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~]")


def table(rows: Iterable[Sequence[object]], headers: Sequence[str], markdown: bool = False) -> str:
    """Each cell is shown as the text that it is: a name such as 1e5 is no number, and None is blank."""
    from tabulate import tabulate

    def cells(row: Sequence[object]) -> list[str]:
        texts = ["" if cell is None else printable(cell if isinstance(cell, bytes) else str(cell)) for cell in row]
        return [_MARKUP.sub(r"\\\g<0>", text) for text in texts] if markdown else texts

    body = [cells(row) for row in rows]
    # tabulate cannot turn number parsing off for a table without rows.
    text = tabulate(body, cells(headers), "github" if markdown else "simple", disable_numparse=bool(body))
    return "\n".join(line.rstrip() for line in text.splitlines())
