"""Scheduled LSPs (RFC 8934)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV
from pcepdissect.layers.fields import Flag, Reserved, UInt

REPEAT_OPTIONS = {1: "Every month", 2: "Every year", 3: "Every Repeat-time-length"}


def _seconds(name: str, bits: int, default: int = 0, label: str = "") -> UInt:
    return UInt(name, bits, default, label=label, show="{} s".format)


def _flags() -> list[Any]:
    return [
        Reserved("flags", 4),
        Flag("relative", "R", label="Relative time"),
        Flag("pcc_responsible", "C", label="PCC responsible"),
        Flag("activated", "A"),
        Flag("grace", "G", label="Grace period included"),
    ]


def _period() -> list[Any]:
    return [_seconds("start_time", 32), _seconds("duration", 32, 3600)]


def _margins() -> list[Any]:
    return [
        _seconds("before", 16, label="Grace before, or elastic lower bound"),
        _seconds("after", 16, label="Grace after, or elastic upper bound"),
    ]


class Schedule(TLV, ref="RFC 8934 §5.2"):
    """Either kind of schedule."""


class SingleSchedule(Schedule, name="SCHED-LSP-ATTRIBUTE", type=49, ref="RFC 8934 §5.2.1"):
    """When an LSP carries traffic, and for how long."""

    fields_desc = [*_flags(), Reserved("reserved", 24), *_period(), *_margins()]


class PeriodicSchedule(Schedule, name="SCHED-PD-LSP-ATTRIBUTE", type=50, ref="RFC 8934 §5.2.2"):
    """When an LSP first carries traffic, for how long, and how that repeats."""

    fields_desc = [
        *_flags(),
        UInt("repeat", 4, 1, REPEAT_OPTIONS, label="Repeat option"),
        UInt("repeats", 12, 1, label="Number of repeats"),
        Reserved("reserved", 8),
        *_period(),
        _seconds("repeat_time", 32, label="Repeat-time-length"),
        *_margins(),
    ]
