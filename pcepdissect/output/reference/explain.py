"""Explains a rule, an error pair, a message, an object, a TLV or a flag in plain words."""

from __future__ import annotations

import difflib
import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from pcepdissect.analysis.standard import Standard
from pcepdissect.decode.compiler import integer_bits
from pcepdissect.errors import Error
from pcepdissect.layers.element import Element
from pcepdissect.layers.error_names import ERROR_TYPES, ERROR_VALUES
from pcepdissect.layers.fields import Flag, When
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.names import MESSAGE_TYPES, error_name
from pcepdissect.layers.objective_names import OBJECTIVES
from pcepdissect.output.reference.listings import MESSAGE_REFS, code_of, coded_layers, kind_of, scope_of, summary_of
from pcepdissect.output.tables import table
from pcepdissect.output.wording import pcerr_name
from pcepdissect.rules.declare import Rule

_PAIR = re.compile(r"(?:pcerr|error)?\D*?(\d{1,3})(?:\D+(\d{1,3}))?\)?", re.IGNORECASE)
_WIDTH = 100
_VALUES_LISTED = 32


def explain(standard: Standard, what: str) -> str:
    for rule in standard.rules:
        if rule.id == what:
            return _rule(rule)
    topics = _topics(standard)
    if matches := topics.get(_key(what)):
        return "\n\n".join(dict.fromkeys(write() for write in matches))
    if pair := re.match(r"(?i)\s*(pcerr|err|type|\d)", what) and _PAIR.fullmatch(what.strip()):
        return _error(standard, int(pair[1]), int(pair[2]) if pair[2] else None)
    names = list(dict.fromkeys([*topics, *(rule.id for rule in standard.rules)]))
    near = difflib.get_close_matches(_key(what), names, 3) or [name for name in names if _key(what) in name][:3]
    hint = f"did you mean {' or '.join(near)}?" if near else "`pcepdissect rules` and `pcepdissect layers` list names"
    raise Error(f"nothing is called {what!r}; {hint}")


def _key(name: str) -> str:
    words = re.findall(r"[a-z0-9]+", name.lower())
    return "-".join(words[:-1] if len(words) > 1 and words[-1] in ("flag", "bit", "object", "tlv") else words)


def _topics(standard: Standard) -> dict[str, list[Callable[[], str]]]:
    topics: dict[str, list[Callable[[], str]]] = defaultdict(list)

    def add(write: Callable[[], str], *names: str) -> None:
        for key in dict.fromkeys(map(_key, filter(None, names))):
            topics[key].append(write)

    for rule in standard.rules:
        add(partial(_rule, rule), rule.id)
    for number, name in MESSAGE_TYPES.items():
        add(partial(_message, number), name, f"message {number}")
    for number, objective in OBJECTIVES.items():
        add(partial(_objective, number), objective.abbreviation, objective.name, f"OF {number}")
    for layer in coded_layers(standard):
        kind, code = kind_of(layer), code_of(layer)
        by_class = f"class {code.partition('/')[0]}" if kind == "object" else ""
        add(partial(_layer, standard, layer), layer.title, layer.__name__, f"{kind} {code}", by_class)
        if layer not in standard.registry.layers:
            continue
        for field in layer.declared_fields():
            letter, label = getattr(field, "letter", ""), getattr(field, "label", "")
            within = [f"{layer.title} {name}" for name in (field.name, letter) if name]
            alone = [field.name, label, letter, getattr(field, "wireshark", "")] if field not in layer.header else []
            add(partial(_field, standard, layer, field), *within, *alone)
    return topics


def _wrapped(text: str) -> str:
    paragraphs = (" ".join(paragraph.split()) for paragraph in text.split("\n\n"))
    return "\n\n".join(textwrap.fill(p, _WIDTH, initial_indent="  ", subsequent_indent="  ") for p in paragraphs)


def _rule_list(heading: str, rules: list[Rule]) -> Iterator[str]:
    if rules:
        yield f"  {heading}:"
        for rule in rules:
            line = f"{rule.id}: {rule.summary}" + (f" ({rule.refs[0]})" if rule.refs else "")
            yield textwrap.fill(line, _WIDTH, initial_indent="    ", subsequent_indent="      ")


def _rule(rule: Rule) -> str:
    lines = [f"{rule.id}: {rule.severity}, {rule.category}", _wrapped(rule.explanation)]
    lines += [f"  Source: {', '.join(rule.refs)}"] * bool(rule.refs)
    if rule.pcerr:
        lines.append(f"  Answer due: PCErr {pcerr_name(rule.pcerr)}")
    return "\n".join(lines)


def _error(standard: Standard, kind: int, value: int | None) -> str:
    if kind not in ERROR_TYPES:
        return f"PCErr {error_name(kind, value or 0)}\n  IANA has not assigned Error-Type {kind}."
    values = {pair[1]: name for pair, name in ERROR_VALUES.items() if pair[0] == kind}
    if value is None or (values and value not in values):
        lines = [f"PCErr Error-Type {kind}: {ERROR_TYPES[kind]}"]
        lines += [f"  Error-value {value} is not assigned. These are:"] * (value is not None)
        return "\n".join([*lines, *(f"  {kind}/{number}  {name}" for number, name in values.items())])
    causes = [rule for rule in standard.rules if rule.pcerr == f"{kind}/{value}"]
    return "\n".join(
        [f"PCErr {error_name(kind, value)}", *_rule_list("It is owed when these rules are broken", causes)]
    )


def _message(code: int) -> str:
    name = MESSAGE_TYPES[code]
    return f"{name}: message type {code}, {MESSAGE_REFS[code]}\n  `pcepdissect grammar {name}` prints what it may hold."


def _objective(code: int) -> str:
    objective = OBJECTIVES[code]
    heading = f"{objective.name} ({objective.abbreviation}): objective function {code}, {objective.ref}"
    return f"{heading}\n{_wrapped(f'It is for {objective.scope}, and seeks {objective.optimizes}.')}"


def _heading(layer: type[Element]) -> str:
    scope = scope_of(layer)
    return f"{layer.title}: {kind_of(layer)} {code_of(layer)}, {layer.ref}" + (f" ({scope})" if scope else "")


def _layer(standard: Standard, layer: type[Element]) -> str:
    rows = []
    for declared in layer.body:
        field = declared.fld if isinstance(declared, When) else declared
        size = getattr(field, "size", None)
        bits = integer_bits(field) or (size * 8 if isinstance(size, int) else "varies")
        remark = " (not always there)" if declared is not field else ""
        rows.append([field.name, str(bits), _label(field) + remark, getattr(field, "wireshark", "")])
    rules = [
        rule for rule in standard.rules if any(issubclass(layer, on) and on.__dict__.get("title") for on in rule.on)
    ]
    lines = [_heading(layer), _wrapped(f"{summary_of(layer)} The Scapy layer is {layer.__name__}."), ""]
    lines.append(textwrap.indent(table(rows, ["Field", "Bits", "Meaning", "Wireshark's name"]), "  "))
    return "\n".join([*lines, *[""] * bool(rules), *_rule_list("Rules on it", rules)])


def _label(field: Any) -> str:
    if isinstance(field, Elements):
        return f"List of {field.member.noun or field.member.title or 'record'}s"
    letter = f" ({field.letter})" if getattr(field, "letter", "") else ""
    return f"{getattr(field, 'label', field.name)}{letter}"


def _field(standard: Standard, layer: type[Element], field: Any) -> str:
    kind = "flag" if isinstance(field, Flag) else "field"
    lines = [f"{_label(field)}: {kind} `{field.name}` of {layer.title}, {layer.ref}"]
    names = getattr(getattr(field, "item", field), "names", {})
    lines += [f"  {value:>3}  {name}" for value, name in list(names.items())[:_VALUES_LISTED]]
    rules = [rule for rule in standard.rules if _reads(rule, layer, field.name)]
    return "\n".join([*lines, *_rule_list("Rules that look at it", rules)])


def _reads(rule: Rule, layer: type[Element], name: str) -> bool:
    """Whether the rule's code names the field, and is about this layer or about units that may hold it."""
    codes = [getattr(function, "__code__", None) for function in (rule.body, rule.when)]
    named = {rule.field, *(name for code in codes if code for name in code.co_names)}
    return name in named and (
        issubclass(layer, rule.on) or not named.isdisjoint((layer.__name__, layer.__name__.lower()))
    )
