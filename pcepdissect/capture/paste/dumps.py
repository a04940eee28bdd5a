"""Hex dumps with a column of offsets: tcpdump, Wireshark, xxd, hexdump, od, and the like in logs."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pcepdissect.capture.paste.runs import Run
from pcepdissect.capture.paste.text import depicts

IN_WORDS = "little-endian words"

_OFFSET = re.compile(r"(?<![\w:.-])(0x)?([0-9a-f]{3,16})(:?[ \t]*\|[ \t]*|:[ \t]+|[ \t]+)(?=([0-9a-f]+))", re.I)
_LAST_OFFSET = re.compile(r"\W*([0-9a-f]{6,16})\s*", re.I)
_GROUP = re.compile(r"( {0,2}|\t|-| - )((?:[0-9a-f]{2}){1,8})(?![^\s|-])", re.I)
_LONGEST_LINE = 512
_LONGEST_REPEAT = 1 << 16


class _Dump:
    def __init__(self, line: int, offset: int) -> None:
        self.first = self.last = line
        self.offset = offset
        self.data = bytearray()
        self.row = b""  # the latest, which the next offset may yet shorten or repeat
        self.width = 0
        self.repeats = False
        self.in_words = False  # as plain `hexdump` prints, with each pair of bytes swapped

    def accepts(self, offset: int) -> bool:
        step = offset - self.offset - len(self.data)
        if self.repeats:
            return 0 < step <= _LONGEST_REPEAT and not step % len(self.row)
        return 0 < step <= len(self.row)

    def advance(self, offset: int) -> None:
        step = offset - self.offset - len(self.data)
        self.data += (self.row * (step // len(self.row) + 1))[:step]
        self.width = len(self.row) if self.repeats else step
        self.row, self.repeats = b"", False

    def run(self) -> Run:
        shape = IN_WORDS if self.in_words else "a hex dump"
        return Run(shape, range(self.first, self.last + 1), bytes(self.data + self.row), self.offset)


def dumps(lines: list[str]) -> Iterator[Run]:
    dump: _Dump | None = None
    budget = 16 * _LONGEST_REPEAT  # bytes that `*` lines may stand for, in all
    for number, line in enumerate(lines):
        if len(line) > _LONGEST_LINE:
            continue
        if dump and dump.row and line.strip() == "*":
            dump.repeats = budget > 0
            continue
        if dump and dump.row and (end := _LAST_OFFSET.fullmatch(line)) and dump.accepts(int(end[1], 16)):
            offset, row = int(end[1], 16), b""
        else:
            found = _row(line, dump)
            if not found:
                continue
            offset, row, in_words = found
            if not (dump and dump.row and dump.accepts(offset)):
                if dump:
                    yield dump.run()
                dump = _Dump(number, offset)
                dump.in_words = in_words
            if dump.in_words:
                row = bytes(row[index ^ 1] for index in range(len(row) & ~1))
        if dump.row:
            before, repeated = len(dump.data), dump.repeats
            dump.advance(offset)
            budget -= (len(dump.data) - before) * repeated
        dump.row, dump.last = row[: dump.width or None], number
    if dump:
        yield dump.run()


def _row(line: str, dump: _Dump | None) -> tuple[int, bytes, bool] | None:
    """A line's offset and bytes, and whether it is in the style of plain `hexdump`."""
    fallback = None
    for match in _OFFSET.finditer(line):
        prefixed, digits, gap, first_group = match.groups()
        if len(digits) == len(first_group) and not prefixed and gap.isspace():
            continue  # just the first of a row of equal groups
        offset, row = int(digits, 16), _bytes(line, match.end())
        if not row:
            continue
        found = offset, row, len(digits) == 7 and len(first_group) == 4 and gap == " "
        if offset == 0 or (dump and dump.row and dump.accepts(offset)):
            return found
        # The tail of a dump. A year or a process ID could pass for that, but hardly with a leading zero.
        if not offset % 8 and digits[0] == "0":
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
