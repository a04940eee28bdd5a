"""Runs the analyzer over a file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pcepdissect.analysis.analyzer import Analyzer
from pcepdissect.analysis.report import Report
from pcepdissect.analysis.standard import Standard
from pcepdissect.capture.source import Source
from pcepdissect.errors import InputError

Progress = Callable[[str, float | None], None]


class Run:
    """One input: a file, or several that are merged. `options` are the Analyzer's.

    Input with no PCEP and no PCE discovery in it is unusable, unless `needs_pcep` is false.
    """

    report: Report

    def __init__(
        self,
        standard: Standard,
        paths: Sequence[str],
        shard: tuple[int, int] | None = None,
        needs_pcep: bool = True,
        **options: Any,
    ) -> None:
        self.name = " + ".join(paths)
        watched = options.get("on_message") or options.get("on_finding")
        self.source = Source(paths, standard.settings.ports, shard, regroup=not watched)
        self.analyzer = Analyzer(standard, self.name, **options)
        self._needs_pcep = needs_pcep and shard is None

    def steps(self) -> Iterator[None]:
        """Yield after each stretch of input, and leave `report` behind. Raises InputError if it is unusable."""
        source = self.source
        try:
            yield from source.pump(self.analyzer)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from error
        self.report = self.analyzer.finish(source.frames)
        summary = self.report.summary
        if self._needs_pcep and not (source.saw_pcep_port or summary.messages or summary.errors):
            raise InputError(f"{self.name}: no PCEP found: {source.census()}")

    def finish(self, progress: Progress | None = None) -> Report:
        for _ in self.steps():
            if progress:
                progress(self.name, self.source.progress())
        return self.report
