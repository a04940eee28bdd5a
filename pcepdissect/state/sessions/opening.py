"""Runs the state machine: from the first message of a connection until the session is up."""

from __future__ import annotations

from pcepdissect.layers.core import Open, PCEPError
from pcepdissect.layers.names import EARLY_STARTTLS
from pcepdissect.layers.stateful import DatabaseVersion
from pcepdissect.model.message import Message
from pcepdissect.model.terms import Offer
from pcepdissect.state.sessions import events
from pcepdissect.state.sessions.machine import NEEDS_BOTH_STREAMS, TRANSITIONS, Act, Breach, State
from pcepdissect.state.sessions.session import Moment, Proposal, Session, Speaker

_ACTS = {
    "Open": (Act.SENDS_OPEN, None),
    "StartTLS": (Act.SENDS_STARTTLS, None),
    "Keepalive": (Act.SENDS_KEEPALIVE, Act.GETS_KEEPALIVE),
    "PCErr": (Act.SENDS_ERROR, Act.GETS_ERROR),
    "Close": (Act.SENDS_CLOSE, None),
}
_EVENTS: dict[Breach, type[events.OutOfOrder]] = {
    Breach.BEFORE_OPEN: events.BeforeOpen,
    Breach.BEFORE_TLS: events.BeforeOpen,
    Breach.LATE_STARTTLS: events.LateStartTLS,
    Breach.NOTHING_TO_ACCEPT: events.BeforeUp,
    Breach.BEFORE_ACCEPTING: events.BeforeUp,
    Breach.BEFORE_ACCEPTED: events.BeforeUp,
    Breach.OPEN_UNASKED: events.OpenUnasked,
    Breach.THIRD_OPEN: events.OpenUnasked,
    Breach.SECOND_PROPOSAL: events.SecondProposal,
}
_TESTED_BY_ANY_OPENING = (
    events.BeforeOpen, events.BeforeUp, events.OpenUnasked, events.OpenOverdue, events.KeepaliveOverdue,
)  # fmt: skip
# Steps that keep a rule which an ordinary opening does not put to the test.
_TESTED_BY_STEP: dict[tuple[State, Act | None], type[events.OutOfOrder]] = {
    (State.DUE, Act.SENDS_STARTTLS): events.LateStartTLS,
    (State.RESENT, Act.GETS_KEEPALIVE): events.SecondProposal,
    (State.RESENT, Act.GETS_ERROR): events.SecondProposal,
}


def follow(speaker: Speaker, message: Message, now: Moment) -> None:
    session, peer = speaker.session, speaker.peer
    own_act, peer_act = _acts(speaker, message)
    if session.up:
        if own_act in (Act.SENDS_OPEN, Act.SENDS_STARTTLS):
            _breach(speaker, message, Breach.OPEN_UNASKED if own_act is Act.SENDS_OPEN else Breach.LATE_STARTTLS)
        return
    _allow_for_losses(session)
    if peer.state is State.DUE and peer.waiting_since is None:
        # RFC 8253 §3.2 lets a PCE wait for the first message.
        peer.waiting_since, peer.waiting_at = now, speaker.flow.position

    breaches = []
    for side, act in ((speaker, own_act), (peer, peer_act)):
        outcome = TRANSITIONS.get((side.state, act), side.state) if act else side.state
        if isinstance(outcome, State):
            if outcome is State.REFUSED is not side.state:
                side.waiting_since, side.waiting_at = now, speaker.flow.position
            if tested := _TESTED_BY_STEP.get((side.state, act)):
                session.emit.passed(speaker.flow, tested)
            side.state = outcome
        elif speaker.flow.from_start and not speaker.flow.losses and (peer.whole or outcome not in NEEDS_BOTH_STREAMS):
            breaches.append(outcome)
    if breaches:
        _breach(speaker, message, min(breaches, key=lambda breach: breach.value))

    if own_act is Act.SENDS_OPEN:
        _take_open(speaker, message, now)
    both_accepted = speaker.state is peer.state is State.ACCEPTED
    in_business = own_act is Act.SENDS_OTHER and not breaches and not session.looped
    if both_accepted or (in_business and State.REFUSED not in (speaker.state, peer.state)):
        session.up, session.up_since, session.trouble = True, now.time, None
        speaker.state = peer.state = State.ACCEPTED
        for side in session.speakers:
            if side.whole:
                session.emit.passed(side.flow, *_TESTED_BY_ANY_OPENING)


def _acts(speaker: Speaker, message: Message) -> tuple[Act, Act | None]:
    if message.data[1] == EARLY_STARTTLS and not speaker.session.up:
        return _ACTS["StartTLS"]
    if message.type == "PCErr":
        pairs = [(error.error_type, error.error_value) for error in message.all(PCEPError)]
        if (1, 4) in pairs:
            return Act.SENDS_ERROR, Act.GETS_PROPOSAL
    return _ACTS.get(message.type, (Act.SENDS_OTHER, Act.GETS_OTHER))


def _allow_for_losses(session: Session) -> None:
    for side in session.speakers:
        if side.whole:
            continue
        if session.up is False and (side.flow.losses or side.flow.behind()):
            session.up = None
        if side.state in (State.DUE, State.STARTING_TLS):
            side.state = State.UNKNOWN
        refusable = side.state is State.REFUSED or (side.state is State.SENT and not side.peer.whole)
        if refusable and not side.silent:
            # What was lost may be a second Open, with other terms.
            side.state, side.proposal, side.offer = State.UNKNOWN, None, None
            session.renew_terms()


def _breach(speaker: Speaker, message: Message, breach: Breach) -> None:
    """Once the order is broken, whatever else is out of order follows from that."""
    session = speaker.session
    if not session.looped and session.first_time("order", session.up and breach):
        session.emit(_EVENTS[breach](speaker, breach).within(message))
        if message.type != "Close":  # which is no cause of itself
            session.trouble = f"{speaker.flow.src} sends {message.type} out of turn"


def _take_open(speaker: Speaker, message: Message, now: Moment) -> None:
    session, node = speaker.session, message.first(Open)
    earlier, earlier_offer = speaker.proposal, speaker.offer
    speaker.proposal = speaker.offer = None
    if node is not None:
        speaker.offer = Offer.of(message.decoder, node)
        version = tlv.version if (tlv := node.tlv(DatabaseVersion)) else None
        speaker.proposal = Proposal(
            *now, speaker.flow.position, node.keepalive, node.dead_timer, node.session_id, version
        )
        if earlier and speaker.state is State.RESENT:
            before = earlier.keepalive, earlier.dead_timer, earlier.db_version
            same = before == (node.keepalive, node.dead_timer, version)
            if same and earlier_offer is speaker.offer is not None and session.first_time("order", False):
                session.emit(events.OpenUnchanged(speaker, earlier).within(message))
            else:
                session.emit.passed(speaker.flow, events.OpenUnchanged)
    session.renew_terms()
