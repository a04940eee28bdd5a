"""Hands each message to the part of the session that follows its type."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from pcepdissect.model.message import Message
from pcepdissect.state.sessions import causes, roles
from pcepdissect.state.sessions.session import Speaker

_CLOSE_LOOKS = 4  # at each type of message from a speaker, to learn how it numbers SR subobjects


def deliver(speaker: Speaker, message: Message) -> bool:
    """Any message but a Close. Says whether the next of its type can take the `shortcut`."""
    session, kind = speaker.session, message.type
    if kind == "PCErr":
        causes.explain_errors(speaker, message)
    elif kind == "PCNtf":
        causes.explain_notifications(speaker, message)
    if session.ended:
        return False
    if kind in roles.SENDERS:
        return _do_business(speaker, message)
    if kind in ("PCErr", "PCNtf", "PCMonReq", "PCMonRep"):
        session.requests.follow(message)
    if kind == "PCErr":
        session.lsps.follow(message)
    return kind == "Keepalive" and speaker.counts[kind] > 1


def shortcut(speaker: Speaker, kind: str) -> Callable[[Message], None] | None:
    """All that a routine message of this type needs."""
    if kind in roles.STATEFUL:
        return speaker.session.lsps.follow
    if kind == "PCReq":
        return speaker.session.requests.follow
    return partial(_follow_reply, speaker) if kind == "PCRep" else None


def _do_business(speaker: Speaker, message: Message) -> bool:
    session, kind = speaker.session, message.type
    if speaker.sr_numbering is None and (number := causes.sr_numbering(message)):
        speaker.sr_numbering = number, message.frame
    fits = session.bare or session.looped or roles.fits_role(speaker, message)
    message.terms = speaker.terms  # this message may have overturned the roles
    routine = speaker.sr_numbering is not None or speaker.counts[kind] >= _CLOSE_LOOKS
    if kind == "PCReq":
        session.requests.follow(message)
    elif kind == "PCRep":
        _follow_reply(speaker, message)
    elif fits:
        routine &= roles.check_capability(speaker, message)
        session.lsps.follow(message)
    else:
        return False
    return routine


def _follow_reply(speaker: Speaker, message: Message) -> None:
    if "NO-PATH" in message.names:
        causes.explain_no_paths(speaker, message)
    speaker.session.requests.follow(message)
