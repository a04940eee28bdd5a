"""What matching a message against a grammar gives."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Part:
    """A run of objects that belong together, such as one request.

    At the top, `kind` is svec, request, response, report, update, initiation, error, notification or
    pce-metrics. Inside those: path (one ERO and its attributes) and pce-metrics in a response; actual (the
    attributes before the RRO) and intended (those after it) in a report.
    """

    kind: str
    members: tuple[int, ...]  # indexes into the message's objects, those of inner parts included
    parts: tuple[Part, ...] = ()


@dataclass(frozen=True)
class Departure:
    """One way in which a message leaves its grammar."""

    kind: str  # order, missing, repeated, unexpected, exclusive, or flag (not the objects that a flag selects)
    text: str  # "LSPA must come before METRIC"
    index: int  # the object at fault; for a missing one, the object that it should precede
    part: Part | None
    refs: tuple[str, ...]
    production: str  # as printed under the finding
    pcerr: str | None = None
    name: str = ""  # of the object at fault, or the missing one
    tolerated: bool = False  # an RFC has receivers put up with it, or forbids it only by implication


@dataclass(frozen=True)
class Reading:
    """A message split into its parts, after the smallest repair if it needed one."""

    parts: tuple[Part, ...]
    departures: tuple[Departure, ...]
