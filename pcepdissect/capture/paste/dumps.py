"""Hex dumps with a column of offsets: tcpdump, Wireshark, xxd, hexdump, od, and the like in logs."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pcepdissect.capture import limits
from pcepdissect.capture.paste.runs import Run
from pcepdissect.capture.paste.text import depicts

IN_WORDS = "little-endian words"

_OFFSET = re.compile(r"(?<![\w:.,-])(0x)?([0-9a-f]{3,16})(:?[ \t]*\|[ \t]*|:[ \t]+|[ \t]+)(?=([0-9a-f]+))", re.I)
_LAST_OFFSET = re.compile(r"\W*([0-9a-f]{6,16})\s*", re.I)
_GROUP = re.compile(r"( {0,2}|\t|-| - )((?:[0-9a-f]{2}){1,8})(?![^\s|-])", re.I)
_LONGEST_LINE = 512


class _Dump:
    def __init__(self, line: int, offset: int, in_words: bool) -> None:
        self.first = self.last = line
        self.offset = offset
        self.in_words = in_words  # as plain `hexdump` prints, with each pair of bytes swapped
        self.bases: tuple[int, ...] = (16,) if offset else (16, 8, 10)  # in which the offsets may count
        self.data = bytearray()
        self.row = b""  # the latest, which the next offset may yet shorten or repeat
        self.repeats = 0  # the most bytes that it may stand for, after a `*` line

    def step_to(self, digits: str) -> int:
        """How many bytes the latest row stands for, if this offset can follow it; else 0."""
        for base in self.bases:
            if self.row and int(max(digits.lower()), 16) < base:
                step = int(digits, base) - self.offset - len(self.data)
                if 0 < step <= len(self.row) or (0 < step <= self.repeats and not step % len(self.row)):
                    self.bases = (base,)
                    return step
        return 0

    def add(self, line: int, step: int, row: bytes) -> None:
        if step:
            self.data += (self.row * (step // len(self.row) + 1))[:step]
        if self.in_words:
            row = bytes(row[index ^ 1] for index in range(len(row) & ~1))
        self.row, self.last, self.repeats = row, line, 0

    def run(self) -> Run:
        shape = IN_WORDS if self.in_words else "a hex dump"
        return Run(shape, range(self.first, self.last + 1), bytes(self.data + self.row), self.offset)


def dumps(lines: list[str]) -> Iterator[Run]:
    dump: _Dump | None = None
    budget = limits.REPEATED_BYTES
    for number, line in enumerate(lines):
        if len(line) > _LONGEST_LINE:
            continue
        if dump and line.strip() == "*":
            dump.repeats = max(budget, 0)
            continue
        end = _LAST_OFFSET.fullmatch(line)
        found = (end[1], b"", False) if end else _row(line, dump)
        if not found:
            continue
        digits, row, in_words = found
        if dump and (step := dump.step_to(digits)):
            budget -= step if dump.repeats else 0
            dump.add(number, step, row)
        elif row:
            if dump:
                yield dump.run()
            dump = _Dump(number, int(digits, 16), in_words)
            dump.add(number, 0, row)
    if dump:
        yield dump.run()


def _row(line: str, dump: _Dump | None) -> tuple[str, bytes, bool] | None:
    """A line's offset and bytes, and whether it is in the style of plain `hexdump`."""
    fallback = None
    for match in _OFFSET.finditer(line):
        prefixed, digits, gap, first_group = match.groups()
        if len(digits) == len(first_group) and not prefixed and gap.isspace():
            continue  # just the first of a row of equal groups
        if not (row := _bytes(line, match.end())):
            continue
        found = digits, row, len(digits) == 7 and len(first_group) == 4 and gap == " "
        if not int(digits, 16) or (dump and dump.step_to(digits)):
            return found
        # The tail of a dump. A year or a process ID could pass for that, but hardly with leading zeros.
        if digits.startswith("000") or (digits[0] == "0" and digits[-1] in "08"):
            fallback = fallback or found
    return fallback


def _bytes(line: str, at: int) -> bytes:
    """The bytes from `at` on, without the text column, even where that looks like hex."""
    groups: list[tuple[bytes, int]] = []
    data = b""
    while match := _GROUP.match(line, at):
        if groups and len(match[2]) > 2 * len(groups[0][0]):
            break
        data += bytes.fromhex(match[2])
        at = match.end()
        groups.append((data, at))
    return next((data for data, end in reversed(groups) if depicts(line[end:], data)), data)
