"""Fields that are not always there."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from scapy.fields import ConditionalField


class When(ConditionalField):
    """A field that may be absent, and then reads as None. Made by `when` and `optional`."""

    __slots__ = ["optional"]

    def __init__(self, field: Any, condition: Callable[[Any], Any], optional: bool = False):
        super().__init__(field, condition)
        self.optional = optional

    def any2i(self, pkt: Any, value: Any) -> Any:
        return None if value is None else self.fld.any2i(pkt, value)

    def addfield(self, pkt: Any, data: Any, value: Any) -> Any:
        if value is None and (self.optional or self.name in pkt.fields):
            return data
        return super().addfield(pkt, data, value)

    def i2repr(self, pkt: Any, value: Any) -> str:
        return "None" if value is None else str(self.fld.i2repr(pkt, value))


class Tail(ConditionalField):
    """A field that is always built, and shown only when it differs from its default."""

    def __init__(self, field: Any):
        super().__init__(field, lambda pkt: pkt.getfieldval(field.name) != field.default)

    def i2h(self, pkt: Any, value: Any) -> Any:
        return value

    def addfield(self, pkt: Any, data: Any, value: Any) -> Any:
        return self.fld.addfield(pkt, data, value)


def when(condition: Callable[[Any], Any], *fields: Any) -> list[When]:
    """Fields that are there if `condition(packet)` holds. If the bytes run out first, the layer is `cut_short`."""
    return [When(field, condition) for field in fields]


def optional(*fields: Any) -> list[When]:
    """Fields that are there if bytes are left for them, or if they were given a value."""

    def present(pkt: Any) -> bool:
        return True

    for field in fields:
        field.default = None
    return [When(field, present, optional=True) for field in fields]
