"""Reads the notation of RFC 5511, with the grammar draft's additions and ours. docs/grammars.md describes it."""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

from pcepdissect.errors import GrammarError
from pcepdissect.grammar.names import message_named
from pcepdissect.grammar.syntax import Condition, Expression, Group, Name, Production

_TOKEN = re.compile(r"(?:--|#).*|<[^<>]*>|::=|[+|&]=|\|\||\.\.\.|\S")
_START = re.compile(r"\s*<[^<>]*>\s*(?:::=|[+|&]=)")
# What stands between the productions of an RFC: "where:", "<path> is defined in ...", a caption, a page break.
_PROSE = re.compile(
    r"\s*(?:(?:and )?[Ww]here:?\s*$|(?:\* +)?<[^<>]*> +(?:is|and|are|consists) |Figure \d|RFC \d+  |.*\[Page \d+\])"
)
_CONDITION = re.compile(r"([A-Za-z_]\w*) ?(!?=) ?([\w, ]+)")
_CITATION = re.compile(r"(?:RFC \d+|draft-[a-z0-9-]+) §\d+(?:\.\d+)*")
_ASSIGNMENTS = ("::=", "+=", "|=", "&=")
_INFIX = ("|", "&", "||")  # loosest first
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 24


class _Token(NamedTuple):
    text: str
    line: int


def mistake(origin: str, line: int, problem: str) -> GrammarError:
    printable = "".join(c if c.isprintable() else "?" for c in problem)
    return GrammarError(f"{origin}, line {line}: {printable}")


def read(text: str, origin: str) -> list[Production]:
    """The productions of a file. `origin` names it in errors."""
    productions = []
    section = None
    for comment, lines in _assignments(text, origin):
        tokens = [_Token(t, number) for number, line in lines for t in _TOKEN.findall(line) if not _is_comment(t)]
        production = _Parser(tokens, origin).production()
        if production.operator == "::=":
            section = message_named(production.name) or section
        production.section, production.comment = section, comment
        production.text = "\n".join(_TOKEN.sub(_without_comment, line).rstrip() for _, line in lines)
        production.refs = tuple(dict.fromkeys(_CITATION.findall(comment)))
        productions.append(production)
    return productions


def _is_comment(text: str) -> bool:
    return text.startswith(("--", "#"))


def _without_comment(token: re.Match[str]) -> str:
    return "" if _is_comment(token[0]) else token[0]


def _assignments(text: str, origin: str) -> list[tuple[str, list[tuple[int, str]]]]:
    """Each assignment's numbered lines, with the comment that stands right above it."""
    found: list[tuple[str, list[tuple[int, str]]]] = []
    comment: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.strip()
        if _is_comment(bare):
            comment.append(bare)
            continue
        if _START.match(line):
            found.append(("\n".join(comment), [(number, line)]))
        elif bare and not _PROSE.match(line):
            if not found:
                raise mistake(origin, number, f"expected `<name> ::=`, not {bare[:30]!r}; a comment starts with --")
            found[-1][1].append((number, line))
        comment = []
    return found


class _Parser:
    """Parses one assignment."""

    def __init__(self, tokens: list[_Token], origin: str) -> None:
        self._tokens = [*tokens, _Token("", tokens[-1].line)]
        self._origin = origin
        self._at = self._depth = 0

    def production(self) -> Production:
        name, operator = self._name(self._take()), self._take()
        if name.conditions:
            self._fail(name.line, "a condition cannot stand on the left of an assignment")
        body = self._infix(0)
        if (extra := self._take()).text:
            self._unexpected(extra)
        return Production(name.text, operator.text, body, self._origin, name.line)

    def _peek(self) -> str:
        return self._tokens[self._at].text

    def _take(self) -> _Token:
        token = self._tokens[self._at]
        self._at += bool(token.text)
        return token

    def _infix(self, level: int) -> Expression:
        if level == len(_INFIX):
            items = [self._repetition()]
            while self._peek()[:1] in ("<", *_CLOSERS):
                items.append(self._repetition())
            return _group(" ", items)
        items = [self._infix(level + 1)]
        while self._peek() == _INFIX[level]:
            self._take()
            items.append(self._infix(level + 1))
        return _group(_INFIX[level], items)

    def _repetition(self) -> Expression:
        item = self._atom()
        if self._peek() == "...":
            self._take()
            return Group("...", (item,))
        return item

    def _atom(self) -> Expression:
        token = self._take()
        if token.text.startswith("<") and len(token.text) > 1:
            return self._name(token)
        if token.text not in _CLOSERS:
            self._unexpected(token)
        self._depth += 1
        if self._depth > _DEEPEST:
            self._fail(token.line, f"brackets are nested more than {_DEEPEST} deep")
        inner = self._infix(0)
        self._depth -= 1
        closer = self._take()
        if closer.text != _CLOSERS[token.text]:
            if closer.text and closer.text not in _CLOSERS.values():
                self._unexpected(closer)
            self._fail(token.line, f"this {token.text} is not closed by a {_CLOSERS[token.text]}")
        if token.text == "{":
            return _non_empty_set(inner)
        return inner if token.text == "(" else Group("[]", (inner,))

    def _name(self, token: _Token) -> Name:
        text, with_, conditions = " ".join(token.text[1:-1].split()).partition(" with ")
        if not text or not text.isprintable():
            self._fail(token.line, f"{token.text} is not a name")
        parts = conditions.split(" and ") if with_ else ()
        return Name(text, tuple(self._condition(part, token.line) for part in parts), token.line)

    def _condition(self, text: str, line: int) -> Condition:
        if match := _CONDITION.fullmatch(text):
            try:
                return Condition(match[1], match[2] == "=", frozenset(int(v, 0) for v in match[3].split(",")))
            except ValueError:
                pass
        raise mistake(self._origin, line, f"cannot read the condition {text!r}; write field=1, field!=1 or field=3,4")

    def _unexpected(self, token: _Token) -> NoReturn:
        if not token.text:
            self._fail(token.line, "the production ends where a <name> is due")
        if token.text in _ASSIGNMENTS:
            self._fail(token.line, f"{token.text} must follow a <name> at the start of a line")
        if token.text == "<":
            self._fail(token.line, "this < is not closed by a > on its line")
        hint = "; names go in <angle brackets>, and a comment starts with --" if token.text.isalnum() else ""
        self._fail(token.line, f"unexpected {token.text!r}{hint}")

    def _fail(self, line: int, problem: str) -> NoReturn:
        raise mistake(self._origin, line, problem)


def _group(operator: str, items: list[Expression]) -> Expression:
    return items[0] if len(items) == 1 else Group(operator, tuple(items))


def _non_empty_set(inner: Expression) -> Expression:
    """The grammar draft's §2.3: {a | b} takes each once at most, {a b} takes each many times, and both keep order."""
    if isinstance(inner, Group) and inner.operator == "|":
        return Group("||", inner.items)
    items = inner.items if isinstance(inner, Group) and inner.operator == " " else (inner,)
    return _group("||", [Group("...", (item,)) for item in items])
