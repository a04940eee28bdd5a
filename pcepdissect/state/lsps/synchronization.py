"""State synchronization (RFC 8231 §5.6), and the ways to skip, shorten or trigger it (RFC 8232)."""

from __future__ import annotations

from pcepdissect.capture.events import Flow
from pcepdissect.layers.stateful import StatefulCapability
from pcepdissect.model.message import Message
from pcepdissect.model.terms import PCC
from pcepdissect.model.units import Unit
from pcepdissect.state.exchanges.waiting import PATIENCE
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.lsps import events

_HALF_OF_VERSIONS = 1 << 63


class Synchronization:
    def __init__(self, witness: Witness) -> None:
        self._witness = witness
        self.open = True  # the marker may still be due
        self.marker = 0  # its frame
        self.full = False  # it listed every LSP of the PCC, as far as the Opens tell
        self._reports = self._latest = 0
        self._since: float | None = None
        self._triggered = False
        self._hasty: set[type[events.SyncEvent]] = set()
        self._version = self._version_frame = 0

    def report(self, message: Message, unit: Unit, flagged: bool) -> None:
        """A report on an LSP, with S set or while the marker is awaited."""
        witness = self._witness
        if not self.open:
            if self.marker and witness.whole():
                witness.announce(events.SyncFlagAfterMarker(self._reports, self.marker), message, unit)
        elif flagged:
            if not self._reports:
                self._begin(message, unit)
            self._reports += 1
            self._latest, self._since = message.frame, message.time
        else:
            if self._due() and (self._reports or not self._begin(message, unit)):
                versions = self._versions()[:: 1 if message.flow is witness.one else -1]
                skipped = not self._reports and (self._agreed("db_version") or any(versions))
                event = events.SyncSkipped(versions) if skipped else events.MarkerMissing(self._reports, self._latest)
                witness.announce(event, message, unit)
            self.open = False

    def end(self, message: Message, unit: Unit) -> None:
        """The marker."""
        if self.open and self._due():
            if not self._reports:
                self._begin(message, unit)
            self.full = not self._incremental()
            self._witness.passed(message.flow, events.MarkerMissing)
            if self._agreed("db_version"):
                self._witness.passed(message.flow, events.SyncSkipped)
        self.open, self.marker = False, self.marker or message.frame

    def trigger(self, message: Message) -> None:
        """The PCE asks for all LSPs."""
        if self.open and not self._triggered and not self._reports:
            self._triggered, self._since = True, message.time
        else:
            self._witness.unread += 1  # all that was reported is stale from here on

    def lists_all(self) -> bool:
        """Whether an LSP that is new to the capture is new to the PCE too."""
        return not self._incremental() and self._due()

    def needed_by(self, event: type[events.SyncEvent], message: Message, unit: Unit) -> None:
        """A message that should wait for the marker. Only the first of its kind to come too early is raised."""
        if not self.open:
            if self.marker:
                self._witness.passed(message.flow, event)
        elif event not in self._hasty and self._witness.minds("PCRpt") and self._due():
            self._hasty.add(event)
            self._witness.announce(event(self._reports, self._latest), message, unit)

    def versioned(self, version: int, message: Message, unit: Unit) -> None:
        """The database version in a report outside synchronization. It may wrap."""
        if self._version and version and self._agreed("db_version") and self._witness.whole():
            event = events.VersionFell(version, self._version, self._version_frame)
            self._witness.judge(event, 0 < self._version - version < _HALF_OF_VERSIONS, message, unit)
        self._version, self._version_frame = version, message.frame

    def tick(self, pcc: Flow | None, frame: int, time: float, heard: float) -> None:
        session = self._witness.session
        if not session.up:
            return
        if self._since is None:
            self._since = session.up_since
        if heard - self._since < PATIENCE or self._awaits_trigger():
            return
        pcc = pcc or next((side.flow for side in session.speakers if side.role == PCC), None)
        if pcc is not None and self._due() and self._witness.minds("PCRpt"):
            event = events.MarkerMissing(self._reports, self._latest, heard - self._since)
            self._witness.emit(event.at(pcc, frame, time))
        self.open = False

    def _begin(self, message: Message, unit: Unit) -> bool:
        """The PCC's first report. Says whether it should have waited."""
        if not (self._agreed("triggered_initial_sync") and self._due()):
            return False
        return self._witness.judge(events.SyncUntriggered(0, 0), not self._triggered, message, unit)

    def _incremental(self) -> bool:
        return self._agreed("delta_sync") and self._agreed("db_version")

    def _awaits_trigger(self) -> bool:
        return self._agreed("triggered_initial_sync") and not (self._triggered or self._reports)

    def _due(self) -> bool:
        """Whether the capture shows that the PCC had to synchronize, and all that it has sent."""
        one, other = self._versions()
        return (one is None or one != other) and self._agreed(None) and self._witness.whole()

    def _versions(self) -> list[int | None]:
        """The database version in each Open."""
        return [side.proposal.db_version if side.proposal else None for side in self._witness.session.speakers]

    def _agreed(self, flag: str | None) -> bool:
        return bool(self._witness.session.speakers[0].terms.agreed(StatefulCapability, flag))
