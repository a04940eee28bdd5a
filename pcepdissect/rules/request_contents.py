"""One path request: its flags against its objects, and the values of its constraints."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import ClassType, PathKey
from pcepdissect.layers.core import LSPA, RP, SVEC, LoadBalancing, Metric
from pcepdissect.layers.exclusions import XRO
from pcepdissect.model.units import Request, SyncSet
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import under_profile
from pcepdissect.rules.subjects import (
    sets_of,
)
from pcepdissect.text import bit_rate

_REQUESTED, _EXISTING = (1, 3), (2, 4)  # types of BANDWIDTH, plain and generalized
_PATH_KEY_SUBOBJECTS = (64, 65)


def _bandwidths(request: Request, types: tuple[int, ...]) -> list[Node]:
    return [node for node in request.objects if node.name == "BANDWIDTH" and node.object_type in types]


def _repeats_bandwidth(request: Request) -> bool:
    """Whether the grammar has said so already."""
    departures = request.message.reading.departures
    return any((each.kind, each.name) == ("repeated", "BANDWIDTH") and each.part is request.part for each in departures)


def _shows_old_path(request: Request) -> bool:
    return request.has("RRO") or request.has("SRRO")


def _replaces_failed_path(request: Request) -> bool:
    """The XRO that says so may be the request's own, or that of a set."""
    return any(xro.fail for unit in (request, *sets_of(request.message)) for xro in unit.all(XRO))


@rule(
    "request-id-zero", ERROR, "encoding", "RFC 5440 §7.4.1", "RFC 5440 §7.4.2",
    on=RP, messages=("PCReq", "PCRep", "PCNtf", "PCMonReq", "PCMonRep"), pcerr="8/0", field="request_id",
)  # fmt: skip
def _(rp: Node) -> Iterator[str]:
    """No request has the Request-ID 0. A receiver treats it as an unknown request."""
    if rp.request_id == 0:
        yield "RP has Request-ID 0, which is invalid"


@rule(
    "reoptimization-without-rro", ERROR, "flags", "RFC 5440 §7.4.1", "RFC 5440 §7.4.2",
    on=Request, messages="PCReq", pcerr="6/2", field="reoptimization",
    explains="failed-path-without-rro",
    when=lambda request: request.rp.reoptimization and not request.rp.fragmentation and request.has("BANDWIDTH"),
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A request to reoptimize an LSP that holds bandwidth has an RRO, so that the PCE does not count it twice."""
    held = _bandwidths(request, _EXISTING) or _bandwidths(request, _REQUESTED)
    if held and not _shows_old_path(request) and (held[0].object_type > 2 or held[0].bandwidth > 0):
        yield Fault("RP sets R (reoptimization) for an LSP with bandwidth, but no RRO gives its path", request.rp)


@rule(
    "existing-path-without-reoptimization", WARNING, "flags", "RFC 5440 §7.7", "RFC 5440 §7.10",
    on=Request, messages="PCReq", when=lambda request: request.rro or _bandwidths(request, _EXISTING),
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """The existing bandwidth and the RRO describe an LSP that is being reoptimized, so they go with R.

    An RRO alone gets a note. Neither is reported for a tree, or when an XRO says that the LSP has failed.
    """
    if request.rp.reoptimization or request.rp.p2mp or _replaces_failed_path(request):
        return
    if existing := _bandwidths(request, _EXISTING):
        text = f"BANDWIDTH of type {existing[0].object_type} is that of an existing LSP"
        yield Fault(f"{text}, but RP does not set R (reoptimization)", existing[0], refs=("RFC 5440 §7.7",))
    else:
        text = "RRO gives the path of an existing LSP, but RP does not set R (reoptimization)"
        yield Fault(text, request.rro, severity=NOTE, refs=("RFC 5440 §7.10",))


@rule(
    "bandwidth-type-repeated", WARNING, "encoding", "RFC 5440 §7.7",
    on=Request, messages="PCReq", field="object_type",
    when=lambda request: len(_bandwidths(request, (1, 2))) == 2 and not request.rp.p2mp,
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A request has two BANDWIDTH objects only to give the requested one (type 1) and the existing one (type 2)."""
    first, second = _bandwidths(request, (1, 2))
    kind = first.object_type
    if kind == second.object_type and not _repeats_bandwidth(request):
        text = f"both BANDWIDTH objects have type {kind}; a request has one of type 1 (requested)"
        yield Fault(f"{text} and, after the RRO, at most one of type 2 (existing)", second if kind == 1 else first)


@rule(
    "make-before-break-without-reoptimization", ERROR, "flags", "RFC 5557 §5.3",
    on=Request, field="make_before_break", when=lambda request: request.rp.make_before_break,
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """Make-before-break replaces an existing path, so M has a meaning only with R."""
    if not request.rp.reoptimization:
        text = "RP sets M (make-before-break) but not R (reoptimization)"
        yield Fault(text, request.rp, refs=under_profile(request.rp, "RFC 5557 §5.3"))


@rule(
    "vspt-without-cost", ERROR, "flags", "RFC 5441 §5",
    on=Request, messages="PCReq", when=lambda request: request.rp.vspt,
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A backward-recursive computation needs the cost of each segment, so its request has a METRIC with C set."""
    metrics = request.all(Metric)
    if not metrics:
        yield Fault("RP sets VSPT, but no METRIC asks for the cost of the paths", request.rp, "vspt", WARNING)
    elif not any(metric.computed for metric in metrics):
        yield Fault("RP sets VSPT, so METRIC must set C (return the computed cost)", metrics[0], "computed")


@rule(
    "failed-path-without-rro", ERROR, "flags", "RFC 5521 §2.1.1",
    on=(Request, SyncSet), messages="PCReq", field="fail",
    when=lambda unit: any(xro.fail for xro in unit.all(XRO)[:1]),
)  # fmt: skip
def _(unit: Request | SyncSet) -> Iterator[Fault]:
    """An XRO with F asks to replace an LSP that has failed, so an RRO gives that LSP's path.

    After an SVEC, one RRO among the set's requests is enough, and the set is judged only if all are in the message.
    """
    if isinstance(unit, Request):
        if not _shows_old_path(unit):
            yield Fault("XRO sets F (the LSP has failed), but no RRO gives the failed path", unit.first(XRO))
        return
    requests = {each.rp.request_id: each for each in unit.message.units if isinstance(each, Request) and each.rp}
    members = [requests.get(number) for svec in unit.all(SVEC) for number in svec.request_ids]
    if members and all(member is not None and not _shows_old_path(member) for member in members):
        text = "XRO sets F (an LSP of the set has failed), but none of its requests has an RRO to give the failed path"
        yield Fault(text, unit.first(XRO), refs=("RFC 5521 §2.1.1", "RFC 5557 §5"))


@rule("path-key-missing", ERROR, "encoding", "RFC 5520 §3.2.2", on=PathKey, messages="PCReq")
def _(node: Node) -> Iterator[str]:
    """A PATH-KEY object holds a path-key subobject, which is what the PCE is to expand."""
    if not any(hop.type in _PATH_KEY_SUBOBJECTS for hop in node.subobjects):
        yield "PATH-KEY holds no path-key subobject (type 64 or 65); at least one is due"


@rule(
    "class-type-zero", ERROR, "encoding", "RFC 5455 §3.1", "RFC 5455 §3.3",
    on=ClassType, messages=("PCReq", "PCMonReq"), pcerr="12/2", field="class_type",
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """CLASSTYPE holds a class-type from 1 to 7. A request for class-type 0 leaves the object out."""
    if node.class_type == 0:
        yield "CLASSTYPE has Class-Type 0; 1 to 7 is due, and for class 0 no CLASSTYPE object at all"


@rule("priority-range", WARNING, "encoding", "RFC 5440 §7.11", on=LSPA)
def _(lspa: Node) -> Iterator[Fault]:
    """The setup and holding priorities of an LSP run from 0, the highest, to 7."""
    wrong = [name for name in ("setup_priority", "holding_priority") if getattr(lspa, name) > 7]
    if wrong:
        seen = " and ".join(f"{name.replace('_', ' ')} {getattr(lspa, name)}" for name in wrong)
        yield Fault(f"LSPA has {seen}; the range is 0 to 7", field=wrong[0])


@rule(
    "priority-setup-above-holding",
    NOTE,
    "encoding",
    "RFC 3209 §4.7.3",
    "RFC 5440 §7.11",
    on=LSPA,
    field="setup_priority",
)
def _(lspa: Node) -> Iterator[str]:
    """The setup priority is no higher than the holding priority, or two such LSPs can keep preempting each other.

    RSVP-TE asks for that and PCEP does not, so this is only a note.
    """
    if lspa.setup_priority < lspa.holding_priority <= 7:
        yield (
            f"LSPA has setup priority {lspa.setup_priority}, which is higher than its holding priority "
            f"{lspa.holding_priority} (0 is the highest)"
        )


@rule("affinities-conflict", NOTE, "encoding", "RFC 3209 §4.7.4", "RFC 5440 §7.11", on=LSPA, field="exclude_any")
def _(lspa: Node) -> Iterator[str]:
    """No link can pass affinities that exclude what they demand. That is legal, but no path will be found."""
    if not lspa.exclude_any:
        return
    if both := lspa.exclude_any & lspa.include_all:
        yield f"LSPA has 0x{both:08x} in both Exclude-any and Include-all, so no link can qualify"
    elif lspa.include_any and not lspa.include_any & ~lspa.exclude_any:
        yield f"LSPA excludes every bit of its Include-any, 0x{lspa.include_any:08x}, so no link can qualify"


@rule(
    "load-balancing-value", WARNING, "encoding", "RFC 5440 §7.16",
    on=Request, messages="PCReq", when=lambda request: request.first(LoadBalancing),
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """LOAD-BALANCING splits the request's BANDWIDTH over at least one LSP.

    A split that is well formed but cannot be made gets a note.
    """
    split = request.all(LoadBalancing)[0]
    total = _bandwidths(request, _REQUESTED)
    if split.max_lsps == 0:
        yield Fault("LOAD-BALANCING has Max-LSP 0, which allows no path at all", split, "max_lsps")
    elif not total:
        yield Fault("LOAD-BALANCING has nothing to split: the request has no BANDWIDTH", split, severity=NOTE)
    elif split.object_type == total[0].object_type == 1 and split.min_bandwidth > total[0].bandwidth:
        text = f"LOAD-BALANCING wants at least {bit_rate(split.min_bandwidth)} on each path"
        yield Fault(f"{text}, out of {bit_rate(total[0].bandwidth)} in all", split, "min_bandwidth", NOTE)
