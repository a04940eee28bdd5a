"""Point-to-multipoint requests and LSPs: RFCs 7334, 8306 and 8623."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import RP
from pcepdissect.layers.gmpls import GeneralizedEndPoints
from pcepdissect.layers.p2mp import (
    LEAF_TYPES,
    S2LS,
    SERO,
    SRRO,
    P2MPCapable,
    P2MPEndPoints,
    P2MPLSPIdentifiers,
    UnreachDestinationIPv4,
)
from pcepdissect.layers.routes import RRO
from pcepdissect.layers.stateful import LSP, OPERATIONAL_STATES, StatefulCapability
from pcepdissect.model.units import Initiation, Reply, Request, StateReport, Unit, Update
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.subjects import (
    IN_USE,
    STATEFUL_MESSAGES,
    STATEFUL_UNITS,
)

_OLD = (2, 3, 4)
_DOWN, _UP = 0, (1, 2)
_CAPABILITIES = {
    "PCRpt": ("p2mp", "N (P2MP-CAPABILITY)", "19/11"),
    "PCUpd": ("p2mp_update", "M (P2MP-LSP-UPDATE-CAPABILITY)", "19/12"),
    "PCInitiate": ("p2mp_instantiation", "P (P2MP-LSP-INSTANTIATION-CAPABILITY)", "19/13"),
}


def _flags(unit: Unit) -> Any:
    """The object whose N, F and E flags count in this message."""
    return unit.lsp if unit.message.type in STATEFUL_MESSAGES else unit.rp


def _is_tree(unit: Unit) -> bool:
    return bool(_flags(unit).p2mp)


def _leaf_groups(unit: Unit) -> list[Node]:
    return [node for node in unit.all((P2MPEndPoints, GeneralizedEndPoints)) if node.leaf_type is not None]


@rule("leaf-type", WARNING, "encoding", "RFC 8306 §3.3.2", on=P2MPEndPoints, field="leaf_type")
def _(ends: Node) -> Iterator[str]:
    """The leaf type of a P2MP END-POINTS is 1 (add), 2 (remove), 3 (may be rerouted) or 4 (keep)."""
    if ends.leaf_type not in LEAF_TYPES:
        yield f"END-POINTS has leaf type {ends.leaf_type}; only 1 to 4 are defined"


@rule("leaves-missing", ERROR, "encoding", "RFC 8306 §3.3.2", on=(P2MPEndPoints, UnreachDestinationIPv4))
def _(node: Node) -> Iterator[str | Fault]:
    """A P2MP END-POINTS lists at least one leaf. So does an UNREACH-DESTINATION, for which it is a warning."""
    if node.trailer or node.destinations:
        return
    if node.is_a(P2MPEndPoints):
        yield f"END-POINTS has the source {node.source} and no destination; at least one is due"
    else:
        yield Fault("UNREACH-DESTINATION lists no destination", severity=WARNING, refs=("RFC 8306 §3.14",))


@rule(
    "leaves-conflict", ERROR, "encoding", "RFC 8306 §3.10", "RFC 8779 §2.5.1",
    on=(Request, Update, Initiation), pcerr="17/4", when=lambda unit: len(_leaf_groups(unit)) > 1,
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """The END-POINTS of one tree have the same root, and give each leaf one leaf type."""
    roots: dict[int, str] = {}
    types: dict[str, int] = {}
    for group in _leaf_groups(unit):
        if group.source is None:
            continue
        if (root := roots.setdefault(group.object_type, group.source)) != group.source:
            yield Fault(f"END-POINTS has the root {group.source}, but an earlier one of the tree has {root}", group)
            return
        for leaf in group.destinations:
            if (earlier := types.setdefault(leaf, group.leaf_type)) != group.leaf_type:
                text = f"the leaf {leaf} has leaf type {earlier} in one END-POINTS and {group.leaf_type} in another"
                yield Fault(text, group, refs=("RFC 8306 §3.10",))
                return


def _has_old_leaves(request: Request) -> bool:
    return _is_tree(request) and any(group.leaf_type in _OLD for group in _leaf_groups(request))


@rule(
    "old-leaves-without-path", ERROR, "grammar", "RFC 8306 §3.10",
    on=Request, when=_has_old_leaves, explains="reoptimization-without-rro",
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """In a request, each END-POINTS of leaves that the tree already has is followed by their present paths.

    A request that names its LSP to a stateful PCE is spared, and so is a fragment that another will continue.
    """
    if request.lsp is not None or request.rp.fragmentation:
        return
    bare: list[Node] = []
    groups = set(_leaf_groups(request))
    latest = None
    for node in request.objects:
        if node in groups and (latest := node).leaf_type in _OLD:
            bare.append(node)
        elif node.is_a((RRO, SRRO)) and bare and bare[-1] is latest:
            bare.pop()
    for group in bare[:1]:
        text = f"no RRO follows the END-POINTS of leaf type {group.leaf_type}; old leaves must come with their paths"
        if request.rp.reoptimization:
            yield Fault(text, group, refs=("RFC 8306 §3.10", "RFC 8306 §3.9", "RFC 5440 §7.4.2"), pcerr="6/2")
        else:
            yield Fault(text, group)


def _tree_flags(node: Node) -> list[str]:
    flags = {"F (fragmentation)": node.fragmentation, "E (ERO compression)": node.ero_compression}
    if node.is_a(RP):
        flags["C (core tree)"] = node.core_tree
    elif node.message.type not in STATEFUL_MESSAGES:
        return []
    return [name for name, value in flags.items() if value]


@rule(
    "tree-flag-without-p2mp", NOTE, "flags", "RFC 8306 §3.3.1", "RFC 7334 §7.5.1", "RFC 8623 §7.1",
    on=(RP, LSP), messages=IN_USE, when=_tree_flags,
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """The flags for fragments, compressed routes and core trees were defined for trees, so they go with N."""
    if not node.p2mp:
        text = f"{node.name} sets {' and '.join(_tree_flags(node))} but not N (P2MP); a point-to-point path has no use"
        refs = ("RFC 8623 §7.1",) if node.is_a(LSP) else ("RFC 8306 §3.3.1", *("RFC 7334 §7.5.1",) * node.core_tree)
        yield Fault(f"{text} for that", refs=refs)


@rule(
    "compressed-route-without-flag", NOTE, "flags", "RFC 8306 §3.3.1", "RFC 8623 §7.1",
    on=(Reply, StateReport, Update, Initiation), when=lambda unit: unit.first((SERO, SRRO)),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A tree that is sent in compressed form, with SERO or SRRO, says so with the E flag.

    The grammar allows these objects either way, but a receiver that trusts the flag takes each for a whole path.
    """
    holder, route = _flags(unit), unit.all((SERO, SRRO))[0]
    if not holder.ero_compression:
        text = f"{route.name} is the compressed form of a route, but {holder.name} has E (ERO compression) clear"
        yield Fault(text, holder, "ero_compression", refs=("RFC 8306 §3.3.1" if holder.is_a(RP) else "RFC 8623 §7.1",))


@rule(
    "p2mp-not-offered", NOTE, "session", "RFC 8306 §3.1.2", "RFC 8306 §3.7",
    on=Request, when=lambda request: request.rp.p2mp and request.message.terms.receiver,
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A tree is asked of a PCE that said it can compute one. It may have said so in the IGP, so this is no fault."""
    pce = request.message.terms.receiver
    if pce is not None and not pce.has(P2MPCapable):
        text = "RP asks for a tree, but the PCE's Open lacks the P2MP capable TLV; if it cannot, it will answer 16/2"
        yield Fault(text, request.rp, "p2mp")


@rule(
    "stateful-p2mp-not-offered", ERROR, "session", "RFC 8623 §5.2", "RFC 8623 §9",
    on=STATEFUL_UNITS,
    when=lambda unit: _is_tree(unit) and unit.message.terms.agreed(StatefulCapability),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A P2MP LSP is reported, updated or initiated only if both Opens set the P2MP flag for that message."""
    flag, name, pcerr = _CAPABILITIES[unit.message.type]
    if lacking := unit.message.terms.lacking(StatefulCapability, flag):
        yield Fault(f"LSP sets N (P2MP), but the flag {name} is clear in {lacking}", unit.lsp, "p2mp", pcerr=pcerr)


@rule(
    "p2mp-identifiers-missing", ERROR, "encoding", "RFC 8623 §7.1.1",
    on=StateReport, pcerr="6/14", when=lambda report: report.lsp.p2mp and not report.setup_type,
)  # fmt: skip
def _(report: StateReport) -> Iterator[Fault]:
    """The report of an RSVP-TE tree carries a P2MP-LSP-IDENTIFIERS TLV."""
    if report.lsp.tlv(P2MPLSPIdentifiers) is None and report.lsp.plsp_id != 0:
        yield Fault("LSP sets N (P2MP) but has no P2MP-LSP-IDENTIFIERS TLV", report.lsp)


@rule(
    "p2mp-identifiers-in-initiate", WARNING, "encoding", "RFC 8623 §5.6.3.1", "RFC 8623 §7.1.1",
    on=Initiation, when=lambda initiation: initiation.lsp.p2mp,
)  # fmt: skip
def _(initiation: Initiation) -> Iterator[Fault]:
    """A PCInitiate leaves the identifiers of a tree to the PCC, which ignores any that it is sent."""
    if tlv := initiation.lsp.tlv(P2MPLSPIdentifiers):
        yield Fault(f"LSP carries {tlv.name}, which a PCInitiate should leave out", tlv)


@rule(
    "leaf-state-mismatch", ERROR, "flags", "RFC 8623 §7.2",
    on=StateReport, pcerr="10/22", field="operational", when=lambda report: report.lsp.p2mp and report.first(S2LS),
)  # fmt: skip
def _(report: StateReport) -> Iterator[Fault]:
    """No leaves are up in a tree that is down."""
    working = next((leaves for leaves in report.all(S2LS) if leaves.operational in _UP), None)
    if working is not None and report.lsp.operational == _DOWN:
        yield Fault(
            f"S2LS says that its leaves are {OPERATIONAL_STATES[working.operational]}, but LSP is DOWN", working
        )
