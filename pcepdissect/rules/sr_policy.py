"""SR Policy candidate paths (RFC 9862), on a single message."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import (
    ALL_GROUPS,
    SR_POLICY,
    Association,
    AssociationTypeList,
    ExtendedAssociationID,
)
from pcepdissect.layers.core import Open
from pcepdissect.layers.sr_policy import (
    ORIGIN_PCEP,
    ORIGIN_PCEP_IN_BGP_LS,
    CandidatePathID,
    CandidatePathName,
    ComputationPriority,
    ExplicitNullLabelPolicy,
    Invalidation,
    SRPolicyCapability,
    SRPolicyID,
    SRPolicyName,
)
from pcepdissect.layers.stateful import LSP
from pcepdissect.model.units import Initiation, StateReport, Unit
from pcepdissect.rules.association_types import of_type
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import unprintable
from pcepdissect.rules.offers import opens_seen, receiver_lacks
from pcepdissect.rules.subjects import (
    FROM_PCE,
    IN_USE,
    repeats,
)
from pcepdissect.state.lsps.groups import has_sr_policy, needs_sr_policy
from pcepdissect.state.lsps.memberships import NewWithoutPolicy

_LONGEST_NAME = 255
_OPTIONS = {
    ComputationPriority: ("computation_priority", "P"),
    ExplicitNullLabelPolicy: ("explicit_null", "E"),
    Invalidation: ("invalidation", "I"),
}
_ONCE = (*_OPTIONS, SRPolicyCapability)
_is_policy = of_type(SR_POLICY)


def _names_one_policy(association: Node) -> bool:
    """A removal from all groups names none."""
    return _is_policy(association) and not (association.remove and association.association_id == ALL_GROUPS)


def _lists_policy(proposal: Node) -> bool:
    types = proposal.tlv(AssociationTypeList)
    return types is not None and SR_POLICY in types.association_types


@rule(
    "sr-policy-half-offered", WARNING, "session", "RFC 9862 §5.1",
    on=Open, messages="Open", when=lambda node: node.tlv(SRPolicyCapability) or _lists_policy(node),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """An Open offers SR Policy with both the SRPOLICY-CAPABILITY TLV and association type 6.

    The type alone gets only a note, as no harm is done until it is used.
    """
    capability, types = node.tlv(SRPolicyCapability), node.tlv(AssociationTypeList)
    listed = _lists_policy(node)
    if capability and not listed:
        yield Fault("OPEN has SRPOLICY-CAPABILITY, so its ASSOC-Type-List must have type 6 too", capability)
    elif listed and not capability:
        text = "OPEN lists association type 6 (SR Policy) but lacks SRPOLICY-CAPABILITY, without which it is unusable"
        yield Fault(text, types, severity=NOTE)


@rule(
    "sr-policy-not-offered", ERROR, "session", "RFC 9862 §5.1", on=Association, messages=IN_USE, pcerr="10/44",
    when=lambda association: _is_policy(association) and opens_seen(association),
    explains=("sr-policy-request-not-offered", "sr-policy-tlv-not-offered"),
)  # fmt: skip
def _(association: Node) -> Iterator[str]:
    """An SR Policy association is used only if both Opens have the SRPOLICY-CAPABILITY TLV."""
    if opens := association.message.terms.lacking(SRPolicyCapability):
        yield f"an SR Policy association is used, but SRPOLICY-CAPABILITY is missing from {opens}"


@rule(
    "sr-policy-request-not-offered", ERROR, "session", "RFC 9862 §5.1", "RFC 9862 §5.3",
    on=Association, messages="PCReq",
    when=lambda association: _is_policy(association) and association.message.terms.receiver,
)  # fmt: skip
def _(association: Node) -> Iterator[str]:
    """A PCC sends a PCReq for an SR Policy only to a PCE that set L (stateless operation) in SRPOLICY-CAPABILITY."""
    if receiver_lacks(association, SRPolicyCapability, "stateless"):
        yield "the request is for an SR Policy, but the PCE's Open does not set L (stateless operation)"


@rule(
    "sr-policy-tlv-not-offered", WARNING, "session", "RFC 9862 §5.1",
    on=tuple(_OPTIONS), messages=IN_USE, when=lambda tlv: tlv.message.terms.receiver,
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """The priority, Explicit NULL and invalidation TLVs go only to a peer that set their flags. Others ignore them."""
    flag, letter = next(option for layer, option in _OPTIONS.items() if tlv.is_a(layer))
    if receiver_lacks(tlv, SRPolicyCapability, flag):
        yield f"{tlv.name} is sent, but the receiver's Open does not set {letter} in SRPOLICY-CAPABILITY"


def _states_all_groups(unit: Unit) -> bool:
    """Other messages may leave out an association that has not changed."""
    if isinstance(unit, Initiation):
        return not unit.srp.remove and unit.ero is not None and unit.lsp.plsp_id == 0
    return bool(unit.lsp and unit.lsp.sync and not unit.lsp.remove and unit.lsp.plsp_id != 0)


@rule(
    "sr-policy-association-missing", ERROR, "session", "RFC 9862 §4", "RFC 8697 §6.3.1",
    on=(Initiation, StateReport, NewWithoutPolicy), pcerr="6/22",
    when=lambda seen: not isinstance(seen, Unit) or (needs_sr_policy(seen) and _states_all_groups(seen)),
)  # fmt: skip
def _(seen: Unit | NewWithoutPolicy) -> Iterator[str]:
    """Once both Opens offer SR Policy, every SR LSP is created and first reported with its SR Policy association."""
    if not isinstance(seen, Unit) or not has_sr_policy(seen):
        yield "the SR LSP has no SR Policy association (type 6), though both Opens offered it"


@rule(
    "sr-policy-tlv-missing", ERROR, "encoding", "RFC 9862 §4.4", "RFC 9862 §4.5",
    on=Association, messages=IN_USE, when=_names_one_policy, pcerr="6/21",
)  # fmt: skip
def _(association: Node) -> Iterator[str]:
    """An SR Policy association has an Extended Association ID TLV and an SRPOLICY-CPATH-ID TLV.

    For the first of them, the text also allows the answer 26/20.
    """
    missing = [] if association.tlv((SRPolicyID, ExtendedAssociationID)) else ["Extended Association ID"]
    missing += [] if association.tlv(CandidatePathID) else ["SRPOLICY-CPATH-ID"]
    if missing:
        yield f"the SR Policy association lacks its {' TLV and its '.join(missing)} TLV"


@rule(
    "sr-policy-identifier", ERROR, "encoding", "RFC 9862 §4.4",
    on=Association, messages=IN_USE, when=_names_one_policy, pcerr="26/20",
)  # fmt: skip
def _(association: Node) -> Iterator[Fault]:
    """An SR Policy association has Association ID 1, and a colour other than 0 with an IPv4 or IPv6 endpoint."""
    if association.association_id != 1:
        text = f"the SR Policy association has Association ID {association.association_id}; it is always 1"
        yield Fault(text, field="association_id")
    if tlv := association.tlv((SRPolicyID, ExtendedAssociationID)):
        if not tlv.is_a(SRPolicyID):
            yield Fault(f"the Extended Association ID has Length {tlv.length}; colour and endpoint take 8 or 20", tlv)
        elif tlv.color == 0:
            yield Fault("the SR Policy has colour 0, which is not allowed", tlv, "color")


@rule(
    "sr-policy-name", WARNING, "encoding", "RFC 9862 §4.5.1", "RFC 9862 §4.5.3",
    on=(SRPolicyName, CandidatePathName), messages=IN_USE,
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """The name of a policy or of a candidate path is 1 to 255 printable ASCII characters, with no NUL at the end."""
    if tlv.length == 0:
        flaw: str | None = "has Length 0; it must hold a name"
    elif tlv.length > _LONGEST_NAME:
        flaw = f"holds {tlv.length} bytes; a receiver may cut it to {_LONGEST_NAME}"
    else:
        flaw = unprintable(tlv.policy_name if tlv.is_a(SRPolicyName) else tlv.candidate_path_name)
    if flaw:
        yield Fault(f"{tlv.name} {flaw}", refs=[tlv.layer.ref])


@rule(
    "candidate-path-origin", WARNING, "encoding", "RFC 9862 §4.5.2",
    on=CandidatePathID, messages=IN_USE, field="protocol_origin",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """A candidate path that a PCE creates has Protocol-Origin 10. The value 1 means the same, but only in BGP-LS."""
    if tlv.protocol_origin == ORIGIN_PCEP_IN_BGP_LS:
        yield f"Protocol-Origin is {tlv.protocol_origin}, which is for BGP-LS; PCEP must use {ORIGIN_PCEP}"
    elif tlv.protocol_origin != ORIGIN_PCEP and tlv.message.type == "PCInitiate":
        unit = tlv.message.unit_of(tlv)
        if unit is not None and unit.whole and _states_all_groups(unit):
            yield f"Protocol-Origin is {tlv.protocol_origin}; in a PCInitiate it is always {ORIGIN_PCEP} (PCEP)"


@rule(
    "invalidation-state-from-pce", WARNING, "flags", "RFC 9862 §5.2.3",
    on=Invalidation, messages=FROM_PCE, field="dropping",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """Only a PCC knows whether an LSP is dropping traffic, so a PCE clears the Oper flags of INVALIDATION."""
    if tlv.dropping:
        yield "INVALIDATION sets D (dropping) in its Oper field; a PCE must send 0 there"


@rule("sr-policy-tlv-repeated", WARNING, "encoding", "RFC 9862 §5", on=(Open, LSP), when=lambda node: node.tlv(_ONCE))
def _(node: Node) -> Iterator[Fault]:
    """An OPEN or LSP object has at most one of each SR Policy TLV. Receivers read only the first."""
    for tlv, count in repeats(node, _ONCE):
        yield Fault(f"{node.name} has {count} {tlv.name} TLVs; it may have one, and the first counts", tlv)
