"""What holds for association groups of every type (RFC 8697)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import (
    ALL_GROUPS,
    BIDIRECTIONAL,
    DISJOINT,
    POLICY,
    PROTECTION,
    SR_POLICY,
    VIRTUAL_NETWORK,
    Association,
    AssociationRanges,
    AssociationTypeList,
    BidirectionalGroup,
    PathProtection,
    PolicyParameters,
)
from pcepdissect.layers.core import Open
from pcepdissect.layers.dialects import CISCO_POLICY
from pcepdissect.layers.names import ASSOCIATION_TYPES
from pcepdissect.layers.sr_policy import (
    CandidatePathID,
    CandidatePathName,
    CandidatePathPreference,
    SRPolicyID,
    SRPolicyName,
)
from pcepdissect.model.terms import Offer
from pcepdissect.rules.color import carried_in, color_carriers
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.offers import listed_types, opens_seen
from pcepdissect.rules.subjects import (
    IN_USE,
    repeats,
)

_BIDIRECTIONAL = dict.fromkeys(BIDIRECTIONAL, "RFC 9059 §4.1")
_MUST_BE_LISTED = {
    DISJOINT: "RFC 8800 §5.1",
    POLICY: "RFC 9005 §4",
    SR_POLICY: "RFC 9862 §4",
    VIRTUAL_NETWORK: "RFC 9358 §3",
    **_BIDIRECTIONAL,
}
_TAKE_NO_RANGE = {PROTECTION: "RFC 8745 §3.1", POLICY: "RFC 9005 §4", VIRTUAL_NETWORK: "RFC 9358 §3"}
_NEED_A_RANGE = {DISJOINT: "RFC 8800 §5.1", **_BIDIRECTIONAL}
_FIRST_PRIVATE_TYPE = 0xFF00  # vendors pick theirs from the top of the range
_MOST_OBJECTS_SEARCHED = 32  # keeps the time linear in a message full of associations
_ONCE = (
    *(PathProtection, PolicyParameters, BidirectionalGroup),
    *(SRPolicyID, SRPolicyName, CandidatePathID, CandidatePathName, CandidatePathPreference),
)


def _named(kind: int) -> str:
    return f"association type {kind}" + (f" ({ASSOCIATION_TYPES[kind]})" if kind in ASSOCIATION_TYPES else "")


@rule(
    "association-capability-repeated", ERROR, "encoding", "RFC 8697 §4.1.1", "RFC 8697 §5.1",
    on=Open, messages="Open", pcerr="1/1", when=lambda node: node.tlv((AssociationTypeList, AssociationRanges)),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """An OPEN object has at most one ASSOC-Type-List TLV and one OP-CONF-ASSOC-RANGE TLV."""
    for tlv, count in repeats(node, (AssociationTypeList, AssociationRanges)):
        yield Fault(f"OPEN has {count} {tlv.name} TLVs; it may have one", tlv)


@rule(
    "association-range", ERROR, "encoding", "RFC 8697 §5", "RFC 8697 §5.1",
    on=AssociationRanges, messages="Open", pcerr="1/1",
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """A range of operator-configured Association IDs is not empty, lies from 1 to 0xffff, and overlaps no other."""
    sound = []
    for entry in tlv.ranges:
        if entry.association_type in _TAKE_NO_RANGE:
            continue
        if entry.start_id in (0, ALL_GROUPS):
            flaw = f"starts at the reserved ID {entry.start_id}"
        elif entry.range == 0:
            flaw = "has Range 0; it must hold at least one ID"
        elif entry.start_id + entry.range > ALL_GROUPS:
            flaw = f"has {entry.range} IDs from {entry.start_id}, which runs past {ALL_GROUPS}"
        else:
            sound.append(entry)
            continue
        yield Fault(f"the range for {_named(entry.association_type)} {flaw}", entry)
    for low, high in pairwise(sorted(sound, key=lambda entry: (entry.association_type, entry.start_id))):
        if low.association_type == high.association_type and high.start_id < low.start_id + low.range:
            spans = " and ".join(f"{x.start_id} to {x.start_id + x.range - 1}" for x in (low, high))
            yield Fault(f"two ranges for {_named(low.association_type)} overlap: {spans}", high)


@rule(
    "association-range-unwanted", WARNING, "encoding", *_TAKE_NO_RANGE.values(), on=AssociationRanges, messages="Open"
)
def _(tlv: Node) -> Iterator[Fault]:
    """Path protection, policy and VN associations have no operator-configured range. Receivers ignore one."""
    for entry in tlv.ranges:
        if ref := _TAKE_NO_RANGE.get(entry.association_type):
            yield Fault(
                f"a range is given for {_named(entry.association_type)}, which must have none", entry, refs=[ref]
            )


@rule(
    "association-range-missing", NOTE, "session", "RFC 8697 §5.1", "RFC 8800 §5.1", "RFC 9059 §4.1",
    on=Open, messages="Open", when=lambda node: node.tlv(AssociationTypeList),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """Disjoint and bidirectional groups can be dynamic or configured, so an Open says which IDs are configured.

    The TLV is optional, and a range that is set but not announced cannot be told from none. Hence only a note.
    """
    ranged = {entry.association_type for tlv in node.all_tlvs(AssociationRanges) for entry in tlv.ranges}
    listed = node.all_tlvs(AssociationTypeList)[0]
    if bare := [kind for kind in _NEED_A_RANGE if kind in listed.association_types and kind not in ranged]:
        kinds = " or ".join(map(str, bare))
        text = f"OPEN announces no operator-configured range for association type {kinds}, so IDs may clash"
        yield Fault(text, listed, refs=("RFC 8697 §5.1", *dict.fromkeys(_NEED_A_RANGE[kind] for kind in bare)))


@rule(
    "association-type-not-offered", ERROR, "session", "RFC 8697 §4.1.1", "RFC 8697 §6.4",
    on=Association, messages=IN_USE, when=opens_seen, pcerr="26/1", field="association_type",
    explains=("sr-policy-not-offered", "sr-policy-request-not-offered", "sr-policy-tlv-not-offered"),
)  # fmt: skip
def _(association: Node) -> Iterator[Fault]:
    """Association types 2 to 7 are used only once both Opens have them in their ASSOC-Type-List.

    Other types need not be listed. They get a note if the receiver sent a list without them, or if they carry a colour.
    A type that is not in the receiver's list, nor assigned, nor known from a vendor, gets a warning.
    """
    kind, terms = association.association_type, association.message.terms
    own, other = (offer is not None and kind not in listed_types(offer) for offer in (terms.sender, terms.receiver))
    if not (own or other) or kind == 0:
        return
    opens = {"the sender's own Open": terms.sender} if own else {}
    opens |= {"the receiver's Open": terms.receiver} if other else {}
    text = f"{_named(kind)} is used, but " + " and ".join(f"{who} {_lists(offer)}" for who, offer in opens.items())
    color = _color_at_stake(association) if other else ""
    if kind in _MUST_BE_LISTED:
        refs = (_MUST_BE_LISTED[kind], "RFC 8697 §4.1.1", "RFC 8697 §6.4")
        yield Fault(f"{text}; both must list it{color}", refs=refs, pcerr="26/1" if other else None)
    elif other and terms.receiver.has(AssociationTypeList) and _unheard_of(kind):
        yield Fault(f"{text}; the type is not assigned, so the receiver can only refuse it", severity=WARNING)
    elif other and (color or terms.receiver.has(AssociationTypeList)):
        yield Fault(f"{text}; that is legal, but it may be refused with 26/1{color}", severity=NOTE, pcerr=None)


def _unheard_of(kind: int) -> bool:
    return kind not in ASSOCIATION_TYPES and kind != CISCO_POLICY and kind < _FIRST_PRIVATE_TYPE


def _lists(offer: Offer) -> str:
    kinds = listed_types(offer)
    return f"lists only {', '.join(map(str, kinds[:16]))}{', ...' * (len(kinds) > 16)}" if kinds else "lists no types"


def _color_at_stake(association: Node) -> str:
    unit = association.message.unit_of(association)
    carriers = color_carriers(unit) if unit and len(unit.objects) <= _MOST_OBJECTS_SEARCHED else []
    own = next((node for node in carriers if node.enclosing_object is association), None)
    other = next((node for node in carriers if node.enclosing_object is not association), None)
    if own is None:
        return ""
    return f"; its colour, {own.color}, is " + (f"also in {carried_in(other)}" if other else "carried nowhere else")


@rule(
    "association-reserved-value", ERROR, "encoding", "RFC 8697 §6.1", "RFC 8697 §6.4", on=Association, messages=IN_USE
)
def _(association: Node) -> Iterator[Fault]:
    """Association Type 0 and Association ID 0 are reserved, and ID 0xffff means all groups, for a removal only."""
    if association.association_type == 0:
        yield Fault("ASSOCIATION has the reserved Association Type 0", field="association_type", pcerr="26/1")
    elif association.association_type in ASSOCIATION_TYPES and association.association_type != SR_POLICY:
        if association.association_id == 0:
            yield Fault("ASSOCIATION has the reserved Association ID 0", field="association_id")
        elif not association.remove and association.association_id == ALL_GROUPS:
            yield Fault("ASSOCIATION has ID 0xffff, which means all groups, but R is clear", field="association_id")


@rule(
    "association-remove-flag", WARNING, "flags", "RFC 8697 §6.1", "RFC 8697 §6.3.2",
    on=Association, messages=("PCReq", "PCRep", "PCInitiate"), field="remove",
)  # fmt: skip
def _(association: Node) -> Iterator[str | Fault]:
    """An ASSOCIATION's R flag works only in PCRpt and PCUpd. A PCReq must clear it; elsewhere it gets a note."""
    if association.remove:
        kind = association.message.type
        if kind == "PCReq":
            yield "ASSOCIATION sets R (removal); a PCReq must clear it"
        else:
            yield Fault(f"ASSOCIATION sets R (removal), which a {kind} ignores", severity=NOTE, refs=["RFC 8697 §6.1"])


@rule(
    "association-tlv-repeated", WARNING, "encoding", "RFC 8745 §3.2", "RFC 9005 §5.1", "RFC 9059 §4.2", "RFC 9862 §4.5",
    on=Association, messages=IN_USE, when=lambda association: association.tlv(_ONCE),
)  # fmt: skip
def _(association: Node) -> Iterator[Fault]:
    """An ASSOCIATION has at most one of each TLV that its type defines. Receivers read only the first."""
    for tlv, count in repeats(association, _ONCE):
        ref = "RFC 9862 §4.5" if tlv.layer.ref.startswith("RFC 9862") else tlv.layer.ref
        yield Fault(f"ASSOCIATION has {count} {tlv.name} TLVs; it may have one, and the first counts", tlv, refs=[ref])
