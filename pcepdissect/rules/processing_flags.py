"""The P and I flags of the object header."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import RP
from pcepdissect.layers.stateful import LSP, SRP, StatefulCapability
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule


@rule(
    "rp-p-flag", ERROR, "flags", "RFC 5440 §7.4",
    on=RP, messages=("PCReq", "PCRep", "PCNtf", "PCErr"), pcerr="10/1", field="p", even_damaged=True,
)  # fmt: skip
def _(rp: Node) -> Iterator[str]:
    """The RP object has its P flag set in PCReq and PCRep, and clear in PCNtf and PCErr."""
    kind = rp.message.type
    if kind in ("PCReq", "PCRep"):
        if not rp.p:
            yield f"RP has its P flag clear; a {kind} must set it"
    elif rp.p:
        yield f"RP has its P flag set; a {kind} must clear it"


@rule("stateful-p-flag", WARNING, "flags", "RFC 8231 §7", "RFC 9753 §3.1", on=(SRP, LSP), field="p", even_damaged=True)
def _(node: Node) -> Iterator[str | Fault]:
    """SRP and LSP objects have their P flag clear, unless both speakers offered RELAX.

    Receivers are told to ignore the flag, but some reject the message.
    """
    if node.p:
        relaxed = node.message.terms.agreed(StatefulCapability, "relax")
        if relaxed is None:
            yield Fault(
                f"{node.name} has its P flag set, which is right only if both Opens offered RELAX", severity=NOTE
            )
        elif not relaxed:
            yield f"{node.name} has its P flag set; it must be clear unless both Opens offer RELAX"
