"""Hand on a connection's segments in the order in which its ends saw them, and give up on those the capture lacks.

A segment waits for the bytes before it in its own stream, and for the bytes of the other stream that it acknowledges.
So an answer never reaches the listener before its question, nor before word that the question was lost.
"""

from __future__ import annotations

import heapq
import math

from pcepdissect.capture import limits
from pcepdissect.capture.events import Mishap, Signal
from pcepdissect.capture.stream import FIN, RST, SEQUENCE_MASK, Segment, Stream
from pcepdissect.text import counted

# Seconds to wait for missing bytes.
ACKNOWLEDGED_GRACE = 1.0  # the peer has them, so only a mirror port's reordering can still bring them
ONE_WAY_GRACE = 5.0  # no acknowledgment is captured that could tell
RETRANSMISSION_GRACE = 60.0  # the peer lacks them too, so the sender will try again
END_OF_TIME = math.inf


def accept(stream: Stream, segment: Segment) -> None:
    """Take a segment, and hand on all that no longer waits."""
    reverse = stream.reverse
    stream.known = max(stream.known, segment.start + len(segment.data) + segment.missing)
    reverse.claimed = max(reverse.claimed, segment.acknowledges)
    if not stream.held and not reverse.held and _is_ready(stream, segment):
        _deliver(stream, segment)
    else:
        heapq.heappush(stream.held, segment)
        stream.held_bytes += len(segment.data) + limits.PIECE_OVERHEAD
        _release(stream)
        while stream.held_bytes > limits.STREAM_BYTES:
            _concede(stream, END_OF_TIME)
            _release(stream)
    _assess(stream)


def expire(stream: Stream, now: float) -> None:
    """Give up on each gap in the connection that has been waited for long enough."""
    while _concede(stream, now):
        _release(stream)
    _assess(stream)


def report_unseen(stream: Stream) -> None:
    """Report data that the peer acknowledged before the capture showed any in this direction."""
    if stream.unseen_since and stream.claimed > 1:  # a single number is just a FIN
        stream.losses += 1
        text = f"the capture lacks {counted(stream.claimed, 'byte')} that {stream.dst} acknowledged"
        hint = "" if stream.active_at is not None else "; it shows only the other direction"
        stream.listener.mishap(stream, Mishap.LOSS, text + hint, *stream.unseen_since)
    stream.unseen_since = None


def _assess(stream: Stream) -> None:
    """Decide whether the next segment in order may go straight through."""
    calm = _is_calm(stream) and _is_calm(stream.reverse)
    for each in (stream, stream.reverse):
        each.calm, each.last_ack = calm, -1
        each.expected = ((each.origin or 0) + each.offset) & SEQUENCE_MASK


def _is_calm(stream: Stream) -> bool:
    flowing = stream.anchored and stream.active_at is not None and not (stream.closed or stream.reset)
    return flowing and not stream.held and stream.excused <= stream.offset


def _awaits_reverse(stream: Stream, segment: Segment) -> bool:
    reverse = stream.reverse
    # A direction that the capture has never shown is not worth waiting for.
    return segment.acknowledges > reverse.reach() and reverse.anchored and reverse.active_at is not None


def _is_ready(stream: Stream, segment: Segment) -> bool:
    return segment.start <= stream.reach() and not _awaits_reverse(stream, segment)


def _by_age(stream: Stream) -> list[Stream]:
    """The directions that hold segments back, the one that has waited longer first."""
    return sorted((each for each in (stream, stream.reverse) if each.held), key=lambda each: each.held[0].frame)


def _release(stream: Stream) -> None:
    while ready := next((each for each in _by_age(stream) if _is_ready(each, each.held[0])), None):
        segment = heapq.heappop(ready.held)
        ready.held_bytes -= len(segment.data) + limits.PIECE_OVERHEAD
        _deliver(ready, segment)


def _concede(stream: Stream, now: float) -> bool:
    """Remove one obstacle whose time is up; returns whether there was one."""
    waiting = _by_age(stream)
    deadlocked = 0
    for each in waiting:
        first, reverse = each.held[0], each.reverse
        waited = abs(now - first.time)
        if not _awaits_reverse(each, first):
            if each.claimed >= first.start:
                grace = ACKNOWLEDGED_GRACE
            else:
                grace = ONE_WAY_GRACE if reverse.active_at is None else RETRANSMISSION_GRACE
            if waited >= grace:
                _write_off(each, first.start, first)
                return True
        elif reverse.held and reverse.held[0].start < first.acknowledges:
            deadlocked += 1
        elif waited >= ACKNOWLEDGED_GRACE:
            _write_off(reverse, first.acknowledges, first)
            return True
    if deadlocked == 2:
        # Each acknowledges the other, as a late retransmission may: the one captured first goes first.
        waiting[0].held[0] = waiting[0].held[0]._replace(acknowledges=0)
    return deadlocked == 2


def _write_off(stream: Stream, offset: int, witness: Segment) -> None:
    size = offset - stream.reach()
    stream.excused = offset
    stream.losses += 1
    acknowledged = f" that {stream.dst} acknowledged" if stream.claimed >= offset else " of this stream"
    text = f"the capture lacks {counted(size, 'byte')}{acknowledged}"
    stream.listener.mishap(stream, Mishap.LOSS, text, witness.frame, witness.time)


def _deliver(stream: Stream, segment: Segment) -> None:
    start, frame, time, acknowledges, flags, data, missing = segment
    # A retransmission acknowledges more than its sender knew when it wrote the segments held behind it.
    if not stream.held or stream.held[0].frame > frame:
        stream.reverse.acknowledge(acknowledges, time)
    end = start + len(data) + missing
    if (data or missing or flags & FIN) and end >= stream.offset and not stream.closed:
        if start > stream.offset:
            stream.skip(start - stream.offset)
        if fresh := data[stream.offset - start :]:
            overdue = stream.offset < stream.excused
            stream.feed(fresh, frame, time)
            stream.losses += overdue  # its answer may have gone before it
        if end > stream.offset:
            stream.losses += 1
            cut = counted(end - stream.offset, "byte")
            text = f"the snap length cut {cut} off this frame; capture whole frames (-s 0)"
            stream.listener.mishap(stream, Mishap.SNAPPED, text, frame, time)
            stream.skip(end - stream.offset)
        if flags & FIN:
            stream.closed = True
            stream.finish(closed_by=(frame, time))
            stream.listener.signal(stream, Signal.FIN, frame, time)
    if flags & RST and not stream.reset:
        stream.reset = True
        stream.listener.signal(stream, Signal.RESET, frame, time)
