"""Checks several inputs, in one process or in many."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from pcepdissect.analysis.report import Report
from pcepdissect.analysis.run import Progress, Run
from pcepdissect.analysis.standard import Settings, Standard
from pcepdissect.analysis.tally import Tally
from pcepdissect.errors import Error, InputError

_LEAST_BYTES_TO_SPLIT = 1 << 20


class _Share(NamedTuple):
    """One process's part of an input."""

    report: Report
    stands_alone: bool  # whether it could be judged without the other parts


def check_all(standard: Standard, inputs: Sequence[Sequence[str]], jobs: int, progress: Progress) -> Report:
    """The result is the same for any number of jobs."""
    total = Report(standard.settings.profile)
    pieces = [_pieces(paths, jobs, len(inputs)) for paths in inputs]
    if sum(pieces) < 2:
        for paths in inputs:
            total.absorb(_check(standard, paths, progress))
        return total

    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    _standards[standard.settings] = standard  # forked workers need not build it again
    with ProcessPoolExecutor(min(jobs, sum(pieces))) as pool:
        pending = [
            [pool.submit(_check_share, standard.settings, paths, (k, n) if n > 1 else None) for k in range(n)]
            for paths, n in zip(inputs, pieces, strict=True)
        ]
        for done, (paths, futures) in enumerate(zip(inputs, pending, strict=True)):
            progress(paths[0], done / len(inputs))
            try:
                shares = [future.result() for future in futures]
            except BrokenExecutor as error:
                raise Error(f"{paths[0]}: a worker process died; try again without --jobs") from error
            if shares and all(share.stands_alone for share in shares) and _found_anything(shares):
                total.absorb(_joined([share.report for share in shares], standard.settings))
            else:
                total.absorb(_check(standard, paths, progress))
    return total


def _pieces(paths: Sequence[str], jobs: int, inputs: int) -> int:
    """Into how many parts an input is split: 0 if it cannot be read twice, and so stays in this process."""
    if jobs == 1 or not all(path != "-" and os.path.isfile(path) for path in paths):
        return 0
    return jobs if inputs < 2 * jobs and sum(map(os.path.getsize, paths)) >= _LEAST_BYTES_TO_SPLIT else 1


def _check(standard: Standard, paths: Sequence[str], progress: Progress) -> Report:
    try:
        return Run(standard, paths).finish(progress)
    except InputError as error:
        return Report(standard.settings.profile, problems=[str(error)])


_standards: dict[Settings, Standard] = {}


def _check_share(settings: Settings, paths: Sequence[str], shard: tuple[int, int] | None) -> _Share:
    standard = _standards.get(settings) or _standards.setdefault(settings, Standard(settings))
    try:
        run = Run(standard, paths, shard)
        report = run.finish()
    except InputError:
        return _Share(Report(settings.profile), False)
    return _Share(report, shard is None or (run.source.kind == "capture" and not run.analyzer.spans_hosts))


def _found_anything(shares: list[_Share]) -> bool:
    return len(shares) == 1 or any(share.report.summary.messages for share in shares)


def _joined(parts: list[Report], settings: Settings) -> Report:
    whole, tally = Report(settings.profile), Tally(settings.keep_all)
    for part in parts:
        whole.absorb(part)
    tally.keep(whole.findings)
    whole.findings, whole.problems = tally.findings(), list(dict.fromkeys(whole.problems))
    whole.summary.files, whole.summary.frames = 1, parts[0].summary.frames
    return whole
