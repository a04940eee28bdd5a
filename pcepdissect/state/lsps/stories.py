"""The messages about each LSP, kept undecoded for when the LSPs are shown."""

from __future__ import annotations

from typing import NamedTuple

from pcepdissect.model.message import Message
from pcepdissect.state.lsps.forms import Form, Kind
from pcepdissect.state.lsps.records import Lsp, Operation


class Entry(NamedTuple):
    """One report, request or PCErr, as a message of its own."""

    frame: int
    time: float | None
    raw: bytes
    kind: Kind | None  # None for a PCErr


def _entry(message: Message, form: Form, kind: Kind) -> Entry:
    data = message.data
    if len(message.units) > 1:
        body = data[form.span]
        data = data[:2] + (len(body) + 4).to_bytes(2, "big") + body
    return Entry(message.frame, message.time, data, kind)


class Story:
    """One LSP, or an attempt to create one."""

    __slots__ = (
        *("asked", "first", "history", "last_frame", "lsp", "name", "plsp_id", "refusal", "removed", "reports"),
        "tagged",
    )

    def __init__(self, plsp_id: int | None) -> None:
        self.plsp_id = plsp_id
        self.name = b""
        self.lsp: Lsp | None = None
        self.asked: Entry | None = None  # the creation, or else the first request
        self.first: Entry | None = None  # the first report
        self.tagged: Entry | None = None  # the last report with an ASSOCIATION, which later ones may omit
        self.reports: dict[int, Entry] = {}  # the last of each instance
        self.refusal: Entry | None = None
        self.removed = self.last_frame = 0  # frames
        self.history: list[Entry] = []


class Stories:
    def __init__(self, keep_history: bool) -> None:
        self._keep_history = keep_history
        self.all: list[Story] = []
        self._current: dict[int, Story] = {}
        self._resync = 0

    def requested(self, operation: Operation, message: Message, form: Form) -> None:
        kind, plsp_id = operation.kind, operation.plsp_id
        if kind is Kind.CREATION:
            story = self._begin(None)
            story.name = operation.name
        elif kind in (Kind.INSTRUCTION, Kind.UNREADABLE):
            return
        elif plsp_id:
            story = self._current.get(plsp_id) or self._begin(plsp_id)
        else:
            if kind is Kind.TRIGGER:
                self._resync = message.frame
            return
        operation.story, entry = story, _entry(message, form, kind)
        story.asked = story.asked or entry
        self._tell(story, entry)

    def refused(self, operation: Operation, message: Message) -> None:
        if story := operation.story:
            story.refusal = Entry(message.frame, message.time, message.data, None)
            self._tell(story, story.refusal)

    def reported(
        self, lsp: Lsp | None, message: Message, form: Form, instance: int, operation: Operation | None
    ) -> None:
        """`lsp` is None if the report removed it."""
        plsp_id, name = form.lsp.plsp_id, message.data[form.name]
        story = self._current.get(plsp_id)
        if operation and operation.story and operation.story.plsp_id is None:
            story = self._current[plsp_id] = operation.story
            story.plsp_id = plsp_id
        elif story is None or (story.removed and name and name != story.name):
            story = self._begin(plsp_id)
        entry = _entry(message, form, Kind.REPORT)
        story.name, story.first = name or story.name, story.first or entry
        if form.associated:
            story.tagged = entry
        if lsp is None:
            story.removed, story.reports = story.removed or message.frame, {instance: entry}
        else:
            story.lsp, story.removed = lsp, 0
            if not form.remove:
                story.reports[instance] = entry
            if len(story.reports) > 1:
                story.reports = {n: each for n, each in story.reports.items() if n == lsp.instance or n in lsp.older}
        self._tell(story, entry)

    def synchronized(self, message: Message) -> None:
        """What a resynchronization did not refresh is gone (RFC 8232 §6.2)."""
        if self._resync:
            for story in self._current.values():
                if story.reports and all(entry.frame < self._resync for entry in story.reports.values()):
                    story.removed = story.removed or message.frame
            self._resync = 0

    def _begin(self, plsp_id: int | None) -> Story:
        story = Story(plsp_id)
        self.all.append(story)
        if plsp_id is not None:
            self._current[plsp_id] = story
        return story

    def _tell(self, story: Story, entry: Entry) -> None:
        story.last_frame = entry.frame
        if self._keep_history:
            story.history.append(entry)
