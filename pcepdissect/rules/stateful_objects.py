"""The identifiers, flags and TLVs of the SRP and LSP objects (RFCs 8231, 8281 and 8741)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import LSPA, RP, Open
from pcepdissect.layers.segment_routing import SRAlgorithm, SRCapability
from pcepdissect.layers.setup_types import RSVP_TE, PathSetupType, SetupTypeCapability
from pcepdissect.layers.srv6 import SRv6Capability
from pcepdissect.layers.stateful import (
    LSP,
    OPERATIONAL_STATES,
    SRP,
    Color,
    LSPIdentifiers,
    SpeakerEntityID,
    StatefulCapability,
    SymbolicPathName,
)
from pcepdissect.model.units import Initiation, StateReport, Unit, Update
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import cited, unprintable
from pcepdissect.rules.segments import hops_of, is_segment
from pcepdissect.rules.subjects import (
    RESERVED_IDS,
    STATEFUL_MESSAGES,
    STATEFUL_UNITS,
    repeats,
)
from pcepdissect.state.lsps.forms import RESERVED_PLSP_ID, RESERVED_SRP_ID

_ONCE = (
    *(StatefulCapability, SetupTypeCapability, SRCapability, SRv6Capability),
    *(PathSetupType, SymbolicPathName, LSPIdentifiers, Color, SRAlgorithm),
)


@rule("srp-id-reserved", WARNING, "encoding", "RFC 8231 §7.2", on=SRP, messages=STATEFUL_MESSAGES, field="srp_id")
def _(srp: Node) -> Iterator[str]:
    """A request has an SRP-ID other than 0 and 0xFFFFFFFF. An answer with 0 reads as a report that nobody asked for."""
    if srp.message.type == "PCRpt":
        if srp.srp_id == RESERVED_SRP_ID:
            yield "SRP-ID is 0xFFFFFFFF, which is reserved; a report echoes the SRP-ID of a request, or has 0"
    elif srp.srp_id in RESERVED_IDS:
        yield f"SRP-ID is {'0xFFFFFFFF' if srp.srp_id else 0}, which is reserved; a request takes 1 to 0xFFFFFFFE"


@rule("plsp-id-reserved", ERROR, "encoding", "RFC 8231 §7.3", on=(StateReport, Update), field="plsp_id")
def _(unit: StateReport | Update) -> Iterator[Fault]:
    """No LSP has the PLSP-ID 0 or 0xFFFFF.

    0 stands in the end-of-synchronization marker, whose SYNC flag is clear, and in a PCUpd that asks for the
    synchronization or the control of all LSPs.
    """
    lsp, pcerr = unit.lsp, "19/3" if isinstance(unit, Update) else None
    if lsp.plsp_id == RESERVED_PLSP_ID:
        yield Fault("PLSP-ID is 0xFFFFF, which is reserved", lsp, pcerr=pcerr)
    elif isinstance(unit, Update):
        if lsp.plsp_id == 0 and not (lsp.sync or unit.srp.control_request):
            text = "PLSP-ID is 0, which names no LSP; in a PCUpd it needs SYNC, or the control request flag of SRP"
            yield Fault(text, lsp, pcerr=pcerr, refs=("RFC 8231 §7.3", "RFC 8231 §5.8.3"))
    elif lsp.sync and lsp.plsp_id == 0:
        text = "PLSP-ID is 0 with SYNC set; 0 names no LSP, and the end-of-synchronization marker has SYNC clear"
        yield Fault(text, lsp, refs=("RFC 8231 §7.3", "RFC 8231 §5.6"))


@rule("update-remove-flag", ERROR, "flags", "RFC 8231 §7.3", on=Update, field="remove")
def _(update: Update) -> Iterator[Fault]:
    """A PCUpd cannot remove an LSP, so the R flag of its LSP object is clear. That of its SRP gets a warning."""
    how = "a PCE removes an LSP by a PCInitiate with R set in SRP"
    if update.lsp.remove:
        yield Fault(f"LSP sets R (remove), which must be clear in a PCUpd; {how}", update.lsp)
    elif update.srp.remove:
        text = f"SRP sets R (remove), which no RFC defines for a PCUpd; {how}"
        yield Fault(text, update.srp, severity=WARNING, refs=("RFC 8281 §5.2", "RFC 8281 §5.4", "RFC 8231 §7.2"))


@rule(
    "initiate-remove-flag", WARNING, "flags", "RFC 8281 §5.2", "RFC 8281 §5.4", "RFC 8231 §7.3",
    on=Initiation, when=lambda unit: unit.lsp.remove or unit.srp.remove, field="remove",
)  # fmt: skip
def _(initiation: Initiation) -> Iterator[Fault]:
    """It is the R flag of SRP that makes a PCInitiate a deletion. That of LSP reports a removal, and asks for none."""
    if not initiation.srp.remove:
        text = "LSP sets R (remove) but SRP does not, so this is no deletion; a deletion sets R in SRP"
        yield Fault(text, initiation.lsp)


@rule("operational-state", WARNING, "flags", "RFC 8231 §7.3", on=LSP, messages=("PCRpt", "PCUpd"), field="operational")
def _(lsp: Node) -> Iterator[str]:
    """The O field of the LSP object is 0 to 4 in a report, and 0 in a PCUpd."""
    state = OPERATIONAL_STATES.get(lsp.operational)
    if lsp.message.type == "PCUpd" and lsp.operational:
        yield f"LSP has operational state {lsp.operational} ({state or 'reserved'}); in a PCUpd it must be 0"
    elif state is None:
        yield f"LSP has operational state {lsp.operational}, which is reserved; 0 to 4 are defined"


@rule(
    "control-request-flag", WARNING, "flags", "RFC 8741 §3", "RFC 8741 §4",
    on=STATEFUL_UNITS, when=lambda unit: unit.srp and unit.srp.control_request,
    field="control_request",
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A PCE asks for control in a PCUpd, of an LSP that is not delegated to it. Elsewhere the C flag is ignored."""
    if not isinstance(unit, Update):
        yield Fault(f"SRP sets C (control request), which must be clear in a {unit.message.type}", unit.srp)
    elif unit.lsp.delegate:
        yield Fault("SRP sets C (control request) while LSP sets D (delegated); the two exclude each other", unit.srp)


def _creates(initiation: Initiation) -> bool:
    """It is no deletion, no instruction of a central controller, and does not reclaim an orphaned LSP."""
    if initiation.srp.remove or initiation.has("CCI"):
        return False
    return initiation.ero is not None or initiation.lsp.plsp_id == 0


@rule(
    "initiate-plsp-id", ERROR, "encoding", "RFC 8281 §5.3",
    on=Initiation, when=_creates, pcerr="19/8", field="plsp_id",
)  # fmt: skip
def _(initiation: Initiation) -> Iterator[Fault]:
    """The PCC numbers a new LSP, so the PCInitiate that creates it has PLSP-ID 0."""
    if initiation.lsp.plsp_id != 0:
        yield Fault(f"PLSP-ID is {initiation.lsp.plsp_id}; it must be 0 when an LSP is created", initiation.lsp)


@rule(
    "initiate-name-missing", ERROR, "encoding", "RFC 8281 §5.3",
    on=Initiation, when=lambda unit: _creates(unit) and unit.lsp.plsp_id == 0, pcerr="10/8",
)  # fmt: skip
def _(initiation: Initiation) -> Iterator[Fault]:
    """A PCInitiate names the LSP that it creates, since the name is all by which the PCE will know it again."""
    if not initiation.lsp.tlv(SymbolicPathName):
        text = "LSP lacks the SYMBOLIC-PATH-NAME TLV (17); a PCInitiate must name the LSP that it creates"
        yield Fault(text, initiation.lsp)


@rule(
    "name-empty", ERROR, "encoding", "RFC 8231 §7.3.2", "RFC 8232 §3.3.2",
    on=(SymbolicPathName, SpeakerEntityID), field="length",
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """A symbolic path name or a speaker entity identifier has at least one byte."""
    if tlv.length == 0:
        yield Fault(f"{tlv.name} has Length 0; it must be greater", refs=cited(tlv))


@rule("name-not-printable", WARNING, "encoding", "RFC 8231 §7.3.2", on=SymbolicPathName, field="path_name")
def _(tlv: Node) -> Iterator[str]:
    """A symbolic path name is printable ASCII without a terminating NUL. Peers may compare other names unequally."""
    if flaw := unprintable(tlv.path_name):
        counted_in = tlv.length % 4 == 0 and tlv.path_name.endswith(b"\0")
        yield f"the symbolic path name {flaw}{'; its Length may be counting the padding' * counted_in}"


def _set_up_by_rsvp(report: StateReport) -> bool:
    if report.setup_type or report.lsp.p2mp or report.has("CCI") or any(map(is_segment, hops_of(report))):
        return False
    return bool(report.lsp.plsp_id != 0)


@rule(
    "lsp-identifiers-missing", ERROR, "encoding", "RFC 8231 §7.3.1",
    on=StateReport, when=_set_up_by_rsvp, pcerr="6/11",
)  # fmt: skip
def _(report: StateReport) -> Iterator[Fault]:
    """The report of an RSVP-TE LSP has an LSP-IDENTIFIERS TLV. That of an SR path need not (RFC 8664 §4.2).

    If neither a hop nor the sender's Open shows that the LSP is set up by RSVP-TE, it gets only a note.
    """
    if report.lsp.tlv(LSPIdentifiers):
        return
    sender = report.message.terms.sender
    text = "LSP lacks the LSP-IDENTIFIERS TLV, which the report of an RSVP-TE LSP must carry"
    if hops_of(report) or report.setup_type == RSVP_TE or (sender is not None and sender.setup_types == [RSVP_TE]):
        yield Fault(text, report.lsp)
    else:
        text += "; if this is an SR path, it is the PATH-SETUP-TYPE TLV in SRP that is missing"
        yield Fault(text, report.lsp, severity=NOTE, refs=("RFC 8231 §7.3.1", "RFC 8408 §5"), pcerr=None)


@rule(
    "speaker-id-without-create", ERROR, "flags", "RFC 8281 §5.3.2",
    on=LSP, messages="PCRpt", when=lambda lsp: lsp.tlv(SpeakerEntityID), pcerr="23/2", field="create",
)  # fmt: skip
def _(lsp: Node) -> Iterator[str]:
    """In a report, SPEAKER-ENTITY-ID names the PCE that created the LSP, so it comes only with the C flag."""
    if not lsp.create:
        yield "LSP carries SPEAKER-ENTITY-ID, but its C flag says that no PCE created it"


@rule(
    "stateful-tlv-repeated", NOTE, "encoding", "RFC 8408 §3", "RFC 8408 §4", "RFC 9863 §2",
    on=(Open, SetupTypeCapability, RP, SRP, LSP, LSPA), when=lambda holder: holder.tlv(_ONCE),
)  # fmt: skip
def _(holder: Node) -> Iterator[Fault]:
    """A capability, a setup type, a name, a colour or an algorithm is given once; later copies are not read.

    A second COLOR breaks a SHOULD, and gets a warning.
    """
    for tlv, count in repeats(holder, _ONCE):
        text = f"{holder.name} has {count} {tlv.name} TLVs"
        if tlv.is_a(Color):
            yield Fault(f"{text}; it should have one, and only the first counts", tlv, None, WARNING, ("RFC 9863 §2",))
        else:
            yield Fault(f"{text}; a receiver can act on only one", tlv, refs=cited(tlv))
