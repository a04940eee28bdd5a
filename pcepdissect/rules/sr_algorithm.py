"""The IGP algorithm of a segment or of a whole path (RFC 9933)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import LSPA
from pcepdissect.layers.segment_routing import SRAlgorithm, SRCapability
from pcepdissect.layers.setup_types import SR_MPLS, SRV6
from pcepdissect.layers.srv6 import SRv6Capability
from pcepdissect.model.units import Unit
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.rules.offers import lacking_sr, opens_seen
from pcepdissect.rules.segments import SRV6_HOPS, hops_of, is_segment, numbered
from pcepdissect.rules.subjects import (
    ABOUT_A_PATH,
    FROM_PCE,
)


def _constraint(unit: Unit) -> Node | None:
    return next((tlv for lspa in unit.all(LSPA) if (tlv := lspa.tlv(SRAlgorithm))), None)


def _with_algorithm(unit: Unit) -> list[Node]:
    return [hop for hop in hops_of(unit) if is_segment(hop) and hop.has_algorithm and not hop.cut_short]


@rule(
    "sr-algorithm-not-offered", ERROR, "session", "RFC 9933 §5",
    on=ABOUT_A_PATH, when=lambda unit: (_constraint(unit) or _with_algorithm(unit)) and opens_seen(unit), pcerr="19/33",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """An algorithm is named, in a segment or in LSPA, only once both Opens set S in their SR or SRv6 capability."""
    if hops := _with_algorithm(unit):
        at, kind = hops[0], SRV6 if hops[0].is_a(SRV6_HOPS) else SR_MPLS
        seen = f"{numbered(at)} sets A (SR-Algorithm)"
    elif unit.setup_type in (SR_MPLS, SRV6) and (tlv := _constraint(unit)):
        at, kind, seen = tlv, unit.setup_type, "LSPA carries the SR-Algorithm TLV"
    else:
        return
    if lacking := lacking_sr(unit, kind, "algorithm"):
        capability = SRv6Capability if kind == SRV6 else SRCapability
        yield Fault(f"{seen}, but the S flag of {capability.title} is missing from {lacking}", at)


@rule("sr-algorithm-constraint", WARNING, "flags", "RFC 9933 §4.4", "RFC 9933 §5.2", on=ABOUT_A_PATH, when=_constraint)
def _(unit: Unit) -> Iterator[Fault]:
    """The SR-Algorithm TLV is for SR-MPLS and SRv6 paths. If it is strict, a PCE's segments use that algorithm."""
    tlv = _constraint(unit)
    assert tlv is not None  # `when` saw to it
    if unit.setup_type not in (SR_MPLS, SRV6):
        if not any(map(is_segment, hops_of(unit))):  # else it is the setup type that is wrong
            text = f"LSPA carries the SR-Algorithm TLV, but the setup type is {unit.setup_type or 0}; it must be 1 or 3"
            yield Fault(text, tlv, refs=("RFC 9933 §4.4",))
    elif tlv.strict and unit.message.type in FROM_PCE and len(unit.all(LSPA)) == 1:
        hop = next((hop for hop in _with_algorithm(unit) if hop.algorithm != tlv.algorithm), None)
        if hop is not None:
            text = f"{numbered(hop)} uses algorithm {hop.algorithm}, but LSPA strictly asks for {tlv.algorithm}"
            yield Fault(text, hop, "algorithm")
