"""Every message of the inputs, kept on disk until it is known which are worth showing."""

from __future__ import annotations

import dataclasses
import pickle
from array import array
from bisect import bisect_right
from operator import attrgetter
from typing import IO, Any, NamedTuple

from pcepdissect.findings import Finding
from pcepdissect.model.message import Message
from pcepdissect.output.report.html.dissection import Dissection, dissect
from pcepdissect.state.sessions.session import Session

NONE = -1

_flat = attrgetter(*(field.name for field in dataclasses.fields(Finding)))  # a tuple is much quicker to store


class Entry(NamedTuple):
    """A message, or a finding that belongs to no message."""

    frame: int
    time: float | None
    src: str | None
    dst: str | None
    sport: int | None
    data: bytes | None
    place: int  # among the messages of its session, from 1
    dissection: Dissection | None  # for an advertisement, which cannot be decoded again from its bytes alone
    findings: list[Finding]


class Journal:
    """Entries are known by their number. The file is this process's own and has no name, so pickle is safe."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._end = file, 0
        self._offsets = array("q")
        self.frames = array("q")
        self.sessions: list[Session | None] = []
        self.before, self.after = array("q"), array("q")  # the neighbours in the same session
        self.openings: dict[Session, int] = {}  # the first message of each session
        self._latest: dict[Session, tuple[int, int]] = {}  # its number and its place
        self._starts: list[int] = []  # of each input

    def watch(self) -> dict[str, Any]:
        """Begin an input. Returns the callbacks for its Analyzer."""
        self._starts.append(len(self.frames))
        return {"on_message": self._message, "on_finding": self._finding}

    def forget_input(self) -> None:
        start = self._starts.pop()
        for column in (self._offsets, self.frames, self.sessions, self.before, self.after):
            del column[start:]

    def input_of(self, number: int) -> int:
        return bisect_right(self._starts, number) - 1

    def read(self, number: int) -> Entry:
        """Only once all has been written."""
        self._file.seek(self._offsets[number])
        entry = Entry(*pickle.load(self._file))
        flat: list[Any] = entry.findings
        return entry._replace(findings=[Finding(*each) for each in flat])

    def _message(self, message: Message) -> None:
        flow, number = message.flow, len(self.frames)
        session, before, place = flow.speaker and flow.speaker.session, NONE, 0
        if session:
            before, place = self._latest.get(session, (NONE, 0))
            self._latest[session] = number, (place := place + 1)
            if before == NONE:
                self.openings[session] = number
            else:
                self.after[before] = number
        dissection = None if session else dissect(message)
        seen = message.frame, message.time, flow.src, flow.dst, flow.sport, message.data, place, dissection
        self._append(seen, message.findings, session, before)

    def _finding(self, finding: Finding) -> None:
        self._append((finding.frame, finding.time, finding.src, finding.dst, None, None, 0, None), [finding])

    def _append(
        self, seen: tuple[Any, ...], findings: list[Finding], session: Session | None = None, before: int = NONE
    ) -> None:
        self._offsets.append(self._end)
        self._end += self._file.write(pickle.dumps((*seen, [_flat(finding) for finding in findings])))
        self.frames.append(seen[0])
        self.sessions.append(session)
        self.before.append(before)
        self.after.append(NONE)
