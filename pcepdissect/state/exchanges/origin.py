"""The earlier message that an identifier refers to."""

from __future__ import annotations

from typing import NamedTuple


class Origin(NamedTuple):
    frame: int
    time: float | None
    message_type: str
    raw: bytes
