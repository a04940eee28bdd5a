"""What a capture can prove about the exchanges of a session."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from pcepdissect.capture.events import Flow
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.state.events import Emit, Event

if TYPE_CHECKING:
    from pcepdissect.state.sessions.session import Session


class Sighting(Protocol):
    """When a message was captured, and where it ends in its flow."""

    time: float | None
    position: int


class Witness:
    """A fact is stored with a mark, the count of `gaps` so far, and is proof only while that count stands."""

    def __init__(self, session: Session, emit: Emit) -> None:
        self.session, self.emit = session, emit
        self.one, self.other = (speaker.flow for speaker in session.speakers)
        self.unread = 0  # messages that were captured but whose meaning is unknown
        self.muted = False
        self._heard = self._tick_time = 0.0
        self._tick_frame = 0
        self._passed: set[tuple[Flow | None, type[Event]]] = set()

    def gaps(self) -> int:
        return self.one.losses + self.other.losses + self.unread

    def unbroken(self, mark: int) -> bool:
        """Nothing is known to be missing since the mark. It suffices to compare two messages that were both seen."""
        return mark == self.gaps() and not (self.one.behind() or self.other.behind())

    def sure(self, mark: int) -> bool:
        """All that either side sent since the mark was seen, so that the absence of a message proves something."""
        flows = self.one, self.other
        return all(flow.src and (flow.position or flow.from_start) for flow in flows) and self.unbroken(mark)

    def whole(self) -> bool:
        """The same since the session began."""
        return all(side.flow.from_start or side.offer for side in self.session.speakers) and self.sure(0)

    @staticmethod
    def knew(message: Message, earlier: Sighting) -> bool:
        """Whether the sender of `message` had had its peer's earlier one for a second, so that they did not cross."""
        if message.time is None or earlier.time is None:
            return False
        return message.time - earlier.time >= 1 and earlier.position <= message.flow.reverse.acknowledged()

    def heard(self, frame: int, time: float) -> float:
        """The latest time at which the session was still being captured. Other traffic proves no silence."""
        latest = max(self.one.first_frame, self.other.first_frame)
        if self.session.watched:
            self._heard = time
        elif latest >= self._tick_frame:
            self._heard = time if latest >= frame else self._tick_time
        self._tick_frame, self._tick_time = frame, time
        return self._heard

    def minds(self, message_type: str) -> bool:
        """Whether faults that involve this type of message are for this part of the state to raise."""
        return not self.muted

    def judge(self, event: Event, happened: object, message: Message, unit: Unit | None = None) -> bool:
        """Raise the event if it `happened`, and otherwise record that its rules were put to the test."""
        if happened:
            self.announce(event, message, unit)
        else:
            self.passed(message.flow, type(event))
        return bool(happened)

    def announce(self, event: Event, message: Message, unit: Unit | None = None) -> None:
        if self.minds(message.type):
            self.emit(event.within(message, unit))

    def passed(self, flow: Flow, event: type[Event]) -> None:
        if self.emit.coverage and not self.muted and (flow, event) not in self._passed:
            self._passed.add((flow, event))
            self.emit.passed(flow, event)
