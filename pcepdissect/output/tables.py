"""Tables for a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pcepdissect.text import printable


def table(rows: Iterable[Sequence[object]], headers: Sequence[str]) -> str:
    """Each cell is shown as the text that it is: a name such as 1e5 is no number, and None is blank."""
    from tabulate import tabulate

    def cells(row: Sequence[object]) -> list[str]:
        return ["" if cell is None else printable(cell if isinstance(cell, bytes) else str(cell)) for cell in row]

    body = [cells(row) for row in rows]
    # tabulate cannot turn number parsing off for a table without rows.
    text = tabulate(body, cells(headers), disable_numparse=bool(body))
    return "\n".join(line.rstrip() for line in text.splitlines())
