"""An association against what earlier reports said of its LSP and of its group."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.layers.associations import BIDIRECTIONAL, DISJOINT, PROTECTION, SR_POLICY
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.state.lsps.groups import EXCLUSIVE
from pcepdissect.state.lsps.memberships import (
    CandidatePathChanged,
    Conflict,
    PolicyChanged,
    SeatTaken,
    SecondGroup,
    UnlikeMembers,
    difference,
)

_SECTIONS = {
    PROTECTION: "RFC 8745 §4.5",
    DISJOINT: "RFC 8800 §5.1",
    SR_POLICY: "RFC 9862 §4.2",
    **dict.fromkeys(BIDIRECTIONAL, "RFC 9059 §5.7"),
}
_TAKEN = {PROTECTION: "26/10", SR_POLICY: "26/21", **dict.fromkeys(BIDIRECTIONAL, "26/17")}
_UNLIKE = {
    PROTECTION: {"ends": "26/9", "Tunnel ID": "26/9", "protection type": "26/6"},
    DISJOINT: {"disjointness": "26/6"},
    **{kind: {"Tunnel ID": "26/15", "co-routed flag": "26/18", "forward ends": "26/19"} for kind in BIDIRECTIONAL},
}


def _candidate_path(identifier: tuple[int, int, str, int]) -> str:
    return "(origin {}, ASN {}, originator {}, discriminator {})".format(*identifier)


def _other(event: Conflict) -> str:
    return f"LSP {event.member.plsp_id} (frame {event.member.frame})"


@rule("sr-policy-changed", ERROR, "session", "RFC 9862 §4.1", "RFC 9862 §4", on=PolicyChanged, pcerr="26/20")
def _(event: PolicyChanged) -> Iterator[Fault]:
    """A candidate path keeps its headend, colour and endpoint for as long as the session lasts.

    A receiver that takes the change for a request to join a second policy answers 26/7 instead.
    """
    text = f"the LSP is put in {event.group}, but frame {event.member.frame} reported it in {event.member.group}"
    yield Fault(text, event.association)


@rule("candidate-path-changed", ERROR, "session", "RFC 9862 §4.2", on=CandidatePathChanged, pcerr="26/21")
def _(event: CandidatePathChanged) -> Iterator[Fault]:
    """A candidate path keeps its identifier for as long as the session lasts."""
    new, old = _candidate_path(event.place.seat), _candidate_path(event.member.place.seat)
    yield Fault(
        f"the candidate path identifier is {new}, but in frame {event.member.frame} it was {old}", event.association
    )


@rule("lsp-joins-second-group", ERROR, "session", "RFC 9059 §5.7", "RFC 9358 §3", on=SecondGroup, pcerr="26/14")
def _(event: SecondGroup) -> Iterator[Fault]:
    """An LSP leaves its bidirectional association before it joins another. For a virtual network, this is a warning."""
    limit, member = EXCLUSIVE[event.group.kind], event.member
    text = f"the LSP joins {event.group} without leaving {member.group} (frame {member.frame}); it may be in one"
    yield Fault(
        text, event.association, severity=ERROR if limit.pcerr else WARNING, refs=[limit.ref], pcerr=limit.pcerr
    )


@rule("association-role-taken", ERROR, "session", "RFC 8745 §4.5", "RFC 9059 §5.7", "RFC 9862 §4.2", on=SeatTaken)
def _(event: SeatTaken) -> Iterator[Fault]:
    """No two LSPs hold the same unique role in a group.

    Such roles are the working and the protecting LSP of 1+1 protection, the protecting LSP of 1:N, each direction of a
    bidirectional association, and each candidate path identifier of an SR Policy.
    """
    kind, seat = event.group.kind, event.place.seat
    role = f"candidate path {_candidate_path(seat)}" if kind == SR_POLICY else f"the {seat} LSP"
    text = f"the LSP joins {event.group} as {role}, which {_other(event)} already is"
    yield Fault(text, event.association, refs=[_SECTIONS[kind]], pcerr=_TAKEN[kind])


@rule("association-mismatch", ERROR, "session", "RFC 8745 §4.5", "RFC 8800 §5.1", "RFC 9059 §5.7", on=UnlikeMembers)
def _(event: UnlikeMembers) -> Iterator[Fault]:
    """An LSP that joins a group has what the members must have in common.

    That is the ends, the tunnel and the protection type for path protection; the T, S, N and L flags for a disjoint
    group; and the ends, reversed, and the co-routed flag for a bidirectional one, and the tunnel if single-sided.
    """
    kind, theirs = event.group.kind, event.member.place
    if name := difference(theirs, event.place):
        text = f"the LSP joins {event.group} with {name} {event.place.shared[name]}"
        text += f", but {_other(event)} has {theirs.shared[name]}"
        yield Fault(text, event.association, refs=[_SECTIONS[kind]], pcerr=_UNLIKE[kind][name])
