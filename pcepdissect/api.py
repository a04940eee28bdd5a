"""`read` and `check`. They import the analyzer when called, so that the layers can be used without it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pcepdissect.analysis.report import Report
    from pcepdissect.model.message import Message

_Path = str | os.PathLike[str]


def read(
    path: _Path, profile: str = "rfc", *, ports: Iterable[int] = (), plugins: Iterable[_Path] = ()
) -> Iterator[Message]:
    """Yield each message of a capture, a paste or a file of raw messages, reading no further than is needed.

    Raises pcepdissect.Error if the input is unusable.
    """
    from pcepdissect.analysis.run import Run
    from pcepdissect.analysis.standard import Settings, Standard

    settings = Settings(profile, tuple(ports), _names(plugins))
    ready: list[Message] = []
    run = Run(Standard(settings), [os.fspath(path)], on_message=lambda message: ready.append(message.lasting()))
    for _ in run.steps():
        yield from ready
        ready.clear()
    yield from ready


def check(
    path: _Path,
    profile: str = "rfc",
    *,
    ports: Iterable[int] = (),
    plugins: Iterable[_Path] = (),
    grammar: _Path | None = None,
    ignore: Iterable[str] = (),
    keep_all: bool = False,
) -> Report:
    """Check one input, as `pcepdissect check` does. Raises pcepdissect.Error if it is unusable."""
    from pcepdissect.analysis.run import Run
    from pcepdissect.analysis.standard import Settings, Standard

    own_grammar = None if grammar is None else os.fspath(grammar)
    settings = Settings(profile, tuple(ports), _names(plugins), own_grammar, tuple(ignore), keep_all)
    return Run(Standard(settings), [os.fspath(path)]).finish()


def _names(paths: Iterable[_Path]) -> tuple[str, ...]:
    return tuple(os.fspath(path) for path in paths)
