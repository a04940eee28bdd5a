"""Follows every session of one input."""

from __future__ import annotations

from pcepdissect.capture.events import Flow, Signal
from pcepdissect.findings import Finding
from pcepdissect.layers.core import Open
from pcepdissect.model.message import Message
from pcepdissect.model.terms import Offer, Terms
from pcepdissect.state.events import Emit
from pcepdissect.state.session import Session, Speaker


class Tracker:
    """With `keep`, ended sessions stay in `sessions`; with `keep_history`, so does the life of each LSP."""

    def __init__(self, emit: Emit, keep: bool = False, keep_history: bool = False) -> None:
        self._emit, self._keep, self._keep_history = emit, keep, keep_history
        self._live: dict[Session, None] = {}
        self.sessions: list[Session] = []
        self.session_count = 0

    def speaker(self, flow: Flow, frame: int, time: float | None) -> Speaker:
        """Start a session for a flow that has none."""
        session = Session(flow, self._emit, self._keep_history)
        self._live[session] = None
        self.session_count += 1
        if self._keep:
            self.sessions.append(session)
        return session.speakers[0]

    def follow(self, message: Message) -> None:
        """Called once the rules on the message itself have run."""
        speaker: Speaker = message.flow.speaker
        if message.type == "Open" and message.src and (proposal := message.first(Open)):
            speaker.offer = Offer.of(message.decoder, proposal)
            for side in (speaker, speaker.peer):
                side.terms = Terms(side.offer, side.peer.offer, side.role)
        if message.type in ("PCReq", "PCRep", "PCNtf", "PCErr"):
            speaker.session.requests.follow(message)
        if message.type in ("PCRpt", "PCUpd", "PCInitiate", "PCErr"):
            speaker.session.lsps.follow(message)

    def judged(self, message: Message, findings: list[Finding]) -> None:
        """Called last for a message that has an error, with all of its findings."""

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        if signal is Signal.RETIRED and flow.speaker:
            session = flow.speaker.session
            del self._live[session]
            session.requests.finish(frame, time, False)
            session.lsps.finish(frame, time, False)

    def tick(self, frame: int, time: float) -> None:
        for session in self._live:
            session.requests.tick(frame, time)
            session.lsps.tick(frame, time)

    def finish(self, frame: int, time: float | None) -> None:
        """The input has ended, and every connection has been retired."""
