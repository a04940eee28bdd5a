"""The RSVP-TE subobjects of explicit, recorded, included and excluded routes."""

from __future__ import annotations

from collections.abc import Iterator
from ipaddress import ip_interface

from pcepdissect.decode.node import Node
from pcepdissect.layers import exclusions, routes, wson
from pcepdissect.layers.base import Exclusion, Hop, RecordedHop
from pcepdissect.layers.exclusions import XRO
from pcepdissect.layers.p2mp import BNC, SERO, SRRO
from pcepdissect.layers.routes import ERO, EXRS, IRO, RRO
from pcepdissect.layers.subobject_fields import EXCLUDED_RESOURCES
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import called, cited, placed

_PREFIX_HOPS = (routes.IPv4Hop, routes.IPv6Hop)
_EXCLUDED_PREFIXES = (exclusions.ExcludedIPv4, exclusions.ExcludedIPv6)
_RECORDED_ADDRESSES = (routes.RecordedIPv4Hop, routes.RecordedIPv6Hop)
_LINKS = (*_PREFIX_HOPS, routes.UnnumberedHop, *_EXCLUDED_PREFIXES, exclusions.ExcludedUnnumbered)
_ISIS_AREAS = (routes.ISISAreaHop, exclusions.ExcludedISISArea)
_SIGNAL_LISTS = (wson.IncludedClientSignals, wson.ExcludedClientSignals)
_OPTICAL = (*_SIGNAL_LISTS, wson.IncludedInterfaceClasses, wson.ExcludedInterfaceClasses)
_LONGEST_ISIS_AREA = 13


def _address_bits(hop: Node) -> int:
    return 32 if hop.type == 1 else 128


@rule(
    "prefix-length", ERROR, "encoding", "RFC 3209 §4.3.3.2", "RFC 5440 §7.9",
    on=(*_PREFIX_HOPS, *_EXCLUDED_PREFIXES, *_RECORDED_ADDRESSES), field="prefix_length",
)  # fmt: skip
def _(hop: Node) -> Iterator[Fault]:
    """A prefix is no longer than its address.

    A recorded route holds host addresses, so there a shorter prefix is a warning.
    """
    bits = _address_bits(hop)
    if hop.trailer:
        return
    if hop.prefix_length > bits:
        text = f"{placed(hop)} is {hop.address}/{hop.prefix_length}, but the address has only {bits} bits"
        yield Fault(text, refs=cited(hop, hop.enclosing_object.layer.ref))
    elif hop.is_a(RecordedHop) and hop.prefix_length < bits:
        text = f"{placed(hop)} is {hop.brief}; a recorded address is a host, with prefix length {bits}"
        yield Fault(text, severity=WARNING, refs=cited(hop, "RFC 5440 §7.10"))


@rule(
    "prefix-host-bits", NOTE, "encoding", "RFC 3209 §4.3.3.2",
    on=_PREFIX_HOPS, field="address", when=lambda hop: hop.prefix_length < _address_bits(hop) and not hop.trailer,
)  # fmt: skip
def _(hop: Node) -> Iterator[Fault]:
    """The bits of a hop's address that lie beyond its prefix length are zero.

    Receivers ignore them, so an interface address sent with its subnet mask stands for any node of that subnet.
    Several implementations send hops that way, so this is only a note.
    """
    given = ip_interface(f"{hop.address}/{hop.prefix_length}")
    if given.ip != given.network.network_address:
        text = f"{placed(hop)} is {hop.brief}, with bits set beyond the prefix; it is read as {given.network}"
        yield Fault(text, refs=cited(hop, hop.enclosing_object.layer.ref))


@rule("subobject-alignment", ERROR, "encoding", "RFC 3209 §4.3.3", on=(*_ISIS_AREAS, *_SIGNAL_LISTS), field="length")
def _(hop: Node) -> Iterator[Fault]:
    """A subobject of variable size is padded to a multiple of 4 bytes, and its Length counts the padding."""
    if hop.length % 4 and not hop.trailer and not hop.enclosing_object.damaged:
        text = f"{placed(hop)} has Length {hop.length}; with its padding, {hop.length + -hop.length % 4} is due"
        yield Fault(text, refs=cited(hop, "RFC 3209 §4.3.3"))


@rule("isis-area-length", ERROR, "encoding", "RFC 7897 §3.4.1.2", on=_ISIS_AREAS, field="area_length")
def _(hop: Node) -> Iterator[str]:
    """An IS-IS area identifier has from 1 to 13 bytes."""
    if not 1 <= hop.area_length <= _LONGEST_ISIS_AREA and not hop.trailer:
        yield f"{placed(hop)} has Area-Len {hop.area_length}; 1 to {_LONGEST_ISIS_AREA} is due"


def _unassigned(hop: Node) -> bool:
    """An ERO is signalled as it is, so in its EXRS the numbers of RSVP hold too."""
    if hop.is_a((Hop.unknown, RecordedHop.unknown, Exclusion)):
        return hop.name is None or (hop.layer.opaque and not hop.enclosing_object.is_a((ERO, SERO)))
    return False


@rule(
    "unknown-subobject", NOTE, "encoding", "RFC 5440 §7.9", "RFC 3209 §4.3.6",
    on=(Hop, RecordedHop, Exclusion), field="type",
    when=lambda hop: hop.message.type != "PCErr" and not hop.enclosing_object.damaged,
)  # fmt: skip
def _(hop: Node) -> Iterator[Fault]:
    """A subobject has an assigned type, since nobody can follow a route through a hop that they cannot read.

    RFC 5440 admits types that are yet to be defined, so this is a note. A known type in the wrong form is a warning. A
    mandatory exclusion within an IRO's EXRS that the PCE does not know obliges it to refuse the request: an error.
    """
    if not _unassigned(hop):
        return
    holder = hop.enclosing_object
    where = called(holder) if hop.parent is holder else f"an EXRS in {called(holder)}"
    text = f"{where} has a subobject of type {hop.type}, which is not assigned there"
    if hop.is_a(RecordedHop):
        yield Fault(f"{text}; receivers pass over it", refs=("RFC 5440 §7.10", "RFC 3209 §4.4.5"))
    elif not hop.is_a(Exclusion):
        if misshapen := hop.type == routes.FourByteASHop.code:
            text = f"{called(holder)} has a subobject of type 5 with Length {hop.length}; a 4-byte AS number takes 8"
        yield Fault(text, severity=WARNING if misshapen else NOTE, refs=cited(holder, "RFC 3209 §4.3.6"))
    elif holder.is_a(IRO) and hop.message.type == "PCReq" and not hop.desired:
        text = f"an EXRS excludes a subobject of the unassigned type {hop.type} with X clear, so the PCE must refuse it"
        yield Fault(text, severity=ERROR, refs=("RFC 5521 §2.2.2",), pcerr=f"11/{hop.type}")
    else:
        if misshapen := (hop.type, hop.length) == (3, 12):
            text += "; an unnumbered interface is type 4, and a verified erratum corrects the figure that shows 3"
        yield Fault(text, severity=WARNING if misshapen else NOTE, refs=("RFC 5521 §2.1.1",))


@rule("branch-node-subobject", WARNING, "encoding", "RFC 8306 §3.11.1", on=BNC)
def _(bnc: Node) -> Iterator[Fault]:
    """A BNC lists nodes only by IPv4 or IPv6 prefix."""
    for hop in bnc.subobjects:
        if hop.name and not hop.is_a(_PREFIX_HOPS):
            yield Fault(f"BNC holds {called(hop)}; it takes only IPv4 and IPv6 prefixes", hop, "type")


@rule("exclusion-empty", WARNING, "encoding", "RFC 5521 §2.1.1", "RFC 5521 §2.2.1", on=(XRO, EXRS))
def _(holder: Node) -> Iterator[Fault]:
    """An XRO or an EXRS excludes at least one thing. Receivers are told to ignore an empty one."""
    if not holder.subobjects:
        yield Fault(f"{placed(holder)} has no subobjects; it must have one, or be left out", refs=cited(holder))


@rule("rro-empty", WARNING, "encoding", "RFC 3209 §4.4.1", "RFC 5440 §7.10", on=(RRO, SRRO))
def _(route: Node) -> Iterator[Fault]:
    """A recorded route has at least one hop.

    In a report it gets only a note, since a router may have nothing to record for an LSP that is not up.
    """
    if not route.subobjects:
        severity = WARNING if route.message.type == "PCReq" else NOTE
        yield Fault(f"{route.name} has no subobjects; RSVP-TE allows no empty recorded route", severity=severity)


@rule(
    "subobject-loose-bit", WARNING, "flags", "RFC 5521 §2.2.1", "RFC 5520 §3.1.1", "RFC 3471 §6.1",
    on=(EXRS, routes.IPv4PathKeyHop, routes.IPv6PathKeyHop, routes.LabelHop, routes.IncludedLabel), field="loose",
)  # fmt: skip
def _(hop: Node) -> Iterator[Fault]:
    """An EXRS, a path key and a label are never loose, so their L bit is clear."""
    if hop.loose:
        key = hop.is_a((routes.IPv4PathKeyHop, routes.IPv6PathKeyHop))
        refs = ("RFC 5520 §3.1.1",) if key else cited(hop) if hop.is_a(EXRS) else cited(hop, "RFC 3471 §6.1")
        yield Fault(f"{placed(hop)} has its L bit set; it {'should' if key else 'must'} be clear", refs=refs)


@rule(
    "exclusion-attribute", WARNING, "encoding", "RFC 5521 §2.1.1",
    on=(*_EXCLUDED_PREFIXES, exclusions.ExcludedUnnumbered, exclusions.ExcludedSRLG, *_OPTICAL), field="attribute",
)  # fmt: skip
def _(hop: Node) -> Iterator[Fault]:
    """An exclusion's Attribute is interface, node or SRLG, and one of those that its type allows."""
    allowed = (2,) if hop.is_a(exclusions.ExcludedSRLG) else (0, 1) if hop.is_a(_OPTICAL) else (0, 1, 2)
    if hop.attribute not in allowed and not hop.trailer:
        due = " or ".join(f"{value} ({EXCLUDED_RESOURCES[value]})" for value in allowed)
        yield Fault(f"{placed(hop)} has Attribute {hop.attribute}; {due} is due", refs=cited(hop))


_LABELS = (routes.LabelHop, routes.IncludedLabel, exclusions.ExcludedLabel)


def _labelled(route: Node) -> list[tuple[Node | None, list[Node]]]:
    """Each subobject that labels follow, with those labels. Hop attributes may stand between them."""
    runs: list[tuple[Node | None, list[Node]]] = [(None, [])]
    for hop in route.subobjects:
        if hop.is_a(_LABELS):
            runs[-1][1].append(hop)
        elif not hop.is_a(routes.HopAttributes):
            runs.append((hop, []))
    return [run for run in runs if run[1]]


@rule(
    "label-placement", ERROR, "encoding", "RFC 8779 §2.6", "RFC 8779 §2.7", "RFC 3473 §5.1.1",
    on=(ERO, SERO, IRO, XRO, EXRS), when=_labelled,
)  # fmt: skip
def _(route: Node) -> Iterator[Fault]:
    """A label follows the address or the unnumbered interface of the link that it is for.

    In an explicit route that hop is strict, and has at most one label for each direction. There it is a warning, since
    RSVP-TE only recommends refusing the route.
    """
    explicit = route.is_a((ERO, SERO))
    for link, labels in _labelled(route):
        label = labels[0]
        if link is None or not link.is_a(_LINKS):
            problem = f"follows {called(link)}" if link else "comes first"
            problem += "; it belongs after an address or an unnumbered interface"
        elif explicit and link.loose:
            problem = "follows a loose hop, which names no one link"
        elif explicit and len({x.upstream for x in labels}) < len(labels):
            label, problem = labels[-1], "is the second for its hop and direction; each direction takes one"
        else:
            continue
        text = f"{placed(label)} at offset {label.start} {problem}"
        if label.is_a(routes.LabelHop):
            yield Fault(text, label, severity=WARNING, refs=("RFC 3473 §5.1.1", route.enclosing_object.layer.ref))
        else:
            yield Fault(text, label, refs=cited(label))
