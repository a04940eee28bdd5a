"""Messages that a speaker has announced: the members of an SVEC, and the rest of what it sends in fragments."""

from __future__ import annotations

import enum

from pcepdissect.model.message import Message
from pcepdissect.state.events import Event
from pcepdissect.state.exchanges.waiting import Pending, Waiting
from pcepdissect.state.exchanges.witness import Witness


class Awaited(enum.IntEnum):
    """The last fragment of a message of this type, or a member of a set."""

    MEMBER = 0
    PCREQ = 3
    PCREP = 4
    PCRPT = 10
    PCUPD = 11
    PCINITIATE = 12


class SequelMissing(Event):
    inconclusive = True

    def __init__(self, awaited: Awaited, numbers: list[int], announced: int, waited: float, refused: bool) -> None:
        self.awaited, self.numbers, self.announced, self.waited = awaited, numbers, announced, waited
        self.refused = refused  # the receiver has said with a PCErr that it waits no longer


class MemberMissing(SequelMissing):
    """An SVEC lists requests that have not come."""


class FragmentMissing(SequelMissing):
    """The last message had F set."""


def _event(awaited: Awaited) -> type[SequelMissing]:
    return MemberMissing if awaited is Awaited.MEMBER else FragmentMissing


class Sequels:
    def __init__(self, witness: Witness) -> None:
        self._witness = witness
        self.waiting: Waiting[Pending] = Waiting(witness)

    def expect(self, awaited: Awaited, number: int, message: Message) -> None:
        self.arrived(awaited, number)
        self.waiting.add(Pending(number << 4 | awaited, message, self._witness.gaps()))

    def arrived(self, awaited: Awaited, number: int) -> bool:
        """Says whether it was expected."""
        pending = self.waiting.get(number << 4 | awaited)
        if pending is not None:
            self.waiting.close(pending)
            self._witness.passed(pending.flow, _event(awaited))
        return pending is not None

    def fragment(self, message: Message, number: int, more: bool) -> bool:
        """Follow a message that may be a fragment. Says whether it continues an earlier one."""
        awaited = Awaited(message.data[1])
        continues = self.arrived(awaited, number)
        if more:
            self.expect(awaited, number, message)
        return continues

    def absent_members(self) -> list[int]:
        absent = (*self.waiting.stale.values(), *self.waiting.left())
        return [pending.number >> 4 for pending in absent if pending.number & 15 == Awaited.MEMBER]

    def tick(self, frame: int, time: float, heard: float) -> None:
        self._raise(list(self.waiting.overdue(heard)), frame, time, heard)

    def give_up(self, frame: int, time: float | None, heard: float | None, refused: bool = False) -> None:
        self._raise(self.waiting.left(), frame, time, heard, refused)
        self.waiting.fresh.clear()

    def _raise(
        self, missing: list[Pending], frame: int, time: float | None, heard: float | None, refused: bool = False
    ) -> None:
        """One event for all that one frame announced."""
        groups: dict[tuple[int, int], list[Pending]] = {}
        for pending in missing:
            groups.setdefault((pending.frame, pending.number & 15), []).append(pending)
        for (announced, code), group in groups.items():
            awaited, first, numbers = Awaited(code), group[0], [each.number >> 4 for each in group]
            event = _event(awaited)(awaited, numbers, announced, first.waited(heard), refused)
            if self._witness.minds("PCRpt"):
                self._witness.emit(event.at(first.flow, frame, time))
