"""What can go amiss with LSPs. Each event is raised only when the capture proves it."""

from __future__ import annotations

from pcepdissect.state.events import Event
from pcepdissect.state.lsps.forms import Kind
from pcepdissect.state.lsps.records import Lsp, Operation


class SyncEvent(Event):
    """`reports` were sent with S set so far, the last of them (or the marker, once seen) in frame `latest`."""

    def __init__(self, reports: int, latest: int, waited: float | None = None) -> None:
        self.reports, self.latest, self.waited = reports, latest, waited


class UpdateBeforeSync(SyncEvent): ...


class RequestBeforeSync(SyncEvent): ...


class MarkerMissing(SyncEvent):
    """A report without S came first, or the PCC `waited`."""


class SyncSkipped(Event):
    """The first report has S clear, though the database versions of the PCC and of the PCE do not match."""

    def __init__(self, versions: list[int | None]) -> None:
        self.versions = versions


class SyncUntriggered(SyncEvent): ...


class SyncFlagAfterMarker(SyncEvent): ...


class NumberFell(Event):
    def __init__(self, number: int, before: int, earlier_frame: int) -> None:
        self.number, self.before, self.earlier_frame = number, before, earlier_frame


class VersionFell(NumberFell): ...


class SrpIdFell(NumberFell): ...


class LspEvent(Event):
    """`lsp` is as it stood before the message. `name` is the one in the message."""

    def __init__(self, lsp: Lsp, name: bytes = b"") -> None:
        self.lsp, self.name = lsp, name


class NameMissing(LspEvent): ...


class NameChanged(LspEvent): ...


class NameShared(LspEvent):
    """A report gives a second LSP the name of `lsp`."""


class NameInUse(LspEvent):
    """A creation asks for the name of `lsp`."""


class CreateFlagDropped(LspEvent): ...


class CreateFlagUnexplained(LspEvent):
    """C is set on a new LSP that this PCE did not ask for."""


class CreateFlagGained(LspEvent): ...


class InitiatedLspRevoked(LspEvent): ...


class EchoRepeated(LspEvent): ...


class RequestForDelegated(LspEvent): ...


class ControlOfDelegated(LspEvent): ...


class TargetEvent(Event):
    """The PCE asks for something that does not suit the LSP, which is None if it was never reported."""

    def __init__(self, kind: Kind, plsp_id: int, lsp: Lsp | None) -> None:
        self.kind, self.plsp_id, self.lsp = kind, plsp_id, lsp


class UnknownLsp(TargetEvent): ...


class NotDelegated(TargetEvent): ...


class NotInitiated(TargetEvent): ...


class OperationEvent(Event):
    """The message is at odds with the PCE's earlier `operation`."""

    def __init__(self, operation: Operation) -> None:
        self.operation = operation


class SrpIdReused(OperationEvent): ...


class EchoMissing(OperationEvent):
    """A report shows the effect of the operation, or a PCErr refuses it, without its SRP-ID."""


class EchoNeverCame(OperationEvent):
    """An update that keeps the path was followed by a report of that path, and by none with its SRP-ID."""

    def __init__(self, operation: Operation, capture_ended: bool) -> None:
        self.operation, self.capture_ended = operation, capture_ended


class EchoForOtherLsp(OperationEvent): ...


class OtherSetupType(OperationEvent): ...


class OtherPath(OperationEvent): ...


class OtherName(OperationEvent): ...


class CreatedWithoutFlag(OperationEvent): ...


class CreatedUndelegated(OperationEvent): ...


class DeletedWithoutFlag(OperationEvent): ...


class UnknownSrpId(Event):
    def __init__(self, srp_id: int) -> None:
        self.srp_id = srp_id


class OperationUnanswered(Event):
    """`ended` is None while the capture goes on, and otherwise says whether the session ended or only the capture."""

    inconclusive = True

    def __init__(self, operation: Operation, waited: float, ended: bool | None = None, others: int = 0) -> None:
        self.operation, self.waited, self.ended, self.others = operation, waited, ended, others
