"""Read a paste in every shape we know, and keep for each stretch of it the reading that is most like PCEP."""

from __future__ import annotations

import bisect
from collections.abc import Iterable
from dataclasses import dataclass

from pcepdissect.capture.paste import dumps, hexlines, literals, plain
from pcepdissect.capture.paste.runs import Reading, Run, interpret

_TIE_BREAK = 0.001  # of equal readings, that of the stricter notation wins


@dataclass
class _Option:
    """One notation's readings of some lines, which stand or fall together."""

    start: int
    stop: int
    score: float
    readings: list[Reading]


def _readings(runs: Iterable[Run]) -> list[Reading]:
    return [reading for run in runs if (reading := interpret(run))]


def choose(lines: list[str]) -> list[Reading]:
    """The readings that together cover the paste best, in its order."""
    chosen = _readings(dumps.dumps(lines))
    # Offsets that count the bytes are no accident, so the lines of a dump get no other reading.
    lines = lines.copy()
    for reading in chosen:
        for number in reading.run.lines:
            lines[number] = ""
    hex_lines = [hexlines.read_line(line) for line in lines]
    rivals = [*literals.literals(lines), plain.messages(hex_lines), plain.blocks(hex_lines)]
    chosen += _best_cover([option for rank, runs in enumerate(rivals) for option in _options(_readings(runs), rank)])
    chosen = [each for each in chosen if hex_lines[each.run.lines.start].pure or not _may_be_prose(each)]
    return sorted(chosen, key=lambda reading: reading.run.lines.start)


def _may_be_prose(reading: Reading) -> bool:
    """Whether it only just resembles the start of a message, as an IPv6 address or a date can."""
    return reading.score < 1 and reading.run.shape == plain.HEX and len(reading.run.data) <= 16


def _options(readings: list[Reading], rank: int) -> list[_Option]:
    options: list[_Option] = []
    for reading in readings:
        lines = reading.run.lines
        if not options or lines.start >= options[-1].stop:
            options.append(_Option(lines.start, lines.stop, 0, []))
        options[-1].stop = max(options[-1].stop, lines.stop)
        options[-1].score += reading.score - rank * _TIE_BREAK
        options[-1].readings.append(reading)
    return options


def _best_cover(options: list[_Option]) -> list[Reading]:
    """The readings of the options that share no line and score the most together (weighted interval scheduling)."""
    options.sort(key=lambda option: option.stop)
    stops = [option.stop for option in options]
    best = [0.0]  # using only the first n options
    for option in options:
        best.append(max(best[-1], best[bisect.bisect(stops, option.start)] + option.score))
    readings, count = [], len(options)
    while count:
        if best[count] == best[count - 1]:
            count -= 1
        else:
            readings += options[count - 1].readings
            count = bisect.bisect(stops, options[count - 1].start)
    return readings
