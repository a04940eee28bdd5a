"""Where one peer keeps to the RFCs and the other to an early draft or a vendor's habit."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import Association, AssociationTypeList
from pcepdissect.layers.core import Open, PCEPError
from pcepdissect.layers.dialects import CISCO_POLICY, JUNIPER_POLICY, EarlyRecordedSRHop, EarlySRHop
from pcepdissect.layers.inter_layer import InterLayer, SwitchLayer
from pcepdissect.layers.routes import ERO, RRO
from pcepdissect.layers.segment_routing import EarlySRCapability, SRCapability
from pcepdissect.layers.setup_types import SetupTypeCapability
from pcepdissect.model.terms import Offer
from pcepdissect.model.units import Initiation
from pcepdissect.rules.declare import NOTE, Fault, rule

_EARLY, _STANDARD = "the early top-level TLV 26", "the standard sub-TLV of TLV 34"
_ONE_WORD_OBJECT, _INTER_LAYER_FLAGS = 8, 0b111
_VENDOR_TYPES = {
    CISCO_POLICY: "older Cisco routers list it",
    JUNIPER_POLICY: "older Juniper routers use it for SR Policy",
}


def _forms(holder: Node | Offer | None) -> list[str]:
    """The forms in which an OPEN object, or the offer that was made of one, has the SR capability."""
    if holder is None:
        return []
    listing = holder.tlv(SetupTypeCapability)
    return [_EARLY] * bool(holder.tlv(EarlySRCapability)) + [_STANDARD] * bool(listing and listing.tlv(SRCapability))


@rule("sr-capability-form", NOTE, "session", "RFC 8664 Appendix A", on=Open, messages="Open", when=_forms)
def _(proposal: Node) -> Iterator[str]:
    """The SR capability has a standard form inside TLV 34, and an early one directly in the OPEN object.

    A peer that knows only one form misses the other, and with it the maximum SID depth. Sending both serves either.
    """
    terms = proposal.message.terms
    own, other = _forms(proposal), _forms(terms.receiver)
    if other and not set(own) & set(other):
        yield (
            f"draft and standard forms are mixed: {f'the {terms.role}' if terms.role else 'the sender'} offers SR "
            f"only in {own[0]}, and its peer only in {other[0]}; either may miss the other's capability and MSD"
        )
    elif own == [_EARLY]:
        if proposal.tlv(SetupTypeCapability):
            yield f"SR is offered only in {_EARLY}, which a receiver ignores beside TLV 34"
        else:
            yield f"SR is offered only in {_EARLY}, which implies setup types 0 and 1; the standard form is in TLV 34"


def _early_hop(route: Node) -> Node | None:
    return next((hop for hop in route.subobjects if hop.is_a((EarlySRHop, EarlyRecordedSRHop))), None)


@rule(
    "sr-subobject-number", NOTE, "encoding", "RFC 8664 §4.3.1", "RFC 8664 §4.4", "RFC 5440 §7.15",
    on=(ERO, RRO), when=_early_hop, explains="vendor-code-point", field="type",
)  # fmt: skip
def _(route: Node) -> Iterator[Fault]:
    """The SR subobject has type 36. Early drafts had 5 in an ERO and 6 in an RRO, and some controllers still do.

    A peer that knows only the other number answers 3/2, which is easily misread as a path that was not found.
    """
    hop = _early_hop(route)
    assert hop is not None  # `when` saw to it
    text = f"the sender numbers the SR subobject {hop.type}, as early drafts did; RFC 8664 numbers it 36"
    if _forms(route.message.terms.receiver) == [_STANDARD]:
        text += ", and the receiver's Open follows that RFC"
    yield Fault(f"{text}. A peer that knows only 36 answers 3/2 (Unrecognized object type)", hop)


@rule(
    "sr-subobject-unrecognized", NOTE, "session", "RFC 5440 §7.15", "RFC 8664 §4.3.1",
    on=PCEPError, messages="PCErr", when=lambda error: error.error_type == 3 and error.error_value == 2,
)  # fmt: skip
def _(error: Node) -> Iterator[str]:
    """PCErr 3/2 from a peer that offers SR only in the early form may mean that it expects SR subobject 5, not 36."""
    terms = error.message.terms
    if _forms(terms.sender) == [_EARLY] and _forms(terms.receiver):
        yield (
            f'3/2 means "Unrecognized object type", not that no path was found. The sender offers SR only in {_EARLY}, '
            "so it may know the SR subobject only as type 5, where RFC 8664 has 36"
        )


@rule(
    "vendor-association-type", NOTE, "encoding", "RFC 8697 §6.1", "RFC 9862 §4", on=(AssociationTypeList, Association)
)
def _(node: Node) -> Iterator[str]:
    """Association types 20 and 65505 are not assigned, but older routers use them. The standard for SR Policy is 6."""
    if node.is_a(AssociationTypeList):
        kinds = [kind for kind in _VENDOR_TYPES if kind in node.association_types]
    else:
        kinds = [JUNIPER_POLICY] * (node.association_type == JUNIPER_POLICY)
    for kind in kinds:
        yield f"association type {kind} is not assigned; {_VENDOR_TYPES[kind]}. The standard SR Policy type is 6"


def _numbers_before_path(initiation: Initiation) -> list[Node]:
    """Classes 36 and 37, one word each, right before the ERO: RFC 8282 puts its objects after it."""
    names = [node.name for node in initiation.objects]
    at = names.index("ERO") if "ERO" in names else 0
    pair = list(initiation.objects[max(at - 2, 0) : at])
    fits = len(pair) == 2 and pair[0].is_a(InterLayer) and pair[1].is_a(SwitchLayer)
    return pair if fits and all(node.length == _ONE_WORD_OBJECT for node in pair) else []


@rule(
    "vendor-inter-layer-objects", NOTE, "encoding", "RFC 8282 §3.1", "RFC 8282 §3.2",
    on=Initiation, when=_numbers_before_path, explains="reserved-bits",
)  # fmt: skip
def _(initiation: Initiation) -> Iterator[Fault]:
    """Cisco software has been seen to put plain numbers in object classes 36 and 37, which belong to RFC 8282."""
    pair = _numbers_before_path(initiation)
    first, second = (int.from_bytes(node.raw[4:], "big") for node in pair)
    if first > _INTER_LAYER_FLAGS:
        text = f"classes 36 and 37 hold the numbers {first} and {second}, as Cisco software has been seen to send them"
        yield Fault(f"{text}; other peers read them as INTER-LAYER and SWITCH-LAYER, which makes no sense", pair[0])
