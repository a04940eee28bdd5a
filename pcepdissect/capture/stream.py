"""One direction of a TCP connection: its sequence numbers, its acknowledgments and the segments held back."""

from __future__ import annotations

import bisect
import math
from typing import NamedTuple

from pcepdissect.capture.events import Listener
from pcepdissect.capture.framing import FramedFlow

FIN, SYN, RST, ACK = 0x01, 0x02, 0x04, 0x10
SEQUENCE_MASK = 0xFFFFFFFF
# Numbers further than this from those expected belong to some other connection.
WINDOW = 1 << 26

# Acknowledgments closer together than this are logged as one, so a short log spans over a second.
_ACK_SPACING = 0.02
_ACK_LOG = 64


def distance(sequence: int, reference: int) -> int:
    """How far one sequence number is ahead of another, across the wrap; negative if it is behind."""
    return ((sequence - reference + 0x80000000) & SEQUENCE_MASK) - 0x80000000


class Segment(NamedTuple):
    """A segment in stream offsets. Segments sort in the order in which they were sent."""

    start: int
    frame: int
    time: float
    acknowledges: int  # an offset in the reverse stream; 0 if it tells nothing
    flags: int
    data: bytes
    missing: int  # bytes after `data` that the snap length cut off


class Stream(FramedFlow):
    """A flow with TCP's view of it."""

    __slots__ = (
        "_ack_log",
        "_log_after",
        "acked",
        "acked_at",
        "active_at",
        "anchored",
        "astray",
        "calm",
        "claimed",
        "closed",
        "excused",
        "expected",
        "held",
        "held_bytes",
        "key",
        "known",
        "last_ack",
        "origin",
        "reset",
        "syn_at",
        "unseen_since",
    )

    reverse: Stream

    def __init__(self, listener: Listener, key: bytes, src: str, sport: int, dst: str, dport: int) -> None:
        super().__init__(listener, src, sport, dst, dport)
        self.key = key
        self.origin: int | None = None  # the sequence number of offset 0
        self.anchored = False  # its own SYN or data gave the origin; until then the peer's first ACK stands in
        self.expected = -1  # the sequence number of `offset`, while `calm`
        self.calm = False  # nothing is held back or amiss in either direction
        self.last_ack = -1  # the acknowledgment number that it last sent while `calm`
        self.held: list[Segment] = []  # a heap
        self.held_bytes = 0
        self.known = 0  # the furthest offset that its own segments have shown
        self.claimed = 0  # the furthest offset that the peer has acknowledged, even in a segment held back
        self.excused = 0  # whatever is missing before this offset has been reported as lost
        self.unseen_since: tuple[int, float] | None = None  # when the peer first acknowledged data, if not anchored
        self.syn_at: dict[bool, float] = {}  # the time of its latest SYN (False) and SYN-ACK (True)
        self.closed = self.reset = False  # it sent a FIN; it sent a RST
        self.astray = False  # a segment of it had numbers that tell nothing of this connection
        self.active_at: float | None = None  # the time of its latest segment
        self.acked, self.acked_at = 0, math.inf
        self._ack_log: list[tuple[float, int]] = []
        self._log_after = -math.inf

    def anchor(self, origin: int) -> None:
        """Fix the sequence number of offset 0, forgetting what was counted from a stand-in."""
        self.origin, self.anchored = origin & SEQUENCE_MASK, True
        self.acked = self.claimed = 0
        self.unseen_since = None
        self._ack_log.clear()

    def locate(self, sequence: int) -> int | None:
        """The offset of a sequence number, or None if it is too far off to be of this stream."""
        if self.origin is None:
            return None
        near = max(self.offset, self.claimed)
        ahead = distance(sequence, self.origin + near)
        return near + ahead if abs(ahead) <= WINDOW else None

    def reach(self) -> int:
        """The offset up to which nothing more is awaited. A FIN takes up one sequence number."""
        return max(self.offset + self.closed, self.excused)

    def acknowledge(self, offset: int, time: float) -> None:
        if offset > self.acked:
            if time >= self._log_after and self.acked:
                self._log_after = time + _ACK_SPACING
                self._ack_log.append((self.acked_at, self.acked))
                del self._ack_log[:-_ACK_LOG]
            self.acked, self.acked_at = offset, time

    def buffered(self) -> int:
        return super().buffered() + self.held_bytes

    def settled(self, now: float) -> int:
        if self.acked_at <= now - 1:
            return self.acked
        older = bisect.bisect(self._ack_log, (now - 1, math.inf))
        return self._ack_log[older - 1][1] if older else 0

    def acknowledged(self) -> int:
        return self.acked

    def watched_until(self) -> float:
        return max(0.0 if each.astray else each.active_at or 0.0 for each in (self, self.reverse))

    def behind(self) -> bool:
        reached = self.offset + self.closed
        if self.known > reached or self.claimed > reached:
            return True
        return (bool(self.pending) and self.acked > self.offset - len(self.pending)) or self.unreadable()
