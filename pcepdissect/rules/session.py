"""The order and the timers of a session (RFC 5440 §6.2, §6.3 and Appendix A), and StartTLS (RFC 8253)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.state.sessions import events
from pcepdissect.state.sessions.machine import Breach, State
from pcepdissect.text import seconds

_MACHINE = "RFC 5440 Appendix A"
_UNDELIVERED = "; its TCP has acknowledged nothing since, so the network may be at fault"


@rule("message-before-open", ERROR, "session", "RFC 5440 §6.2", on=events.BeforeOpen, pcerr="1/1")
def _(event: events.BeforeOpen) -> Iterator[str | Fault]:
    """A speaker's first message is an Open, or a StartTLS after which all is encrypted."""
    if event.breach is Breach.BEFORE_TLS:
        text = f"{event.sent.type} follows StartTLS in the clear, where the TLS handshake and then an Open are due"
        yield Fault(text, refs=("RFC 8253 §3.2", "RFC 5440 §6.2"), pcerr="25/2")
    else:
        yield f"the first message on the connection is {event.sent.type}; it must be an Open"


@rule("message-before-session-up", ERROR, "session", "RFC 5440 §6.2", _MACHINE, on=events.BeforeUp, pcerr="1/1")
def _(event: events.BeforeUp) -> Iterator[str | Fault]:
    """A session carries nothing else until each speaker has accepted the other's Open with a Keepalive.

    A receiver that still waits for that Keepalive drops the connection. If only the sender's own Open is still to be
    accepted, the receiver may well be ready, so that is a warning.
    """
    kind, speaker, peer = event.sent.type, event.speaker, event.speaker.peer
    if event.breach is Breach.NOTHING_TO_ACCEPT:
        text = f"Keepalive accepts an Open, but {peer.flow.src} has not sent one yet"
        yield Fault(text, severity=WARNING, pcerr=None)
    elif event.breach is Breach.BEFORE_ACCEPTED:
        verdict = "has refused" if speaker.state is State.REFUSED else "has not yet accepted"
        text = f"{kind} comes before the session is up: {peer.flow.src} {verdict} the sender's Open"
        yield Fault(text, severity=WARNING, pcerr=None)
    elif peer.proposal:
        yield f"{kind} comes before the session is up: the Open in frame {peer.proposal.frame} awaits a Keepalive"
    else:
        yield f"{kind} comes before the session is up: the sender has accepted no Open from {peer.flow.src}"


@rule("open-repeated", WARNING, "session", "RFC 5440 §6.2", _MACHINE, on=events.OpenUnasked)
def _(event: events.OpenUnasked) -> Iterator[str]:
    """A second Open is sent only in answer to PCErr 1/4. The terms of a session that is up cannot be changed."""
    first = event.speaker.proposal
    if event.speaker.session.up:
        yield "Open on a session that is already up" + (f"; the one in frame {first.frame} stands" if first else "")
    elif event.breach is Breach.THIRD_OPEN:
        yield "a third Open follows the refusal of the second, which ended the attempt; a new connection is due"
    else:
        yield f"Open repeats {f'that of frame {first.frame}' if first else 'an earlier one'}, which was not refused"


@rule("open-unchanged", ERROR, "session", "RFC 5440 §6.2", on=events.OpenUnchanged, pcerr="1/5")
def _(event: events.OpenUnchanged) -> Iterator[str]:
    """An Open that follows PCErr 1/4 proposes other terms than the one that was refused."""
    refused = event.refused
    yield (
        f"Open has the same Keepalive ({refused.keepalive} s), DeadTimer ({refused.dead_timer} s) and capabilities"
        f" as the one in frame {refused.frame}, which was refused"
    )


@rule("open-refused-twice", ERROR, "session", "RFC 5440 §7.15", _MACHINE, on=events.SecondProposal)
def _(event: events.SecondProposal) -> Iterator[str]:
    """Terms are negotiated once. A second Open that is still unacceptable gets PCErr 1/5, which ends the attempt."""
    yield "PCErr 1/4 invites a third Open; a second one that is still unacceptable must get 1/5"


def _overdue(event: events.Overdue, text: str) -> Fault:
    return Fault(text) if event.delivered else Fault(text + _UNDELIVERED, severity=WARNING)


@rule("open-wait-expired", ERROR, "session", "RFC 5440 §6.2", _MACHINE, on=events.OpenOverdue, pcerr="1/2")
def _(event: events.OpenOverdue) -> Iterator[Fault]:
    """A speaker sends its Open within the 60 seconds of its peer's OpenWait timer.

    If its TCP has fallen silent too, this is a warning.
    """
    waited = f"in the {seconds(event.seconds)} since frame {event.since}"
    if event.pcerr == "1/2":
        yield _overdue(event, f"no Open {waited}; OpenWait allows 60 s")
    else:
        text = f"no answer to StartTLS {waited}; StartTLSWait is 60 s unless it was set higher"
        yield Fault(text, severity=WARNING, refs=("RFC 8253 §3.3",), pcerr=event.pcerr)


@rule("keep-wait-expired", ERROR, "session", "RFC 5440 §6.2", _MACHINE, on=events.KeepaliveOverdue, pcerr="1/7")
def _(event: events.KeepaliveOverdue) -> Iterator[Fault]:
    """An Open gets a Keepalive or a PCErr within the 60 seconds of its sender's KeepWait timer.

    If the receiver's TCP has fallen silent too, this is a warning.
    """
    text = f"neither Keepalive nor PCErr has answered the Open in frame {event.since} for {seconds(event.seconds)}"
    yield _overdue(event, f"{text}; KeepWait allows 60 s")


@rule("dead-timer-expired", WARNING, "session", "RFC 5440 §7.3", "RFC 5440 §6.3", on=events.DeadTimerExpired)
def _(event: events.DeadTimerExpired) -> Iterator[str]:
    """A speaker is never silent for longer than the DeadTimer in its own Open, or its peer may drop the session.

    Any message restarts the timer, and there is none if the Open has Keepalive 0. TCP's sequence numbers show that
    the capture missed nothing. If the speaker is far from the point of capture, the network may be at fault.
    """
    proposal = event.proposal
    yield (
        f"silent for {seconds(event.seconds)} since frame {event.since}; its Open (frame {proposal.frame}) promises a"
        f" message every {proposal.keepalive} s and sets a DeadTimer of {proposal.dead_timer} s"
    )


@rule("keepalive-missed", NOTE, "session", "RFC 5440 §7.3", "RFC 5440 §6.3", on=events.KeepalivesMissed)
def _(event: events.KeepalivesMissed) -> Iterator[str]:
    """A pause well over the Keepalive period, though within the DeadTimer, is a sign of a speaker under strain."""
    promise = f"its Open (frame {event.proposal.frame}) promises a message every {event.proposal.keepalive} s"
    yield f"silent for {seconds(event.seconds)} since frame {event.since}; {promise}"


@rule("dead-timer-misapplied", WARNING, "session", "RFC 5440 §7.3", "RFC 5440 §7.17", on=events.EarlyTimeout)
def _(event: events.EarlyTimeout) -> Iterator[str | Fault]:
    """A peer is declared dead only after the DeadTimer in that peer's own Open, and never if it has Keepalive 0."""
    peer, proposal = event.speaker.peer, event.proposal
    if proposal.keepalive:
        yield (
            f"Close says that the DeadTimer expired, but the sender had acknowledged a message {seconds(event.seconds)}"
            f" old (frame {peer.frame}), and the Open of {peer.flow.src} (frame {proposal.frame}) allows"
            f" {proposal.dead_timer} s"
        )
    else:
        text = f"Close says that the DeadTimer expired, but the Open of {peer.flow.src} (frame {proposal.frame}) has"
        yield Fault(f"{text} Keepalive 0, which turns it off", severity=ERROR, refs=("RFC 5440 §7.3", "RFC 5440 §6.3"))


@rule("message-after-close", ERROR, "session", "RFC 5440 §6.8", on=events.AfterClose)
def _(event: events.AfterClose) -> Iterator[Fault]:
    """Nothing is sent on a session after a Close. A message that crosses the Close on the wire is no fault."""
    kind, close = event.sent.type, event.close
    if close.by is event.speaker:
        text = f"{kind} follows the sender's own Close (frame {close.frame}), after which it closes the connection"
        yield Fault(text, severity=WARNING, refs=("RFC 5440 §4.2.7", "RFC 5440 §6.8"))
    else:
        late = seconds((event.time or 0.0) - close.time)
        text = f"{kind} is sent {late} after the Close in frame {close.frame}, which the sender has acknowledged"
        yield Fault(text, severity=WARNING if kind == "Close" else ERROR)


@rule("starttls-late", ERROR, "session", "RFC 8253 §3.2", on=events.LateStartTLS, pcerr="25/1")
def _(event: events.LateStartTLS) -> Iterator[str]:
    """StartTLS comes before any other message. A session in the clear cannot be secured."""
    first = event.speaker.proposal
    after = f"the sender's Open (frame {first.frame})" if first else "other messages"
    yield f"StartTLS follows {after}; it must be the first message on the connection"


@rule("session-encrypted", NOTE, "session", "RFC 8253 §3.2", on=events.Encrypted)
def _(event: events.Encrypted) -> Iterator[str]:
    """After StartTLS the messages are inside TLS, where they cannot be checked."""
    yield "TLS starts here; the rest of the session is encrypted, and is not checked"
