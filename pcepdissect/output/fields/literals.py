"""The tokens of a display filter, and what a literal means for a type of field."""

from __future__ import annotations

import difflib
import ipaddress
import re
import struct
from typing import Any, NamedTuple

from pcepdissect.errors import Error
from pcepdissect.output.fields.kinds import FieldType, Kind

_TOKEN = re.compile(
    r"""\s*(?:(?P<string>[rR]?"(?:[^"\\]|\\.)*")
            |(?P<slice>\[[^\]]*\])
            |(?P<sign>===|!==|==|!=|~=|<=|>=|&&|\|\||\^\^|\.\.|[<>!~&(){},])
            |(?P<word>(?:[\w:/+-]|\.(?!\.))+))""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|[0-3][0-7]{2}|[0-7]{1,2}|u[0-9a-fA-F]{4}|.)", re.DOTALL)
_ESCAPED = dict(zip("abfnrtv\\\"'", "\a\b\f\n\r\t\v\\\"'", strict=True))
_TRUTHS = {"true": 1, "false": 0, "set": 1, "not set": 0}
_HINTS = {"=": "; equality is ==", '"': "; the string is not closed", "'": "; strings take double quotes"}


class Token(NamedTuple):
    kind: str  # string, slice, sign, word or end
    text: str


def tokens(text: str) -> list[Token]:
    found, at, text = [], 0, text.rstrip()
    while at < len(text):
        match = _TOKEN.match(text, at)
        if match is None:
            rest = text[at:].lstrip()
            raise Error(f"unexpected {rest[0]!r} at column {len(text) - len(rest) + 1}{_HINTS.get(rest[0], '')}")
        kind = str(match.lastgroup)
        found.append(Token(kind, match[kind]))
        at = match.end()
    return [*found, Token("end", "")]


def unquoted(token: Token) -> str:
    """An escape that means nothing keeps its backslash, so "\\d" works in a regular expression."""
    if token.kind != "string":
        return token.text
    if token.text[0] != '"':
        return token.text[2:-1]

    def meaning(match: re.Match[str]) -> str:
        code = match[1]
        if code[0] in "01234567" or len(code) > 1:
            return chr(int(code, 8) if code.isdecimal() else int(code[1:], 16))
        return _ESCAPED.get(code, match[0])

    return _ESCAPE.sub(meaning, token.text[1:-1])


def literal(token: Token, type: FieldType, name: str) -> Any:
    """An address comes back as a network."""
    text = unquoted(token)
    try:
        if type.kind is Kind.TEXT:
            if type.choices and text not in type.choices:
                raise ValueError
            return text
        if type.kind in (Kind.BYTES, Kind.PRESENCE):
            return _string_bytes(token) if token.kind == "string" else _bytes(text)
        if type.kind is Kind.ADDRESS:
            return ipaddress.ip_network(text, strict=False)
        if type.kind is Kind.FLOAT:
            return struct.unpack("f", struct.pack("f", float(text)))[0] if type.single else float(text)
        if type.kind is Kind.BOOLEAN:
            return _TRUTHS[text.lower()] if text.lower() in _TRUTHS else int(bool(integer(text)))
        return _named(text, type)
    except (ValueError, OverflowError):
        near = difflib.get_close_matches(text, [*type.choices, *type.names.values()], 1, 0.5)
        if near or type.choices:
            hint = "".join(f'; did you mean "{x}"?' for x in near)
            raise Error(f"{name} has no value {text!r}{hint}") from None
        raise Error(f"{name} holds {type.kind.value}, which {text!r} is not") from None


def integer(text: str) -> int:
    """As in C, a leading zero means octal."""
    return int(text, 8) if re.fullmatch(r"0\d+", text) else int(text, 0)


def _named(text: str, type: FieldType) -> int:
    """Wireshark's longer names work too: "Path Computation Request (PCReq)", "LSP OBJECT"."""
    wanted = text.lower()
    forms = {wanted, wanted.removesuffix(" object"), *re.findall(r"\((.*)\)$", wanted)}
    for code, name in type.names.items():
        if forms & {name.lower(), *re.findall(r"\((.*)\)$", name.lower())}:
            return code
    return integer(text)


def _string_bytes(token: Token) -> bytes:
    """What the user typed is UTF-8, and an escape is one byte."""
    typed = token.text.encode("utf-8", "surrogateescape").decode("latin-1")
    return unquoted(Token(token.kind, typed)).encode("latin-1")


def _bytes(text: str) -> bytes:
    pieces = re.split(r"[:.-]", text.removeprefix("0x").lstrip(":"))
    return bytes.fromhex("".join(piece.zfill(2) if piece else "?" for piece in pieces))
