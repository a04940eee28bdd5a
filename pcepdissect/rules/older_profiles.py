"""Hints that a speaker follows one of the drafts that came before RFC 5541 and RFC 5557."""

from __future__ import annotations

from collections.abc import Iterator
from types import SimpleNamespace

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import Order
from pcepdissect.layers.core import PCEPError
from pcepdissect.layers.early_drafts import GCO_DRAFT, LEROUX_DRAFT, OF_DRAFT, LerouxDraftOF
from pcepdissect.layers.error_names import DRAFT_ERROR_TYPES
from pcepdissect.model.message import Message
from pcepdissect.rules.declare import NOTE, Fault, rule
from pcepdissect.state.requests.events import Replied

_DRAFTS = {"leroux-of-01": LEROUX_DRAFT, "pce-of-01": OF_DRAFT, "gco-04": GCO_DRAFT}


@rule(
    "older-profile", NOTE, "grammar", *_DRAFTS.values(),
    on=(Message, Replied), messages=("PCReq", "PCRep", "PCErr"), profiles="rfc",
)  # fmt: skip
def _(subject: Message | Replied) -> Iterator[Fault]:
    """What is a fault under the RFCs may be right under the draft that a speaker was built on.

    The drafts on objective functions and on global optimization numbered some things differently. The note names the
    profile under which the message makes sense.
    """
    return _in_message(subject) if isinstance(subject, Message) else _in_reply(subject)


def _suggestion(profile: str, reason: str, at: Node | None) -> Fault:
    return Fault(f"this fits an older draft, in which {reason}; try --profile {profile}", at, refs=[_DRAFTS[profile]])


def _in_message(message: Message) -> Iterator[Fault]:
    if message.type == "PCErr":
        for node in message.all(PCEPError):
            if node.error_type in DRAFT_ERROR_TYPES:
                yield _suggestion("pce-of-01", "Error-Type 14 is an objective function error", node)
        return
    if (objective := _draft_objective(message)) is not None:
        yield _suggestion("leroux-of-01", "class 18 is the OF object", objective)
    for rp in (unit.rp for unit in message.units if message.type == "PCReq"):
        if rp is None:
            continue
        if rp.ero_compression and rp.reoptimization and not rp.p2mp:
            yield _suggestion("gco-04", "RP flag 0x800 is M (make-before-break)", rp)
        elif rp.make_before_break and not rp.reoptimization and not rp.ero_compression:
            yield _suggestion("gco-04", "RP flag 0x400 is D (report the order), which needs no R", rp)


def _draft_objective(message: Message) -> Node | None:
    """An object of class 18, if the message fits the individual draft once that is read as OF."""
    unknown = [node for node in message.trusted if node.name is None and not node.damaged]
    found = dict.fromkeys(node for node in unknown if (node.object_class, node.object_type) == LerouxDraftOF.code)
    if not found or message.reading.departures:
        return None
    objects = [SimpleNamespace(name="OF") if node in found else node for node in message.trusted]
    fits = not message.grammar.sibling("leroux-of-01").read(message.type, objects).departures
    return next(iter(found)) if fits else None


def _in_reply(event: Replied) -> Iterator[Fault]:
    reply, demands = event.unit, event.demands
    if not demands.report_order or demands.supply_of or reply.rp is None or reply.rp.tlv(Order):
        return
    if reply.has("OF") or "OF" in reply.message.names[: reply.message.names.index("RP")]:
        yield _suggestion("pce-of-01", "RP flag 0x200 asks for the OF and not for the order", reply.rp)
