"""The timers of a session.

The clock alone proves no silence, since the capture may have lost a direction. So the timers are read only when a
message or a FIN comes: its sequence and acknowledgment numbers show whether anything was missed.
"""

from __future__ import annotations

import math

from pcepdissect.state import session_events as events
from pcepdissect.state.machine import State
from pcepdissect.state.session import Moment, Proposal, Session, Speaker

OPEN_WAIT = KEEP_WAIT = 60.0
LEEWAY = 1.0  # the peers' clocks tick in seconds, and are not at the point of capture
_ANSWER_WAIT = 10.0  # for a PCErr that is owed; no RFC sets a time


def read(witness: Speaker, now: Moment, speaks: bool) -> None:
    """`witness` has just sent something, which is a message if it `speaks`."""
    session = witness.session
    if session.encrypted or session.looped:
        return
    for speaker in session.speakers:
        if session.up:
            _read_dead_timer(speaker, now, speaks and speaker is witness)
        elif speaker.whole:
            _read_open_wait(speaker, now)
            _read_keep_wait(speaker, now)
    _read_debt(witness, now)


def deadline(session: Session) -> float:
    """The time before which `read` can find nothing in a session that is up."""
    due = math.inf
    for speaker in session.speakers:
        if speaker.proposal and speaker.proposal.keepalive and speaker.silent:
            due = min(due, speaker.time + _notable(speaker.proposal))
        elif speaker.proposal and speaker.proposal.keepalive:
            due = min(due, session.latest.time + _notable(speaker.proposal))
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


def _read_dead_timer(speaker: Speaker, now: Moment, broken: bool) -> None:
    session, proposal, seconds = speaker.session, speaker.proposal, now.time - speaker.time
    if not (proposal and proposal.keepalive and speaker.silent):
        return
    if seconds > _notable(proposal):
        speaker.long_silence = now.time, seconds
    if seconds > dead_time(proposal) + LEEWAY:
        if speaker.dead_since != speaker.frame:
            speaker.dead_since = speaker.frame
            session.trouble = f"{speaker.flow.src} falls silent past its DeadTimer of {proposal.dead_timer} s"
            session.emit(events.DeadTimerExpired(speaker.frame, seconds, proposal).at(speaker.flow, *now))
    elif broken and seconds > _late(proposal):
        session.emit(events.KeepalivesMissed(speaker.frame, seconds, proposal).at(speaker.flow, *now))
    elif broken:
        session.emit.passed(speaker.flow, events.DeadTimerExpired, events.KeepalivesMissed)


def _read_open_wait(speaker: Speaker, now: Moment) -> None:
    since, peer = speaker.waiting_since, speaker.peer
    if speaker.state not in (State.DUE, State.REFUSED) or since is None or now.time - since.time < OPEN_WAIT:
        return
    # It cannot answer what the network never brought it.
    if peer.flow.acknowledged() >= speaker.waiting_at:
        pcerr = "25/5" if peer.state is State.STARTING_TLS else "1/2"
        _overdue(speaker, events.OpenOverdue(since.frame, now.time - since.time, pcerr), now, "sends no Open")


def _read_keep_wait(speaker: Speaker, now: Moment) -> None:
    peer, waiting = speaker.peer, speaker.peer.proposal
    if peer.state not in (State.SENT, State.RESENT) or not waiting or speaker.state is State.DUE:
        return
    seconds = now.time - waiting.time
    if speaker.proposal and seconds >= KEEP_WAIT and peer.flow.acknowledged() >= waiting.position:
        _overdue(speaker, events.KeepaliveOverdue(waiting.frame, seconds), now, "does not answer the Open")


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
