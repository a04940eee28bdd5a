"""Colour and the progress bar, both only on a terminal."""

from __future__ import annotations

import os
import sys
import time
from typing import TextIO

from pcepdissect.text import printable

_CODES = {"error": "1;31", "warning": "1;33", "note": "1;36", "good": "1;32", "bold": "1", "dim": "2"}


class Style:
    def __init__(self, stream: TextIO) -> None:
        self.coloured = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    def __call__(self, look: str, text: str) -> str:
        """`look` is a severity, good, bold or dim."""
        return f"\x1b[{_CODES[look]}m{text}\x1b[0m" if self.coloured else text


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
