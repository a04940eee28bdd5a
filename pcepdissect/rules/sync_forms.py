"""The forms of state synchronization: the marker, the triggers and the database version (RFCs 8231 and 8232)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.setup_types import SR_MPLS, SRV6
from pcepdissect.layers.stateful import LSP, DatabaseVersion, LSPIdentifiers, StatefulCapability, SymbolicPathName
from pcepdissect.model.units import StateReport, Update
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.offers import opens_seen
from pcepdissect.rules.subjects import (
    IN_USE,
)
from pcepdissect.text import counted

_RESERVED_VERSIONS = (0, 2**64 - 1)


def _is_marker(report: StateReport) -> bool:
    return not report.lsp.sync and report.lsp.plsp_id == 0


@rule("sync-marker-form", WARNING, "encoding", "RFC 8231 §5.6", on=StateReport, when=_is_marker)
def _(marker: StateReport) -> Iterator[Fault]:
    """The end-of-synchronization marker has an LSP-IDENTIFIERS TLV of zeros, an empty ERO, no name and no RRO.

    Hops in its ERO are an error: PLSP-ID 0 makes it the marker, even if it was meant to report an LSP. A PCC
    that offers segment routing need not ever send identifiers (RFC 8664 §4.2), so there their absence gets a note.
    """
    lsp, identifiers = marker.lsp, marker.lsp.tlv(LSPIdentifiers)
    what = "the end-of-synchronization marker (PLSP-ID 0)"
    if marker.ero is not None and marker.ero.subobjects:
        text = f"{what} has {counted(len(marker.ero.subobjects), 'hop')} in its ERO, which must be empty"
        yield Fault(text, marker.ero, severity=ERROR, refs=("RFC 8231 §5.6", "RFC 8231 §7.3"))
    elif name := lsp.tlv(SymbolicPathName):
        yield Fault(f"{what} has a SYMBOLIC-PATH-NAME TLV; it should have none", name)
    elif marker.rro is not None:
        yield Fault(f"{what} has an RRO; it should have none", marker.rro)
    elif identifiers is None:
        text = f"{what} has no LSP-IDENTIFIERS TLV; it should have one of all zeros"
        if _may_route_by_segments(marker):
            text += ", though segment routing makes that TLV optional"
            yield Fault(text, lsp, severity=NOTE, refs=("RFC 8231 §5.6", "RFC 8664 §4.2"))
        else:
            yield Fault(text, lsp)
    elif not _all_zeros(identifiers):
        yield Fault(f"{what} has values in its LSP-IDENTIFIERS TLV; it should have all zeros", identifiers)


def _may_route_by_segments(marker: StateReport) -> bool:
    sender = marker.message.terms.sender
    return sender is None or not {SR_MPLS, SRV6}.isdisjoint(sender.setup_types)


def _all_zeros(identifiers: Node) -> bool:
    return all(getattr(identifiers, field.name) in (0, "0.0.0.0", "::") for field in identifiers.layer.body)


@rule("sync-flag-in-request", WARNING, "flags", "RFC 8231 §7.3", on=LSP, messages="PCReq", field="sync")
def _(lsp: Node) -> Iterator[str]:
    """A PCC sets SYNC only in the reports of a state synchronization."""
    if lsp.sync:
        yield "LSP sets SYNC, which must be clear in a PCReq"


@rule(
    "sync-trigger-not-offered", ERROR, "flags", "RFC 8231 §7.3", "RFC 8232 §5.2", "RFC 8232 §6.2",
    on=Update, when=lambda update: update.lsp.sync and opens_seen(update),
    pcerr="20/4", field="sync", explains="sync-trigger-form",
)  # fmt: skip
def _(update: Update) -> Iterator[Fault]:
    """SYNC in a PCUpd triggers a synchronization, which needs F (initial) or T (at any time) in both Opens."""
    terms = update.message.terms
    initial, later = (terms.lacking(StatefulCapability, f) for f in ("triggered_initial_sync", "triggered_resync"))
    if initial and later:
        if initial == later:
            missing = f"F and T (triggered synchronization) are missing from {later}"
        else:
            missing = f"F (triggered initial synchronization) is missing from {initial} and T (resync) from {later}"
        yield Fault(f"LSP sets SYNC, which triggers a synchronization, but {missing}", update.lsp)


@rule(
    "sync-trigger-form", WARNING, "encoding", "RFC 8232 §5.2", "RFC 8232 §6.2",
    on=Update, when=lambda update: update.lsp.sync,
)  # fmt: skip
def _(update: Update) -> Iterator[Fault]:
    """A PCUpd with SYNC set changes nothing, so it has an empty ERO and no attributes.

    A trigger for one LSP may repeat its path, so a path there gets only a note.
    """
    path = update.ero if update.ero is not None and update.ero.subobjects else None
    attribute = next((x for x in update.objects if x.name in ("LSPA", "BANDWIDTH", "METRIC", "IRO")), None)
    if extra := path or attribute:
        text = f"LSP sets SYNC, so the PCC will ignore the {'path' if path else extra.name} that comes with it"
        if update.lsp.plsp_id == 0:
            yield Fault(f"{text}; a trigger has an empty ERO and no attributes", extra)
        else:
            yield Fault(text, extra, severity=NOTE)


@rule(
    "db-version-missing", ERROR, "encoding", "RFC 8232 §3.2", on=LSP, messages="PCRpt", pcerr="6/12",
    when=lambda lsp: lsp.message.terms.agreed(StatefulCapability, "db_version"),
)  # fmt: skip
def _(lsp: Node) -> Iterator[str]:
    """Once both Opens set S (INCLUDE-DB-VERSION), every report has the LSP-DB-VERSION TLV, the marker too."""
    if not lsp.tlv(DatabaseVersion):
        yield "LSP lacks the LSP-DB-VERSION TLV, though both Opens set S (INCLUDE-DB-VERSION)"


@rule(
    "db-version-unexpected", WARNING, "encoding", "RFC 8232 §3.2", "RFC 8232 §3.3.1",
    on=LSP, messages=IN_USE, when=lambda lsp: lsp.tlv(DatabaseVersion),
)  # fmt: skip
def _(lsp: Node) -> Iterator[Fault]:
    """An LSP object has the LSP-DB-VERSION TLV only in a report, and only if both Opens set S."""
    tlv, kind = lsp.tlv(DatabaseVersion), lsp.message.type
    if kind != "PCRpt":
        yield Fault(f"LSP carries LSP-DB-VERSION, which a {kind} should not", tlv)
    elif lacking := lsp.message.terms.lacking(StatefulCapability, "db_version"):
        yield Fault(f"LSP carries LSP-DB-VERSION, but S (INCLUDE-DB-VERSION) is missing from {lacking}", tlv)


@rule(
    "db-version-reserved", ERROR, "encoding", "RFC 8232 §3.2",
    on=DatabaseVersion, messages=("Open", "PCRpt"), pcerr="20/6", field="version",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str | Fault]:
    """A database version is neither 0 nor all ones. During a synchronization that is an error, elsewhere a warning."""
    if tlv.version not in _RESERVED_VERSIONS:
        return
    text = f"LSP-DB-VERSION is {'0xFFFFFFFFFFFFFFFF' if tlv.version else 0}, which is reserved; versions start at 1"
    holder = tlv.enclosing_object
    heeded = tlv.message.terms.agreed(StatefulCapability, "db_version") is not False
    if heeded and holder.is_a(LSP) and (holder.sync or holder.plsp_id == 0):
        yield text
    else:
        yield Fault(text, severity=WARNING, pcerr=None)


@rule(
    "delta-sync-without-version", NOTE, "flags", "RFC 8232 §4.2",
    on=StatefulCapability, messages="Open", when=lambda tlv: tlv.delta_sync, field="db_version",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """An incremental synchronization starts from a database version, so D is of use only together with S."""
    if not tlv.db_version:
        yield "D (incremental synchronization) is offered without S (INCLUDE-DB-VERSION), so it can never be used"
