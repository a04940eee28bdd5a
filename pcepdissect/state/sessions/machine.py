"""The state machine of RFC 5440 Appendix A, with RFC 8253's StartTLS, as a bystander sees it.

The RFC gives each system a state and two variables. They all follow from what has become of the two Opens, so each
speaker has one state here, that of its own Open:

    DUE, REFUSED      its peer is in OpenWait
    SENT, RESENT      it is in KeepWait; RESENT is its peer's OpenRetry=1
    REJECTED          its second Open was refused too, and both are Idle
    ACCEPTED          its LocalOK, and its peer's RemoteOK. With both ACCEPTED, the session is UP
"""

from __future__ import annotations

import enum


class State(enum.Enum):
    UNKNOWN = enum.auto()  # the capture lacks what would tell
    DUE = enum.auto()
    STARTING_TLS = enum.auto()
    SENT = enum.auto()
    REFUSED = enum.auto()
    RESENT = enum.auto()
    REJECTED = enum.auto()
    ACCEPTED = enum.auto()


class Act(enum.Enum):
    """What a message means for its sender's state, and then for its receiver's."""

    SENDS_OPEN = enum.auto()
    SENDS_STARTTLS = enum.auto()
    SENDS_KEEPALIVE = enum.auto()
    SENDS_ERROR = enum.auto()
    SENDS_CLOSE = enum.auto()
    SENDS_OTHER = enum.auto()

    GETS_KEEPALIVE = enum.auto()
    GETS_PROPOSAL = enum.auto()  # PCErr 1/4
    GETS_ERROR = enum.auto()  # any other PCErr
    GETS_OTHER = enum.auto()


class Breach(enum.Enum):
    """A message for which the machine has no place."""

    BEFORE_OPEN = enum.auto()
    BEFORE_TLS = enum.auto()
    LATE_STARTTLS = enum.auto()
    NOTHING_TO_ACCEPT = enum.auto()
    BEFORE_ACCEPTING = enum.auto()
    BEFORE_ACCEPTED = enum.auto()
    OPEN_UNASKED = enum.auto()
    SECOND_PROPOSAL = enum.auto()
    THIRD_OPEN = enum.auto()


# A pair that is not listed changes nothing.
TRANSITIONS: dict[tuple[State, Act], State | Breach] = {
    (State.DUE,          Act.SENDS_OPEN):      State.SENT,
    (State.DUE,          Act.SENDS_STARTTLS):  State.STARTING_TLS,
    (State.DUE,          Act.SENDS_ERROR):     State.UNKNOWN,  # it turns the connection down
    (State.DUE,          Act.SENDS_KEEPALIVE): Breach.BEFORE_OPEN,
    (State.DUE,          Act.SENDS_CLOSE):     Breach.BEFORE_OPEN,
    (State.DUE,          Act.SENDS_OTHER):     Breach.BEFORE_OPEN,
    (State.DUE,          Act.GETS_KEEPALIVE):  Breach.NOTHING_TO_ACCEPT,
    (State.DUE,          Act.GETS_OTHER):      Breach.BEFORE_ACCEPTING,

    (State.STARTING_TLS, Act.SENDS_OPEN):      State.SENT,  # it falls back to the clear
    (State.STARTING_TLS, Act.SENDS_ERROR):     State.UNKNOWN,
    (State.STARTING_TLS, Act.SENDS_KEEPALIVE): Breach.BEFORE_TLS,
    (State.STARTING_TLS, Act.SENDS_OTHER):     Breach.BEFORE_TLS,
    (State.STARTING_TLS, Act.GETS_ERROR):      State.UNKNOWN,

    (State.SENT,         Act.GETS_KEEPALIVE):  State.ACCEPTED,
    (State.SENT,         Act.GETS_PROPOSAL):   State.REFUSED,
    (State.SENT,         Act.GETS_ERROR):      State.UNKNOWN,
    (State.SENT,         Act.GETS_OTHER):      Breach.BEFORE_ACCEPTING,
    (State.SENT,         Act.SENDS_OPEN):      Breach.OPEN_UNASKED,
    (State.SENT,         Act.SENDS_STARTTLS):  Breach.LATE_STARTTLS,
    (State.SENT,         Act.SENDS_OTHER):     Breach.BEFORE_ACCEPTED,

    (State.REFUSED,      Act.SENDS_OPEN):      State.RESENT,
    (State.REFUSED,      Act.SENDS_ERROR):     State.UNKNOWN,  # 1/6
    (State.REFUSED,      Act.SENDS_STARTTLS):  Breach.LATE_STARTTLS,
    (State.REFUSED,      Act.SENDS_OTHER):     Breach.BEFORE_ACCEPTED,

    (State.RESENT,       Act.GETS_KEEPALIVE):  State.ACCEPTED,
    (State.RESENT,       Act.GETS_PROPOSAL):   Breach.SECOND_PROPOSAL,
    (State.RESENT,       Act.GETS_ERROR):      State.REJECTED,  # 1/5
    (State.RESENT,       Act.GETS_OTHER):      Breach.BEFORE_ACCEPTING,
    (State.RESENT,       Act.SENDS_OPEN):      Breach.OPEN_UNASKED,
    (State.RESENT,       Act.SENDS_STARTTLS):  Breach.LATE_STARTTLS,
    (State.RESENT,       Act.SENDS_OTHER):     Breach.BEFORE_ACCEPTED,

    (State.REJECTED,     Act.GETS_KEEPALIVE):  State.ACCEPTED,  # the PCErr was about something else
    (State.REJECTED,     Act.SENDS_OPEN):      Breach.THIRD_OPEN,

    (State.ACCEPTED,     Act.SENDS_OPEN):      Breach.OPEN_UNASKED,
    (State.ACCEPTED,     Act.SENDS_STARTTLS):  Breach.LATE_STARTTLS,

    (State.UNKNOWN,      Act.SENDS_OPEN):      State.SENT,
    (State.UNKNOWN,      Act.GETS_KEEPALIVE):  State.ACCEPTED,
    (State.UNKNOWN,      Act.GETS_PROPOSAL):   State.REFUSED,
}  # fmt: skip

# A breach rests on what was never sent, so it needs all of the sender's stream. These need all of the peer's too.
NEEDS_BOTH_STREAMS = {Breach.NOTHING_TO_ACCEPT, Breach.BEFORE_ACCEPTED, Breach.OPEN_UNASKED, Breach.THIRD_OPEN}
