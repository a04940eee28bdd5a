"""The timers of a session.

In a file the clock alone proves no silence, since the capture may have lost a direction or stopped. So the timers are
read against a later segment of the connection, whose sequence and acknowledgment numbers show whether anything was
missed. On a live interface the clock will do.
"""

from __future__ import annotations

import math

from pcepdissect.state.sessions import events
from pcepdissect.state.sessions.machine import State
from pcepdissect.state.sessions.session import Moment, Proposal, Session, Speaker

OPEN_WAIT = 60.0  # and KeepWait
LEEWAY = 1.0  # the peers' clocks tick in seconds, and are not at the point of capture
_ANSWER_WAIT = 10.0  # for a PCErr that is owed; no RFC sets a time


def read(witness: Speaker, now: Moment, speaks: bool, gives_up: bool = False) -> None:
    """`witness` has just sent a FIN, or a message if it `speaks`. It `gives_up` if that says a timer has run out."""
    _read(witness, now, speaks, False)
    _read(witness.peer, now, False, gives_up)
    _read_debt(witness, now)


def read_in_silence(session: Session, frame: int, clock: float | None = None) -> None:
    """No message has come. The evidence is the `clock` if it is given, and otherwise the latest bare segment."""
    for speaker in session.speakers:
        # One whose last message is unacknowledged may be sending it again and again.
        if not session.up or speaker.flow.acknowledged() >= speaker.flow.position:
            _read(speaker, Moment(frame, clock or speaker.flow.watched_until()), False, False)


def deadline(session: Session) -> float:
    """The time before which `read` can find nothing in a session that is up."""
    due = math.inf
    for speaker in session.speakers:
        if speaker.proposal and speaker.proposal.keepalive:
            since = speaker.time if speaker.silent else session.latest.time
            due = min(due, since + _notable(speaker.proposal))
        if speaker.debt:
            due = min(due, speaker.debt.offence.time + _ANSWER_WAIT)
    return due


def dead_time(proposal: Proposal) -> float:
    """A DeadTimer below the Keepalive period is a fault of the Open, and not of each pause."""
    return max(proposal.dead_timer, proposal.keepalive) if proposal.keepalive and proposal.dead_timer else math.inf


def _late(proposal: Proposal) -> float:
    return 1.5 * proposal.keepalive + LEEWAY


def _notable(proposal: Proposal) -> float:
    return min(_late(proposal), dead_time(proposal) - LEEWAY)


def _read(speaker: Speaker, now: Moment, broken: bool, timed_out: bool) -> None:
    """If its peer says that it has `timed_out`, the figures need only agree within the leeway."""
    session = speaker.session
    if session.encrypted or session.looped:
        return
    if session.up:
        _read_dead_timer(speaker, now, broken, timed_out)
    elif speaker.whole:
        limit = OPEN_WAIT - 2 * LEEWAY * timed_out
        _read_open_wait(speaker, now, limit, session.connected if timed_out else None)
        _read_keep_wait(speaker, now, limit)


def _read_dead_timer(speaker: Speaker, now: Moment, broken: bool, timed_out: bool) -> None:
    session, proposal, seconds = speaker.session, speaker.proposal, now.time - speaker.time
    if not (proposal and proposal.keepalive and speaker.silent):
        return
    if seconds > _notable(proposal):
        speaker.long_silence = now.time, seconds
    if seconds > dead_time(proposal) + (-LEEWAY if timed_out else LEEWAY):
        if speaker.dead_since != speaker.frame:
            speaker.dead_since = speaker.frame
            session.trouble = f"{speaker.flow.src} falls silent past its DeadTimer of {proposal.dead_timer} s"
            session.emit(events.DeadTimerExpired(speaker.frame, seconds, proposal).at(speaker.flow, *now))
    elif broken and seconds > _late(proposal):
        session.emit(events.KeepalivesMissed(speaker.frame, seconds, proposal).at(speaker.flow, *now))


def _read_open_wait(speaker: Speaker, now: Moment, limit: float, connected: Moment | None) -> None:
    since, peer = (connected if speaker.state is State.DUE else None) or speaker.waiting_since, speaker.peer
    if speaker.state not in (State.DUE, State.REFUSED) or since is None or now.time - since.time < limit:
        return
    delivered = peer.flow.acknowledged() >= speaker.waiting_at
    pcerr = "25/5" if peer.state is State.STARTING_TLS else "1/2"
    _overdue(speaker, events.OpenOverdue(since.frame, now.time - since.time, delivered, pcerr), now, "sends no Open")


def _read_keep_wait(speaker: Speaker, now: Moment, limit: float) -> None:
    peer, waiting = speaker.peer, speaker.peer.proposal
    if peer.state not in (State.SENT, State.RESENT) or not waiting or speaker.state is State.DUE:
        return
    seconds = now.time - waiting.time
    if speaker.proposal and seconds >= limit:
        delivered = peer.flow.acknowledged() >= waiting.position
        _overdue(speaker, events.KeepaliveOverdue(waiting.frame, seconds, delivered), now, "does not answer the Open")


def _overdue(speaker: Speaker, event: events.Overdue, now: Moment, words: str) -> None:
    session = speaker.session
    if session.first_time("order", False):
        session.trouble = f"{speaker.flow.src} {words}"
        session.emit(event.at(speaker.flow, *now))


def _read_debt(debtor: Speaker, now: Moment) -> None:
    debt = debtor.debt
    if debt is None or (seconds := now.time - debt.offence.time) < _ANSWER_WAIT:
        return
    debtor.debt = None
    evident = debtor.flow.losses == debt.losses and debtor.peer.flow.acknowledged() >= debt.position
    if evident and debtor.session.first_time("debt", debtor, debt.offence.pcerr):
        debtor.session.emit(events.ErrorOwed(debt.offence, seconds).at(debtor.flow, *now))
