"""Messages without a capture around them: raw bytes, or what a paste gave."""

from __future__ import annotations

from pcepdissect.capture import boundaries
from pcepdissect.capture.boundaries import HEADER
from pcepdissect.capture.events import Flow, Listener, Mishap, Signal
from pcepdissect.capture.framing import FramedFlow


def starts_with_message(data: bytes) -> bool:
    """Whether bytes of unknown origin begin with a message, be it faulty or cut short."""
    if len(data) < HEADER:
        return False
    return boundaries.fills(data) or (data[0] == boundaries.VERSION_ONE and boundaries.is_usual(data, 0))


class BareMessages:
    """Numbers messages in order, on one flow without addresses. It stands between the framing and the listener."""

    def __init__(self, listener: Listener) -> None:
        self.count = 0
        self._listener = listener
        self._flow = FramedFlow(self, None, None, None, None)
        self._flow.reverse = Flow(None, None, None, None)
        self._flow.reverse.reverse = self._flow
        self._fresh = True

    def feed(self, data: bytes) -> None:
        if self._fresh and starts_with_message(data):
            self._flow.align()
        self._fresh = False
        self._flow.feed(data, 0, None)

    def interrupt(self) -> None:
        """The bytes that follow do not continue those before."""
        self._flow.finish()
        self._flow.skip(0)
        self._fresh = True

    def remark(self, mishap: Mishap, text: str) -> None:
        self._listener.mishap(None, mishap, text, max(self.count, 1), None)

    def finish(self) -> None:
        self._flow.finish()
        self._listener.signal(self._flow, Signal.RETIRED, max(self.count, 1), None)

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self.count = flow.first_frame = self.count + 1
        self._listener.message(flow, data, self.count, None)

    def unframed(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self.count = flow.first_frame = self.count + 1
        self._listener.unframed(flow, data, self.count, None)

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        self._listener.signal(flow, signal, max(self.count, 1), None)

    def mishap(self, flow: Flow | None, mishap: Mishap, text: str, frame: int, time: float | None) -> None:
        number = self.count + 1
        if mishap is Mishap.CUT_MESSAGE:
            self.count = number
        self._listener.mishap(flow, mishap, text, number, None)

    def igp(self, protocol: str, data: bytes, src: str | None, dst: str | None, frame: int, time: float) -> None:
        raise NotImplementedError

    def tick(self, frame: int, time: float) -> None:
        raise NotImplementedError
