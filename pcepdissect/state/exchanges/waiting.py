"""Numbered messages that await an answer or a sequel."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Generic, TypeVar

from pcepdissect.model.message import Message
from pcepdissect.state.exchanges.witness import Witness

PATIENCE = 60.0  # seconds. No RFC sets a deadline for an answer; this is RFC 5440's advice for the SyncTimer.

_MOST_PENDING = 65_536
_REMEMBERED = 32


class Pending:
    """`excused` means that the lack of an answer would prove nothing, or would follow from a fault already found."""

    __slots__ = ("excused", "flow", "frame", "mark", "number", "position", "raw", "time")

    def __init__(self, number: int, message: Message, mark: int) -> None:
        self.number = number
        self.mark = mark
        self.flow = flow = message.flow
        self.position = flow.position
        self.frame = message.frame
        self.time = message.time
        self.raw = message.data
        self.excused = False

    @property
    def delivered(self) -> bool:
        return self.position <= self.flow.acknowledged()

    def waited(self, now: float | None) -> float:
        return 0.0 if now is None or self.time is None else max(0.0, now - self.time)


_P = TypeVar("_P", bound=Pending)


class Waiting(Generic[_P]):
    """Those still open, oldest first, and the last few that were closed."""

    def __init__(self, witness: Witness) -> None:
        self._witness = witness
        self.fresh: dict[int, _P] = {}
        self.stale: dict[int, _P] = {}  # overdue, and reported if need be
        self.closed: deque[_P] = deque(maxlen=_REMEMBERED)
        self.highest = 0
        self.excused_through = 0  # a frame: a PCErr that named no request may have answered all up to it

    def get(self, number: int) -> _P | None:
        return self.fresh.get(number) or self.stale.get(number)

    def add(self, pending: _P) -> bool:
        """The number must not be open. Says whether all the others had to be dropped to make room."""
        full = len(self.fresh) + len(self.stale) >= _MOST_PENDING
        if full:
            self.fresh.clear()
            self.stale.clear()
            self._witness.unread += 1
        number = pending.number
        self.fresh[number] = pending
        if number > self.highest:
            self.highest = number
        return full

    def close(self, pending: _P) -> None:
        if self.fresh.pop(pending.number, None) is None:
            self.stale.pop(pending.number, None)
        self.closed.append(pending)

    def recent(self, number: int) -> _P | None:
        return next((pending for pending in reversed(self.closed) if pending.number == number), None)

    def find(self, number: int) -> _P | None:
        return self.get(number) or self.recent(number)

    def never_sent(self, number: int) -> bool:
        if number > self.highest:
            return True
        return len(self.closed) < _REMEMBERED and not self.find(number)

    def overdue(self, now: float, patience: float = PATIENCE) -> Iterator[_P]:
        """Those whose time has just run out, and that provably got no answer."""
        late = []
        for pending in self.fresh.values():
            if pending.waited(now) < patience:
                break
            late.append(pending)
        for pending in late:
            self.stale[pending.number] = self.fresh.pop(pending.number)
            if self._neglected(pending):
                yield pending

    def left(self) -> list[_P]:
        """Those that provably have no answer yet, and were not overdue."""
        return [pending for pending in self.fresh.values() if self._neglected(pending)]

    def _neglected(self, pending: _P) -> bool:
        return not pending.excused and pending.frame > self.excused_through and self._witness.sure(pending.mark)
