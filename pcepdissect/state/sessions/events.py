"""What can happen to a session, or between two hosts. Each is placed against the speaker that it is about."""

from __future__ import annotations

from pcepdissect.decode.node import Node
from pcepdissect.model.message import Message
from pcepdissect.state.events import Event
from pcepdissect.state.exchanges.origin import Origin
from pcepdissect.state.sessions.machine import Breach
from pcepdissect.state.sessions.session import Ending, Offence, Proposal, Speaker


class InMessage(Event):
    """An event that is placed within a message from `speaker`."""

    def __init__(self, speaker: Speaker) -> None:
        self.speaker = speaker

    @property
    def sent(self) -> Message:
        assert self.message is not None
        return self.message


class OutOfOrder(InMessage):
    def __init__(self, speaker: Speaker, breach: Breach) -> None:
        super().__init__(speaker)
        self.breach = breach


class BeforeOpen(OutOfOrder):
    pass


class BeforeUp(OutOfOrder):
    pass


class OpenUnasked(OutOfOrder):
    pass


class LateStartTLS(OutOfOrder):
    pass


class SecondProposal(OutOfOrder):
    pass


class OpenUnchanged(InMessage):
    def __init__(self, speaker: Speaker, refused: Proposal) -> None:
        super().__init__(speaker)
        self.refused = refused


class AfterClose(InMessage):
    def __init__(self, speaker: Speaker, close: Ending) -> None:
        super().__init__(speaker)
        self.close = close


class RoleConflict(InMessage):
    def __init__(self, speaker: Speaker, witness: tuple[int, str, Speaker], between_pces: bool) -> None:
        super().__init__(speaker)
        self.witness = witness
        self.between_pces = between_pces  # both ends may be PCEs


class RolesReversed(InMessage):
    """The speaker that opened the connection turns out to be the PCE."""


class NotAgreed(InMessage):
    def __init__(self, speaker: Speaker, lacking: list[Speaker]) -> None:
        super().__init__(speaker)
        self.lacking = lacking


class NotStateful(NotAgreed):
    pass


class NoUpdates(NotAgreed):
    pass


class NoInstantiation(NotAgreed):
    pass


class Silence(Event):
    def __init__(self, since: int, seconds: float, proposal: Proposal) -> None:
        self.seconds, self.proposal = seconds, proposal
        self.since = since  # a frame


class DeadTimerExpired(Silence):
    pass


class KeepalivesMissed(Silence):
    pass


class Overdue(Event):
    inconclusive = True

    def __init__(self, since: int, seconds: float, delivered: bool) -> None:
        self.seconds = seconds
        self.since = since  # a frame
        self.delivered = delivered  # the speaker's TCP has acknowledged what it should have answered


class OpenOverdue(Overdue):
    def __init__(self, since: int, seconds: float, delivered: bool, pcerr: str) -> None:
        super().__init__(since, seconds, delivered)
        self.pcerr = pcerr


class KeepaliveOverdue(Overdue):
    pass


class EarlyTimeout(InMessage):
    """A Close for an expired DeadTimer that had not expired."""

    def __init__(self, speaker: Speaker, seconds: float, proposal: Proposal) -> None:
        super().__init__(speaker)
        self.seconds, self.proposal = seconds, proposal


class ErrorSent(InMessage):
    def __init__(
        self, speaker: Speaker, error: Node, about: str | None, origin: Origin | None, offence: Offence | None
    ) -> None:
        super().__init__(speaker)
        self.error, self.origin, self.offence = error, origin, offence
        self.about = about  # "request 7"


class ErrorOwed(Event):
    def __init__(self, offence: Offence, seconds: float) -> None:
        self.offence, self.seconds = offence, seconds


class NotificationSent(InMessage):
    def __init__(self, speaker: Speaker, notification: Node, requests: list[tuple[int, Origin | None]]) -> None:
        super().__init__(speaker)
        self.notification, self.requests = notification, requests


class NoPathSent(InMessage):
    def __init__(self, speaker: Speaker, origin: Origin | None) -> None:
        super().__init__(speaker)
        self.origin = origin


class CloseSent(InMessage):
    def __init__(self, speaker: Speaker, close: Node) -> None:
        super().__init__(speaker)
        self.close = close


class Dropped(Event):
    """The connection ended with no Close."""

    def __init__(self, speaker: Speaker, how: str) -> None:
        self.speaker = speaker
        self.how = how  # "FIN", "reset" or "reuse"


class Encrypted(Event):
    pass


class SelfConnection(Event):
    pass


class SecondSession(Event):
    inconclusive = True
    alive_in: int | None = None  # the frame that shows the first to be alive
    refused_in: int | None = None  # the frame of the peer's PCErr 9

    def __init__(self, first_since: int) -> None:
        self.first_since = first_since  # a frame


class Attempts(Event):
    """Connections from one host to another that all failed, or that all came up and ended."""

    def __init__(
        self,
        count: int,
        first_frame: int,
        intervals: list[float],
        first_interval: float,
        stage: str,
        cause: str | None,
        alike: int,
    ) -> None:
        self.count, self.first_frame, self.first_interval, self.cause = count, first_frame, first_interval, cause
        self.intervals = intervals  # between the starts of the latest ones
        self.stage = stage  # the commonest one that was reached
        self.alike = alike  # how many had that stage and cause
