"""GMPLS requests and LSPs: RFCs 8779 and 9504."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import Bandwidth
from pcepdissect.layers.exclusions import ExcludedLabel
from pcepdissect.layers.gmpls import (
    ENDPOINT_TYPES,
    Endpoint,
    ExistingGeneralizedBandwidth,
    GeneralizedBandwidth,
    GeneralizedEndPoints,
    GeneralizedLoadBalancing,
    GMPLSCapability,
    LabelRequest,
    LabelSet,
    ProtectionAttribute,
    SONETTraffic,
)
from pcepdissect.layers.gmpls_names import LABEL_SET_ACTIONS
from pcepdissect.layers.routes import IncludedLabel
from pcepdissect.layers.stateful import LSPExtendedFlags, StatefulCapability
from pcepdissect.model.units import Request, Unit
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.rules.elements import called, cited, placed
from pcepdissect.rules.offers import opens_seen
from pcepdissect.rules.subjects import (
    ABOUT_A_PATH,
    STATEFUL_MESSAGES,
    STATEFUL_UNITS,
)
from pcepdissect.text import counted

_GENERALIZED = (GeneralizedEndPoints, GeneralizedBandwidth, GeneralizedLoadBalancing)
_EXTENSIONS = (*_GENERALIZED, ProtectionAttribute, IncludedLabel, ExcludedLabel)
_CAPABILITIES = {
    "PCRpt": ("report", "R (LSP-REPORT-CAPABILITY)", "19/26"),
    "PCUpd": ("update", "U (LSP-UPDATE-CAPABILITY)", "19/25"),
    "PCInitiate": ("instantiation", "I (LSP-INSTANTIATION-CAPABILITY)", "19/27"),
}
_EXPERIMENTAL_ENDPOINTS = 245
_RANGES = (2, 3)
_FLEXIBLE_GRID = 3


def _extension(unit: Unit) -> Node | None:
    return next((node for top in unit.objects for node in top.walk() if node.is_a(_EXTENSIONS)), None)


def _is_gmpls(unit: Unit) -> bool:
    flags = [tlv for tlv in unit.lsp.tlvs if tlv.type == LSPExtendedFlags.code] if unit.lsp else []
    return bool(flags and flags[0].gmpls)


@rule(
    "gmpls-not-offered", ERROR, "session", "RFC 8779 §2.1.2",
    on=ABOUT_A_PATH, pcerr="10/31", when=lambda unit: _extension(unit) and opens_seen(unit),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """The objects and TLVs for GMPLS are used only if both Opens carry GMPLS-CAPABILITY."""
    if (lacking := unit.message.terms.lacking(GMPLSCapability)) and (node := _extension(unit)):
        what = f"{node.name} of type {node.object_type}" if node.is_a(_GENERALIZED) else placed(node)
        yield Fault(f"{what} is a GMPLS extension, but GMPLS-CAPABILITY is missing from {lacking}", node)


@rule(
    "stateful-gmpls-not-offered", ERROR, "session", "RFC 9504 §6.2.1", "RFC 9504 §7.1",
    on=STATEFUL_UNITS, explains="gmpls-not-offered",
    when=lambda unit: _is_gmpls(unit) and unit.message.terms.agreed(StatefulCapability),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A GMPLS LSP is reported, updated or initiated only if both Opens set GMPLS-CAPABILITY's flag for that message."""
    flag, name, pcerr = _CAPABILITIES[unit.message.type]
    if lacking := unit.message.terms.lacking(GMPLSCapability, flag):
        text = f"LSP sets G (GMPLS), but GMPLS-CAPABILITY with the flag {name} is missing from {lacking}"
        yield Fault(text, unit.lsp, pcerr=pcerr)


@rule("gmpls-lsp-without-endpoints", ERROR, "grammar", "RFC 9504 §7.4", on=STATEFUL_UNITS, pcerr="6/3", when=_is_gmpls)
def _(unit: Unit) -> Iterator[Fault]:
    """Whatever gives the path of a GMPLS LSP also gives its generalized END-POINTS."""
    if unit.ero is None or unit.first(GeneralizedEndPoints):  # a deletion takes only SRP and LSP
        return
    if unit.has("END-POINTS"):
        text = "LSP sets G (GMPLS), so its END-POINTS must be of the generalized type 5"
        yield Fault(text, unit.lsp, refs=("RFC 9504 §6.1",), pcerr=None)
    elif unit.lsp is not None and not unit.lsp.p2mp:  # for a tree the grammar demands it
        yield Fault("LSP sets G (GMPLS), but END-POINTS is missing", unit.lsp)


@rule(
    "generalized-endpoints-without-gmpls", ERROR, "flags", "RFC 9504 §7.4",
    on=STATEFUL_UNITS, pcerr="19/28", explains="label-request-missing",
    when=lambda unit: unit.first(GeneralizedEndPoints),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """In a stateful message, generalized END-POINTS go with the G flag of the LSP-EXTENDED-FLAG TLV."""
    if not _is_gmpls(unit):
        text = "END-POINTS is of the generalized type 5, but LSP has no LSP-EXTENDED-FLAG TLV with G (GMPLS) set"
        yield Fault(text, unit.first(GeneralizedEndPoints))


@rule(
    "label-request-missing", ERROR, "encoding", "RFC 9504 §7.4",
    on=GeneralizedEndPoints, messages=STATEFUL_MESSAGES, pcerr="6/20",
)  # fmt: skip
def _(ends: Node) -> Iterator[str]:
    """In a stateful message, generalized END-POINTS say with a LABEL-REQUEST TLV what kind of LSP it is."""
    if ends.tlv(LabelRequest) is None:
        yield f"the generalized END-POINTS has no LABEL-REQUEST TLV; a {ends.message.type} must carry one"


# A reply may quote only the TLVs that the PCE could not satisfy.
@rule(
    "generalized-endpoints-form", ERROR, "encoding", "RFC 8779 §2.5.1",
    on=GeneralizedEndPoints, messages=("PCReq", *STATEFUL_MESSAGES),
)  # fmt: skip
def _(ends: Node) -> Iterator[str | Fault]:
    """Generalized END-POINTS name two ends, or a root and its leaves, each before its own restrictions.

    An endpoint type that is not assigned is a warning.
    """
    count = len(ends.all_tlvs(Endpoint))
    first = ends.tlv((Endpoint, LabelRequest, LabelSet))
    if ends.endpoint_type not in ENDPOINT_TYPES:
        if ends.endpoint_type < _EXPERIMENTAL_ENDPOINTS:
            text = f"END-POINTS has the unassigned endpoint type {ends.endpoint_type}"
            yield Fault(text, field="endpoint_type", severity=WARNING, pcerr="4/7")
    elif count < 2 or (count > 2 and ends.leaf_type is None):
        due = "a point-to-point path takes exactly 2" if ends.leaf_type is None else "a tree takes at least 2"
        yield f"the generalized END-POINTS has {counted(count, 'endpoint TLV')}; {due}"
    elif first is not None and not first.is_a(Endpoint):
        yield Fault(f"{placed(first)} comes before any endpoint; a restriction follows the end that it is for", first)


def _label_count(labels: Node) -> int:
    """A flexible-grid label takes two words (RFC 7699 §4.1)."""
    words = labels.subchannels
    wide = len(words) % 2 == 0 and all(word >> 29 == _FLEXIBLE_GRID for word in words[::2])
    return len(words) // 2 if wide and not any(word & 0xFFFF for word in words[1::2]) else len(words)


@rule(
    "old-label-form", ERROR, "flags", "RFC 8779 §2.5.2.5",
    on=LabelSet, messages="PCReq", field="old", when=lambda labels: labels.old,
)  # fmt: skip
def _(labels: Node) -> Iterator[Fault]:
    """A LABEL-SET with O gives the one label in use: it is not loose, and belongs to a reoptimization."""
    unit, seen = labels.message.unit_of(labels), "LABEL-SET sets O (old label)"
    if labels.loose:
        yield Fault(f"{seen} together with L (loose)", pcerr="10/29")
    elif labels.action != 0 or _label_count(labels) != 1:
        shape = f"Action {labels.action} and {counted(_label_count(labels), 'label')}"
        yield Fault(f"{seen} with {shape}; an inclusive list (0) of one label is due", pcerr="10/30")
    elif unit is not None and unit.rp is not None and not unit.rp.reoptimization:
        yield Fault(f"{seen}, but RP has R (reoptimization) clear", pcerr="10/28")


@rule(
    "old-label-repeated", WARNING, "encoding", "RFC 8779 §2.5.2.5",
    on=GeneralizedEndPoints, when=lambda ends: any(labels.old for labels in ends.all_tlvs(LabelSet)),
)  # fmt: skip
def _(ends: Node) -> Iterator[Fault]:
    """An endpoint has one old label for each direction. Receivers use the first and ignore the rest."""
    directions: set[int] = set()
    for tlv in ends.tlvs:
        if tlv.is_a(Endpoint):
            directions.clear()
        elif tlv.is_a(LabelSet) and tlv.old:
            if tlv.upstream in directions:
                direction = "upstream" if tlv.upstream else "downstream"
                yield Fault(f"an endpoint has a second LABEL-SET with O set for the {direction} direction", tlv)
            directions.add(tlv.upstream)


@rule(
    "label-set-action", WARNING, "encoding", "RFC 3471 §3.5.1", "RFC 8779 §2.5.2.5",
    on=LabelSet, field="action", when=lambda labels: not labels.old and not labels.trailer,
)  # fmt: skip
def _(labels: Node) -> Iterator[str]:
    """A LABEL-SET is a list of at least one label, or a range given by two."""
    if labels.action not in LABEL_SET_ACTIONS:
        yield f"LABEL-SET has Action {labels.action}; only 0 to 3 are defined"
    elif labels.action in _RANGES and 2 not in (len(labels.subchannels), _label_count(labels)):
        yield f"LABEL-SET is a range but has {counted(_label_count(labels), 'label')}; its two ends are due"
    elif not labels.subchannels:
        yield "LABEL-SET is a list with no label; at least one is due"


@rule(
    "bandwidth-spec-empty", ERROR, "encoding", "RFC 8779 §2.3", "RFC 8779 §2.4",
    on=(GeneralizedBandwidth, GeneralizedLoadBalancing), field="spec_length", explains=("element-overrun",),
    even_damaged=True,
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """A generalized BANDWIDTH or LOAD-BALANCING has traffic parameters for the forward direction."""
    if node.spec_length == 0:
        text = f"{called(node)} of type {node.object_type} has Bandwidth Spec Length 0; it must be greater"
        yield Fault(text, refs=cited(node), pcerr=node.layer.pcerr)


@rule("sonet-multiplier-zero", ERROR, "encoding", "RFC 4606 §2.1", "RFC 8779 §2.3", on=SONETTraffic, field="multiplier")
def _(traffic: Node) -> Iterator[str]:
    """SONET/SDH traffic parameters ask for at least one signal."""
    if traffic.multiplier == 0:
        yield f"the SONET/SDH parameters in {called(traffic.enclosing_object)} have Multiplier 0; at least 1 is due"


@rule(
    "existing-bandwidth-type", ERROR, "encoding", "RFC 8779 §2.3",
    on=Request, field="object_type", when=lambda request: request.first(ExistingGeneralizedBandwidth),
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A request for a plain bandwidth (type 1) gives the existing one as type 2, not as the generalized type 4."""
    asked = {node.object_type for node in request.all((Bandwidth, GeneralizedBandwidth))}
    if 1 in asked and 3 not in asked:
        text = "the existing BANDWIDTH is of type 4, but the requested one is of type 1, which goes with type 2"
        yield Fault(text, request.first(ExistingGeneralizedBandwidth))
