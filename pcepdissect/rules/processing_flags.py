"""The P and I flags of the object header."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.grammar.wording import listed
from pcepdissect.layers.base import Object
from pcepdissect.layers.stateful import LSP, SRP, StatefulCapability
from pcepdissect.model.units import StateReport, Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.subjects import (
    MONITORING_OBJECTS,
    STATEFUL_MESSAGES,
    STATEFUL_UNITS,
)

_REQUIRED = {"END-POINTS": ("RFC 5440 §7.6",), "CLASSTYPE": ("RFC 5455 §3.1", "RFC 5455 §3.3", "RFC 5440 §7.15")}


@rule(
    "rp-p-flag", ERROR, "flags", "RFC 5440 §7.4",
    on=Object, messages=("PCReq", "PCRep", "PCNtf", "PCErr"), pcerr="10/1", field="p", even_damaged=True,
    when=lambda node: node.name == "RP",
)  # fmt: skip
def _(rp: Node) -> Iterator[str]:
    """The RP object has its P flag set in PCReq and PCRep, and clear in PCNtf and PCErr."""
    kind = rp.message.type
    if kind in ("PCReq", "PCRep"):
        if not rp.p:
            yield f"RP has its P flag clear; a {kind} must set it"
    elif rp.p:
        yield f"RP has its P flag set; a {kind} must clear it"


def _relaxed(node: Node) -> bool:
    return bool(node.message.terms.agreed(StatefulCapability, "relax"))


@rule(
    "stateful-p-flag", WARNING, "flags", "RFC 8231 §7", "RFC 9753 §3.1",
    on=(SRP, LSP), field="p", even_damaged=True, when=lambda node: not _relaxed(node),
)  # fmt: skip
def _(node: Node) -> Iterator[str | Fault]:
    """SRP and LSP objects have their P flag clear, unless both speakers offered RELAX.

    Receivers are told to ignore the flag, but some reject the message.
    """
    if node.p:
        if node.message.terms.agreed(StatefulCapability, "relax") is None:
            yield Fault(
                f"{node.name} has its P flag set, which is right only if both Opens offered RELAX", severity=NOTE
            )
        else:
            yield f"{node.name} has its P flag set; it must be clear unless both Opens offer RELAX"


@rule("stateful-i-flag", WARNING, "flags", "RFC 8231 §7", "RFC 9753 §3.3", on=(SRP, LSP), field="i", even_damaged=True)
def _(node: Node) -> Iterator[str]:
    """SRP and LSP objects have their I flag clear. RELAX gives I a meaning only on optional objects."""
    if node.i:
        yield f"{node.name} has its I flag set; it must be clear"


@rule(
    "required-p-flag", ERROR, "flags", "RFC 5440 §7.6", "RFC 5455 §3.1",
    on=Object, messages="PCReq", pcerr="10/1", field="p", even_damaged=True, when=lambda node: node.name in _REQUIRED,
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """A PCE may not ignore the END-POINTS or the CLASSTYPE of a request, so they have their P flag set."""
    if not node.p:
        yield Fault(f"{node.name} has its P flag clear; a PCReq must set it", refs=_REQUIRED[node.name or ""])


@rule(
    "monitoring-p-i-flags", WARNING, "flags", "RFC 5886 §3", "RFC 5886 §4",
    on=Object, when=lambda node: node.name in MONITORING_OBJECTS or node.message.type in ("PCMonReq", "PCMonRep"),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """Monitoring objects have P and I clear, and no object of a PCMonReq or PCMonRep sets P.

    Receivers ignore the flags. On RP, END-POINTS and CLASSTYPE, whose own definitions ask for P, it gets a note.
    """
    if node.name in MONITORING_OBJECTS:
        if node.p or node.i:
            flags = "P and I flags" if node.p and node.i else "P flag" if node.p else "I flag"
            text = f"{node.name} has its {flags} set; a monitoring object should have both clear"
            yield Fault(text, field="p" if node.p else "i", refs=("RFC 5886 §4",))
    elif node.p and node.name:
        severity = NOTE if node.name == "RP" or node.name in _REQUIRED else WARNING
        text = f"{node.name} has its P flag set; in a {node.message.type} it is to be clear"
        yield Fault(text, field="p", severity=severity, refs=("RFC 5886 §3",))


@rule("i-flag-without-meaning", NOTE, "flags", "RFC 5440 §7.2", on=Object, field="i", when=lambda node: node.i)
def _(node: Node) -> Iterator[str]:
    """I is how a PCE says in a PCRep that it ignored an optional object. In most other places it says nothing."""
    kind = node.message.type
    if kind in STATEFUL_MESSAGES or node.name in (*MONITORING_OBJECTS, "SRP", "LSP", None):
        return
    if kind != "PCRep":
        yield f"{node.name} has its I flag set, which has no meaning outside a reply"
    elif node.name in ("RP", "NO-PATH", "ERO"):
        yield f"{node.name} has its I flag set, but it is not an optional object that a PCE could ignore"


@rule(
    "relax-p-flag", ERROR, "flags", "RFC 9753 §3.2.1", "RFC 9753 §3.2.2",
    on=STATEFUL_UNITS, when=lambda unit: _relaxed(unit.lsp), pcerr="10/1", field="p",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """Once both Opens offer RELAX, a clear P flag makes an object optional, so the mandatory objects set it.

    They are LSP and ERO, and in a PCUpd or a PCInitiate also SRP.
    """
    reported = isinstance(unit, StateReport)
    mandatory = (unit.lsp, unit.ero) if reported else (unit.srp, unit.lsp, unit.ero)
    if clear := [node for node in mandatory if node is not None and not node.p]:
        names = listed([str(node.name) for node in clear])
        text = f"P is clear on {names}; both Opens offer RELAX, so the mandatory objects must set it"
        yield Fault(text, clear[0], refs=("RFC 9753 §3.2.1" if reported else "RFC 9753 §3.2.2",))


@rule(
    "relax-i-flag", WARNING, "flags", "RFC 9753 §3.3.3",
    on=Object, messages=STATEFUL_MESSAGES, field="i",
    when=lambda node: not node.is_a((SRP, LSP)) and (node.i or node.message.type == "PCInitiate"),
)  # fmt: skip
def _(node: Node) -> Iterator[str | Fault]:
    """I marks an ignored object in a PCUpd or a PCRpt, once both Opens offer RELAX. In a PCInitiate it is clear."""
    if not node.i:
        return
    name = node.name or "an unknown object"
    if node.message.type == "PCInitiate":
        yield f"{name} has its I flag set; in a PCInitiate it must be clear"
    elif lacking := node.message.terms.lacking(StatefulCapability, "relax"):
        text = f"{name} has its I flag set, which the receiver will not heed: RELAX is missing from {lacking}"
        yield Fault(text, severity=NOTE, refs=("RFC 9753 §3.1",))
