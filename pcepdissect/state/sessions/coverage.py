"""The rules that only a whole session puts to the test, since its routine messages get no second look."""

from __future__ import annotations

from pcepdissect.layers.stateful import StatefulCapability
from pcepdissect.state.sessions import events, timers
from pcepdissect.state.sessions.session import Session


def credit(session: Session) -> None:
    """Called once, as the session ends or the capture leaves it."""
    for speaker in session.speakers:
        flow, proposal = speaker.flow, speaker.proposal
        if session.ending and session.ending.how == "Close":
            session.emit.passed(flow, events.Dropped)
        if session.up and proposal and not flow.losses and speaker.time - proposal.time > timers.dead_time(proposal):
            session.emit.passed(flow, events.DeadTimerExpired, events.KeepalivesMissed)
        agreed = flow is session.lsps.pcc and speaker.terms.agreed(StatefulCapability, "update")
        if agreed and any(lsp.delegated for lsp in session.lsps.live.values()):
            session.emit.passed(flow, events.NoUpdates)
