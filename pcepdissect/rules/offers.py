"""What the Opens of a session offer, for the rules that hold a message against them."""

from __future__ import annotations

from pcepdissect.decode.node import Layers, Node
from pcepdissect.layers.associations import AssociationTypeList
from pcepdissect.layers.setup_types import SR_MPLS
from pcepdissect.layers.srv6 import SRv6Capability
from pcepdissect.model.terms import Offer
from pcepdissect.model.units import Unit


def opens_seen(subject: Node | Unit) -> bool:
    """Without either Open, a rule on what they offer is not put to the test."""
    terms = subject.message.terms
    return terms.sender is not None or terms.receiver is not None


def receiver_lacks(node: Node, layers: Layers, flag: str | None = None) -> bool:
    receiver = node.message.terms.receiver
    return receiver is not None and not receiver.has(layers, flag)


def listed_types(offer: Offer) -> list[int]:
    tlv = offer.tlv(AssociationTypeList)
    return tlv.association_types if tlv else []


def sr_capability(offer: Offer | None, kind: int) -> Node | None:
    """The capability that is in force for a setup type."""
    if offer is None or kind not in offer.setup_types:
        return None
    return offer.sr_capability if kind == SR_MPLS else offer.tlv(SRv6Capability)


def lacking_sr(unit: Unit, kind: int, flag: str | None = None) -> str | None:
    """Words for the Opens that are known to lack the capability for a setup type, or this flag of it."""
    terms = unit.message.terms

    def lacks(offer: Offer | None) -> bool:
        tlv = sr_capability(offer, kind)
        return offer is not None and (tlv is None or (flag is not None and not getattr(tlv, flag)))

    own, other = lacks(terms.sender), lacks(terms.receiver)
    if own and other:
        return "both Opens"
    return "the sender's own Open" if own else "the receiver's Open" if other else None
