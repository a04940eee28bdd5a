"""What several commands do alike: read one capture to its end, print the result, and choose the exit status."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import Any

from pcepdissect.analysis.report import Report
from pcepdissect.analysis.run import Run
from pcepdissect.cli import complain, options
from pcepdissect.errors import Error
from pcepdissect.output.terminal import Progress


def analyze(arguments: Namespace, **run_options: Any) -> Run:
    """For a command that tabulates one capture."""
    if len(arguments.files) > 1 and not arguments.merge:
        raise Error("give one FILE, or --merge to read several as one capture")
    run = Run(options.standard_of(arguments), arguments.files, **run_options)
    with Progress() as progress:
        run.finish(progress.show)
    return run


def print_result(arguments: Namespace, data: object, text: Callable[[], str]) -> None:
    print(json.dumps(data) if arguments.format == "json" else text())


def problem_status(problems: Sequence[str]) -> int:
    """Names whatever could not be used. 2 if there is any such thing, and else 0."""
    for problem in problems:
        complain(problem)
    return 2 if problems else 0


def verdict_status(report: Report, arguments: Namespace) -> int:
    failed = report.summary.errors or (arguments.fail_on == "warning" and report.summary.warnings)
    return problem_status(report.problems) or int(bool(failed))
