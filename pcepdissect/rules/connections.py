"""TCP connections: how they fail, how they end, and how many there are between two hosts."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.state.sessions import events, hosts
from pcepdissect.text import counted, seconds

_STAGES = {
    hosts.UNANSWERED: "no answer to the SYN",
    hosts.REFUSED: "TCP refused",
    hosts.CONNECTED: "TCP connected, with no PCEP message",
    hosts.TLS: "TLS started",
    hosts.OPENING: "PCEP spoken, but the session not up",
    hosts.UP: "session up",
}
_LONGEST_HASTY_PERIOD = 58.0  # seconds; a slower pace may be the Connect timer, or a back-off at its ceiling


def _cause(attempts: events.Attempts) -> str | None:
    assert attempts.flow is not None
    dst, port = attempts.flow.dst, attempts.flow.dport
    if attempts.stage == hosts.UNANSWERED:
        return f"{dst} is down or unreachable, a filter drops port {port}, or the TCP-MD5 or TCP-AO keys differ"
    if attempts.stage == hosts.REFUSED:
        return f"nothing listens on port {port} at {dst}, or a filter rejects the connection"
    return attempts.cause


@rule("connection-failed", NOTE, "session", "RFC 5440 §4.2.1", on=events.Attempts,
      when=lambda attempts: attempts.count < hosts.LOOP)  # fmt: skip
def _(attempts: events.Attempts) -> Iterator[str]:
    """A connection that is refused, never answered or closed at once never gets as far as PCEP."""
    count = counted(attempts.count, "connection attempt")
    yield f"{count} failed. Stage reached: {_STAGES[attempts.stage]}. Likely cause: {_cause(attempts)}"


@rule("reconnect-loop", WARNING, "session", "RFC 5440 §6.2", "RFC 5440 §4.2.1", on=events.Attempts,
      when=lambda attempts: attempts.count >= hosts.LOOP)  # fmt: skip
def _(attempts: events.Attempts) -> Iterator[Fault]:
    """A speaker that fails to establish a session should wait longer before each new attempt.

    The whole loop is one finding, in the frame of its last attempt. It is a warning after four failures at a steady
    pace of less than a minute. If the speaker backs off, or the sessions do come up, it is a note.
    """
    intervals = attempts.intervals
    period = sorted(intervals)[len(intervals) // 2]
    regular = sum(abs(interval - period) <= period / 4 for interval in intervals) >= 0.75 * len(intervals)
    backs_off = max(intervals) > 1.5 * attempts.first_interval and intervals[-1] > 1.5 * attempts.first_interval
    hasty = regular and not backs_off and attempts.stage not in (hosts.UP, hosts.TLS)
    if backs_off:
        pace = f"at intervals that grow from {seconds(attempts.first_interval)} to {seconds(intervals[-1])}"
    elif regular:
        pace = f"one every {seconds(period)}" + (", with no back-off" if hasty else "")
    else:
        pace = f"{seconds(min(intervals))} to {seconds(max(intervals))} apart"
    what = "sessions came up and ended" if attempts.stage == hosts.UP else "connection attempts"
    share = f" (in {attempts.alike:,} of them)" if attempts.alike < attempts.count else ""
    text = f"{attempts.count:,} {what} since frame {attempts.first_frame}, {pace}."
    text += f" Stage reached{share}: {_STAGES[attempts.stage]}. Likely cause: {_cause(attempts)}"
    warned = hasty and attempts.count > hosts.LOOP and period <= _LONGEST_HASTY_PERIOD
    yield Fault(text, severity=WARNING if warned else NOTE)


@rule("second-session", ERROR, "session", "RFC 5440 §4.2.1", "RFC 5440 §7.15", on=events.SecondSession, pcerr="9/1")
def _(event: events.SecondSession) -> Iterator[str | Fault]:
    """Two peers have one session at a time.

    A speaker that has restarted knows nothing of its old session. So this is an error only if the speaker goes on
    using the first session, or if its peer answers with Error-Type 9.
    """
    text = f"opens a second session beside the one of frame {event.first_since}"
    if event.alive_in:
        yield f"{text}, which it still uses in frame {event.alive_in}"
    elif event.refused_in:
        yield f"{text}, which the PCErr in frame {event.refused_in} shows to be alive at its peer"
    else:
        yield Fault(
            f"{text}, whose end is not in the capture; the sender may have restarted", severity=NOTE, pcerr=None
        )


@rule("self-connection", WARNING, "session", "RFC 5440 §5", on=events.SelfConnection)
def _(event: events.SelfConnection) -> Iterator[str]:
    """A speaker that dials its own address from port 4189 reaches itself, and the session seems to be up."""
    assert event.flow is not None
    yield (
        f"the speaker has connected to itself: both ends are {event.flow.src} port {event.flow.sport}, so it hears"
        " only its own messages; check the PCE address that it is given"
    )


@rule("ended-without-close", NOTE, "session", "RFC 5440 §4.2.7", on=events.Dropped)
def _(event: events.Dropped) -> Iterator[str]:
    """A speaker that ends a session sends a Close first. A bare FIN or a reset points to a crash or a restart."""
    session = event.speaker.session
    act = {"FIN": "closes the connection", "reset": "resets the connection"}.get(event.how)
    if act is None:
        text = f"a new connection takes the ports of the session of frame {session.start.frame}, which had no Close"
    elif session.up is False:
        text = f"{act} before the session is up"
    else:
        text = f"{act} with no Close message"
    yield text + (f"; before that, {session.trouble}" if session.trouble else "")
