"""Wireshark's display filters, parsed into closures. No part of a filter is ever run as Python."""

from __future__ import annotations

import ipaddress
import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from pcepdissect.errors import Error
from pcepdissect.output.fields.catalog import Catalog, Field
from pcepdissect.output.fields.kinds import BYTES, INTEGER, TEXT, FieldType, Kind
from pcepdissect.output.fields.literals import Token, integer, literal, tokens, unquoted

Test = Callable[[Any], bool]
Relation = Callable[[Any, Any], bool]
Quantifier = Callable[[Any], bool]

# How a value must relate, and whether any or all of a repeated field's values must.
_RELATIONS: dict[str, tuple[Relation, Quantifier]] = {
    spelling: (relation, quantifier)
    for spellings, relation, quantifier in [
        ("== eq any_eq", operator.eq, any),
        ("!= ne all_ne", operator.ne, all),
        ("=== all_eq", operator.eq, all),
        ("!== ~= any_ne", operator.ne, any),
        ("> gt", operator.gt, any),
        ("< lt", operator.lt, any),
        (">= ge", operator.ge, any),
        ("<= le", operator.le, any),
    ]
    for spelling in spellings.split()
}
_QUANTIFIERS: dict[str, Quantifier] = {"any": any, "all": all}
# From the loosest to the tightest.
_CONNECTIVES: list[tuple[tuple[str, str], Callable[[list[Test]], Test]]] = [
    (("or", "||"), lambda tests: lambda message: any(test(message) for test in tests)),
    (("xor", "^^"), lambda tests: lambda message: sum(test(message) for test in tests) % 2 == 1),
    (("and", "&&"), lambda tests: lambda message: all(test(message) for test in tests)),
]
_SEQUENCES = (Kind.TEXT, Kind.BYTES, Kind.PRESENCE)
_NUMBERS = (Kind.INTEGER, Kind.BOOLEAN, Kind.FLOAT)
_SLICE = re.compile(r"(-?\w+)?(?:([:-])(-?\w+)?)?")
_MASKED = " & "


def parse(text: str, catalog: Catalog) -> Test:
    """Raises Error, which says what is wrong. An empty filter passes everything."""
    try:
        return _Parser(text, catalog).whole() if text.strip() else lambda _: True
    except RecursionError:
        raise Error("bad filter: it is nested too deeply") from None
    except Error as error:
        raise Error(f"bad filter: {error}") from None


class _Parser:
    def __init__(self, text: str, catalog: Catalog) -> None:
        self._tokens, self._catalog = tokens(text)[::-1], catalog

    def whole(self) -> Test:
        test = self._connected(0)
        if self._tokens[-1].kind != "end":
            raise self._expected("a comparison, `and` or `or`")
        return test

    def _take(self, *spellings: str) -> str | None:
        return self._tokens.pop().text if self._tokens[-1].text in spellings else None

    def _need(self, spelling: str) -> None:
        if not self._take(spelling):
            raise self._expected(f"`{spelling}`")

    def _expected(self, what: str) -> Error:
        token = self._tokens[-1]
        return Error(f"expected {what}, {'but it ends' if token.kind == 'end' else f'not {token.text!r}'}")

    def _connected(self, level: int) -> Test:
        if level == len(_CONNECTIVES):
            return self._unary()
        spellings, combine = _CONNECTIVES[level]
        tests = [self._connected(level + 1)]
        while self._take(*spellings):
            tests.append(self._connected(level + 1))
        return combine(tests) if len(tests) > 1 else tests[0]

    def _unary(self) -> Test:
        if self._take("not", "!"):
            inner = self._unary()
            return lambda message: not inner(message)
        if self._take("("):
            test = self._connected(0)
            self._need(")")
            return test
        return self._comparison()

    def _comparison(self) -> Test:
        chosen = _QUANTIFIERS.get(self._take(*_QUANTIFIERS) or "")
        left = self._operand()
        if spelling := self._take(*_RELATIONS):
            relation, quantifier = _RELATIONS[spelling]
            right = self._operand()
            if isinstance(left, Token) and isinstance(right, Field):
                return _compared(right, lambda a, b: relation(b, a), left, chosen or quantifier)
            return _compared(self._field(left), relation, right, chosen or quantifier)
        field = self._field(left)
        if self._take("contains"):
            part = literal(self._literal(), TEXT if _held(field, _SEQUENCES) is Kind.TEXT else BYTES, field.name)
            return _each(field, lambda value: part in value, chosen or any)
        if self._take("matches", "~"):
            return _each(field, _matcher(field, self._literal()), chosen or any)
        negated = self._take("not")
        if negated or self._tokens[-1].text == "in":
            self._need("in")
            member = _each(field, self._set(field), chosen or any)
            return (lambda message: not member(message)) if negated else member
        if _MASKED in field.name:
            return _each(field, bool, chosen or any)
        return lambda message: bool(field.values(message))

    def _field(self, operand: Field | Token) -> Field:
        return operand if isinstance(operand, Field) else self._catalog.field(operand.text)

    def _literal(self, what: str = "a value") -> Token:
        if self._tokens[-1].kind not in ("word", "string"):
            raise self._expected(what)
        return self._tokens.pop()

    def _operand(self) -> Field | Token:
        token = self._literal("a field or a value")
        if token.text in ("len", "count", "upper", "lower") and self._take("("):
            field: Field | None = _applied(token.text, self._field(self._operand()))
            self._need(")")
        else:
            field = self._catalog.find(token.text)
        if field is None and self._tokens[-1].kind != "slice" and self._tokens[-1].text != "&":
            return token
        field = field or self._catalog.field(token.text)
        if self._tokens[-1].kind == "slice":
            field = _sliced(field, self._tokens.pop().text)
        if self._take("&", "bitwise_and"):
            field = _masked(field, self._literal())
        return field

    def _set(self, field: Field) -> Callable[[Any], bool]:
        self._need("{")
        ranges: list[tuple[Callable[[Any], bool], Callable[[Any], bool]]] = []
        while not ranges or not self._take("}"):
            low = self._literal()
            high = self._literal() if self._take("..") else low
            ranges.append((_against(field, operator.ge, low), _against(field, operator.le, high)))
            self._take(",")
        return lambda value: any(above(value) and below(value) for above, below in ranges)


def _each(field: Field, test: Callable[[Any], bool], quantifier: Quantifier) -> Test:
    """A comparison with a field that is absent is false."""
    values = field.values
    return lambda message: bool(found := values(message)) and quantifier(map(test, found))


def _compared(field: Field, relation: Relation, other: Field | Token, quantifier: Quantifier) -> Test:
    if isinstance(other, Token):
        return _each(field, _against(field, relation, other), quantifier)
    kinds = {field.type.kind, other.type.kind}
    if len(kinds) > 1 and not kinds <= set(_NUMBERS):
        raise Error(f"{field.name} holds {field.type.kind.value} and {other.name} {other.type.kind.value}")
    key: Callable[[Any], Any] = _numbered if kinds == {Kind.ADDRESS} else lambda value: value

    def test(message: Any) -> bool:
        pairs = [relation(key(a), key(b)) for a in field.values(message) for b in other.values(message)]
        return bool(pairs) and quantifier(pairs)

    return test


def _against(field: Field, relation: Relation, token: Token) -> Callable[[Any], bool]:
    wanted = literal(token, field.type, field.name)
    if field.type.kind is Kind.BOOLEAN:
        return lambda value: relation(bool(value), wanted)
    if field.type.kind is not Kind.ADDRESS:
        return lambda value: relation(value, wanted)
    family = {"ip": 4, "ipv6": 6}.get(field.name.partition(".")[0], wanted.version)
    if family != wanted.version:
        raise Error(f"{field.name} holds an IPv{family} address, which {token.text!r} is not")
    mask, network = int(wanted.netmask), (wanted.version, int(wanted.network_address))

    def test(value: str) -> bool:
        version, number = _numbered(value)
        return relation((version, number & mask), network)

    return test


@lru_cache(4096)
def _numbered(address: str) -> tuple[int, int]:
    parsed = ipaddress.ip_address(address)
    return parsed.version, int(parsed)


def _held(field: Field, kinds: Sequence[Kind]) -> Kind:
    if field.type.kind not in kinds:
        raise Error(f"{field.name} holds {field.type.kind.value}, and this needs {kinds[0].value}")
    return field.type.kind


def _matcher(field: Field, token: Token) -> Callable[[Any], bool]:
    """Case is ignored, as in Wireshark; (?-i) at the start turns that off."""
    is_text, source = _held(field, _SEQUENCES) is Kind.TEXT, unquoted(token)
    try:
        search = re.compile(source.removeprefix("(?-i)"), 0 if source.startswith("(?-i)") else re.IGNORECASE).search
    except (re.error, OverflowError) as error:
        raise Error(f"{source!r} is not a regular expression: {error}") from None
    return lambda value: search(value if is_text else value.decode("latin-1")) is not None


def _mapped(name: str, type: FieldType, field: Field, change: Callable[[Any], Any]) -> Field:
    return Field(name, type, lambda message: [x for x in map(change, field.values(message)) if x is not None])


def _applied(function: str, field: Field) -> Field:
    name = f"{function}({field.name})"
    if function == "count":
        return Field(name, INTEGER, lambda message: (len(found),) if (found := field.values(message)) else ())
    if function == "len":
        return _mapped(name, INTEGER, _as_bytes(field), len)
    _held(field, [Kind.TEXT])
    return _mapped(name, TEXT, field, str.upper if function == "upper" else str.lower)


def _as_bytes(field: Field) -> Field:
    kind = _held(field, (Kind.BYTES, Kind.ADDRESS, *_SEQUENCES))
    if kind is Kind.ADDRESS:
        return _mapped(field.name, BYTES, field, lambda address: ipaddress.ip_address(address).packed)
    return _mapped(field.name, BYTES, field, str.encode) if kind is Kind.TEXT else field


def _sliced(field: Field, text: str) -> Field:
    """[i] is one byte, [i:n] is n bytes from i, and [i-j] is from i to j. A comma joins several."""
    ranges = [_range(part.strip(), text) for part in text[1:-1].split(",")]

    def cut(value: bytes) -> bytes | None:
        pieces = []
        for first, size, last in ranges:
            start = first + len(value) * (first < 0)
            end = start + size if size else last + len(value) * (last < 0) + 1
            if not 0 <= start < end <= len(value):
                return None
            pieces.append(value[start:end])
        return b"".join(pieces)

    return _mapped(field.name + text, BYTES, _as_bytes(field), cut)


def _range(part: str, whole: str) -> tuple[int, int, int]:
    """The first byte, and either how many or else the last."""
    match = _SLICE.fullmatch(part)
    try:
        if not part or match is None:
            raise ValueError
        first, second = integer(match[1] or "0"), integer(match[3]) if match[3] else None
    except ValueError:
        raise Error(f"{whole} is not a slice such as [0:2]") from None
    if match[2] is None:
        return first, 1, 0
    return (first, 0, -1) if second is None else (first, second, 0) if match[2] == ":" else (first, 0, second)


def _masked(field: Field, token: Token) -> Field:
    """A slice becomes a number, so that its bits can be tested like any others."""
    name = f"{field.name}{_MASKED}{token.text}"
    if _held(field, (Kind.INTEGER, Kind.BYTES)) is Kind.BYTES:
        bits = int.from_bytes(literal(token, BYTES, field.name), "big")
        return _mapped(name, INTEGER, field, lambda value: int.from_bytes(value, "big") & bits)
    mask = literal(token, INTEGER, field.name)
    return _mapped(name, INTEGER, field, lambda value: value & mask)
