"""Path setup types: what an Open lists, and what a request or a report then names (RFC 8408)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import Open
from pcepdissect.layers.names import SETUP_TYPES
from pcepdissect.layers.routes import ERO
from pcepdissect.layers.segment_routing import EarlySRCapability, SRCapability
from pcepdissect.layers.setup_types import (
    PCECC,
    RSVP_TE,
    SR_MPLS,
    SRV6,
    SetupTypeCapability,
    SetupTypeSubTLV,
)
from pcepdissect.layers.srv6 import SRv6Capability
from pcepdissect.model.terms import Offer
from pcepdissect.model.units import Reply, Request, StateReport, Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import called
from pcepdissect.rules.segments import SR_MPLS_HOPS, SRV6_HOPS, hops_of, is_segment, numbered
from pcepdissect.rules.subjects import (
    ABOUT_A_PATH,
)

_DETAILS = {
    SR_MPLS: (SRCapability, "RFC 8664", "§4.1.2", "10/12"),
    SRV6: (SRv6Capability, "RFC 9603", "§4.1.1", "10/34"),
}


def _named(kind: int) -> str:
    return f"{kind} ({SETUP_TYPES.get(kind, 'unassigned')})"


def _listed(kinds: list[int]) -> str:
    return ", ".join(map(_named, kinds[:8])) + ", ..." * (len(kinds) > 8)


def _lists(offer: Offer) -> str:
    if offer.has(SetupTypeCapability):
        return f"lists only {_listed(offer.setup_types)}" if offer.setup_types else "lists none"
    return f"has no PATH-SETUP-TYPE-CAPABILITY, which leaves {_listed(offer.setup_types)}"


@rule(
    "setup-type-list-form", ERROR, "encoding", "RFC 8408 §3",
    on=SetupTypeCapability, messages="Open", pcerr="10/11", field="length",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str | Fault]:
    """PATH-SETUP-TYPE-CAPABILITY lists at least one type, and its Length stops before the last padding.

    Without sub-TLVs the Length is 4 plus the count. With them the padding of the list counts, but not that of the
    last sub-TLV.
    """
    if tlv.count == 0:
        yield Fault("PATH-SETUP-TYPE-CAPABILITY lists no setup type; it must list at least one", field="count")
        return
    if tlv.tlvs:
        due = tlv.tlvs[-1].start + tlv.tlvs[-1].length - tlv.start
        why = "with sub-TLVs the padding of the list counts, but not that of the last sub-TLV"
    else:
        due = 4 + tlv.count
        why = f"without sub-TLVs it is 4 plus the count of {tlv.count}, and padding does not count"
    if tlv.length != due:
        yield f"PATH-SETUP-TYPE-CAPABILITY has Length {tlv.length}, where {due} is due: {why}"


def _first_list(tlv: Node) -> bool:
    """A receiver ignores later ones."""
    return tlv.enclosing_object.tlv(SetupTypeCapability) is tlv


@rule(
    "sr-capability-missing", ERROR, "encoding", "RFC 8664 §5.1", "RFC 9603 §5.1",
    on=SetupTypeCapability, messages="Open", pcerr="10/12",
    when=lambda tlv: _first_list(tlv) and _DETAILS.keys() & tlv.setup_types,
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """An Open that lists setup type 1 (SR-MPLS) or 3 (SRv6) has that type's capability sub-TLV in the same TLV."""
    for kind, (layer, rfc, section, pcerr) in _DETAILS.items():
        if kind in tlv.setup_types and not tlv.tlv(layer):
            text = f"setup type {_named(kind)} is listed without the {layer.title} sub-TLV"
            if kind == SR_MPLS and tlv.enclosing_object.tlv(EarlySRCapability):
                text += "; the TLV 26 outside PATH-SETUP-TYPE-CAPABILITY does not count"
            yield Fault(text, refs=(f"{rfc} {section}", f"{rfc} §5.1"), pcerr=pcerr)


@rule(
    "setup-type-sub-tlv-ignored", NOTE, "encoding", "RFC 8664 §4.1.1", "RFC 8664 §5.1", "RFC 9603 §5.1",
    on=SetupTypeCapability, messages="Open", when=lambda tlv: tlv.tlvs,
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """A receiver ignores the capability of a setup type that is not listed, and a sub-TLV that is not registered.

    The second must not be sent, and gets a warning.
    """
    for kind, (layer, rfc, _, _) in _DETAILS.items():
        if (detail := tlv.tlv(layer)) and kind not in tlv.setup_types:
            text = f"{detail.name} will be ignored, since setup type {_named(kind)} is not listed"
            yield Fault(text, detail, refs=(f"{rfc} §5.1",))
    if unknown := tlv.tlv(SetupTypeSubTLV.unknown):
        text = f"PATH-SETUP-TYPE-CAPABILITY holds {called(unknown)}; only registered sub-TLVs may be sent"
        yield Fault(text, unknown, severity=WARNING, refs=("RFC 8664 §4.1.1",))


@rule(
    "no-common-setup-type", ERROR, "session", "RFC 8408 §5",
    on=Open, messages="Open", when=lambda node: node.message.terms.receiver, pcerr="21/2",
)  # fmt: skip
def _(proposal: Node) -> Iterator[str | Fault]:
    """The two Opens have a setup type in common.

    If one of them lists nothing it is a warning, since its peer may know by other means what it supports.
    """
    peer, listing = proposal.message.terms.receiver, proposal.tlv(SetupTypeCapability)
    own = list(listing.setup_types) if listing else [RSVP_TE, SR_MPLS][: 1 + bool(proposal.tlv(EarlySRCapability))]
    if own and peer.setup_types and not set(own) & set(peer.setup_types):
        text = f"no setup type is common to both: this Open offers {_listed(own)}, and the peer's {_lists(peer)}"
        yield text if listing and peer.has(SetupTypeCapability) else Fault(text, severity=WARNING)


def _type_in_use(unit: Unit) -> int | None:
    """None where no path is at stake, as in a deletion or the end-of-synchronization marker."""
    if unit.has("CCI"):  # the rules of central control check these
        return None
    if unit.setup_type is not None:
        return unit.setup_type
    hops = hops_of(unit)
    return RSVP_TE if (hops or isinstance(unit, Request)) and not any(map(is_segment, hops)) else None


@rule(
    "setup-type-not-offered", ERROR, "session", "RFC 8408 §5", on=ABOUT_A_PATH, pcerr="21/1",
    when=lambda unit: (unit.message.terms.sender or unit.message.terms.receiver) and _type_in_use(unit) is not None,
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A request uses a setup type that the receiver's Open offers. Without a PATH-SETUP-TYPE TLV it uses RSVP-TE.

    A report or a reply with such a type gets a warning, and so does a type that only the sender's own Open lacks.
    """
    terms, kind, holder = unit.message.terms, _type_in_use(unit) or RSVP_TE, unit.srp or unit.rp or unit.lsp
    text = f"the setup type is {_named(kind)}" + ", as there is no PATH-SETUP-TYPE TLV" * (unit.setup_type is None)
    if terms.receiver is not None and kind not in terms.receiver.setup_types:
        text += f", but the receiver's Open {_lists(terms.receiver)}"
        refs = ("RFC 8408 §5", *([f"{_DETAILS[kind][1]} §5.1"] if kind in _DETAILS else []))
        if isinstance(unit, StateReport | Reply):
            yield Fault(text, holder, severity=WARNING, refs=refs, pcerr=None)
        else:
            yield Fault(text, holder, refs=refs)
    elif terms.sender is not None and kind != RSVP_TE and kind not in terms.sender.setup_types:
        text += f", but the sender's own Open {_lists(terms.sender)}"
        yield Fault(text, holder, severity=WARNING, refs=("RFC 8408 §3",), pcerr=None)


@rule(
    "setup-type-against-path", ERROR, "flags", "RFC 8408 §5", "RFC 8664 §4.2", "RFC 9603 §4.2",
    on=ABOUT_A_PATH, when=lambda unit: hops_of(unit) and unit.setup_type != PCECC, explains="setup-type-not-offered",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """SR subobjects come with setup type 1 and SRv6 subobjects with 3, and the ERO of those types holds nothing else.

    A missing PATH-SETUP-TYPE TLV means RSVP-TE, so a report of an SR path needs an SRP object to carry it.
    """
    kind, holder = unit.setup_type, unit.srp or unit.rp
    if holder is None:
        seen = "there is no SRP to carry PATH-SETUP-TYPE, which means RSVP-TE"
    elif kind is None:
        seen = f"{holder.name} has no PATH-SETUP-TYPE TLV, which means RSVP-TE"
    else:
        seen = f"{holder.name} names setup type {_named(kind)}"
    if segment := next(filter(is_segment, hops_of(unit)), None):
        text = (
            f"the {segment.enclosing_object.name} holds {segment.name} subobjects, but {seen}; the setup type must be "
        )
        if segment.is_a(SR_MPLS_HOPS) and kind != SR_MPLS:
            yield Fault(text + _named(SR_MPLS), holder or segment, refs=("RFC 8408 §5", "RFC 8664 §4.2"))
        elif segment.is_a(SRV6_HOPS) and kind != SRV6:
            refs = ("RFC 8408 §5", "RFC 9603 §4.2", "RFC 9603 §5.2.1")
            yield Fault(text + _named(SRV6), holder or segment, refs=refs, pcerr="19/19")
    elif kind in _DETAILS and (hop := next((hop for ero in unit.all(ERO) for hop in ero.subobjects), None)):
        text = f"{seen}, but {numbered(hop)} is {called(hop)}; the path must be made of segments"
        yield Fault(text, hop, refs=("RFC 8408 §5", f"{_DETAILS[kind][1]} §4.3"))
