"""Follows every session of one input."""

from __future__ import annotations

import math

from pcepdissect.capture.events import Flow, Signal
from pcepdissect.findings import Finding
from pcepdissect.layers.core import PCEPError
from pcepdissect.model.message import Message
from pcepdissect.model.terms import PCC
from pcepdissect.state.events import Emit
from pcepdissect.state.sessions import causes, coverage, dispatch, events, opening, roles, timers
from pcepdissect.state.sessions.hosts import Hosts
from pcepdissect.state.sessions.machine import State
from pcepdissect.state.sessions.session import Ending, Moment, Session, Speaker
from pcepdissect.state.sessions.watch import Watch

_SECOND_SESSION = 9  # an Error-Type
_ROUND = 4  # seconds between two visits to a session
_REST_AFTER = 180.0  # seconds of nothing but Keepalives, by when no request is still worth a tick


class Tracker:
    """With `keep`, ended sessions stay in `sessions`; with `keep_history`, so does the life of each LSP.

    If the input is `live`, the clock is evidence of a silence.
    """

    def __init__(self, emit: Emit, keep: bool = False, keep_history: bool = False, live: bool = False) -> None:
        self._emit, self._keep, self._keep_history = emit, keep, keep_history
        self._hosts = Hosts(emit)
        self._awake: dict[Session, tuple[float, int]] = {}  # with when it was last looked at, and its business by then
        self._vanished: tuple[int, Session] | None = None  # the latest one to be retired while up, and in which frame
        self._dialled: dict[Flow, Moment] = {}  # a lone SYN is not worth a Session, since a flood has millions
        self._round = 0.0
        self._watch = Watch() if live else None
        self.sessions: list[Session] = []
        self.session_count = 0

    def speaker(self, flow: Flow, frame: int, time: float | None) -> Speaker:
        """Start a session for a flow that has none."""
        caller = flow.reverse if flow.reverse in self._dialled else flow
        syn = self._dialled.pop(caller, None)
        session = Session(caller, self._emit, self._keep_history, syn or Moment(frame, time or 0.0))
        if syn:
            self._connect(session.speakers[0], False, syn)
        return session.speakers[caller is not flow]

    def follow(self, message: Message) -> None:
        """Called once the rules on the message itself have run. This is the hot path."""
        flow, kind = message.flow, message.type
        speaker: Speaker = flow.speaker
        time = message.time or 0.0
        if kind not in speaker.routine or time > speaker.session.deadline:
            self._examine(speaker, message, Moment(message.frame, time))
            return
        if speaker.frame == message.frame:
            speaker.packed_frame = speaker.frame
        speaker.frame = message.frame
        speaker.time = time
        speaker.losses = flow.losses
        speaker.counts[kind] += 1
        if follow := speaker.routine[kind]:
            follow(message)

    def judged(self, message: Message, findings: list[Finding]) -> None:
        """Called last for a message that has an error, with all of its findings."""
        speaker: Speaker = message.flow.speaker
        if not speaker.session.bare:
            causes.remember(speaker, message, findings)

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        if flow.speaker is None:
            dialled = flow in self._dialled or flow.reverse in self._dialled
            if signal is Signal.RETIRED or (not dialled and signal in (Signal.RESET, Signal.FIN)):
                self._dialled.pop(flow if flow in self._dialled else flow.reverse, None)
                return
            if signal is Signal.SYN and not dialled and not (self._vanished and self._vanished[0] == frame):
                self._dialled[flow] = Moment(frame, time or 0.0)
                return
        speaker: Speaker = flow.speaker or self.speaker(flow, frame, time)
        session, now = speaker.session, Moment(frame, time or 0.0)
        if signal is Signal.RETIRED:
            self._retire(session, now)
            return
        session.latest = now
        if signal in (Signal.SYN, Signal.SYN_ACK):
            self._connect(speaker, signal is Signal.SYN_ACK, now)
        elif signal is Signal.TLS:
            if not session.encrypted:
                session.encrypted, session.up = True, session.up or None
                self._count(session, now)
                self._emit(events.Encrypted().at(flow, frame, time))
        elif not session.ended:
            self._drop(speaker, "FIN" if signal is Signal.FIN else "reset", now)
        elif session.ending and session.ending.how == "Close" and speaker.silent:
            self._emit.passed(flow, events.AfterClose)

    def tick(self, frame: int, time: float) -> None:
        """Only sessions with recent business are visited, and not every second."""
        if self._watch:
            self._watch.tick(frame, time)
        if time // _ROUND == self._round:
            return
        self._round = time // _ROUND
        resting = []
        for session, (since, business) in self._awake.items():
            session.requests.tick(frame, time)
            session.lsps.tick(frame, time)
            if time - since > _REST_AFTER:
                self._awake[session] = time, _business(session)
                if self._awake[session][1] == business:
                    resting.append(session)
        for session in resting:
            del self._awake[session]
            session.break_routine()
        self._hosts.tick(time)

    def missed(self, time: float) -> None:
        """Frames of any connection may have been lost about now."""
        if self._watch:
            self._watch.missed_at = time

    def finish(self) -> None:
        """The input has ended, and every connection has been retired."""
        self._hosts.finish()
        self.sessions.sort(key=lambda session: session.start.frame)

    def _examine(self, speaker: Speaker, message: Message, now: Moment) -> None:
        """The long way, for a message that may change the session or that comes after a pause."""
        session, kind, was_up = speaker.session, message.type, speaker.session.up
        session.latest = now
        self._count(session, now)
        if kind in ("PCErr", "Close"):
            speaker.debt = None
        if session.ending:
            self._after_the_end(speaker, message, now, session.ending)
        elif not session.bare:
            if self._watch:
                self._watch.sessions[session] = None
            timers.read(speaker, now, speaks=True, gives_up=causes.blames_a_timer(message))
            opening.follow(speaker, message, now)
            self._compare_with_others(speaker, message, now, bool(session.up and not was_up))

        if speaker.frame == now.frame:
            speaker.packed_frame = now.frame
        speaker.frame, speaker.time, speaker.losses = now.frame, now.time, speaker.flow.losses
        speaker.counts[kind] = speaker.counts.get(kind, 0) + 1
        if kind in roles.SENDERS and not (session.bare or session.ended):
            self._awake.setdefault(session, (now.time, -1))
        if kind == "Close":
            reason = causes.explain_close(speaker, message, now)
            if not (session.bare or session.ended):
                self._end(Ending("Close", speaker, *now, speaker.flow.position, reason))
        elif dispatch.deliver(speaker, message) and (session.up or session.bare) and not session.rival:
            speaker.routine[kind] = dispatch.shortcut(speaker, kind)
        session.deadline = timers.deadline(session) if session.up else math.inf

    def _compare_with_others(self, speaker: Speaker, message: Message, now: Moment, came_up: bool) -> None:
        if message.type == "Open":
            self._hosts.opened(speaker, now)
        elif message.type == "PCErr" and any(error.error_type == _SECOND_SESSION for error in message.all(PCEPError)):
            self._hosts.refused_as_second(speaker.session, now.frame)
        elif message.type != "Close":
            self._hosts.heard(speaker, now.frame)
        if came_up:
            self._hosts.came_up(speaker.session)
            self._awake[speaker.session] = now.time, 0

    def _after_the_end(self, speaker: Speaker, message: Message, now: Moment, ending: Ending) -> None:
        session = speaker.session
        if ending.how != "Close" or session.looped:
            return
        delivered = ending.by.flow.acknowledged() >= ending.position and now.time - ending.time > timers.LEEWAY
        if (speaker is ending.by or delivered) and session.first_time("after close", speaker):
            self._emit(events.AfterClose(speaker, ending).within(message))

    def _connect(self, speaker: Speaker, answers: bool, now: Moment) -> None:
        session = speaker.session
        if session.counted:
            return
        if session.initiator is None:
            session.initiator = speaker.peer if answers else speaker
            session.up = False
            speaker.state = speaker.peer.state = State.DUE
            if not session.looped:
                roles.assign(session.initiator, PCC)
            if self._vanished and self._vanished[0] == now.frame and self._vanished[1].hosts == session.hosts:
                old = next(each for each in self._vanished[1].speakers if each.flow.src == speaker.flow.src)
                self._emit(events.Dropped(old, "reuse").at(speaker.flow, *now))
        if answers:
            session.syns += session.connected is not None  # its first answer did not get through
            session.connected = session.initiator.waiting_since = now
        else:
            session.syns += 1
            session.connected = None

    def _count(self, session: Session, now: Moment) -> None:
        if session.counted:
            return
        session.counted = True
        self.session_count += 1
        if self._keep:
            self.sessions.append(session)
        if session.looped:
            self._emit(events.SelfConnection().at(session.speakers[0].flow, *now))

    def _drop(self, speaker: Speaker, how: str, now: Moment) -> None:
        """The connection ends with no Close before it."""
        session = speaker.session
        if how == "FIN":
            timers.read(speaker, now, speaks=False)
        elif session.counted:
            timers.read_in_silence(session, now.frame)
        turned_down = not session.up and any("PCErr" in side.counts for side in session.speakers)
        if session.counted and not (session.encrypted or turned_down) and speaker.silent and speaker.peer.silent:
            self._emit(events.Dropped(speaker, how).at(speaker.flow, *now))
        self._end(Ending(how, speaker, *now, speaker.flow.position))

    def _end(self, ending: Ending) -> None:
        session = ending.by.session
        session.ended, session.ending = True, ending
        self._leave(session, Moment(ending.frame, ending.time))

    def _leave(self, session: Session, now: Moment) -> None:
        session.break_routine()
        self._awake.pop(session, None)
        if self._watch:
            self._watch.sessions.pop(session, None)
        if session.counted:
            if self._emit.coverage:
                coverage.credit(session)
            for ledger in (session.requests, session.lsps):
                ledger.finish(now.frame, None if session.bare else now.time, session.ended)
        self._hosts.ended(session, now.time)

    def _retire(self, session: Session, now: Moment) -> None:
        if not session.ended:
            if session.counted and not session.bare:
                timers.read_in_silence(session, now.frame)
            self._leave(session, now)
            self._vanished = (now.frame, session) if session.up else None
        # A reset or a repeat in answer to the SYN-ACK means that the handshake was never completed.
        ending = session.ending
        aborted = ending.how == "reset" and ending.by is session.initiator if ending else session.syns > 1
        if session.connected and not aborted:
            self._count(session, session.connected)


def _business(session: Session) -> int:
    return sum(speaker.counts.get(kind, 0) for speaker in session.speakers for kind in roles.SENDERS)
