"""Messages without a capture around them: raw bytes, or what a paste gave."""

from __future__ import annotations

from pcepdissect.capture import boundaries
from pcepdissect.capture.boundaries import HEADER
from pcepdissect.capture.events import Flow, FlowListener, Mishap, Signal
from pcepdissect.capture.framing import FramedFlow


def starts_with_message(data: bytes) -> bool:
    """Whether bytes of unknown origin begin with a message, be it faulty or cut short."""
    if len(data) < HEADER:
        return False
    return boundaries.fills(data) or (data[0] == boundaries.VERSION_ONE and boundaries.is_usual(data, 0))


def is_mid_stream(data: bytes) -> bool:
    """Whether the bytes are the end of one message followed by others, and by nothing else."""
    start, certain = boundaries.find(data, final=True)
    at = start
    while at < len(data) and boundaries.is_sound(data, at):
        at += boundaries.length_at(data, at)
    ends_well = at == len(data) or boundaries.is_sound(data, at) is None
    return certain and ends_well and at - start >= start


class BareMessages:
    """Numbers messages in order, on one flow without addresses. It stands between the framing and the listener."""

    def __init__(self, listener: FlowListener | None) -> None:
        """Without a listener, it only counts."""
        self.count = 0
        self._listener = listener
        self._flow = FramedFlow(self, None, None, None, None)
        self._flow.reverse = Flow(None, None, None, None)
        self._flow.reverse.reverse = self._flow

    def feed(self, data: bytes) -> None:
        """Take the next bytes of a stream."""
        if not self._flow.offset and starts_with_message(data):
            self._flow.align()
        self._flow.feed(data, 0, None)

    def feed_apart(self, data: bytes) -> None:
        """Take bytes that begin with a message, and that nothing continues."""
        self._flow.align()
        self._flow.feed(data, 0, None)
        self._flow.finish()

    def remark(self, mishap: Mishap, text: str, about_next: bool = True) -> None:
        if self._listener is not None:
            self._listener.mishap(None, mishap, text, max(self.count + about_next, 1), None)

    def finish(self) -> None:
        self._flow.finish()
        self.signal(self._flow, Signal.RETIRED, 0, None)

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self.count = self._flow.first_frame = self.count + 1
        if self._listener is not None:
            self._listener.message(self._flow, data, self.count, None)

    def unframed(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self.count = self._flow.first_frame = self.count + 1
        if self._listener is not None:
            self._listener.unframed(self._flow, data, self.count, None)

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        if self._listener is not None:
            self._listener.signal(self._flow, signal, max(self.count, 1), None)

    def mishap(self, flow: Flow | None, mishap: Mishap, text: str, frame: int, time: float | None) -> None:
        self._flow.losses += flow is not self._flow
        if self._listener is not None:
            self._listener.mishap(self._flow, mishap, text, self.count + 1, None)
        self.count += mishap is Mishap.CUT_MESSAGE
