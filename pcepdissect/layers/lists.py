"""Fields that hold other layers."""

from __future__ import annotations

from typing import Any

from scapy.fields import PacketListField

from pcepdissect.layers.element import MAX_NESTING, Debris, Element, depth_of
from pcepdissect.layers.fields import DoesNotFit, Measure


class Elements(PacketListField):
    """A list of objects, TLVs, subobjects or records.

    `member` is the root of a code space, or one layer. The list fills `size(packet)` bytes, or has `count(packet)`
    members, or takes all that is left. What cannot be framed ends the list as one Debris.
    """

    __slots__ = ["count", "member", "size"]

    def __init__(
        self,
        name: str,
        member: type[Element],
        default: list[Element] | None = None,
        size: Measure | None = None,
        count: Measure | None = None,
    ):
        super().__init__(name, default or [], member)
        self.member, self.size, self.count = member, size, count

    def measure(self, pkt: Any, room: int) -> int:
        size = self.size(pkt) if self.size else room
        if not 0 <= size <= room:
            raise DoesNotFit
        return size

    def getfield(self, pkt: Any, data: bytes) -> tuple[bytes, list[Element]]:
        stop = self.measure(pkt, len(data))
        count = self.count(pkt) if self.count else None
        too_deep = depth_of(pkt) > MAX_NESTING
        members: list[Element] = []
        at = 0
        while at < stop and len(members) != count:
            member, at = (None, at) if too_deep else self._member(pkt, data, at, stop)
            if member is None:
                member, at = Debris(data[at:stop], _internal=1, _parent=pkt), stop
            members.append(member)
        if count is not None and len(members) < count:
            raise DoesNotFit
        return data[at:], members

    def _member(self, pkt: Any, data: bytes, at: int, stop: int) -> tuple[Element | None, int]:
        if self.member.framing is not None:
            bounds = self.member.framing.bounds(data, at, stop)
            if bounds is None:
                return None, at
            return self.member(data[at : bounds[1]], _internal=1, _parent=pkt), bounds[1]
        record = self.member(_parent=pkt)
        try:
            end = stop - len(record.do_dissect(data[at:stop]))
        except DoesNotFit:
            return None, at
        return (record, end) if end > at else (None, at)

    def i2len(self, pkt: Any, value: list[Element]) -> int:
        return sum(len(member) for member in value)
