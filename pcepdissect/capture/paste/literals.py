"""Bytes as programs write them: arrays in C, Java and Go, lists of decimal numbers, and escaped strings."""

from __future__ import annotations

import bisect
import itertools
import re
from collections.abc import Callable, Iterator

from pcepdissect.capture.paste.runs import Run, joined

DECIMAL = "decimal numbers"
Found = Iterator[tuple[str, int, int, bytes]]  # shape, start and end in the text, bytes

# Repetitions are bounded to bound the matcher's memory; `joined` mends the cuts.
_CAST = r"(?:\(\s{0,4}[a-z][\w ]{0,16}\)\s{0,4})?"
_HEX = r"""0x[0-9a-f]{1,2}(?!\w)|"[0-9a-f]{1,2}"|'[0-9a-f]{2}'"""
_NUMBER = r"-?(?:0|[1-9]\d{0,2})(?![\w:]|\.\d)"
_ITEM = rf"{_CAST}(?:{_HEX}|{_NUMBER}|'[ -~]')"
_ARRAY = re.compile(rf"(?<![\w.:]){_ITEM}(?:\s*,\s*{_ITEM}|\s+{_CAST}(?:{_HEX})){{0,8191}}", re.I | re.A)
_VALUE = re.compile(r"""\([^)]*\)|(0x|"|'(?=\w\w))([0-9a-f]+)["']?|'(.)'|(-?\d+)""", re.I | re.A)
_NUMBERS = re.compile(rf"(?<![\w.:-]){_NUMBER}(?:[\s,]+{_NUMBER}){{3,8191}}", re.A)
_COMMENT = re.compile(r"/\*(?:[^*/]|\*(?!/)|/(?!\*)){0,1000}\*/|(?<![:'])//.*|(?<=[,\s{\[])#\s.*|^[ \t]*>[> ]*", re.M)
_STRING = re.compile(
    r"""(?:(?<!\w)b|(?=["'] ?\\[x0]))(["'])((?:\\.|(?!\1)[^\\\n]){1,65535})\1?|((?:\\x[0-9a-fA-F]{2}){1,65535})"""
)
_BETWEEN_STRINGS = re.compile(r"(?:[\s\\+>]|#[^\n]*\n|//[^\n]*\n|/\*[^*]*\*/){0,200}")
_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|([0-3][0-7]{2}|[0-7]{1,2})|(x.?$)|(.))")
_NAMED_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


def literals(lines: list[str]) -> Iterator[list[Run]]:
    """The runs of each notation; and again with the lines unwrapped, as a line may break inside a token."""
    text = "\n".join(lines)
    code = _COMMENT.sub(lambda match: "\n" * match[0].count("\n") or " ", text).split("\n")
    for separator in ("\n", ""):
        yield _locate(_arrays, code, separator)
        yield _locate(_decimals, code, separator)
        yield _locate(_strings, lines, separator)


def _locate(reader: Callable[[str], Found], lines: list[str], separator: str) -> list[Run]:
    ends = list(itertools.accumulate(len(line) + len(separator) for line in lines))
    return joined(
        [
            Run(shape, range(bisect.bisect(ends, start), bisect.bisect(ends, end - 1) + 1), data)
            for shape, start, end, data in reader(separator.join(lines))
        ]
    )


def _arrays(text: str) -> Found:
    if not any(mark in text for mark in ("0x", "0X", '"', "'")):
        return
    for match in _ARRAY.finditer(text):
        items = _VALUE.findall(match[0])
        if any(digits for _, digits, _, _ in items):
            values = [
                int(digits, 16) if digits else ord(letter) if letter else int(number)
                for _, digits, letter, number in items
                if digits or letter or number
            ]
            if all(-128 <= value <= 255 for value in values):
                yield "an array", match.start(), match.end(), bytes(value & 0xFF for value in values)


def _decimals(text: str) -> Found:
    for match in _NUMBERS.finditer(text):
        values = [int(number) for number in match[0].replace(",", " ").split()]
        if all(-128 <= value <= 255 for value in values):
            yield DECIMAL, match.start(), match.end(), bytes(value & 0xFF for value in values)


def _strings(text: str) -> Found:
    start = end = 0
    parts: list[str] = []
    for match in _STRING.finditer(text) if "\\" in text else ():
        if parts and not _BETWEEN_STRINGS.fullmatch(text, end, match.start()):
            yield "an escaped string", start, end, _unescape(parts)
            parts = []
        if not parts:
            start = match.start()
        parts.append(match[2] or match[3])
        end = match.end()
    if parts:
        yield "an escaped string", start, end, _unescape(parts)


def _unescape(parts: list[str]) -> bytes:
    def character(match: re.Match[str]) -> str:
        hexadecimal, octal, cut_short, other = match.groups()
        if cut_short:
            return ""
        return (
            _NAMED_ESCAPES.get(other, other) if other else chr(int(hexadecimal, 16) if hexadecimal else int(octal, 8))
        )

    return "".join(_ESCAPE.sub(character, part) for part in parts).encode("latin-1", errors="replace")
