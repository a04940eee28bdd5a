"""What a check finds."""

from __future__ import annotations

import enum
from dataclasses import dataclass

CATEGORIES = ("encoding", "grammar", "flags", "session", "discovery", "capture")


class Severity(str, enum.Enum):
    """Compares equal to its name in lower case."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"

    def __str__(self) -> str:
        return self.value


@dataclass(slots=True)
class Finding:
    """One fault, or one thing worth knowing. `src` is the speaker that it is about."""

    file: str
    frame: int
    time: float | None
    src: str | None
    dst: str | None
    rule: str
    severity: Severity
    category: str
    text: str
    refs: tuple[str, ...]
    expected_pcerr: str | None
    message_type: str | None = None  # "PCReq"
    subject: str | None = None  # "request 7"
    objects: tuple[str, ...] = ()  # the names of the message's objects
    object_index: int | None = None  # which of them is at fault, or would follow a missing one
    offset: int | None = None  # where the object, TLV or subobject at fault starts in the message
    field: str | None = None
    production: str | None = None  # the grammar's rule that was broken
