"""Cut a byte stream into PCEP messages, and find the next one after a late start, a loss or garbage."""

from __future__ import annotations

import enum

from pcepdissect.capture import boundaries, limits
from pcepdissect.capture.boundaries import HEADER, VERSION_ONE
from pcepdissect.capture.events import Flow, FlowListener, Mishap, Signal
from pcepdissect.text import counted


class _Mode(enum.Enum):
    ALIGNED = enum.auto()  # the next message's start is known
    HUNTING = enum.auto()
    ENCRYPTED = enum.auto()


_ALIGNED, _HUNTING, _ENCRYPTED = _Mode
_GARBAGE_SHOWN = 1024


class FramedFlow(Flow):
    """A flow that takes its bytes in order and hands messages to the listener."""

    __slots__ = (
        "_discard",
        "_first",
        "_last_type",
        "_mode",
        "_on_trial",
        "_pieces",
        "_skipped",
        "listener",
        "offset",
        "pending",
    )

    def __init__(
        self, listener: FlowListener, src: str | None, sport: int | None, dst: str | None, dport: int | None
    ) -> None:
        super().__init__(src, sport, dst, dport)
        self.listener = listener
        self.offset = 0  # of the next byte due
        self.pending = bytearray()  # the bytes just before `offset` that are no whole message yet
        self._pieces: list[tuple[int, int, float | None]] = []  # end offset, frame and time of the parts of `pending`
        self._mode = _HUNTING
        self._on_trial = False  # the boundary was found by a search, and no message has borne it out yet
        self._discard = 0  # what is still to come of a message that lost its middle
        self._skipped = 0  # by the present search
        self._first: tuple[int, float | None] | None = None  # the frame and time of the first bytes searched
        self._last_type = 0

    def align(self) -> None:
        """Declare that the next byte starts a message."""
        self._mode = _ALIGNED

    def unreadable(self) -> bool:
        """Whether bytes have come that the search for a boundary has made nothing of yet."""
        return self._mode is _HUNTING and bool(self._skipped or self.pending)

    def buffered(self) -> int:
        return len(self.pending) + len(self._pieces) * limits.PIECE_OVERHEAD

    def feed(self, data: bytes, frame: int, time: float | None) -> None:
        """Take the next bytes of the stream."""
        size = len(data)
        self.offset += size
        if self._mode is not _ALIGNED:
            if self._mode is _HUNTING:
                self._hunt(data, frame, time)
            return
        if self.pending or self._on_trial:
            self._keep(data, frame, time)
            self._frame_pending()
            return
        # The usual cases: one ordinary message, or several whole ones.
        if size >= HEADER and data[3] + data[2] * 256 == size and data[0] == VERSION_ONE:
            self.position = self.offset
            self.first_frame = frame
            self._last_type = data[1]
            self.listener.message(self, data, frame, time)
            return
        at, start = 0, self.offset - size
        while at + HEADER <= size and data[at] == VERSION_ONE:
            stop = at + (data[at + 2] << 8 | data[at + 3])
            if not at + HEADER <= stop <= size:
                break
            self.position, self.first_frame, self._last_type = start + stop, frame, data[at + 1]
            self.listener.message(self, data[at:stop], frame, time)
            at = stop
        if at < size:
            self._keep(data[at:], frame, time)
            self._frame_pending()

    def skip(self, size: int) -> None:
        """Pass over bytes that the capture lacks. The caller counts and reports the loss."""
        self._settle()
        if self._mode is _ALIGNED and len(self.pending) >= HEADER:
            self._discard = boundaries.length_at(self.pending, 0) - len(self.pending)
        self._discard = max(0, self._discard - size)
        self._drop(len(self.pending))
        self.offset += size
        if self._mode is _ALIGNED:
            self._mode = _HUNTING

    def finish(self, closed_by: tuple[int, float] | None = None) -> None:
        """No more bytes will come. `closed_by` is the frame and time of the sender's FIN, if that is why."""
        self._settle()
        if self._mode is _HUNTING and len(self.pending) < 2 * HEADER:
            self._skipped += len(self.pending)
            self._drop(len(self.pending))
        if self._mode is _HUNTING and not self.pending:
            self._report_late_start("no PCEP message starts in its {}")
        if not self.pending:
            return
        data = bytes(self.pending)
        frame, time = self._completion(len(data))
        self._drop(len(data))
        if closed_by and self._mode is _ALIGNED and not self._on_trial:
            self.listener.unframed(self, data, *closed_by)
            self.losses += 1
            return
        self.losses += 1
        whole = f"of its {boundaries.length_at(data, 0):,} bytes" if len(data) >= HEADER else "of its header's 4 bytes"
        self.listener.mishap(
            self, Mishap.CUT_MESSAGE, f"the last message stops after {len(data):,} {whole}", frame, time
        )

    def _keep(self, data: bytes, frame: int, time: float | None) -> None:
        self.pending += data
        self._pieces.append((self.offset, frame, time))

    def _drop(self, size: int) -> None:
        del self.pending[:size]
        start, used = self.offset - len(self.pending), 0
        for end, _, _ in self._pieces:
            if end > start:
                break
            used += 1
        del self._pieces[:used]

    def _completion(self, size: int) -> tuple[int, float | None]:
        """The latest frame among those that brought the first `size` pending bytes, and its time."""
        stop = self.offset - len(self.pending) + size
        _, latest, when = self._pieces[0]
        for end, frame, time in self._pieces:
            if frame > latest:
                latest, when = frame, time
            if end >= stop:
                break
        return latest, when

    def _frame_pending(self) -> None:
        """Hand on the whole messages in `pending`, searching anew after whatever is not one."""
        while self._mode is _ALIGNED or (self._mode is _HUNTING and self._search()):
            pending = self.pending
            if len(pending) < HEADER:
                return
            if boundaries.is_tls(pending):
                self._meet_tls()
                return
            verdict = boundaries.is_message(pending, 0)
            if verdict is None:
                return
            if verdict and not (self._on_trial and not boundaries.is_usual(pending, 0)):
                self._hand_on(boundaries.length_at(pending, 0))
                self._on_trial = False
            else:
                self._meet_garbage()

    def _hand_on(self, size: int) -> None:
        data = bytes(self.pending[:size])
        frame, time = self._completion(size)
        self.position = self.offset - len(self.pending) + size
        self.first_frame, self._last_type = self._pieces[0][1], data[1]
        self._drop(size)
        self.listener.message(self, data, frame, time)

    def _meet_garbage(self) -> None:
        if not self._on_trial:
            self.first_frame = self._pieces[0][1]
            self.listener.unframed(self, bytes(self.pending[:_GARBAGE_SHOWN]), *self._completion(HEADER))
        self.losses += 1
        self._mode, self._skipped = _HUNTING, 1
        self._drop(1)

    def _meet_tls(self) -> None:
        frame, time = self._completion(HEADER)
        announced = self._last_type in boundaries.STARTTLS_TYPES
        if self._mode is _ALIGNED and not (announced or self._on_trial or self.losses):
            self.listener.unframed(self, bytes(self.pending), frame, time)
        self._mode = _ENCRYPTED
        self._drop(len(self.pending))
        self.listener.signal(self, Signal.TLS, frame, time)

    def _hunt(self, data: bytes, frame: int, time: float | None) -> None:
        self._first = self._first or (frame, time)
        if self._discard:
            data, self._discard = data[self._discard :], max(0, self._discard - len(data))
            if not data:
                return
        fills = boundaries.fills(data)
        if fills or boundaries.is_tls_segment(data):
            # This segment speaks for itself, so settle what came before it without it.
            self.offset -= len(data)
            self._settle()
            self._skipped += len(self.pending)
            self._drop(len(self.pending))
            self.offset += len(data)
            self._keep(data, frame, time)
            if not fills:
                self._meet_tls()
                return
            self._lock()
            self._on_trial = False
        else:
            self._keep(data, frame, time)
        self._frame_pending()

    def _search(self, final: bool = False) -> bool:
        """Drop pending bytes up to the first possible message. If that is certain, hand it on and return True."""
        at, certain = boundaries.find(self.pending, final)
        self._skipped += at
        self._drop(at)
        if certain:
            self._lock()
            self._hand_on(boundaries.length_at(self.pending, 0))
            self._on_trial = True
        return certain

    def _settle(self) -> None:
        """Hand on whatever a search can find in `pending`, given that nothing will be added to it."""
        while self._mode is _HUNTING and self._search(final=True):
            self._frame_pending()

    def _lock(self) -> None:
        self._report_late_start("skipped {} to reach the first whole message")
        self._mode = _ALIGNED

    def _report_late_start(self, outcome: str) -> None:
        if self._skipped and self._first and not self.losses:
            self.losses += 1
            text = "the input starts in mid-stream; " + outcome.format(counted(self._skipped, "byte"))
            self.listener.mishap(self, Mishap.LATE_START, text, *self._first)
        self._skipped = 0
