"""Scheduled LSPs (RFC 8934)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV
from pcepdissect.layers.fields import Flag, Reserved, Seconds, UInt

REPEAT_OPTIONS = {1: "Every month", 2: "Every year", 3: "Every Repeat-time-length"}


def _flags() -> list[Any]:
    return [
        Reserved("flags", 4),
        Flag("relative", "R", label="Relative time"),
        Flag("pcc_responsible", "C", label="PCC responsible"),
        Flag("activated", "A"),
        Flag("grace", "G", label="Grace period included"),
    ]


def _period() -> list[Any]:
    return [Seconds("start_time", 32), Seconds("duration", 32, 3600)]


def _margins() -> list[Any]:
    return [
        Seconds("before", 16, label="Grace before, or elastic lower bound"),
        Seconds("after", 16, label="Grace after, or elastic upper bound"),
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
        UInt("repeat_option", 4, 1, REPEAT_OPTIONS, label="Repeat option"),
        UInt("repeat_count", 12, 1, label="Number of repeats"),
        Reserved("reserved", 8),
        *_period(),
        Seconds("repeat_time", 32, label="Repeat-time-length"),
        *_margins(),
    ]
