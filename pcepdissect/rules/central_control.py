"""A PCE as central controller: labels (RFC 9050) and native IP (RFC 9757)."""

from __future__ import annotations

import ipaddress
from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.central_control import BPI, CCI, PPA, LabelCCI, NativeIPCCI, PCECCCapability, PPAIPv4
from pcepdissect.layers.setup_types import NATIVE_IP, PCECC, SetupTypeCapability
from pcepdissect.layers.stateful import LSPIdentifiers, StatefulCapability, SymbolicPathName
from pcepdissect.model.terms import Offer
from pcepdissect.model.units import Initiation, StateReport, Unit
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.rules.offers import opens_seen
from pcepdissect.rules.subjects import (
    IN_USE,
    RESERVED_IDS,
    STATEFUL_UNITS,
)

_ADDRESS_TLVS = (39, 40, 41)


def _controlled(capability: Node) -> list[int]:
    return [kind for kind in (PCECC, NATIVE_IP) if kind in capability.setup_types]


@rule(
    "pcecc-capability-missing", ERROR, "session", "RFC 9050 §5.4", "RFC 9757 §4.1",
    on=SetupTypeCapability, messages="Open", when=_controlled, pcerr="10/33",
)  # fmt: skip
def _(capability: Node) -> Iterator[Fault]:
    """An Open that lists setup type 2 (PCECC) or 4 (native IP) has the PCECC-CAPABILITY sub-TLV, with N set for 4."""
    tlv, kinds = capability.tlv(PCECCCapability), _controlled(capability)
    if tlv is None:
        refs = ["RFC 9050 §5.4" if kind == PCECC else "RFC 9757 §4.1" for kind in kinds]
        yield Fault(f"setup type {kinds[0]} is listed without the PCECC-CAPABILITY sub-TLV", refs=refs)
    elif NATIVE_IP in kinds and not tlv.native_ip:
        text = "setup type 4 (native IP) is listed, but PCECC-CAPABILITY does not set N"
        yield Fault(text, tlv, "native_ip", refs=["RFC 9757 §4.1"], pcerr="10/39")


@rule(
    "pcecc-capability-unused", WARNING, "session", "RFC 9050 §5.4",
    on=SetupTypeCapability, messages="Open", when=lambda capability: capability.tlv(PCECCCapability),
)  # fmt: skip
def _(capability: Node) -> Iterator[Fault]:
    """The PCECC-CAPABILITY sub-TLV comes with setup type 2 or 4. Receivers ignore it otherwise."""
    if not _controlled(capability):
        text = "PCECC-CAPABILITY is sent, but neither setup type 2 (PCECC) nor 4 (native IP) is listed"
        yield Fault(text, capability.tlv(PCECCCapability))


@rule(
    "pcecc-without-instantiation", ERROR, "session", "RFC 9050 §5.4", on=SetupTypeCapability, messages="Open",
    when=lambda capability: capability.tlv(PCECCCapability) and _controlled(capability), pcerr="19/17",
)  # fmt: skip
def _(capability: Node) -> Iterator[str]:
    """An Open that offers central control also offers stateful operation, with I (instantiation) set."""
    stateful = capability.enclosing_object.tlv(StatefulCapability)
    if not capability.enclosing_object.damaged and not (stateful and stateful.instantiation):
        lacks = "does not set I (instantiation)" if stateful else "is missing"
        yield f"PCECC-CAPABILITY is offered, but STATEFUL-PCE-CAPABILITY {lacks}"


def _not_offered(unit: Unit, kind: int, flag: str | None) -> str | None:
    """Words for the Opens that are known to lack this setup type, or this flag of PCECC-CAPABILITY."""

    def lacks(offer: Offer | None) -> bool:
        return offer is not None and not (kind in offer.setup_types and offer.has(PCECCCapability, flag))

    own, other = lacks(unit.message.terms.sender), lacks(unit.message.terms.receiver)
    if own and other:
        return "neither Open offers"
    return "the sender's own Open does not offer" if own else "the receiver's Open does not offer" if other else None


@rule(
    "pcecc-not-offered", ERROR, "session", "RFC 9050 §5.4", "RFC 9050 §7.1.1", on=STATEFUL_UNITS, pcerr="19/16",
    when=lambda unit: unit.first(LabelCCI) and opens_seen(unit), explains="setup-type-not-offered",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """Labels are downloaded only if both Opens list setup type 2 and set L in PCECC-CAPABILITY.

    A receiver that knows nothing of central control answers 21/1 instead.
    """
    if opens := _not_offered(unit, PCECC, "label"):
        yield Fault(f"a label CCI is sent, but {opens} setup type 2 with PCECC-CAPABILITY flag L", unit.first(LabelCCI))


@rule(
    "native-ip-not-offered", ERROR, "session", "RFC 9757 §4.1", on=STATEFUL_UNITS, pcerr="19/29",
    when=lambda unit: unit.first(NativeIPCCI) and opens_seen(unit), explains="setup-type-not-offered",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """Native IP instructions are sent only if both Opens list setup type 4 and set N in PCECC-CAPABILITY."""
    if opens := _not_offered(unit, NATIVE_IP, "native_ip"):
        text = f"a native IP CCI is sent, but {opens} setup type 4 with PCECC-CAPABILITY flag N"
        yield Fault(text, unit.first(NativeIPCCI))


@rule(
    "cci-setup-type", ERROR, "flags", "RFC 9050 §5.5", "RFC 9050 §7.2",
    on=STATEFUL_UNITS, when=lambda unit: unit.srp and unit.first(CCI),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """The SRP of a label instruction names setup type 2. For native IP, a type other than 4 gets a warning."""
    kind = unit.setup_type
    seen = "has no PATH-SETUP-TYPE TLV" if kind is None else f"names setup type {kind}"
    if not unit.first(NativeIPCCI):
        if kind != PCECC:
            yield Fault(f"SRP {seen}; with a label CCI it must name 2 (PCECC)", unit.srp)
    elif kind != NATIVE_IP and not unit.first(LabelCCI):
        text = f"SRP {seen}; with a native IP CCI it names 4"
        yield Fault(text, unit.srp, severity=WARNING, refs=("RFC 9757 §5", "RFC 9050 §5.5"))


def _needs_identifiers(unit: Unit) -> bool:
    """A PCE learns the identifiers from the ingress, so it has none when it creates the LSP."""
    reported = isinstance(unit, StateReport) and unit.setup_type == PCECC and unit.lsp.plsp_id != 0
    return reported or unit.first(LabelCCI) is not None


@rule(
    "pcecc-identifiers-missing", ERROR, "encoding", "RFC 9050 §5.5.1", "RFC 9050 §6",
    on=(Initiation, StateReport), when=_needs_identifiers,
)  # fmt: skip
def _(unit: Initiation | StateReport) -> Iterator[Fault]:
    """The LSP object of a label instruction, or of a PCECC report, has an LSP-IDENTIFIERS TLV."""
    if not unit.lsp.tlv(LSPIdentifiers):
        yield Fault("LSP lacks the LSP-IDENTIFIERS TLV, by which a node tells its role in a PCECC LSP", unit.lsp)


@rule("cci-id", ERROR, "encoding", "RFC 9050 §7.3", on=STATEFUL_UNITS, when=lambda unit: unit.first(CCI), field="cc_id")
def _(unit: Unit) -> Iterator[Fault]:
    """Each instruction has a CC-ID of its own, which is neither 0 nor 0xFFFFFFFF."""
    seen = set()
    for cci in unit.all(CCI):
        if cci.cc_id in RESERVED_IDS:
            yield Fault(f"CCI has the reserved CC-ID {cci.cc_id}", cci)
        elif cci.cc_id in seen:
            yield Fault(f"two CCI objects have CC-ID {cci.cc_id}; each instruction has its own", cci, severity=WARNING)
        seen.add(cci.cc_id)


@rule(
    "cci-next-hop-missing", ERROR, "flags", "RFC 9050 §7.3", "RFC 9050 §7.3.1",
    on=Initiation, pcerr="31/5",
    when=lambda unit: any(cci.out_label for cci in unit.all(LabelCCI)) and not unit.srp.remove,
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """An instruction to install an out-label gives the next hop in an address TLV."""
    for cci in unit.all(LabelCCI):
        if cci.out_label and not any(tlv.type in _ADDRESS_TLVS for tlv in cci.tlvs):
            yield Fault("CCI sets O (out-label) but has no address TLV for the next hop", cci, "out_label")


@rule("native-ip-name-missing", ERROR, "encoding", "RFC 9757 §7.1", on=NativeIPCCI, messages=IN_USE)
def _(cci: Node) -> Iterator[str]:
    """A native IP CCI names its path in a SYMBOLIC-PATH-NAME TLV."""
    if not cci.tlv(SymbolicPathName):
        yield "the native IP CCI lacks its SYMBOLIC-PATH-NAME TLV"


@rule("native-ip-peer-address", ERROR, "encoding", "RFC 9757 §7.2", on=BPI, messages=IN_USE)
def _(bpi: Node) -> Iterator[Fault]:
    """Both ends of the BGP session in a BPI object are unicast addresses."""
    for field in ("local_address", "peer_address"):
        address = ipaddress.ip_address(getattr(bpi, field))
        if address.is_multicast or address.is_unspecified or str(address) == "255.255.255.255":
            yield Fault(f"BPI has {field.replace('_', ' ')} {address}; it must be unicast", field=field)


@rule("native-ip-prefix-length", WARNING, "encoding", "RFC 9757 §7.4", on=PPA, messages=IN_USE, field="prefix_length")
def _(ppa: Node) -> Iterator[Fault]:
    """A prefix in a PPA object is no longer than its address."""
    bits = 32 if ppa.is_a(PPAIPv4) else 128
    for entry in ppa.prefixes:
        if entry.prefix_length > bits:
            yield Fault(f"PPA advertises {entry.prefix}/{entry.prefix_length}; the address has {bits} bits", entry)
