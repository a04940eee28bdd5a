"""Hex without offsets: strings of digits, or bytes apart, among whatever else a log or a letter holds."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.capture import boundaries
from pcepdissect.capture.boundaries import HEADER, VERSION_ONE
from pcepdissect.capture.paste.hexlines import Group, HexLine
from pcepdissect.capture.paste.runs import Run, as_frame, could_start, end_of_messages, starts_soundly

HEX = "hex"
_LOOKAHEAD = 20  # lines without hex that a message may straddle
_LEADING_NUMBERS = 3  # tokens, such as a length, that may come before a message in its own style


class _Digits:
    """Bytes gathered from tokens, where a line may break between the two digits of a byte."""

    def __init__(self) -> None:
        self.data = bytearray()
        self._odd = ""
        self._unpadded = False  # bytes are written without leading zeros

    def add(self, tokens: list[str]) -> _Digits:
        self._unpadded |= any(len(token) == 1 for token in tokens[1:-1])
        digits = self._odd + "".join([token.zfill(2) for token in tokens] if self._unpadded else tokens)
        even = len(digits) & ~1
        self.data += bytes.fromhex(digits[:even])
        self._odd = digits[even:]
        return self

    def is_between_bytes(self) -> bool:
        return not self._odd


def _bytes(tokens: list[str]) -> bytes:
    return bytes(_Digits().add(tokens).data)


def messages(lines: list[HexLine]) -> Iterator[Run]:
    """Each place where a message begins, followed from line to line as far as its length asks."""
    number = 0
    while number < len(lines):
        following = number + 1
        for group in lines[number].groups:
            if run := _from_group(lines, number, group):
                yield run
                following = run.lines.stop
                if len(run.lines) > 1:
                    break
        number = following


def _from_group(lines: list[HexLine], number: int, group: Group) -> Run | None:
    fallback = None
    for skipped in range(min(_LEADING_NUMBERS + 1, len(group.tokens))):
        tokens = group.tokens[skipped:]
        # Where the evidence is thin, only a faultless header is worth following.
        thin = skipped or (not lines[number].pure and sum(map(len, tokens[: 2 * HEADER])) < 2 * HEADER)
        if not (tokens[0].startswith("20") if thin else could_start(_bytes(tokens[:4])[:2])):
            continue
        run = _follow(lines, number, group._replace(tokens=tokens))
        if run and starts_soundly(run.data):
            return fallback if fallback and boundaries.fills(fallback.data) else run
        fallback = fallback or run
    return fallback


def _follow(lines: list[HexLine], first: int, group: Group) -> Run | None:
    digits, last, done = _Digits().add(group.tokens), first, 0
    data, width = digits.data, len(group.tokens[0])
    # A few digits in a sentence are more likely a year or a count than the start of a faulty message.
    may_be_faulty = lines[first].pure or len(data) >= HEADER
    while True:
        done = end_of_messages(data, done)
        rest = len(data) - done
        if rest >= HEADER and not done and not _is_promising(data, may_be_faulty):
            return None
        if done and group.in_prose and rest < HEADER:
            del data[done:]
            break
        if done and not rest and digits.is_between_bytes():
            break
        if rest >= HEADER and boundaries.is_message(data, done) is False:
            break
        wanted = (boundaries.length_at(data, done) if rest >= HEADER else HEADER) - rest
        found = _continuation(lines, last, lines[first].label, width, wanted)
        if not found:
            break
        last, group = found
        digits.add(group.tokens)
    if len(data) < HEADER or not _is_promising(data, may_be_faulty):
        return None
    return Run(HEX, range(first, last + 1), bytes(data))


def _is_promising(data: bytearray, may_be_faulty: bool) -> bool:
    if not may_be_faulty:
        return boundaries.is_sound(data, 0) is not False
    return (data[0] == VERSION_ONE and boundaries.is_usual(data, 0)) or boundaries.is_message(data, 0) is not False


def _continuation(lines: list[HexLine], last: int, label: str, width: int, wanted: int) -> tuple[int, Group] | None:
    """The next line, and the group in it, that goes on with a message of which `wanted` bytes are still due."""
    for number in range(last + 1, min(last + 1 + _LOOKAHEAD, len(lines))):
        line = lines[number]
        fitting = [group for group in line.groups if line.pure or _belongs(group, line.label == label, width, wanted)]
        if fitting:
            group = max(reversed(fitting), key=lambda group: sum(map(len, group.tokens)))
            return None if starts_soundly(_bytes(group.tokens)) else (number, group)
    return None


def _belongs(group: Group, same_label: bool, width: int, wanted: int) -> bool:
    size = sum(map(len, group.tokens)) // 2
    if (len(group.tokens[0]) <= 2) != (width <= 2) and size > 1:
        return False
    if size >= HEADER:
        return True
    if size == wanted:
        return group.leads or same_label
    return group.leads and not group.in_prose


def blocks(lines: list[HexLine]) -> Iterator[Run]:
    """Paragraphs of hex that do not begin with a message: whole frames, or the middle of a stream."""
    number = 0
    while number < len(lines):
        first, number = number, number + 1
        if not lines[first].groups:
            continue
        rows = [max((group.tokens for group in lines[first].groups), key=lambda tokens: sum(map(len, tokens)))]
        if not lines[first].pure and len("".join(rows[0])) < 4 * HEADER:
            continue
        while number < len(lines) and lines[number].pure:
            rows.append(lines[number].groups[0].tokens)
            number += 1
        if len(rows) > 1 and all(as_frame(_bytes(row)) for row in rows):
            yield from (Run(HEX, range(at, at + 1), _bytes(row)) for at, row in enumerate(rows, first))
            continue
        digits = _Digits()
        for row in rows:
            digits.add(row)
        if not starts_soundly(data := bytes(digits.data)):
            yield Run(HEX, range(first, number), data)
