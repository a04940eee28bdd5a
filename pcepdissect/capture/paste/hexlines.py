"""Pick the hex out of one line of a log or a message, where times, counts and words can look like hex too."""

from __future__ import annotations

import re
import sys
from typing import NamedTuple

from pcepdissect.capture.paste.text import depicts

_WORD = re.compile(r"\w+")
_HEX = re.compile(r"(?:0[xX])?([0-9a-fA-F]+)")
_SEPARATOR = re.compile(r" {1,2}|\t|[:.-]|, ?| [|-] ")
_TIME = r"\d\d?:\d\d:\d\d(?:[.,]\d{1,9})?"
_STAMP = re.compile(
    rf"(?<![\w:])(?:\d{{4}}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z][a-z] {{1,2}}\d\d? (?:\d{{4}} )?){_TIME}(?:Z|[+-]\d\d:?\d\d)?"
    rf"|(?<![\w:]){_TIME}(?=\]|:?\s+[^\s#/(<])"
)
_ADDRESS = re.compile(r"(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?![\w.])")
_REMARK = re.compile(r"(?<=[0-9a-fA-F:,])\s{1,80}(?:#|//|/\*|<-|;)")
_JUNOS_BYTES = 16


class Group(NamedTuple):
    """Hex tokens that follow one another in one style."""

    tokens: list[str]
    leads: bool  # no word comes before it
    in_prose: bool  # a word follows it as in a sentence


class HexLine(NamedTuple):
    groups: list[Group]
    pure: bool  # it holds nothing but its one group, and perhaps a remark or a text column
    label: str  # how it begins, without numbers: lines of one log entry agree in this


def read_line(line: str) -> HexLine:
    label = re.sub(r"[\d\s]+", "", line[:40])[:6]
    line = _ADDRESS.sub("address", _STAMP.sub("~", line))
    words = list(_WORD.finditer(line))
    digits = [sys.intern(match[1]) if (match := _HEX.fullmatch(word[0])) else "" for word in words]
    if not any(digits):
        return HexLine([], False, label)
    if tokens := _beside_text_column(line, words, digits):
        return HexLine([Group(tokens, True, False)], True, label)
    remark = _REMARK.search(line)
    before = [token for token, word in zip(digits, words, strict=True) if not remark or word.start() < remark.start()]
    if before and all(before) and not re.search(r"\d\]:? |\s\(\d", line[: remark.start() if remark else None]):
        return HexLine([Group(before, True, False)], True, label)
    return HexLine(_groups(line, words, digits), False, label)


def _beside_text_column(line: str, words: list[re.Match[str]], digits: list[str]) -> list[str]:
    """The line's bytes if a text column vouches for them: before them, as in Junos traces, or after them."""
    count = 0
    while count < min(_JUNOS_BYTES, len(digits)) and len(digits[-1 - count]) == 2:
        count += 1
    for size in range(count, 0, -1) if not all(digits) or re.search(r"[^\w\s]|  ", line) else ():
        tokens, column = digits[-size:], line[: words[-size].start()].rstrip()
        data = bytes.fromhex("".join(tokens))
        for shown in (data, data.strip(b" ")):  # a space may be shown as a dot, or as itself
            apart = column[-len(shown) - 1 : -len(shown)] in ("", " ", "\t", "|")
            if shown and apart and len(column) >= len(shown) and all(map(_shows, column[-len(shown) :], shown)):
                return tokens
    data = b""
    for index, token in enumerate(digits[: 2 * _JUNOS_BYTES]):
        if not token or len(token) % 2 or len(token) > 16:
            break
        data += bytes.fromhex(token)
        column = line[words[index].end() :][:200]
        if column.startswith(("  ", "\t")) and column.strip() and depicts(column, data):
            return digits[: index + 1]
    return []


def _shows(character: str, byte: int) -> bool:
    return character == chr(byte) or (character == "." and not (byte < 0x80 and chr(byte).isalnum()))


def _groups(line: str, words: list[re.Match[str]], digits: list[str]) -> list[Group]:
    groups, index = [], 0
    while index < len(words):
        first, index = index, index + 1
        if not digits[first]:
            continue
        width, style = max(2, len(digits[first])), None
        while index < len(words) and 0 < len(digits[index]) <= width:
            gap = line[words[index - 1].end() : words[index].start()]
            if not _SEPARATOR.fullmatch(gap) or gap.strip() != (style := gap.strip() if style is None else style):
                break
            index += 1
            if len(digits[index - 1]) < width > 2:
                break
        in_prose = index < len(words) and line[words[index - 1].end() : words[index].start()] in (" ", "-", "'")
        tokens = digits[first:index]
        if in_prose and len(tokens) > 1 and len(tokens[-1]) < width:
            tokens.pop()  # a count, or a word such as "a"
        groups.append(Group(tokens, first == 0, in_prose))
    return groups
