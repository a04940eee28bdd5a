"""What an Open says about SR and SRv6, and the paths that it then allows (RFCs 8664 and 9603)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.capture.events import PCEP_PORT
from pcepdissect.decode.node import Node
from pcepdissect.layers.core import Metric
from pcepdissect.layers.objective_names import SID_DEPTH
from pcepdissect.layers.routes import ERO
from pcepdissect.layers.segment_routing import EarlySRCapability, SRCapability, SRHop
from pcepdissect.layers.setup_types import SR_MPLS, SRV6, SetupTypeCapability
from pcepdissect.layers.srv6 import MAX_ENCAPSULATED, MSD_TYPES, SRv6Capability, SRv6Hop
from pcepdissect.model.terms import PCC, PCE
from pcepdissect.model.units import Initiation, Path, Unit, Update
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.offers import lacking_sr, opens_seen, sr_capability
from pcepdissect.rules.segments import SRV6_HOPS, hops_of, is_segment, numbered, segments_of, sound_segments
from pcepdissect.rules.subjects import (
    ABOUT_A_PATH,
    FROM_PCE,
)
from pcepdissect.text import counted, number

_CAPABILITIES = (SRCapability, EarlySRCapability)


def _in_force(tlv: Node) -> bool:
    """Whether a receiver reads this capability: it is the first, its setup type is listed, and nothing overrides it."""
    listing = tlv.enclosing_object.tlv(SetupTypeCapability)
    if listing is None:
        return tlv.enclosing_object.tlv(EarlySRCapability) is tlv
    layer, kind = (SRv6Capability, SRV6) if tlv.is_a(SRv6Capability) else (SRCapability, SR_MPLS)
    return listing.tlv(layer) is tlv and kind in listing.setup_types


def _peer_speaks_as_pcc(tlv: Node) -> bool:
    """At an Open, roles rest on the SYN alone, yet a PCE can connect too. Only a PCC has N or a depth to give."""
    peer = tlv.message.terms.receiver
    mpls, srv6 = sr_capability(peer, SR_MPLS), sr_capability(peer, SRV6)
    return bool((mpls and (mpls.resolves_nai or mpls.msd)) or (srv6 and (srv6.resolves_nai or srv6.depths)))


def _sent_from_the_pce_port(tlv: Node) -> bool:
    """Some PCCs connect from port 4189 too, so it tells only if the other end has another."""
    flow = tlv.message.flow
    return bool(flow.sport == PCEP_PORT and flow.dport != PCEP_PORT)


@rule(
    "msd-zero", ERROR, "flags", "RFC 8664 §5.1",
    on=_CAPABILITIES, messages="Open", when=_in_force, pcerr="10/21", field="msd",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str | Fault]:
    """A PCC either sets X (no limit) or gives a maximum SID depth above 0.

    From a PCE, whose MSD is ignored, it is a warning, and so it is where the capture does not show who is the PCC.
    Whoever connects is taken for the PCC, unless its peer's Open has already given a depth or it alone uses port 4189.
    """
    if tlv.unlimited or tlv.msd != 0:
        return
    seen, role = "SR-PCE-CAPABILITY has MSD 0 with X (no limit) clear", tlv.message.terms.role
    if role == PCC and not (_peer_speaks_as_pcc(tlv) or _sent_from_the_pce_port(tlv)):
        yield f"{seen}; a PCC must give a depth above 0 or set X"
    elif role == PCE:
        yield Fault(f"{seen}; a PCE must set X, though a PCC ignores its MSD", severity=WARNING, pcerr=None)
    else:
        text = f"{seen}; a PCE must set X, and a PCC that sends this is refused with 10/21"
        yield Fault(text, severity=WARNING, pcerr=None)


@rule(
    "msd-with-no-limit", WARNING, "flags", "RFC 8664 §5.1",
    on=_CAPABILITIES, messages="Open", when=lambda tlv: tlv.unlimited and _in_force(tlv), field="msd",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """With X (no limit) set, the MSD is 0. The receiver ignores any other value and assumes no limit."""
    if tlv.msd != 0:
        yield f"SR-PCE-CAPABILITY sets X (no limit) with MSD {tlv.msd}; the MSD must then be 0, and is ignored"


@rule(
    "sr-limits-from-pce", WARNING, "flags", "RFC 8664 §5.1", "RFC 9603 §5.1",
    on=(*_CAPABILITIES, SRv6Capability), messages="Open",
    when=lambda tlv: tlv.message.terms.role == PCE and _in_force(tlv),
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """N and the SID depths describe a PCC. A PCE clears N, and sends X with MSD 0 for SR-MPLS and no MSD for SRv6.

    A PCC ignores them. They get a note in the early top-level TLV, which is older than this rule, and as long as
    nothing but the direction of the connection says that the sender is the PCE.
    """
    seen = ["sets N"] if tlv.resolves_nai else []
    if tlv.is_a(SRv6Capability):
        seen += [f"gives {counted(len(tlv.depths), 'MSD')}"] if tlv.depths else []
        due, ref = "clear N and give no MSD", "RFC 9603 §5.1"
    else:
        seen += [f"gives MSD {tlv.msd} with X clear"] if not tlv.unlimited and tlv.msd != 0 else []
        due, ref = "clear N, set X and give MSD 0", "RFC 8664 §5.1"
    if seen and not _peer_speaks_as_pcc(tlv):
        text = f"{tlv.name} {' and '.join(seen)}; if its sender, which accepted the connection, is a PCE, it must {due}"
        yield Fault(text, severity=NOTE, refs=(ref,))
    elif seen:
        text = f"the PCE's {tlv.name} {' and '.join(seen)}; a PCE must {due}"
        yield Fault(text, severity=NOTE if tlv.is_a(EarlySRCapability) else WARNING, refs=(ref,))


@rule(
    "srv6-msd-type", ERROR, "encoding", "RFC 9603 §5.1", on=SRv6Capability, messages="Open", pcerr="1/1",
    when=lambda tlv: tlv.depths and tlv.message.terms.role != PCE and _in_force(tlv), field="msd_type",
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """The MSDs in SRv6-PCE-CAPABILITY are of the SRv6 types. Where the sender's role is unknown, it is a warning."""
    if depth := next((depth for depth in tlv.depths if depth.msd_type not in MSD_TYPES), None):
        text = f"MSD-Type {depth.msd_type} is not one of SRv6's ({', '.join(map(str, MSD_TYPES))})"
        if depth is tlv.depths[-1] and depth.msd_type == 0 and depth.msd == 0:
            text += "; the Length seems to count the padding"
        yield Fault(text, depth) if tlv.message.terms.role == PCC else Fault(text, depth, None, WARNING, pcerr=None)


def _receiver_capability(ero: Node) -> Node | None:
    """The PCC's capability for the kind of segment that this path starts with."""
    if not ero.subobjects or not is_segment(ero.subobjects[0]):
        return None
    return sr_capability(ero.message.terms.receiver, SR_MPLS if ero.subobjects[0].is_a(SRHop) else SRV6)


def _depth_is_limited(ero: Node) -> bool:
    tlv = _receiver_capability(ero)
    if tlv is None:
        return False
    if tlv.is_a(SRv6Capability):
        return any(depth.msd_type == MAX_ENCAPSULATED for depth in tlv.depths)
    return bool(tlv.msd and not tlv.unlimited)


@rule(
    "sid-depth-exceeded", ERROR, "session", "RFC 8664 §5.1", "RFC 9603 §5.1",
    on=ERO, messages=FROM_PCE, when=_depth_is_limited, pcerr="10/3",
)  # fmt: skip
def _(ero: Node) -> Iterator[Fault]:
    """A PCE sends no more SIDs than the maximum SID depth in the PCC's Open."""
    tlv, count = _receiver_capability(ero), len(segments_of(ero))
    assert tlv is not None  # `when` saw to it
    seen = f"the ERO has {counted(count, 'SID')}, but the PCC's Open"
    if not tlv.is_a(SRv6Capability):
        if tlv.msd < count:
            where = "the early top-level TLV 26" if tlv.is_a(EarlySRCapability) else tlv.name
            text = f"{seen} gives a maximum SID depth (MSD) of {tlv.msd}, in {where}"
            yield Fault(text, refs=("RFC 8664 §5.1",), by_open=True)
        return
    limit = next(depth.msd for depth in tlv.depths if depth.msd_type == MAX_ENCAPSULATED)
    if count > max(limit, 1):  # one SID needs no routing header
        text = f"{seen} gives {limit} as its {MSD_TYPES[MAX_ENCAPSULATED]} MSD"
        yield Fault(text, refs=("RFC 9603 §5.1", "RFC 9603 §5.2.1"), pcerr="10/40", by_open=True)


@rule(
    "nai-not-resolvable", ERROR, "session", "RFC 8664 §5.1", "RFC 8664 §5.2.1", "RFC 9603 §5.2.1",
    on=ERO, messages=FROM_PCE, when=_receiver_capability, pcerr="4/4", field="sid_absent",
)  # fmt: skip
def _(ero: Node) -> Iterator[Fault]:
    """A PCE leaves the SID out of a segment only if the PCC's Open sets N, which says that it can look the NAI up.

    A PCC that sends the early top-level TLV may be older than that flag, so there it gets a note.
    """
    tlv = _receiver_capability(ero)
    hop = next((hop for hop in sound_segments(ero) if hop.sid_absent), None)
    if tlv is not None and hop is not None and not tlv.resolves_nai:
        text = f"{numbered(hop)} has an NAI and no SID, but the PCC's Open does not set N (resolves NAI)"
        refs = ("RFC 9603 §5.2.1",) if hop.is_a(SRv6Hop) else ("RFC 8664 §5.1", "RFC 8664 §5.2.1")
        yield Fault(text, hop, severity=NOTE if tlv.is_a(EarlySRCapability) else ERROR, refs=refs)


@rule(
    "sid-depth-metric", ERROR, "session", "RFC 8664 §4.5", on=Metric, messages=("PCReq", "PCRpt"), pcerr="10/9",
    when=lambda metric: metric.metric_type == SID_DEPTH and sr_capability(metric.message.terms.sender, SR_MPLS),
)  # fmt: skip
def _(metric: Node) -> Iterator[Fault]:
    """Unless a PCC's Open sets X (no limit), the SID depth in its request is a bound, and no more than its own MSD.

    A greater bound in a report, for which no PCErr is named, gets a warning.
    """
    tlv, unit = metric.message.terms.sender.sr_capability, metric.message.unit_of(metric)
    if tlv.unlimited or (unit is not None and unit.setup_type == SRV6):
        return
    requested = metric.message.type == "PCReq"
    if (requested or metric.bound) and 0 < tlv.msd < metric.value:
        text = f"METRIC asks for a SID depth of {number(metric.value)}, but the PCC's own Open gives MSD {tlv.msd}"
        yield Fault(text, field="value") if requested else Fault(text, None, "value", WARNING, pcerr=None)
    elif requested and not metric.bound:
        text = "the SID depth METRIC has B (bound) clear; a PCC whose Open does not set X (no limit) must set it"
        yield Fault(text, field="bound", pcerr=None)


def _depth_bound(unit: Unit) -> Node | None:
    return next((metric for metric in unit.all(Metric) if metric.metric_type == SID_DEPTH and metric.bound), None)


@rule(
    "sid-depth-above-bound", WARNING, "flags", "RFC 8664 §4.5",
    on=(Path, Update, Initiation), when=lambda unit: unit.ero and _depth_bound(unit),
    messages=FROM_PCE,
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A path has no more SIDs than the bound on the SID depth that is sent with it."""
    bound = _depth_bound(unit)
    if unit.ero is not None and bound is not None and 0 < bound.value < (count := len(segments_of(unit.ero))):
        yield Fault(f"the ERO has {count} SIDs, but its METRIC bounds the SID depth at {number(bound.value)}", unit.ero)


def _first_srv6(unit: Unit) -> Node | None:
    return next((hop for hop in hops_of(unit) if hop.is_a(SRV6_HOPS)), None)


@rule(
    "srv6-not-offered", ERROR, "session", "RFC 9603 §5.2.1", "RFC 8408 §5",
    on=ABOUT_A_PATH, when=lambda unit: _first_srv6(unit) and opens_seen(unit), pcerr="19/19",
    explains=("setup-type-not-offered", "setup-type-against-path", "sr-algorithm-not-offered"),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """SRv6 subobjects are sent only once both Opens list setup type 3 with SRv6-PCE-CAPABILITY."""
    if lacking := lacking_sr(unit, SRV6):
        text = (
            f"the path is made of SRv6 subobjects, but setup type 3 with SRv6-PCE-CAPABILITY is missing from {lacking}"
        )
        yield Fault(text, _first_srv6(unit))
