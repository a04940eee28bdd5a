"""The course of state synchronization: RFC 8231 §5.6 and RFC 8232."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.rules.declare import ERROR, WARNING, rule
from pcepdissect.state.lsps import events
from pcepdissect.text import counted, seconds


def _progress(event: events.SyncEvent) -> str:
    if not event.reports:
        return "the PCC has sent no report and no end-of-synchronization marker"
    reports = counted(event.reports, "report")
    return f"the PCC has sent {reports} with SYNC set, up to frame {event.latest}, and no end-of-synchronization marker"


@rule("update-before-sync", WARNING, "session", "RFC 8231 §5.6", on=events.UpdateBeforeSync)
def _(event: events.UpdateBeforeSync) -> Iterator[str]:
    """A PCE holds its updates back until the PCC has finished synchronizing.

    An empty update, which accepts or refuses a delegation, need not wait. Only the first that is early is reported.
    """
    yield f"the update should wait for synchronization to end: {_progress(event)}"


@rule("request-before-sync", WARNING, "session", "RFC 8231 §5.6", on=events.RequestBeforeSync)
def _(event: events.RequestBeforeSync) -> Iterator[str]:
    """A PCC holds its path requests back until it has finished synchronizing.

    Only the first that is early is reported.
    """
    yield f"the request should wait for synchronization to end: {_progress(event)}"


@rule("sync-marker-missing", WARNING, "session", "RFC 8231 §5.6", "RFC 8231 §7.3", on=events.MarkerMissing)
def _(event: events.MarkerMissing) -> Iterator[str]:
    """Synchronization ends with a marker: a report with PLSP-ID 0 and SYNC clear, due even if there is no LSP.

    Until it comes the PCE stays in its synchronizing state, and every report has SYNC set. A minute without a further
    report counts as a missing marker.
    """
    if event.waited is None:
        yield f"the report has SYNC clear, but synchronization has not ended: until now {_progress(event)}"
    else:
        yield f"synchronization has stood still for {seconds(event.waited)}: {_progress(event)}"


@rule("sync-skipped", ERROR, "session", "RFC 8232 §3.2", "RFC 8231 §5.6", on=events.SyncSkipped, pcerr="20/2")
def _(event: events.SyncSkipped) -> Iterator[str]:
    """A PCC may skip synchronization only if both Opens carry the same LSP-DB-VERSION."""
    own, other = ("none" if version is None else version for version in event.versions)
    yield (
        "the first report has SYNC clear, which skips synchronization, but the database versions do not match: "
        f"the PCC's Open has {own} and the PCE's has {other}"
    )


@rule("sync-before-trigger", ERROR, "session", "RFC 8232 §5.2", on=events.SyncUntriggered, pcerr="20/3")
def _(event: events.SyncUntriggered) -> Iterator[str]:
    """If both Opens set F, the PCC reports nothing until the PCE triggers synchronization."""
    yield "both Opens set F, but the PCC reports before the PCE's trigger, a PCUpd with PLSP-ID 0 and SYNC set"


@rule("sync-flag-after-marker", WARNING, "session", "RFC 8231 §7.3", on=events.SyncFlagAfterMarker)
def _(event: events.SyncFlagAfterMarker) -> Iterator[str]:
    """After the marker, reports have SYNC clear, unless the PCE asks for all LSPs again."""
    yield f"the report sets SYNC, but synchronization ended in frame {event.latest} and the PCE has asked for no other"


@rule("db-version-decreased", WARNING, "session", "RFC 8232 §3.2", on=events.VersionFell)
def _(event: events.VersionFell) -> Iterator[str]:
    """The version of the LSP database goes up with each change, until it wraps."""
    yield f"LSP-DB-VERSION is {event.number}, below the {event.before} of frame {event.earlier_frame}; it must go up"
