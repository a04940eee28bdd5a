"""Says what is wrong as a person would."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from pcepdissect.grammar.automaton import UNNAMED
from pcepdissect.grammar.repair import Item

_NOUNS = {
    "svec": "SVEC's group",
    "response": "reply",
    "initiation": "request",
    "error": "group of errors",
    "notification": "group of notifications",
    "pce-metrics": "PCE's metrics",
}
_FAMILIES = (("PROC-TIME", "OVERLOAD"), ("BPI", "EPR", "PPA"))
_USUAL_COMPANY = {
    "GC": "an SVEC",
    "PCC-ID-REQ": "MONITORING",
    "PROC-TIME": "a PCE-ID",
    "OVERLOAD": "a PCE-ID",
    **dict.fromkeys(("BPI", "EPR", "PPA"), "a CCI of type 2"),
}


def noun(kind: str | None) -> str:
    return "message" if kind is None else _NOUNS.get(kind, kind)


def a(message: str) -> str:
    return f"{'an' if message[0] in 'AEIOU' else 'a'} {message}"


def listed(names: Sequence[str], conjunction: str = "and") -> str:
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else names[0]


def missing(name: str, kind: str | None, after: str | None, company: Collection[str]) -> str:
    if kind == "response" and name in ("ERO", "NO-PATH") and not {"ERO", "NO-PATH"} & {*company}:
        return "the reply has neither a path (ERO) nor NO-PATH"
    name = listed(next((family for family in _FAMILIES if name in family), (name,)), "or")
    if after is None and name in ("RP", "SRP", "LSP", "MONITORING"):
        return f"{name} is missing from the start of the {noun(kind)}"
    if after is None:
        return f"{name} is missing from this {noun(None if kind in ('error', 'notification') else kind)}"
    return f"{name} is missing after {after}"


def unexpected(name: str, message: str, kind: str | None, known: bool, after: str | None) -> str:
    if not known:
        return f"{name} does not belong in {a(message)}"
    if name in _USUAL_COMPANY:
        return f"{name} does not belong here; it goes with {_USUAL_COMPANY[name]}"
    return f"{name} does not belong in this {noun(kind)}" if kind or not after else f"{name} cannot follow {after}"


def flag(item: Item, field: str, others: Sequence[str]) -> str:
    """`others` are the objects that the flag rules out, or failing those, all that follow it in its part."""
    name, value = item.name, item.symbol.values[field]
    is_set = value not in (0, UNNAMED)
    if field == "path_key":
        if not is_set:
            return "PATH-KEY is present but RP does not set Path-Key"
        if item.edit == "changed" or not others:
            return "RP sets Path-Key but no PATH-KEY object follows"
        return f"RP sets Path-Key, so only PATH-KEY may follow, not {listed(others)}"
    if field == "p2mp":
        if is_set:
            return f"{name} sets N (P2MP) but the objects that follow describe a point-to-point path"
        tree = [other for other in others if other in ("BNC", "SERO", "SRRO", "S2LS", "UNREACH-DESTINATION")]
        what = tree[0] if tree else "this type of END-POINTS" if "END-POINTS" in others else "what follows"
        return f"{what} is only for a P2MP tree, but {name} does not set N (P2MP)"
    if field == "remove" and is_set and others:
        return f"SRP sets R (remove), so only LSP may follow, not {listed(others)}"
    return f"the {field} of {name} is not one that the grammar allows with these objects"
