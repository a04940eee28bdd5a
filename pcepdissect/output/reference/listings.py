"""The lists of rules and of layers."""

from __future__ import annotations

import inspect
from collections.abc import Iterable
from typing import Any

from pcepdissect.analysis.standard import Standard
from pcepdissect.findings import CATEGORIES
from pcepdissect.layers.base import PCEP, TLV, Object, Subobject
from pcepdissect.layers.element import Element
from pcepdissect.layers.names import MESSAGE_TYPES
from pcepdissect.output.tables import table
from pcepdissect.output.terminal import Style
from pcepdissect.rules.declare import Rule

_KINDS = ("message", "object", "tlv", "sub-tlv", "subobject", "discovery")
MESSAGE_REFS = {8: "RFC 5886 §3.1", 9: "RFC 5886 §3.2", 10: "RFC 8231 §6.1", 11: "RFC 8231 §6.2"}
MESSAGE_REFS |= {12: "RFC 8281 §5.1", 13: "RFC 8253 §3.3", **{code: f"RFC 5440 §6.{code + 1}" for code in range(1, 8)}}


def rule_entries(rules: Iterable[Rule]) -> list[dict[str, Any]]:
    return [
        {
            "rule": rule.id,
            "severity": rule.severity.value,
            "category": rule.category,
            "summary": rule.summary,
            "refs": list(rule.refs),
            "expected_pcerr": rule.pcerr,
        }
        for rule in sorted(rules, key=lambda rule: (CATEGORIES.index(rule.category), rule.id))
    ]


def rules_table(entries: list[dict[str, Any]], style: Style) -> str:
    """On a terminal the last column is wrapped, or goes below the others."""
    rows = [[e["rule"], e["severity"], e["category"], next(iter(e["refs"]), ""), e["summary"]] for e in entries]
    head, rule, *body = table(rows, ["Rule", "Severity", "Category", "Source", "What is due"]).splitlines()
    if style.has_room(len(rule)):
        return "\n".join([head, rule, *body])
    last = rule.rindex(" ") + 1
    head, *body = ("\n".join(style.beside(line[:last], line[last:], "    ")) for line in (head, *body))
    return "\n".join([head, rule[: max(map(len, head.splitlines()))], *body])


def kind_of(layer: type[Element]) -> str:
    for kind, root in (("object", Object), ("tlv", TLV)):
        if layer.root is root:
            return kind
    if layer.ref.startswith(("RFC 5088", "RFC 5089", "RFC 9353")) or "discovery" in layer.__module__:
        return "discovery"
    return "subobject" if issubclass(layer, Subobject) else "sub-tlv"


def code_of(layer: type[Element]) -> str:
    return "/".join(map(str, layer.code)) if isinstance(layer.code, tuple) else str(layer.code)


def summary_of(layer: type[Element]) -> str:
    return " ".join((inspect.getdoc(layer) or "").partition("\n\n")[0].split())


def scope_of(layer: type[Element]) -> str:
    """What limits where a layer applies, in a few words."""
    parents = dict.fromkeys(parent.title or parent.__name__ for parent in layer.parents)
    remarks = [
        layer.root.noun if kind_of(layer) not in ("object", "tlv") else "",
        f"in {' or '.join(parents)}" if parents else "",
        f"dialect: {layer.vendor}" if layer.vendor else "",
        f"profile {', '.join(layer.profiles)}" if layer.profiles else "",
        "name and bytes only" if layer.opaque else "",
    ]
    return "; ".join(filter(None, remarks))


def coded_layers(standard: Standard) -> list[type[Element]]:
    """Those of every profile, by kind and code, with the standard meaning of a code first."""
    layers = [layer for layer in standard.registry.declared if layer.code is not None]
    return sorted(layers, key=lambda x: (_KINDS.index(kind_of(x)), x.root.space, x.code, bool(x.vendor or x.profiles)))


def _field_names(layer: type[Element]) -> list[str]:
    return [field.name for field in layer.body]


def layer_entries(standard: Standard) -> list[dict[str, Any]]:
    def entry(layer: type[Element], kind: str, code: str, name: str, ref: str, fields: list[str]) -> dict[str, Any]:
        return {
            "kind": kind,
            "code": code,
            "name": name,
            "fields": fields,
            "refs": [ref] if ref else [],
            "layer": layer.__name__,
            "vendor": layer.vendor or None,
            "profiles": list(layer.profiles),
            "scope": "" if layer is PCEP else scope_of(layer),
        }

    header = [field.name for field in PCEP.header + PCEP.body]
    messages = [entry(PCEP, "message", str(n), name, MESSAGE_REFS[n], header) for n, name in MESSAGE_TYPES.items()]
    return messages + [
        entry(x, kind_of(x), code_of(x), x.title, x.ref, _field_names(x)) for x in coded_layers(standard)
    ]


def layers_table(entries: list[dict[str, Any]]) -> str:
    rows = [[e["kind"], e["code"], e["name"], e["layer"], ", ".join(e["refs"]), e["scope"]] for e in entries]
    return table(rows, ["Kind", "Code", "Name", "Scapy layer", "Source", "Where"])
