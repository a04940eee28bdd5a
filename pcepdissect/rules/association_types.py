"""Path protection, disjoint, bidirectional and VN associations, on a single message."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import (
    BIDIRECTIONAL,
    DISJOINT,
    PROTECTION,
    VIRTUAL_NETWORK,
    Association,
    DisjointnessConfiguration,
    DisjointnessStatus,
    VirtualNetwork,
)
from pcepdissect.layers.names import OBJECTIVE_FUNCTIONS, SETUP_TYPES
from pcepdissect.layers.objectives import OFList
from pcepdissect.layers.setup_types import SR_MPLS, SRV6
from pcepdissect.layers.stateful import LSPIdentifiers
from pcepdissect.model.units import Request, StateReport, Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import unprintable
from pcepdissect.rules.subjects import (
    FROM_PCE,
    IN_USE,
    STATEFUL_UNITS,
)
from pcepdissect.state.lsps.groups import EXCLUSIVE, group_of, joined

_DISJOINT_OBJECTIVES = (15, 16, 17)
_DIVERSITIES = {"link_diverse": "L", "node_diverse": "N", "srlg_diverse": "S"}
_ABOUT_AN_LSP = (Request, *STATEFUL_UNITS)


def of_type(*kinds: int) -> Callable[[Node], bool]:
    return lambda association: association.association_type in kinds


def _joining(*kinds: int) -> Callable[[Unit], list[Node]]:
    return lambda unit: [node for node in joined(unit) if node.association_type in kinds]


@rule(
    "lsp-in-two-groups", ERROR, "session", "RFC 9862 §4", "RFC 9059 §5.7", "RFC 9358 §3",
    on=_ABOUT_AN_LSP, when=_joining(*EXCLUSIVE),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """An LSP joins at most one SR Policy, one bidirectional association and one virtual network.

    Receivers are told to ignore a second virtual network, so that is a warning.
    """
    for limit in dict.fromkeys(EXCLUSIVE.values()):
        nodes = [node for node in joined(unit) if EXCLUSIVE.get(node.association_type) is limit]
        second = next((node for node in nodes[1:] if group_of(node) != group_of(nodes[0])), None)
        if second is not None:
            text = f"the LSP joins both {group_of(nodes[0])} and {group_of(second)}; it may be in one {limit.noun}"
            yield Fault(text, second, severity=ERROR if limit.pcerr else WARNING, refs=[limit.ref], pcerr=limit.pcerr)


@rule(
    "protection-identifiers-missing", WARNING, "encoding", "RFC 8745 §4.5", on=StateReport,
    when=lambda report: _joining(PROTECTION)(report) and report.setup_type in (SR_MPLS, SRV6),
)  # fmt: skip
def _(report: StateReport) -> Iterator[Fault]:
    """A report of an LSP in a path protection group has an LSP-IDENTIFIERS TLV, even if the LSP is not RSVP-TE."""
    if not report.lsp.tlv(LSPIdentifiers):
        yield Fault("the LSP is in a path protection group, so it should have an LSP-IDENTIFIERS TLV", report.lsp)


@rule(
    "disjointness-configuration-missing", ERROR, "encoding", "RFC 8800 §5.2",
    on=Association, messages=IN_USE, when=of_type(DISJOINT), pcerr="6/15",
)  # fmt: skip
def _(association: Node) -> Iterator[str]:
    """A disjoint association has a DISJOINTNESS-CONFIGURATION TLV."""
    if not association.tlv(DisjointnessConfiguration):
        yield "the disjoint association lacks its DISJOINTNESS-CONFIGURATION TLV"


@rule("disjointness-status", WARNING, "flags", "RFC 8800 §5.2", on=DisjointnessStatus, messages=IN_USE)
def _(status: Node) -> Iterator[Fault]:
    """DISJOINTNESS-STATUS has its T flag clear. Only a PCE has a use for the TLV, so from a PCC it gets a note."""
    if status.strict:
        yield Fault("DISJOINTNESS-STATUS sets T (strict), which must be clear there", field="strict")
    elif status.message.type in ("PCReq", "PCRpt"):
        yield Fault(
            f"DISJOINTNESS-STATUS is for a PCE to send, and means nothing in a {status.message.type}", severity=NOTE
        )


def _under_strict_disjointness(status: Node) -> bool:
    wanted = status.enclosing_object.tlv(DisjointnessConfiguration)
    return bool(wanted and wanted.strict and not wanted.shortest_path and not status.enclosing_object.remove)


@rule(
    "strict-disjointness-relaxed", ERROR, "flags", "RFC 8800 §5.2", "RFC 8800 §5.6",
    on=DisjointnessStatus, messages=FROM_PCE, when=_under_strict_disjointness,
)  # fmt: skip
def _(status: Node) -> Iterator[str]:
    """Under strict disjointness, a PCE that cannot meet every criterion gives no path at all."""
    wanted = status.enclosing_object.tlv(DisjointnessConfiguration)
    unit = status.message.unit_of(status)
    missed = [letter for flag, letter in _DIVERSITIES.items() if getattr(wanted, flag) and not getattr(status, flag)]
    if missed and unit and unit.ero and unit.ero.subobjects and not unit.has("NO-PATH"):
        yield f"a path is given under T (strict), though DISJOINTNESS-STATUS says that it misses {', '.join(missed)}"


@rule(
    "disjointness-objective", ERROR, "encoding", "RFC 8800 §5.3", on=Association, messages=IN_USE, pcerr="10/32",
    when=lambda association: association.association_type == DISJOINT and association.tlv(OFList),
)  # fmt: skip
def _(association: Node) -> Iterator[Fault]:
    """The OF-List of a disjoint association holds MSL, MSS or MSN (15 to 17). More than one code is a warning."""
    tlv = association.all_tlvs(OFList)[0]
    codes = tlv.of_codes
    if codes and codes[0] not in _DISJOINT_OBJECTIVES:
        name = OBJECTIVE_FUNCTIONS.get(codes[0], "unassigned")
        yield Fault(f"the disjoint association asks for objective {codes[0]}, {name}; it must be 15, 16 or 17", tlv)
    elif len(codes) > 1:
        text = f"the disjoint association lists {len(codes)} objectives; it should list one, and the first counts"
        yield Fault(text, tlv, severity=WARNING, pcerr=None)


@rule(
    "bidirectional-setup-type", ERROR, "flags", "RFC 9059 §5.7",
    on=_ABOUT_AN_LSP, when=_joining(*BIDIRECTIONAL), pcerr="26/16",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """Single-sided and double-sided bidirectional associations are for RSVP-TE LSPs alone."""
    if kind := unit.setup_type:
        association = _joining(*BIDIRECTIONAL)(unit)[0]
        seen = f"setup type {kind} ({SETUP_TYPES.get(kind, 'unassigned')})"
        yield Fault(
            f"association type {association.association_type} is for RSVP-TE, but the LSP has {seen}", association
        )


@rule(
    "virtual-network-tlv-missing", ERROR, "encoding", "RFC 9358 §4",
    on=Association, messages=IN_USE, when=of_type(VIRTUAL_NETWORK), pcerr="6/18",
)  # fmt: skip
def _(association: Node) -> Iterator[str]:
    """A VN association has a VIRTUAL-NETWORK-TLV."""
    if not association.tlv(VirtualNetwork):
        yield "the VN association lacks its VIRTUAL-NETWORK-TLV"


@rule(
    "virtual-network-name", ERROR, "encoding", "RFC 9358 §4",
    on=VirtualNetwork, messages=IN_USE, pcerr="10/11", field="network_name",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str | Fault]:
    """A virtual network's identifier is not empty. One that is not printable ASCII gets a warning."""
    if tlv.length == 0:
        yield "VIRTUAL-NETWORK-TLV has Length 0; it must hold a name"
    elif flaw := unprintable(tlv.network_name):
        yield Fault(f"the virtual network's name {flaw}", severity=WARNING, pcerr=None)
