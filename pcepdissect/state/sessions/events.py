"""What can happen to a session, or between two hosts. Each is placed against the speaker that it is about."""

from __future__ import annotations

from dataclasses import dataclass

from pcepdissect.decode.node import Node
from pcepdissect.model.message import Message
from pcepdissect.state.events import Event
from pcepdissect.state.exchanges.origin import Origin
from pcepdissect.state.sessions.machine import Breach
from pcepdissect.state.sessions.session import Ending, Offence, Proposal, Speaker


@dataclass
class InMessage(Event):
    """An event that is placed within a message from `speaker`."""

    speaker: Speaker

    @property
    def sent(self) -> Message:
        assert self.message is not None
        return self.message


@dataclass
class OutOfOrder(InMessage):
    breach: Breach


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


@dataclass
class OpenUnchanged(InMessage):
    refused: Proposal


@dataclass
class AfterClose(InMessage):
    close: Ending


@dataclass
class RoleConflict(InMessage):
    witness: tuple[int, str, Speaker]
    between_pces: bool  # both ends may be PCEs


class RolesReversed(InMessage):
    """The speaker that opened the connection turns out to be the PCE."""


@dataclass
class NotAgreed(InMessage):
    lacking: list[Speaker]


class NotStateful(NotAgreed):
    pass


class NoUpdates(NotAgreed):
    pass


class NoInstantiation(NotAgreed):
    pass


@dataclass
class Silence(Event):
    since: int  # a frame
    seconds: float
    proposal: Proposal


class DeadTimerExpired(Silence):
    pass


class KeepalivesMissed(Silence):
    pass


@dataclass
class Overdue(Event):
    since: int  # a frame
    seconds: float
    delivered: bool  # the speaker's TCP has acknowledged what it should have answered


@dataclass
class OpenOverdue(Overdue):
    pcerr: str


class KeepaliveOverdue(Overdue):
    pass


@dataclass
class EarlyTimeout(InMessage):
    """A Close for an expired DeadTimer that had not expired."""

    seconds: float
    proposal: Proposal


@dataclass
class ErrorSent(InMessage):
    error: Node
    about: str | None  # "request 7"
    origin: Origin | None
    offence: Offence | None


@dataclass
class ErrorOwed(Event):
    offence: Offence
    seconds: float


@dataclass
class NotificationSent(InMessage):
    notification: Node
    requests: list[tuple[int, Origin | None]]


@dataclass
class NoPathSent(InMessage):
    origin: Origin | None


@dataclass
class CloseSent(InMessage):
    close: Node


@dataclass
class Dropped(Event):
    """The connection ended with no Close."""

    speaker: Speaker
    how: str  # "FIN", "reset" or "reuse"


class Encrypted(Event):
    pass


class SelfConnection(Event):
    pass


@dataclass
class SecondSession(Event):
    first_since: int  # a frame
    alive_in: int | None = None  # the frame that shows the first to be alive
    refused_in: int | None = None  # the frame of the peer's PCErr 9


@dataclass
class Attempts(Event):
    """Connections from one host to another that all failed, or that all came up and ended."""

    count: int
    first_frame: int
    intervals: list[float]  # between the starts of the latest ones
    first_interval: float
    stage: str  # the commonest one that was reached
    cause: str | None
    alike: int  # how many had that stage and cause
