"""Colour, wrapped lines and the progress bar, all only on a terminal; and streams that lack our signs."""

from __future__ import annotations

import codecs
import os
import shutil
import sys
import textwrap
import time
from typing import TextIO

from pcepdissect.text import printable

_CODES = {"error": "1;31", "warning": "1;33", "note": "1;36", "good": "1;32", "bold": "1", "dim": "2"}
_NARROWEST = 36  # columns, for running text
_PLAIN_SIGNS = {"→": "->", "§": "section ", "…": "...", "–": "-"}


def spare_encoding(stream: TextIO) -> None:
    """What the stream cannot encode is spelt in ASCII, or else escaped."""
    codecs.register_error("pcepdissect", _spelt)
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="pcepdissect")


def _spelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    signs = error.object[error.start : error.end]
    return "".join(_PLAIN_SIGNS.get(c) or c.encode("ascii", "backslashreplace").decode() for c in signs), error.end


class Style:
    def __init__(self, stream: TextIO) -> None:
        self.coloured = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self._width = max(shutil.get_terminal_size().columns, _NARROWEST) if stream.isatty() else None

    def __call__(self, look: str, text: str) -> str:
        """`look` is a severity, good, bold or dim."""
        return f"\x1b[{_CODES[look]}m{text}\x1b[0m" if self.coloured else text

    def has_room(self, columns: int) -> bool:
        return self._width is None or columns <= self._width

    def wrapped(self, text: str, first: str, later: str) -> list[str]:
        """Plain text, after `first` on its first line and `later` on the others. A file or a pipe gets one line."""
        if self._width is None or len(first + text) <= self._width:
            return [first + text]
        words = textwrap.TextWrapper(self._width, first, later, break_long_words=False, break_on_hyphens=False)
        return words.wrap(text)

    def beside(self, lead: str, text: str, indent: str) -> list[str]:
        """Plain text to the right of `lead`, or below it at `indent` if that leaves too little room."""
        if self.has_room(len(lead) + min(len(text), _NARROWEST)):
            return self.wrapped(text, lead, " " * len(lead))
        return [lead.rstrip(), *self.wrapped(text, indent, indent)]


class Progress:
    """A bar on standard error, which appears once the work has taken a second."""

    _WIDTH = 30

    def __init__(self, wanted: bool = True) -> None:
        self._due = time.monotonic() + 1 if wanted and sys.stderr.isatty() else None
        self._drawn = 0

    def show(self, name: str, fraction: float | None) -> None:
        if self._due is None or fraction is None or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + 0.1
        line = f"[{'#' * int(fraction * self._WIDTH):<{self._WIDTH}}] {fraction:4.0%} {printable(name)[-40:]}"
        print(f"\r{line:<{self._drawn}}", end="", file=sys.stderr, flush=True)
        self._drawn = max(self._drawn, len(line))

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._drawn:
            print(f"\r{'':<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
