"""The table of TCP connections: which one a segment belongs to, and when one begins and is forgotten."""

from __future__ import annotations

import math
import socket
import struct
from collections import OrderedDict

from pcepdissect.capture import limits, ordering
from pcepdissect.capture.events import Listener, Mishap, Signal
from pcepdissect.capture.queues import Arrival
from pcepdissect.capture.stream import ACK, FIN, RST, SEQUENCE_MASK, SYN, WINDOW, Segment, Stream, distance

# Seconds.
_MIRROR_DELAY = 0.1  # a SYN repeated sooner than this is a copy, for no TCP retransmits one so soon
_LINGER = 2.0  # after a connection's end, for segments still on their way
_HALF_OPEN_PATIENCE = 130.0  # longer than any pause between retransmissions

_CONTROL = FIN | SYN | RST | ACK
_REMEMBERED_ENDS = 8192


def address_text(address: bytes) -> str:
    return socket.inet_ntop(socket.AF_INET if len(address) == 4 else socket.AF_INET6, address)


def _last_active(stream: Stream) -> float:
    return max(stream.active_at or 0.0, stream.reverse.active_at or 0.0)


def _has_ended(stream: Stream) -> bool:
    return stream.reset or stream.reverse.reset or (stream.closed and stream.reverse.closed)


def _has_data(stream: Stream) -> bool:
    return bool(stream.offset or stream.reverse.offset)


class Connections:
    """Reassembles every connection. A key is the source and destination addresses, then the two ports, as bytes."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._streams: dict[bytes, Stream] = {}
        # A connection is named by the stream that was seen first.
        self._all: dict[Stream, None] = {}
        self._waiting: dict[Stream, None] = {}  # those that hold segments back
        self._ended: OrderedDict[Stream, float] = OrderedDict()  # each with the time of its latest segment
        self._half_open: OrderedDict[Stream, float] = OrderedDict()
        self._final_sequence: OrderedDict[bytes, int] = OrderedDict()  # of streams that ended, to know stragglers
        self._intake = 0  # bytes that may have been buffered since the total was last taken

    def take(self, arrivals: list[Arrival]) -> None:
        streams = self._streams
        for key, sequence, ack, flags, data, missing, frame, time in arrivals:
            stream = streams.get(key)
            if not (stream and sequence == stream.expected and flags & _CONTROL == ACK and stream.calm) or missing:
                self._unusual(key, sequence, ack, flags, data, missing, frame, time)
                continue
            # The usual case: next in order, and acknowledging only what was handed on.
            if ack != stream.last_ack:
                reverse = stream.reverse
                lag = 0 if ack == reverse.expected else (reverse.expected - ack) & SEQUENCE_MASK
                if lag > WINDOW:
                    self._unusual(key, sequence, ack, flags, data, missing, frame, time)
                    continue
                stream.last_ack = ack
                reverse.acknowledge(reverse.offset - lag, time)
            stream.active_at = time
            if data:
                stream.expected = (sequence + len(data)) & SEQUENCE_MASK
                stream.feed(data, frame, time)
                if stream.pending:
                    self._charge(len(data), frame, time)

    def expire(self, frame: int, now: float) -> None:
        """Give up on overdue gaps, and retire the connections that are over."""
        for stream in list(self._waiting):
            ordering.expire(stream, now)
            self._file(stream)
        for queue, patience in ((self._ended, _LINGER), (self._half_open, _HALF_OPEN_PATIENCE)):
            while queue:
                stream, since = next(iter(queue.items()))
                if abs(now - since) < patience:
                    break
                self._retire(stream, frame, now)

    def finish(self, frame: int, time: float) -> None:
        for stream in list(self._all):
            self._retire(stream, frame, time)

    def _unusual(
        self, key: bytes, sequence: int, ack: int, flags: int, data: bytes, missing: int, frame: int, time: float
    ) -> None:
        size = len(data) + missing
        stream = self._streams.get(key)
        if stream:
            if stream.key == stream.reverse.key:
                stream = _side_of_self_connection(stream, sequence, flags)
            if stream.held or stream.reverse.held:
                ordering.expire(stream, time)
            if _is_of_another_connection(stream, sequence, ack, flags, size, time):
                self._retire(stream, frame, time)
                stream = None
        elif not flags & SYN and self._is_straggler(key, sequence, size):
            return
        stream = stream or self._open(key, frame, time)
        stream.active_at = time
        if stream.anchored:
            stream.unseen_since = None  # any gap in it is now an ordinary one
        if flags & SYN:
            _synchronize(stream, sequence, ack, flags, frame, time)
            sequence += 1
        elif not stream.anchored and (size or flags & FIN):
            if size == 1 and stream.locate(sequence + 1) == stream.claimed:
                return  # a keepalive probe, whose byte is no data
            if (stream.locate(sequence) or 0) > 0:
                ordering.report_unseen(stream)
            stream.anchor(sequence)
        start = stream.locate(sequence) if stream.anchored else 0
        stream.astray |= start is None or not flags & (ACK | SYN)
        if start is not None or flags & RST:
            acknowledges = _acknowledged_offset(stream.reverse, ack, frame, time) if flags & ACK else 0
            ordering.accept(stream, Segment(start or 0, frame, time, acknowledges, flags, data, missing))
        self._file(stream)
        self._charge(len(data), frame, time)

    def _is_straggler(self, key: bytes, sequence: int, size: int) -> bool:
        final = self._final_sequence.get(key)
        return final is not None and (not size or -WINDOW < distance(sequence, final) < 0)

    def _open(self, key: bytes, frame: int, time: float) -> Stream:
        if len(self._all) >= limits.CONNECTIONS:
            # Many at once, so that the sorting is rare; those without data go first.
            idle = sorted(self._all, key=lambda each: (_has_data(each), _last_active(each)))
            self._evict(idle[: len(idle) // 4 + 1], f"{limits.CONNECTIONS:,} connections at once", frame, time)
        half = len(key) // 2 - 2
        source, destination = key[:half], key[half:-4]
        src, dst = address_text(source), address_text(destination)
        sport, dport = struct.unpack("!HH", key[-4:])
        stream = Stream(self._listener, key, src, sport, dst, dport)
        reverse = Stream(self._listener, destination + source + key[-2:] + key[-4:-2], dst, dport, src, sport)
        stream.reverse, reverse.reverse = reverse, stream
        self._streams[reverse.key] = reverse
        self._streams[key] = stream
        self._all[stream] = None
        return stream

    def _file(self, stream: Stream) -> None:
        """Put a connection in the queues that its state calls for."""
        stream = stream if stream in self._all else stream.reverse
        if stream.held or stream.reverse.held:
            self._waiting[stream] = None
        else:
            self._waiting.pop(stream, None)
        self._ended.pop(stream, None)
        self._half_open.pop(stream, None)
        if _has_ended(stream):
            self._ended[stream] = _last_active(stream)
        elif stream.closed or stream.reverse.closed or not (stream.calm or _has_data(stream) or stream.known):
            self._half_open[stream] = _last_active(stream)

    def _charge(self, size: int, frame: int, time: float) -> None:
        self._intake += size + limits.PIECE_OVERHEAD
        if self._intake < limits.BUFFERED_BYTES // 4:
            return
        self._intake = 0
        sizes = {stream: stream.buffered() + stream.reverse.buffered() for stream in self._all}
        excess, largest = sum(sizes.values()) - limits.BUFFERED_BYTES, []
        if excess > 0:
            for stream in sorted(sizes, key=sizes.__getitem__, reverse=True):
                largest.append(stream)
                if (excess := excess - sizes[stream]) <= 0:
                    break
            self._evict(largest, f"{limits.BUFFERED_BYTES // limits.MIB} MiB await reassembly", frame, time)

    def _evict(self, streams: list[Stream], limit: str, frame: int, time: float) -> None:
        text = f"more than {limit}; stopped following {len(streams):,} of the connections"
        self._listener.mishap(None, Mishap.LIMIT, text, frame, time)
        for stream in streams:
            # Whatever the ends say next goes unseen, so their silence proves nothing.
            stream.losses += 1
            stream.reverse.losses += 1
            self._retire(stream, frame, time)

    def _retire(self, stream: Stream, frame: int, time: float) -> None:
        stream = stream if stream in self._all else stream.reverse
        if stream.held or stream.reverse.held:
            ordering.expire(stream, ordering.END_OF_TIME)
        for each in (stream, stream.reverse):
            if each.key != each.reverse.key:
                ordering.report_unseen(each)
            each.finish()
            self._streams.pop(each.key, None)
            self._final_sequence.pop(each.key, None)
            if _has_ended(each):
                self._final_sequence[each.key] = (each.origin or 0) + each.offset
        while len(self._final_sequence) > _REMEMBERED_ENDS:
            self._final_sequence.popitem(last=False)
        del self._all[stream]
        for queue in (self._waiting, self._ended, self._half_open):
            queue.pop(stream, None)
        self._listener.signal(stream, Signal.RETIRED, frame, time)


def _side_of_self_connection(stream: Stream, sequence: int, flags: int) -> Stream:
    """With one address and port at both ends, only sequence numbers can tell two directions apart.

    A socket that has connected to itself has just one, which acknowledges itself.
    """
    twin = stream.reverse
    if stream.origin is None:
        return stream
    if flags & SYN:
        return twin if flags & ACK and distance(sequence + 1, stream.origin) else stream
    if twin.origin is None or (not twin.anchored and 0 <= distance(twin.origin, stream.origin) <= stream.offset):
        return stream
    return min(stream, twin, key=lambda each: abs(distance(sequence, (each.origin or 0) + each.offset)))


def _is_of_another_connection(stream: Stream, sequence: int, ack: int, flags: int, size: int, time: float) -> bool:
    """Whether the segment shows that the pair of ports is being used afresh."""
    if not flags & SYN:
        return bool(size) and not flags & RST and stream.anchored and stream.locate(sequence) is None
    if not stream.anchored:
        if not flags & ACK:  # a simultaneous open, unless the other end is past its handshake
            return _has_ended(stream) or (_has_data(stream) and stream.locate(sequence + 1) != 0)
        return stream.reverse.anchored and not 0 <= distance(ack, stream.reverse.origin or 0) <= stream.reverse.offset
    if distance(sequence + 1, stream.origin or 0):
        return True
    if flags & ACK or False not in stream.syn_at:
        return False
    # The same initial number again: a copy, a retransmission, or a host that always picks the same one.
    elapsed = abs(time - stream.syn_at[False])
    if _has_ended(stream):
        return _has_data(stream) or elapsed >= _MIRROR_DELAY
    return stream.reverse.offset > 0 and elapsed >= _LINGER


def _synchronize(stream: Stream, sequence: int, ack: int, flags: int, frame: int, time: float) -> None:
    answer, reverse = bool(flags & ACK), stream.reverse
    _start(stream, sequence + 1)
    if answer and not reverse.anchored and reverse.key != stream.key:
        _start(reverse, ack)
    if abs(time - stream.syn_at.get(answer, math.inf)) >= _MIRROR_DELAY:
        stream.syn_at[answer] = time
        stream.listener.signal(stream, Signal.SYN_ACK if answer else Signal.SYN, frame, time)


def _start(stream: Stream, origin: int) -> None:
    if not stream.anchored:
        stream.anchor(origin)
        stream.from_start = True
        stream.align()


def _acknowledged_offset(stream: Stream, ack: int, frame: int, time: float) -> int:
    if stream.origin is None:
        stream.origin = ack
    offset = stream.locate(ack) or 0
    if offset > 0 and not (stream.anchored and stream.active_at is not None):
        stream.unseen_since = stream.unseen_since or (frame, time)
    return offset
