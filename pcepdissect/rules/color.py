"""How a PCE tells a PCC the colour of a policy. There are several ways, and a PCC reads only those that it knows."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import SR_POLICY, Association
from pcepdissect.layers.element import Element
from pcepdissect.layers.fields import Flag
from pcepdissect.layers.setup_types import SR_MPLS, SRV6
from pcepdissect.layers.stateful import Color, StatefulCapability
from pcepdissect.model.units import Initiation, Unit, Update
from pcepdissect.rules.declare import NOTE, WARNING, Fault, rule
from pcepdissect.rules.offers import listed_types, opens_seen
from pcepdissect.rules.subjects import (
    STATEFUL_UNITS,
)


@cache
def _holds_color(layer: type[Element]) -> bool:
    return any(field.name == "color" and not isinstance(field, Flag) for field in layer.body)


def color_carriers(unit: Unit) -> list[Node]:
    """The TLVs that give a colour, standard or not."""
    return [node for top in unit.objects for node in top.walk() if _holds_color(node.layer)]


def carried_in(carrier: Node) -> str:
    holder = carrier.enclosing_object
    if holder.is_a(Association):
        return f"association type {holder.association_type}"
    return f"{holder.name} TLV {carrier.type}" + (f" ({carrier.layer.vendor})" if carrier.layer.vendor else "")


@rule(
    "color-carrier", NOTE, "session", "RFC 9862 §4.4", "RFC 8697 §4.1.1", on=(Initiation, Update), when=color_carriers
)
def _(unit: Unit) -> Iterator[Fault]:
    """A colour that travels only in a vendor's form, or in two forms that disagree, may not be the one that is used.

    No Open can announce a vendor's form. A PCC that does not read it gives the policy a default colour.
    """
    first, *others = carriers = color_carriers(unit)
    if any(other.color != first.color for other in others):
        yield Fault("the colour is " + " but ".join(f"{c.color} in {carried_in(c)}" for c in carriers[:4]), first)
    elif all(c.layer.vendor and not c.enclosing_object.is_a(Association) for c in carriers):
        text = f"colour {first.color} is carried only in {carried_in(first)}"
        if (receiver := unit.message.terms.receiver) is not None:
            lists = "lists" if SR_POLICY in listed_types(receiver) else "does not list"
            text += f"; the receiver's Open {lists} the standard carrier, association type {SR_POLICY}"
        yield Fault(text, first)


@rule(
    "color-tlv-ignored", WARNING, "session", "RFC 9863 §2",
    on=STATEFUL_UNITS, when=lambda unit: unit.lsp.tlv(Color) and (unit.first(Association) or opens_seen(unit)),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """The COLOR TLV goes only to a peer that offered colour, and not with an SR path if SR Policy was offered too.

    Beside an SR Policy association it is ignored, which gets a note.
    """
    terms, tlv = unit.message.terms, unit.lsp and unit.lsp.tlv(Color)
    sender, receiver = terms.sender, terms.receiver
    if receiver is not None and not receiver.has(StatefulCapability, "color"):
        yield Fault("LSP carries the COLOR TLV, but the receiver's Open does not offer colour", tlv)
    elif (
        unit.setup_type in (SR_MPLS, SRV6)
        and sender is not None
        and sender.has(StatefulCapability, "color")
        and SR_POLICY in listed_types(sender)
    ):
        text = "LSP carries the COLOR TLV for an SR path; a speaker that offers SR Policy must use that association"
        yield Fault(text, tlv)
    elif any(association.association_type == SR_POLICY for association in unit.all(Association)):
        yield Fault("the COLOR TLV will be ignored: the SR Policy association gives the colour", tlv, severity=NOTE)
