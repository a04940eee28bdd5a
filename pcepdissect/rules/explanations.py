"""Notes that put each PCErr, PCNtf, NO-PATH and Close into words, with its cause as far as the capture shows it."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.layers.core import RP, NoPath, NoPathVector, Open, OverloadedDuration, RequestMissing
from pcepdissect.layers.names import CLOSE_REASONS, NO_PATH_ISSUES
from pcepdissect.model.message import Message
from pcepdissect.model.terms import PCC, PCE
from pcepdissect.rules.declare import NOTE, Fault, rule
from pcepdissect.rules.elements import flags_set
from pcepdissect.rules.session_roles import open_of
from pcepdissect.state.sessions import causes, events, timers
from pcepdissect.state.sessions.session import Speaker
from pcepdissect.text import seconds

_MALFORMED_MESSAGE, _UNKNOWN_REQUESTS, _UNKNOWN_MESSAGES = 3, 4, 5  # reasons for a Close
_STANDARD_SR = 36
_LISTED = 5

# Errors whose cause is always on the wire. Others may rest on what the sender supports, allows or has room for.
_EVIDENT = {
    *((1, 1), (8, 0), (21, 2), (25, 1), (25, 2)),
    *((6, value) for value in (1, 2, 3, 4, 8, 9, 10, 11)),
    *((10, value) for value in (1, 3, 5, 6, 7, 8, 9, 10, 11, 12, 21)),
    *((19, value) for value in (1, 2, 3, 5, 8)),
}
_DEFINED_IN = {
    **dict.fromkeys((19, 20), "RFC 8231 §8.5"),
    **dict.fromkeys((23, 24), "RFC 8281 §8.5"),
    21: "RFC 8408 §5",
    25: "RFC 8253 §3.2",
    26: "RFC 8697 §6.4",
}
_STALE_TARGET = {(19, 1), (19, 3)}
_PARSE_ERRORS = {(1, 1), (3, 1), (3, 2), (10, 11)}
_NOTIFIERS = {(1, 1): PCC, (1, 2): PCE, (2, 1): PCE, (2, 2): PCE, (4, 1): PCE}


@rule("pcerr-sent", NOTE, "session", "RFC 5440 §7.15", on=events.ErrorSent)
def _(event: events.ErrorSent) -> Iterator[Fault]:
    """A PCErr is named, tied to the message that drew it, and held against what the capture shows.

    The tie is its Request-ID or SRP-ID, or else a fault that was found in an earlier message from the peer.
    """
    clauses = [f"PCErr {event.error.brief}", *_ties(event), *_judgement(event)]
    refs = ("RFC 5440 §7.15", _DEFINED_IN.get(event.error.error_type), *(event.offence.refs if event.offence else ()))
    yield Fault("; ".join(clauses), at=event.error, refs=tuple(filter(None, dict.fromkeys(refs))))


def _ties(event: events.ErrorSent) -> Iterator[str]:
    if event.origin:
        yield f"it answers the {event.origin.message_type} in frame {event.origin.frame} ({event.about})"
    elif event.about:
        yield f"it is about {event.about}, for which the capture shows no recent request"
    if missing := [str(tlv.request_id) for tlv in event.error.all_tlvs(RequestMissing)]:
        yield f"the sender never got request {', '.join(missing[:_LISTED])}"


def _judgement(event: events.ErrorSent) -> Iterator[str]:
    speaker, peer, offence = event.speaker, event.speaker.peer, event.offence
    pair = event.error.error_type, event.error.error_value
    if pair == (1, 4):
        yield _counter_proposal(event)
    elif speaker.session.bare:
        return
    elif offence:
        culprit = "that message" if event.origin and event.origin.frame == offence.frame else None
        fault = f"{culprit or f'the {offence.message_type} in frame {offence.frame}'} breaks [{offence.rule}]"
        if causes.calls_for(offence, event.error):
            yield f"the capture bears it out: {fault}"
        else:
            yield fault + (f", though that calls for {offence.pcerr}" if offence.pcerr else "")
        if hint := _segment_routing_hint(event, pair):
            yield hint
    elif pair in causes.TIMER_ERRORS:
        yield from _wait(event, pair)
    elif pair[0] == 7 and (absent := speaker.session.requests.absent_members()):
        yield f"the capture bears it out: request {', '.join(map(str, absent[:_LISTED]))} of the SVEC was not sent"
    elif pair[0] == 9:
        yield f"the sender holds that it already has a session with {peer.flow.src}"
    elif pair == (1, 1) and "StartTLS" in {*peer.counts} ^ {*speaker.counts}:
        yield f"only {(peer if 'StartTLS' in peer.counts else speaker).flow.src} is set up for TLS"
    elif hint := _segment_routing_hint(event, pair):
        yield hint
    else:
        if pair in ((1, 3), (1, 5)) and (refused := peer.proposal):
            timing = f"Keepalive {refused.keepalive} s, DeadTimer {refused.dead_timer} s"
            yield f"it refuses the Open in frame {refused.frame} ({timing})"
        elif not event.about and peer.frame:
            yield f"it names no request, and the last message from {peer.flow.src} is in frame {peer.frame}"
        if pair not in _EVIDENT:
            yield "no fault on the wire explains it, so look at what the sender supports and allows"
        elif pair in _STALE_TARGET and event.origin:
            yield "no fault was found in that request, but it may have crossed the sender's report on the LSP"
        elif peer.whole and speaker.whole:
            yield "the capture does not bear it out: no error that calls for it was found"
        else:
            yield "the capture lacks part of the session, and what it has shows no cause"
        if pair in _PARSE_ERRORS and (event.origin is None or event.origin.frame == peer.frame):
            yield from _framing_hint(peer)


def _counter_proposal(event: events.ErrorSent) -> str:
    wanted, refused = event.sent.first(Open), event.speaker.peer.proposal
    text = "it proposes no other values"
    if wanted:
        text = f"it proposes Keepalive {wanted.keepalive} s and DeadTimer {wanted.dead_timer} s"
    if refused:
        text += f" in place of the {refused.keepalive} s and {refused.dead_timer} s in frame {refused.frame}"
    return f"{text}; one such round is normal"


def _wait(event: events.ErrorSent, pair: tuple[int, int]) -> Iterator[str]:
    speaker, peer = event.speaker, event.speaker.peer
    since = speaker.proposal if pair == (1, 7) else peer.waiting_since or speaker.session.connected
    if since is None or not peer.whole:
        return
    waited = (event.time or 0.0) - since.time
    awaited = "Keepalive" if pair == (1, 7) else "Open" if pair == (1, 2) else "StartTLS"
    if awaited in peer.counts:
        yield f"yet the capture shows that {peer.flow.src} did send its {awaited}"
    elif waited >= timers.OPEN_WAIT - 2 * timers.LEEWAY:
        yield f"the capture bears it out: no {awaited} came in the {seconds(waited)} since frame {since.frame}"
    else:
        yield f"the capture does not bear it out: only {seconds(waited)} of the 60 s have passed"


def _segment_routing_hint(event: events.ErrorSent, pair: tuple[int, int]) -> str | None:
    """A speaker that has no SR, or numbers it otherwise, can only say that it does not know the object."""
    if pair[0] not in (2, 3, 4, 21, 24):
        return None
    speaker, sent = event.speaker, event.sent
    used = speaker.peer.sr_numbering
    if event.origin:
        number = causes.sr_numbering(Message(event.origin.raw, sent.decoder, sent.grammar))
        used = (number, event.origin.frame) if number else None
    if used is None:
        return None
    numbered = f"{speaker.peer.flow.src} numbers its SR subobjects {used[0]} (frame {used[1]})"
    own = speaker.sr_numbering
    if own and (own[0] == _STANDARD_SR) != (used[0] == _STANDARD_SR):
        return f"{numbered} and {speaker.flow.src} numbers them {own[0]} (frame {own[1]}); RFC 8664 says 36"
    if speaker.offer and 1 not in speaker.offer.setup_types:
        return f"the path in frame {used[1]} has SR subobjects, and {open_of(speaker)} offers no SR capability"
    if used[0] != _STANDARD_SR and not own:
        return f"{numbered}, as early drafts did; RFC 8664 says 36"
    return None


def _framing_hint(peer: Speaker) -> Iterator[str]:
    hazard = "which is legal but trips a receiver that trusts a single read"
    if peer.frame and peer.flow.first_frame != peer.frame:
        yield f"that message was split over frames {peer.flow.first_frame} to {peer.frame}, {hazard}"
    elif peer.frame and peer.packed_frame == peer.frame:
        yield f"frame {peer.frame} holds several messages, {hazard}"


@rule("pcerr-owed", NOTE, "session", "RFC 5440 §6.7", on=events.ErrorOwed)
def _(event: events.ErrorOwed) -> Iterator[str]:
    """A speaker that lets a fault pass without the PCErr that is due leaves its peer believing that all is well.

    This is noted once the speaker has acknowledged the message and is still heard from 10 seconds later.
    """
    offence = event.offence
    yield (
        f"owes PCErr {offence.pcerr} for the {offence.message_type} in frame {offence.frame} [{offence.rule}], and has"
        f" sent none in {seconds(event.seconds)}"
    )


@rule("notification-sent", NOTE, "session", "RFC 5440 §7.14", on=events.NotificationSent)
def _(event: events.NotificationSent) -> Iterator[Fault]:
    """A notification is named, and tied to the requests that it is about."""
    node, role = event.notification, event.speaker.role
    clauses = [f"PCNtf {node.brief}"]
    if event.requests:
        named = [f"{id}" + (f" (frame {origin.frame})" if origin else "") for id, origin in event.requests[:_LISTED]]
        more = f" and {len(event.requests) - _LISTED:,} more" if len(event.requests) > _LISTED else ""
        clauses.append(f"it is about request {', '.join(named)}{more}")
    if duration := node.tlv(OverloadedDuration):
        clauses.append(f"no request should be sent for {duration.duration} s")
    due = _NOTIFIERS.get((node.notification_type, node.notification_value), role)
    if role and role != due:
        clauses.append(f"only a {due} sends this, so from the {role} it is ignored")
    yield Fault("; ".join(clauses), at=node)


@rule("no-path-found", NOTE, "session", "RFC 5440 §7.5", on=events.NoPathSent)
def _(event: events.NoPathSent) -> Iterator[Fault]:
    """A negative reply is tied to its request, with the reasons that the PCE gives."""
    assert event.unit is not None
    for node in event.unit.all(NoPath)[:1]:
        request = f" for the request in frame {event.origin.frame}" if event.origin else ""
        issue = NO_PATH_ISSUES.get(node.nature_of_issue, f"nature of issue {node.nature_of_issue}")
        clauses = [f"NO-PATH{request}: {issue}"]
        if (vector := node.tlv(NoPathVector)) and (reasons := flags_set(vector)):
            clauses.append(f"reasons: {', '.join(flag.label for flag in reasons)}")
        unmet = [each.name for each in event.unit.objects if each.name and not each.is_a((RP, NoPath))]
        if unmet and node.unsatisfied_constraints and not node.nature_of_issue:
            clauses.append(f"it could not meet {', '.join(dict.fromkeys(unmet))}")
        yield Fault("; ".join(clauses), at=node)


@rule("session-closed", NOTE, "session", "RFC 5440 §7.17", on=events.CloseSent)
def _(event: events.CloseSent) -> Iterator[str]:
    """A Close is given with its reason, and with what in the capture led to it."""
    reason = event.close.reason
    named = f"Close with reason {reason} ({CLOSE_REASONS.get(reason, 'unassigned')})"
    yield "; ".join([named, *(() if event.speaker.session.bare else _led_to_close(event, reason))])


def _led_to_close(event: events.CloseSent, reason: int) -> Iterator[str]:
    session, peer, time = event.speaker.session, event.speaker.peer, event.time or 0.0
    if reason == causes.DEAD_TIMER_EXPIRED:
        if not (peer.frame and peer.silent):
            yield f"the capture does not show how long {peer.flow.src} was silent"
        elif peer.flow.acknowledged() < peer.flow.position:
            yield f"the sender never acknowledged frame {peer.frame}, so the network may have lost its peer's messages"
        else:
            allowed = f", against the DeadTimer of {peer.proposal.dead_timer} s in its Open" if peer.proposal else ""
            yield f"{peer.flow.src} was last heard {seconds(time - peer.time)} earlier, in frame {peer.frame}{allowed}"
    elif reason in (_MALFORMED_MESSAGE, _UNKNOWN_REQUESTS, _UNKNOWN_MESSAGES):
        if peer.offences:
            offence = peer.offences[-1]
            culprit = f"the {offence.message_type} in frame {offence.frame}"
            yield f"the last error from {peer.flow.src} is in {culprit} [{offence.rule}]"
        elif peer.frame and peer.silent:
            yield f"no error was found in the messages from {peer.flow.src}, of which the last is in frame {peer.frame}"
            if reason == _MALFORMED_MESSAGE:
                yield from _framing_hint(peer)
    elif session.trouble:
        yield f"before that, {session.trouble}"
