"""One PCEP session, and each of its two speakers."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from pcepdissect.capture.events import Flow
from pcepdissect.model.message import Message
from pcepdissect.model.terms import UNKNOWN_TERMS, Offer, Terms
from pcepdissect.state.events import Emit
from pcepdissect.state.lsps.database import LspDatabase
from pcepdissect.state.requests.pairing import Requests
from pcepdissect.state.sessions.machine import State

if TYPE_CHECKING:
    from pcepdissect.state.sessions.events import SecondSession


class Moment(NamedTuple):
    frame: int
    time: float


class Proposal(NamedTuple):
    """An Open. The rest of it is the speaker's `offer`."""

    frame: int
    time: float
    position: int  # of its end, in its flow
    keepalive: int
    dead_timer: int
    session_id: int
    db_version: int | None


class Offence(NamedTuple):
    """An error that the rules found in a message, kept to explain the peer's answer."""

    frame: int
    time: float
    message_type: str
    subject: str | None
    rule: str
    pcerr: str | None
    refs: tuple[str, ...]


class Debt(NamedTuple):
    """A PCErr that a speaker owes."""

    offence: Offence
    position: int  # of the end of the faulty message
    losses: int  # of the debtor's flow at the time


class Ending(NamedTuple):
    how: str  # "Close", "FIN" or "reset"
    by: Speaker
    frame: int
    time: float
    position: int  # in the flow of `by`
    reason: int | None = None


@lru_cache(maxsize=1024)
def _shared_terms(sender: Offer | None, receiver: Offer | None, role: str | None) -> Terms:
    """Verdicts are cached by the identity of the terms, so equal terms are one object."""
    return Terms(sender, receiver, role) if sender or receiver or role else UNKNOWN_TERMS


class Speaker:
    """The sender of one flow."""

    peer: Speaker

    # Defaults live in the class, so that a flood of SYNs costs little.
    state = State.UNKNOWN
    offer: Offer | None = None
    proposal: Proposal | None = None
    role: str | None = None
    terms: Terms = UNKNOWN_TERMS
    waiting_since: Moment | None = None  # when its Open fell due
    waiting_at = 0  # where the message that made it due ends, in the peer's flow
    long_silence: tuple[float, float] | None = None  # when its latest one ended, and how long it was
    dead_since = 0  # the frame after which it was last found silent past its DeadTimer
    offences: tuple[Offence, ...] = ()
    debt: Debt | None = None
    sr_numbering: tuple[int, int] | None = None  # the type of its SR subobjects, and a frame that shows it

    def __init__(self, session: Session, flow: Flow) -> None:
        self.session, self.flow = session, flow
        self.counts: dict[str, int] = {}
        # The types of message that need no more from the session than this call.
        self.routine: dict[str, Callable[[Message], None] | None] = {}
        # Its latest message: the frame, the time and the flow's losses by then; and the last frame that held several.
        self.frame, self.time, self.losses, self.packed_frame = 0, 0.0, 0, 0
        flow.speaker = self

    @property
    def whole(self) -> bool:
        """Whether the capture has all that it has sent."""
        return self.flow.from_start and not self.flow.losses and not self.flow.behind()

    @property
    def silent(self) -> bool:
        """Whether the capture shows that nothing has followed its latest message."""
        return self.flow.losses == self.losses and not self.flow.behind()


class Session:
    """One TCP connection to a PCEP port."""

    up: bool | None = None  # whether it was established; None if the capture does not show
    up_since = 0.0
    ended = False  # by a Close, a FIN or a reset
    ending: Ending | None = None
    initiator: Speaker | None = None
    syns = 0
    connected: Moment | None = None
    encrypted = False
    watched = False  # it is on a live interface that is sure to show whatever either side sends
    counted = False  # it carried a message or completed the handshake
    role_witness: tuple[int, str, Speaker] | None = None  # the frame, type and sender that settled the roles
    trouble: str | None = None  # the latest thing that may explain its end
    rival: SecondSession | None = None  # a later session between the same hosts, until this one proves to be alive
    reported: frozenset[object] = frozenset()

    def __init__(self, flow: Flow, emit: Emit, keep_history: bool, start: Moment) -> None:
        first, second = self.speakers = Speaker(self, flow), Speaker(self, flow.reverse)
        first.peer, second.peer = second, first
        self.emit, self._keep_history = emit, keep_history
        self.start = self.latest = start
        self.bare = flow.src is None  # raw or pasted messages, with no direction and no clock
        self.looped = not self.bare and (flow.src, flow.sport) == (flow.dst, flow.dport)
        self.deadline = math.inf  # until then no timer can have run out

    @cached_property
    def requests(self) -> Requests:
        return Requests(self, self.emit)

    @cached_property
    def lsps(self) -> LspDatabase:
        return LspDatabase(self, self.emit, self._keep_history)

    @property
    def hosts(self) -> tuple[str, ...]:
        return tuple(sorted(speaker.flow.src or "" for speaker in self.speakers))

    def first_time(self, *what: object) -> bool:
        """Whether this has yet to be reported in the session."""
        if what in self.reported:
            return False
        self.reported |= {what}
        return True

    def renew_terms(self) -> None:
        # The SYN is no ground to judge by if its sender's Open has the form that RFC 8664 §5.1 asks of a PCE.
        depth = self.initiator and self.initiator.offer and self.initiator.offer.sr_capability
        in_doubt = not self.role_witness and depth and depth.unlimited and not depth.msd
        for speaker in self.speakers:
            speaker.terms = _shared_terms(speaker.offer, speaker.peer.offer, None if in_doubt else speaker.role)
        self.break_routine()

    def break_routine(self) -> None:
        for speaker in self.speakers:
            speaker.routine.clear()
