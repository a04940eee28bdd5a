"""Path requests and their replies, paired by Request-ID."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pcepdissect.model.message import Message
from pcepdissect.state.events import Emit
from pcepdissect.state.origin import Origin
from pcepdissect.state.response_times import ResponseTimes

if TYPE_CHECKING:
    from pcepdissect.state.session import Session


class Requests:
    def __init__(self, session: Session, emit: Emit) -> None:
        self.session, self.emit = session, emit
        self.response_times = ResponseTimes()

    def follow(self, message: Message) -> None:
        """Called with each PCReq, PCRep, PCNtf and PCErr."""

    def origin(self, request_id: int) -> Origin | None:
        """The pending or recently answered request with this number."""
        return None

    def tick(self, frame: int, time: float) -> None:
        """Called about once a second while the session lives."""

    def finish(self, frame: int, time: float | None, ended: bool) -> None:
        """Called once: when the session has `ended`, or else when the capture stops following it."""
