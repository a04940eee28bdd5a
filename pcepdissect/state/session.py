"""One PCEP session, and each of its two speakers."""

from __future__ import annotations

from pcepdissect.capture.events import Flow
from pcepdissect.model.terms import UNKNOWN_TERMS, Offer, Terms
from pcepdissect.state.events import Emit
from pcepdissect.state.lsps import LspDatabase
from pcepdissect.state.requests import Requests


class Speaker:
    """The sender of one flow."""

    peer: Speaker

    def __init__(self, session: Session, flow: Flow) -> None:
        self.session, self.flow = session, flow
        self.offer: Offer | None = None
        self.role: str | None = None
        self.terms: Terms = UNKNOWN_TERMS
        flow.speaker = self


class Session:
    """One TCP connection to a PCEP port."""

    def __init__(self, flow: Flow, emit: Emit, keep_history: bool) -> None:
        first, second = self.speakers = Speaker(self, flow), Speaker(self, flow.reverse)
        first.peer, second.peer = second, first
        self.up: bool | None = None  # whether it was established; None if the capture does not show
        self.ended = False  # by a Close, a FIN or a reset
        self.requests = Requests(self, emit)
        self.lsps = LspDatabase(self, emit, keep_history)
