"""What spans connections: attempts that fail again and again, and a second session beside the first.

All of it is keyed by the pair of hosts, since that is how work is split between processes.
"""

from __future__ import annotations

from bisect import insort
from collections import Counter, OrderedDict
from itertools import pairwise

from pcepdissect.capture.events import Flow, Mishap
from pcepdissect.state.events import CaptureFault, Emit
from pcepdissect.state.sessions import events
from pcepdissect.state.sessions.session import Moment, Session, Speaker

UNANSWERED, REFUSED, CONNECTED, TLS, OPENING, UP = "unanswered", "refused", "connected", "TLS", "opening", "up"
LOOP = 3  # attempts

_PATIENCE = 600.0  # seconds without an attempt, after which a loop is over
_STREAKS = 4096  # at once
_STREAKS_REPORTED = 4096  # of one or two attempts, of which a scan has no end
_STARTS_KEPT = 33
_OUTCOMES_KEPT = 8


class _Streak:
    def __init__(self, flow: Flow, start: Moment) -> None:
        self.flow = Flow(flow.src, flow.sport, flow.dst, flow.dport)  # a copy, which keeps no session alive
        self.first = self.last = start
        self.count, self.touched, self.first_interval = 0, 0.0, 0.0
        self.starts: list[float] = []
        self.outcomes: Counter[tuple[str, str | None]] = Counter()

    def add(self, start: Moment, stage: str, cause: str | None, time: float) -> None:
        self.count, self.touched = self.count + 1, time
        self.first, self.last = min(self.first, start), max(self.last, start)
        insort(self.starts, start.time)
        if 1 < self.count <= _STARTS_KEPT:
            self.first_interval = self.starts[1] - self.starts[0]
        del self.starts[:-_STARTS_KEPT]
        if (stage, cause) in self.outcomes or len(self.outcomes) < _OUTCOMES_KEPT:
            self.outcomes[stage, cause] += 1


class Hosts:
    def __init__(self, emit: Emit) -> None:
        self._emit = emit
        self._streaks: OrderedDict[tuple[str | None, str | None, bool], _Streak] = OrderedDict()  # True: came up
        self._reported = 0
        self._up: dict[tuple[str, ...], Session] = {}
        self._elders: dict[Session, Session] = {}  # for a second session, the first

    def came_up(self, session: Session) -> None:
        if session.hosts[0] != session.hosts[1]:  # one host may run any number of speakers
            self._up[session.hosts] = session

    def opened(self, speaker: Speaker, now: Moment) -> None:
        """An Open was sent. The session before it may be dead with no sign of that in the capture, so wait for one."""
        session = speaker.session
        elder = self._up.get(session.hosts)
        if speaker is not session.initiator or elder is session or session in self._elders:
            return
        if elder is None or speaker.flow.dport not in (elder.speakers[0].flow.sport, elder.speakers[0].flow.dport):
            if (speaker.flow.src, speaker.flow.dst, True) in self._streaks:  # it let an earlier session end first
                self._emit.passed(speaker.flow, events.SecondSession)
            return
        self.decide(elder)
        elder.rival = events.SecondSession(elder.start.frame)
        elder.rival.at(speaker.flow, *now)
        elder.break_routine()
        self._elders[session] = elder

    def heard(self, speaker: Speaker, frame: int) -> None:
        """A session that has a rival goes on. A message that a gap held back may be older than the rival."""
        rival = speaker.session.rival
        if rival and rival.flow and rival.flow.src == speaker.flow.src and frame > rival.frame:
            rival.alive_in = frame
            self.decide(speaker.session)

    def refused_as_second(self, session: Session, frame: int) -> None:
        elder = self._elders.get(session, session)
        if elder.rival:
            elder.rival.refused_in = frame
            self.decide(elder)

    def decide(self, elder: Session) -> None:
        if elder.rival:
            self._emit(elder.rival)
            elder.rival = None

    def ended(self, session: Session, time: float) -> None:
        """It has ended, or the capture no longer follows it."""
        self._elders.pop(session, None)
        if self._up.get(session.hosts) is session:
            del self._up[session.hosts]
        if session.ended and session.rival:
            session.rival = None  # it was on its way out
        self.decide(session)
        if session.initiator and not session.looped and (stage := _stage(session)):
            flow = session.initiator.flow
            key = flow.src, flow.dst, stage == UP
            streak = self._streaks.pop(key, None)
            if streak and session.start.time - streak.touched > _PATIENCE:
                self._report(streak)
                streak = None
            self._streaks[key] = streak = streak or _Streak(flow, session.start)
            streak.add(session.start, stage, _cause(session, stage), time)
            if len(self._streaks) > _STREAKS:
                self._report(self._streaks.popitem(last=False)[1])

    def tick(self, time: float) -> None:
        # Twice the patience, for an attempt that began in time and has yet to end.
        while self._streaks and time - next(iter(self._streaks.values())).touched > 2 * _PATIENCE:
            self._report(self._streaks.popitem(last=False)[1])

    def finish(self) -> None:
        while self._streaks:
            self._report(self._streaks.popitem(last=False)[1])

    def _report(self, streak: _Streak) -> None:
        (stage, cause), alike = streak.outcomes.most_common(1)[0]
        if streak.count < LOOP:
            if stage not in (UNANSWERED, REFUSED, CONNECTED):
                return  # its own messages tell the story
            self._reported += 1
            if self._reported == _STREAKS_REPORTED + 1:
                text = f"more than {_STREAKS_REPORTED:,} hosts failed to connect; only loops are listed after that"
                self._emit(CaptureFault(Mishap.LIMIT, text).at(None, *streak.last))
            if self._reported > _STREAKS_REPORTED:
                return
        intervals = [later - earlier for earlier, later in pairwise(streak.starts)]
        event = events.Attempts(streak.count, streak.first.frame, intervals, streak.first_interval, stage, cause, alike)
        self._emit(event.at(streak.flow, *streak.last))


def _stage(session: Session) -> str | None:
    """How far a failed attempt got, or None if the capture does not show that it failed."""
    spoke = any(speaker.frame for speaker in session.speakers)
    complete = not any(speaker.flow.losses or speaker.flow.behind() for speaker in session.speakers)
    ending = session.ending
    if not (spoke or session.connected) and complete:
        if ending and ending.by is not session.initiator and ending.how == "reset":
            return REFUSED
        return UNANSWERED if session.syns > 1 else None
    if ending is None or ending.time - session.start.time > _PATIENCE:
        return None
    if session.up or session.encrypted:
        return UP if session.up else TLS
    if not complete or session.up is None:
        return None
    return OPENING if spoke else CONNECTED


def _cause(session: Session, stage: str) -> str | None:
    ending = session.ending
    if stage in (UNANSWERED, REFUSED) or ending is None:
        return None
    verb = {"Close": "sends Close", "FIN": "closes the connection", "reset": "resets the connection"}[ending.how]
    return session.trouble or f"{ending.by.flow.src} {verb} and gives no reason"
