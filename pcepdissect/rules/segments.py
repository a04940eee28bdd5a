"""The SR and SRv6 subobjects of a route, each alone and as a list (RFCs 8664, 9603 and 9933)."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pcepdissect.decode.node import Node
from pcepdissect.layers.base import Subobject
from pcepdissect.layers.binding_sids import PathBinding
from pcepdissect.layers.names import NAI_TYPES
from pcepdissect.layers.routes import ERO, RRO
from pcepdissect.layers.segment_routing import RecordedSRHop, SRHop
from pcepdissect.layers.srv6 import RecordedSRv6Hop, SRv6Hop
from pcepdissect.model.units import Unit
from pcepdissect.rules.declare import ERROR, NOTE, Fault, rule
from pcepdissect.rules.elements import called
from pcepdissect.rules.subjects import (
    FROM_PCE,
    IN_USE,
)

SR_MPLS_HOPS, SRV6_HOPS = (SRHop, RecordedSRHop), (SRv6Hop, RecordedSRv6Hop)
_IMPLICIT_NULL = 3
_ADJACENCIES = (3, 4, 5, 6)
_NAI_SIZES = {0: 0, 1: 4, 2: 16, 3: 8, 4: 32, 5: 16, 6: 40}


class _Plane(NamedTuple):
    """What differs between SR-MPLS and SRv6. A pair of errors is for an ERO and an RRO."""

    hops: tuple[Any, ...]
    rfc: str
    nai_types: tuple[int, ...]
    unknown_nai: str
    both_absent: tuple[str, str]
    mixed: tuple[str, str]


_MPLS = _Plane(SR_MPLS_HOPS, "RFC 8664", tuple(_NAI_SIZES), "10/13", ("10/6", "10/7"), ("10/5", "10/10"))
_SRV6 = _Plane(SRV6_HOPS, "RFC 9603", (0, 2, 4, 6), "10/41", ("10/42", "10/35"), ("10/43", "10/36"))


def is_segment(hop: Node) -> bool:
    return hop.is_a(SR_MPLS_HOPS + SRV6_HOPS)


def segments_of(route: Node) -> list[Node]:
    return [hop for hop in route.subobjects if is_segment(hop)]


def hops_of(unit: Unit) -> list[Node]:
    """The subobjects of all its EROs and RROs."""
    return [hop for route in unit.all((ERO, RRO)) for hop in route.subobjects]


def numbered(hop: Node) -> str:
    """How a sentence names it, such as: hop 2 of the ERO."""
    route: Any = hop.parent
    return f"hop {route.subobjects.index(hop) + 1} of the {route.name}"


def _plane(hop: Node) -> _Plane:
    return _MPLS if hop.is_a(SR_MPLS_HOPS) else _SRV6


def _validation(hop: Node) -> tuple[str, ...]:
    """The sections that say how a receiver checks it."""
    rfc = _plane(hop).rfc
    return f"{rfc} §4.3.1", f"{rfc} §5.2.1", *([f"{rfc} §5.3"] if hop.enclosing_object.is_a(RRO) else [])


def _length_due(hop: Node, sid: bool = False) -> tuple[int, str]:
    """The Length that its flags and its NAI type make, and what that is made of."""
    mpls = _plane(hop) is _MPLS
    parts = {"the header": 4 if mpls else 8}
    if sid or not hop.sid_absent:
        parts["the SID"] = 4 if mpls else 16
    if hop.nai_type != 0:
        parts[f"NAI type {hop.nai_type} ({NAI_TYPES[hop.nai_type]})"] = _NAI_SIZES[hop.nai_type]
    if mpls and hop.has_algorithm:
        parts["the algorithm (A)"] = 4
    if not mpls and hop.has_structure:
        parts["the SID structure (T)"] = 8
    return sum(parts.values()), ", ".join(f"{size} for {part}" for part, size in parts.items())


class _Flaw(NamedTuple):
    kind: str
    text: str
    field: str
    pcerr: str = "10/11"


def _flaw(hop: Node) -> _Flaw | None:
    """The first thing that is wrong with the form of a segment. The rest would only follow from it."""
    plane, recorded = _plane(hop), hop.enclosing_object.is_a(RRO)
    if hop.sid_absent and hop.nai_absent:
        text = "sets both S and F, so it has neither a SID nor an NAI; it must have at least one"
        return _Flaw("empty", text, "sid_absent", plane.both_absent[recorded])
    if hop.nai_type not in plane.nai_types:
        text = f"has NAI type {hop.nai_type}; {hop.name} has only {', '.join(map(str, plane.nai_types))}"
        return _Flaw("nai", text, "nai_type", plane.unknown_nai)
    if hop.nai_type == 0 and not hop.nai_absent:
        text = "has NAI type 0 (absent) but F clear; that type takes a SID, F set and Length "
        return _Flaw("flags", f"{text}{_length_due(hop, sid=True)[0]}", "nai_absent")
    if hop.nai_type != 0 and hop.nai_absent:
        text = f"has NAI type {hop.nai_type} ({NAI_TYPES[hop.nai_type]}) but sets F (NAI is absent); that type takes "
        return _Flaw("flags", f"{text}F clear and Length {_length_due(hop)[0]}, and F goes with type 0", "nai_absent")
    if plane is _SRV6:
        if hop.sid_absent and hop.has_structure:
            return _Flaw("flags", "sets T (SID structure) though S says that it has no SID", "has_structure")
    elif hop.sid_absent and (hop.mpls or hop.full_entry):
        text = f"sets {'M' if hop.mpls else 'C'}, which describes a SID, though S says that it has none"
        return _Flaw("flags", text, "mpls" if hop.mpls else "full_entry")
    elif hop.full_entry and not hop.mpls:
        return _Flaw("flags", "sets C (TC, S and TTL are given) but not M (the SID is a label)", "full_entry")
    if hop.cut_short or hop.trailer:
        due, parts = _length_due(hop)
        return _Flaw("length", f"has Length {hop.length}, but its flags and NAI type take {due}: {parts}", "length")
    return None


def sound_segments(route: Node) -> list[Node]:
    """Its segments, or none if the form of one is wrong: a receiver then refuses the whole route."""
    segments = segments_of(route)
    return [] if any(map(_flaw, segments)) else segments


def _first_flawed(route: Node, kind: str) -> Iterator[Fault]:
    flawed = [(hop, flaw) for hop in segments_of(route) if (flaw := _flaw(hop)) and flaw.kind == kind]
    if flawed:
        hop, flaw = flawed[0]
        others = f" ({len(flawed)} hops have such a fault)" if len(flawed) > 1 else ""
        refs = _validation(hop) + (("RFC 9933 §4.2",) if hop.has_algorithm and _plane(hop) is _MPLS else ())
        yield Fault(f"{numbered(hop)} {flaw.text}{others}", hop, flaw.field, refs=refs, pcerr=flaw.pcerr)


def _form_rule(id: str, category: str, pcerr: str) -> Callable[[Any], Any]:
    return rule(
        id, ERROR, category, "RFC 8664 §5.2.1", "RFC 9603 §5.2.1",
        on=(ERO, RRO), messages=IN_USE, when=segments_of, pcerr=pcerr, explains="element-length", even_damaged=True,
    )  # fmt: skip


@_form_rule("segment-empty", "flags", "10/6")
def _(route: Node) -> Iterator[Fault]:
    """A segment has a SID, an NAI or both, so it never sets S and F together."""
    yield from _first_flawed(route, "empty")


@_form_rule("segment-nai-type", "encoding", "10/13")
def _(route: Node) -> Iterator[Fault]:
    """The NAI type of a segment is 0 to 6 for SR-MPLS, and 0, 2, 4 or 6 for SRv6."""
    yield from _first_flawed(route, "nai")


@_form_rule("segment-flags", "flags", "10/11")
def _(route: Node) -> Iterator[Fault]:
    """F is set exactly when the NAI type is 0. M, C and T describe a SID and need one, and C needs M."""
    yield from _first_flawed(route, "flags")


@_form_rule("segment-length", "encoding", "10/11")
def _(route: Node) -> Iterator[Fault]:
    """The Length of a segment is what its NAI type and its flags add up to."""
    yield from _first_flawed(route, "length")


@rule(
    "segments-mixed", ERROR, "encoding", "RFC 8664 §5.2.1", "RFC 9603 §5.2.1",
    on=(ERO, RRO), messages=IN_USE, when=lambda route: len(route.subobjects) > 1 and segments_of(route),
    pcerr="10/5", explains="setup-type-against-path",
)  # fmt: skip
def _(route: Node) -> Iterator[Fault]:
    """A route that has an SR subobject has only SR subobjects, and the same holds for SRv6."""
    segment = segments_of(route)[0]
    plane = _plane(segment)
    if other := next((hop for hop in route.subobjects if hop.is_a(Subobject) and not hop.is_a(plane.hops)), None):
        text = f"{numbered(other)} is {called(other)}, among {segment.name} subobjects; the kinds cannot be mixed"
        yield Fault(text, other, refs=_validation(segment)[1:], pcerr=plane.mixed[route.is_a(RRO)])


def _mpls_segments(route: Node) -> list[Node]:
    return [hop for hop in sound_segments(route) if hop.is_a(SR_MPLS_HOPS)]


def _sid_kind(hop: Node) -> str:
    return "no SID" if hop.sid_absent else "a label" if hop.mpls else "an index"


@rule(
    "sid-kinds-mixed", ERROR, "flags", "RFC 8664 §5.2.1", "RFC 8664 §5.3",
    on=(ERO, RRO), messages=IN_USE, when=lambda route: len(_mpls_segments(route)) > 1,
    pcerr="10/20", explains="label-sent-as-index",
)  # fmt: skip
def _(route: Node) -> Iterator[Fault]:
    """The segments of a route all have labels, all have indexes, or all have no SID."""
    first, *rest = _mpls_segments(route)
    if other := next((hop for hop in rest if _sid_kind(hop) != _sid_kind(first)), None):
        text = f"{numbered(other)} has {_sid_kind(other)}, but the first has {_sid_kind(first)}; all must be alike"
        yield Fault(text, other, "mpls", refs=_validation(other)[1:])


def _indexes(route: Node) -> list[Node]:
    return [hop for hop in _mpls_segments(route) if not (hop.sid_absent or hop.mpls)]


@rule(
    "loose-adjacency-sid", ERROR, "flags", "RFC 8664 §5.2.1",
    on=ERO, messages=IN_USE, when=_indexes, pcerr="10/11", field="loose",
)  # fmt: skip
def _(ero: Node) -> Iterator[Fault]:
    """A segment that gives an adjacency SID as an index is a strict hop."""
    if hop := next((hop for hop in _indexes(ero) if hop.loose and hop.nai_type in _ADJACENCIES), None):
        yield Fault(f"{numbered(hop)} is the index of an adjacency SID, so it must not set L (loose)", hop)


@rule(
    "label-sent-as-index", NOTE, "flags", "RFC 8664 §4.3.1", on=(ERO, RRO), messages=IN_USE, when=_indexes, field="mpls"
)
def _(route: Node) -> Iterator[Fault]:
    """With M clear, a SID is an index. One that is larger than any label block was probably meant as a label."""
    if hop := next((hop for hop in _indexes(route) if hop.index >= 1 << 20), None):
        text = f"{numbered(hop)} has M clear, so its SID is the index {hop.index}, which no label block can hold"
        yield Fault(f"{text}; with M set it would be label {hop.index >> 12}", hop)


@rule(
    "implicit-null-segment", ERROR, "encoding", "RFC 8664 §5.2.1",
    on=ERO, messages=FROM_PCE, when=lambda ero: ero.subobjects and ero.subobjects[0].is_a(SRHop),
    pcerr="10/2", field="label",
)  # fmt: skip
def _(ero: Node) -> Iterator[Fault]:
    """No segment that a PCE sends has label 3, implicit null, which stands for pushing no label."""
    for hop in ero.subobjects:
        if hop.is_a(SRHop) and hop.label == _IMPLICIT_NULL:
            yield Fault(f"{numbered(hop)} has label 3 (implicit null), which a PCC must refuse", hop)
            return


@rule(
    "srv6-sid-structure", ERROR, "encoding", "RFC 9603 §4.3.1.1", "RFC 9604 §4.1",
    on=(*SRV6_HOPS, PathBinding), messages=IN_USE, when=lambda node: node.block_length is not None, pcerr="10/37",
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """The block, node, function and argument of an SRv6 SID take at most its 128 bits."""
    sizes = node.block_length, node.node_length, node.function_length, node.argument_length
    if sum(sizes) > 128:
        binding = node.is_a(PathBinding)
        text = f"the SID structure of {'the binding SID' if binding else numbered(node)} takes "
        text += f"{' + '.join(map(str, sizes))} = {sum(sizes)} bits; a SID has 128"
        yield Fault(text, field="block_length", refs=("RFC 9604 §4.1" if binding else "RFC 9603 §4.3.1.1",))
