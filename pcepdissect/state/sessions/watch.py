"""On a live interface the clock is evidence of a silence, for as long as no frame may have been missed."""

from __future__ import annotations

import math

from pcepdissect.state.sessions import timers
from pcepdissect.state.sessions.session import Session

_BACKLOG = 10.0  # seconds after frames were missed, in which those that are read may be from before


class Watch:
    def __init__(self) -> None:
        self.sessions: dict[Session, None] = {}
        self.missed_at = -math.inf
        self._clock = math.inf

    def tick(self, frame: int, time: float) -> None:
        if time - self._clock > _BACKLOG:  # we were stopped, or the clock was set
            self.missed_at = time
        self._clock = time
        for session in self.sessions:
            one, other = session.speakers
            two_way = bool((one.frame and other.frame) or (session.syns and session.connected))
            sound = one.silent and other.silent and max(one.time, other.time) > self.missed_at + _BACKLOG
            session.watched = two_way and sound
            if session.watched and (time > session.deadline or not session.up):
                timers.read_in_silence(session, frame, time)
