"""What the capture side tells the analyzer."""

from __future__ import annotations

import enum
from typing import Any, Protocol

PCEP_PORT = 4189


class Flow:
    """One direction of one TCP connection. Raw and pasted messages share one flow without addresses."""

    __slots__ = (
        "dport",
        "dst",
        "first_frame",
        "from_start",
        "losses",
        "position",
        "reverse",
        "speaker",
        "sport",
        "src",
    )

    reverse: Flow

    def __init__(self, src: str | None, sport: int | None, dst: str | None, dport: int | None) -> None:
        self.src, self.sport, self.dst, self.dport = src, sport, dst, dport
        self.from_start = False  # its SYN was seen, so its first byte is known
        self.losses = 0  # stretches of it that the capture lacks, or that could not be framed
        self.position = 0  # stream offset of the end of the latest message
        self.first_frame = 0  # the frame in which the latest message began
        self.speaker: Any = None  # the listener's own state for this direction

    def settled(self, now: float) -> int:
        """The stream offset up to which the receiver had acknowledged this flow a second or more before `now`."""
        return 0

    def acknowledged(self) -> int:
        """The stream offset up to which the receiver has acknowledged this flow."""
        return 0

    def behind(self) -> bool:
        """Whether bytes of this flow are known to exist (acknowledged, or held back) that were not handed on."""
        return False

    def watched_until(self) -> float:
        """The time of the latest segment, in either direction, whose numbers show how far this flow had come."""
        return 0.0


class Signal(enum.Enum):
    """Something that happened on a flow, other than a message."""

    SYN = enum.auto()  # also each retransmitted one
    SYN_ACK = enum.auto()
    FIN = enum.auto()
    RESET = enum.auto()
    TLS = enum.auto()  # the rest of the flow is encrypted
    RETIRED = enum.auto()  # the connection is forgotten: it ended, was replaced or evicted, or the input ended


class Mishap(enum.Enum):
    """A fault of the capture itself, which is never a peer's."""

    LOSS = enum.auto()  # a gap in a stream
    LATE_START = enum.auto()  # bytes skipped to reach the first message boundary
    SNAPPED = enum.auto()  # the snap length cut a frame
    CUT_MESSAGE = enum.auto()  # the input ends inside a message
    DAMAGED_FILE = enum.auto()  # the file is cut short or corrupt
    UNKNOWN_LINK = enum.auto()
    LIMIT = enum.auto()
    PASTE_READING = enum.auto()  # which reading of an ambiguous paste was taken


class FlowListener(Protocol):
    """Receives the content of flows in order. `time` is None for raw and pasted messages."""

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        """A whole message, by its Message-Length; `frame` completed it."""

    def unframed(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        """Bytes that the sender put at a known message boundary, and that are not a whole message."""

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None: ...

    def mishap(self, flow: Flow | None, mishap: Mishap, text: str, frame: int, time: float | None) -> None: ...


class Listener(FlowListener, Protocol):
    """Receives all of a capture's content."""

    def igp(self, protocol: str, data: bytes, src: str | None, dst: str | None, frame: int, time: float) -> None:
        """An OSPF packet ("ospf") or an IS-IS PDU ("isis"), from its first header byte."""

    def tick(self, frame: int, time: float) -> None:
        """The clock: called after the first frame of any kind in each new second of the capture."""
