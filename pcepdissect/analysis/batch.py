"""Checks several inputs, in one process or in many."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pcepdissect.analysis.report import Report
from pcepdissect.analysis.run import Run
from pcepdissect.analysis.standard import Standard
from pcepdissect.errors import InputError


def check_all(
    standard: Standard, inputs: Sequence[Sequence[str]], jobs: int, progress: Callable[[str, float | None], None]
) -> Report:
    total = Report(standard.settings.profile)
    for paths in inputs:
        try:
            run = Run(standard, paths)
            for _ in run.steps():
                progress(run.name, run.source.progress())
            total.absorb(run.report)
        except InputError as error:
            total.problems.append(str(error))
    return total
