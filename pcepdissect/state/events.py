"""Things that happen in a capture, other than a message. Rules are declared on their classes."""

from __future__ import annotations

from typing import Protocol

from pcepdissect.capture.events import Flow, Mishap
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit


class Event:
    """A finding about an event is put in `frame`, against the sender of `flow`."""

    flow: Flow | None
    frame: int
    time: float | None
    message: Message | None = None
    unit: Unit | None = None
    inconclusive = False  # something has yet to come, so its rules have not passed even if they give only a note

    def at(self, flow: Flow | None, frame: int, time: float | None) -> Event:
        self.flow, self.frame, self.time = flow, frame, time
        return self

    def within(self, message: Message, unit: Unit | None = None) -> Event:
        """Place it in the message that is being followed."""
        self.message, self.unit = message, unit
        self.flow, self.frame, self.time = message.flow, message.frame, message.time
        return self


class Emit(Protocol):
    """Hands an event to the rules.

    A report calls a rule "not exercised" until it is put to the test. So where the state checks for an event and
    finds all well, it says so through `passed`, which matters only if `coverage` is set.
    """

    coverage: bool
    keep: bool  # whether the state will be shown afterwards

    def __call__(self, event: Event) -> None: ...

    def passed(self, flow: Flow | None, *events: type[Event]) -> None: ...

    def faulty(self) -> bool:
        """Whether an error has been found so far in the message that is being followed."""


class Unframed(Event):
    """Bytes at a message boundary that are not a whole message."""

    def __init__(self, data: bytes) -> None:
        self.data = data


class CaptureFault(Event):
    def __init__(self, mishap: Mishap, text: str) -> None:
        self.mishap, self.text = mishap, text
