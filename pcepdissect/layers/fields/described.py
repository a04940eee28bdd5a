"""What all of our fields have in common."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

Measure = Callable[[Any], int]


class DoesNotFit(Exception):
    """The bytes that are left cannot hold the field."""


class Described:
    """What every field of ours knows beyond its layout."""

    name: str
    names: Mapping[int, str] = {}

    def describe(self, label: str = "", wireshark: str = "", show: Callable[[Any], str] | None = None) -> None:
        self.label = label or self.name.replace("_", " ").capitalize()
        self.wireshark = wireshark
        self.show = show

    def plain(self, value: Any) -> str:
        return str(value)

    def i2repr(self, pkt: Any, value: Any) -> str:
        if value is None:
            return "None"
        return self.show(value) if self.show else self.plain(value)
