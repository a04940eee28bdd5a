"""Read a paste in every shape we know, and keep for each stretch of it the reading that is most like PCEP."""

from __future__ import annotations

from collections.abc import Iterable

from pcepdissect.capture.paste import dumps, hexlines, literals, plain
from pcepdissect.capture.paste.runs import Reading, Run, interpret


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
    candidates = [(reader, reading) for reader, runs in enumerate(rivals) for reading in _readings(runs)]
    owners: dict[int, int] = {}
    kept = set()
    for index, (reader, reading) in sorted(enumerate(candidates), key=lambda each: -each[1][1].score):
        if all(owners.get(number, reader) == reader for number in reading.run.lines):
            owners.update(dict.fromkeys(reading.run.lines, reader))
            kept.add(index)
    chosen += [candidates[index][1] for index in sorted(kept)]
    # In a sentence, what only just resembles the start of a message is more likely an IPv6 address.
    chosen = [
        each
        for each in chosen
        if each.score >= 1 or each.run.shape != plain.HEX or hex_lines[each.run.lines.start].pure
    ]
    return sorted(chosen, key=lambda reading: reading.run.lines.start)
