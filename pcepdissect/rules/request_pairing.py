"""Path requests over time: their numbers, their retries, and what never comes."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.lsp_answers import how_it_ends
from pcepdissect.state.exchanges.sequels import Awaited, FragmentMissing, MemberMissing
from pcepdissect.state.exchanges.waiting import PATIENCE
from pcepdissect.state.requests import events
from pcepdissect.state.requests.records import Outcome
from pcepdissect.text import seconds

_NUMBERS_SHOWN = 8
_FRAGMENTS = {
    Awaited.PCREQ: ("request", "RFC 8306 §3.13.1", "18/1"),
    Awaited.PCREP: ("the reply to request", "RFC 8306 §3.13.2", None),
    Awaited.PCRPT: ("the report on LSP", "RFC 8623 §8.1", "18/2"),
    Awaited.PCUPD: ("the update with SRP-ID", "RFC 8623 §8.2", "18/3"),
    Awaited.PCINITIATE: ("the PCInitiate with SRP-ID", "RFC 8623 §8.3", "18/4"),
}


def _numbers(numbers: list[int]) -> str:
    rest = len(numbers) - _NUMBERS_SHOWN
    return ", ".join(map(str, numbers[:_NUMBERS_SHOWN])) + f" and {rest} more" * (rest > 0)


@rule(
    "reply-without-request", ERROR, "session", "RFC 5440 §7.4.2", "RFC 5440 §6.5",
    on=events.ReplyToNothing, pcerr="8/0",
)  # fmt: skip
def _(event: events.ReplyToNothing) -> Iterator[str]:
    """A reply carries the Request-ID of a request that was sent in the same session."""
    yield f"the reply has Request-ID {event.number}, but no request in this session had that number"


@rule("reply-to-closed-request", WARNING, "session", "RFC 5440 §7.4.1", "RFC 5440 §7.14", on=events.ReplyUnwanted)
def _(event: events.ReplyUnwanted) -> Iterator[str]:
    """A request gets one reply for each time that it was sent, and none once it is cancelled.

    A reply that crosses the cancellation on the wire is not reported.
    """
    request = event.request
    fate = "cancelled" if request.outcome in (Outcome.CANCELLED, Outcome.DROPPED) else "answered"
    where = f" in frame {request.closed_by.frame}" if request.closed_by else ""
    yield f"request {request.number} of frame {request.frame} was already {fate}{where}, so no reply is due"


@rule("request-id-reused", ERROR, "session", "RFC 5440 §7.4.1", on=events.RequestIdReused)
def _(event: events.RequestIdReused) -> Iterator[Fault]:
    """Different requests have different Request-IDs. Only a request that is sent again unchanged keeps its number.

    If the earlier request is no longer pending, nothing can be confused, and this is only a note.
    """
    earlier = event.request
    text = f"Request-ID {earlier.number} was given to a different request in frame {earlier.frame}"
    if earlier.outcome is None:
        yield Fault(f"{text}, which is still pending; a new number is due")
    else:
        yield Fault(f"{text}, which is closed by now", severity=NOTE)


@rule("request-retried", NOTE, "session", "RFC 5440 §7.4.1", on=events.Retried)
def _(event: events.Retried) -> Iterator[str]:
    """The same path is asked for again after a try that failed: by silence, by NO-PATH or by a PCErr."""
    outcomes = event.series.outcomes
    fates = ", ".join(f"{count} {outcome.value}" for outcome, count in outcomes.items())
    yield f"this is try {outcomes.total() + 1} for the same path since frame {event.series.first_frame}: {fates}"


@rule(
    "request-unanswered", WARNING, "session", "RFC 5440 §6.5", "RFC 5440 §7.4.1",
    on=(events.RequestUnanswered, events.RequestAbandoned),
)  # fmt: skip
def _(event: events.RequestUnanswered | events.RequestAbandoned) -> Iterator[Fault]:
    """A PCE answers each request with a path, with NO-PATH or with a PCErr, or else cancels it.

    No RFC sets a deadline. This is a warning after two minutes, or after one if the session or the capture then ends.
    If either ends sooner, or the requester gives up, it is a note.
    """
    request = event.request
    what = f"request {request.number} of frame {request.frame}"
    if isinstance(event, events.RequestAbandoned):
        text = f"{what} is cancelled after {seconds(request.waited(event.time))} with no answer, not even NO-PATH"
        yield Fault(text, severity=NOTE, refs=("RFC 5440 §7.14", "RFC 5440 §8.1"))
    else:
        overdue = event.waited >= PATIENCE and request.delivered
        text = f"{what} {how_it_ends(event.waited, event.ended, event.others)}"
        yield Fault(text, severity=WARNING if overdue else NOTE)


@rule("request-during-overload", WARNING, "session", "RFC 5440 §7.14", on=events.RequestDuringOverload)
def _(event: events.RequestDuringOverload) -> Iterator[str]:
    """No request goes to a PCE that has said it is overloaded, until it says otherwise or the stated time is over.

    Only the first request after each such notice is reported.
    """
    yield f"the PCE said in frame {event.notified} that it is overloaded, and the request should wait until that ends"


@rule("svec-member-missing", ERROR, "session", "RFC 5440 §7.13.3", "RFC 5440 §7.15", on=MemberMissing, pcerr="7/0")
def _(event: MemberMissing) -> Iterator[Fault]:
    """Every request that an SVEC lists is sent, in the same message or before the PCE's SyncTimer runs out.

    The recommended timer is a minute. If the PCE gives up sooner this is a warning, and if the capture does, a note.
    """
    text = f"the SVEC in frame {event.announced} lists request {_numbers(event.numbers)}, which has not been sent"
    text += f" {seconds(event.waited)} later" * (event.waited > 0)
    if event.waited >= PATIENCE:
        yield Fault(text)
    elif event.refused:
        yield Fault(f"{text}, when the PCE gives up on the set", severity=WARNING)
    else:
        yield Fault(text, severity=NOTE, pcerr=None)


@rule("last-fragment-missing", ERROR, "session", "RFC 8306 §3.13", "RFC 8623 §8", on=FragmentMissing)
def _(event: FragmentMissing) -> Iterator[Fault]:
    """What is sent in fragments ends with one that has F clear.

    If the capture does not go on for a minute after the latest fragment, this is only a note.
    """
    what, ref, pcerr = _FRAGMENTS[event.awaited]
    text = f"{what} {_numbers(event.numbers)} sets F in frame {event.announced}, and no further fragment has come"
    text += f" {seconds(event.waited)} later" * (event.waited > 0)
    late = event.waited >= PATIENCE
    yield Fault(text, severity=ERROR if late else NOTE, refs=(ref,), pcerr=pcerr if late else None)
