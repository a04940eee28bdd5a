"""Chooses the messages that a page has room for, and packs them for its script."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from pcepdissect.capture.events import Flow
from pcepdissect.findings import Finding
from pcepdissect.model.message import Message
from pcepdissect.output.folding import Group
from pcepdissect.output.report.citations import link_to
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.html.dissection import Dissection, dissect
from pcepdissect.output.report.html.journal import NONE, Entry, Journal
from pcepdissect.output.wording import pcerr_name
from pcepdissect.state.sessions.session import Session
from pcepdissect.text import printable

MOST_ROWS, MOST_BYTES = 5000, 8_000_000
CITED_FRAME = re.compile(r"\bframe (\d{1,12})\b")

_BEFORE, _AFTER, _OPENING = 3, 2, 4  # messages of the session: around a finding, and from its start
_FROM_THE_START = 500  # of an input that is too long to show whole

Row = dict[str, Any]


class Excerpt:
    """`rows` are keyed by their number in the journal. Most texts recur, so rows refer to them in `texts`."""

    def __init__(self, evidence: Evidence, journal: Journal, groups: list[Group]) -> None:
        self._evidence, self._journal, self._size = evidence, journal, 0
        self.rows: dict[int, Row] = {}
        self.texts: dict[str, int] = {}
        self.links: dict[str, str | None] = {}
        self._inputs = {each.name: number for number, each in reversed(list(enumerate(evidence.inputs)))}
        self._between: dict[tuple[int, tuple[str, ...]], list[Session]] = defaultdict(list)
        for number, each in enumerate(evidence.inputs):
            for session in each.sessions:
                self._between[number, session.hosts].append(session)
        self._in_frame = self._index([finding for group in groups for finding in group.findings])
        self._places: dict[tuple[Any, ...], tuple[int, int]] = {}
        self._searched: set[tuple[int, int]] = set()
        for number in self._by_worth(groups):
            if len(self.rows) >= MOST_ROWS or self._size >= MOST_BYTES:
                break
            if number not in self.rows:
                self.rows[number] = row = self._row(number)
                self._size += len(json.dumps(row, separators=(",", ":")))

    @property
    def messages(self) -> int:
        return sum("hex" in row for row in self.rows.values())

    def in_order(self) -> list[Row]:
        return sorted(self.rows.values(), key=lambda row: (row["input"], row["frame"], row["id"]))

    def anchor(self, finding: Finding) -> str | None:
        """The link that selects a finding's field, if its message was kept."""
        number, index = self._place(finding)
        return f"#message-{number}-{index}" if number in self.rows else None

    def frame_anchor(self, file: str, frame: int) -> str | None:
        numbers = self._in_frame.get((self._inputs[file], frame), ())
        return next((f"#message-{number}" for number in numbers if number in self.rows), None)

    def _cited(self, finding: Finding) -> list[tuple[int, int]]:
        return [(self._inputs[finding.file], int(frame)) for frame in CITED_FRAME.findall(finding.text)]

    def _index(self, findings: list[Finding]) -> dict[tuple[int, int], list[int]]:
        """The entries of each frame that these findings are in or speak of."""
        index: dict[tuple[int, int], list[int]] = {
            key: [] for each in findings for key in [(self._inputs[each.file], each.frame), *self._cited(each)]
        }
        frames = {frame for _, frame in index}
        for number, frame in enumerate(self._journal.frames):
            if frame in frames and (key := (self._journal.input_of(number), frame)) in index:
                index[key].append(number)
        return index

    def _place(self, finding: Finding) -> tuple[int, int]:
        """The number of its entry, and its position among that entry's findings."""
        frame = self._inputs[finding.file], finding.frame
        if frame not in self._searched:
            self._searched.add(frame)
            for number in self._in_frame[frame]:
                for index, each in enumerate(self._journal.read(number).findings):
                    self._places.setdefault(_identity(each), (number, index))
        return self._places.get(_identity(finding), (NONE, 0))

    def _by_worth(self, groups: list[Group]) -> Iterator[int]:
        """One message for each sentence, then each finding with its surroundings, then the input from its start."""
        groups = sorted(groups, key=lambda group: group.urgency)
        firsts = [group.first for group in groups] + [same[0] for g in groups for same in g.sentences]
        yield from (number for finding in firsts[: MOST_ROWS // 2] if (number := self._place(finding)[0]) != NONE)
        turns = [(turn, finding) for group in groups for turn, finding in enumerate(group.findings)]
        for _, finding in sorted(turns, key=lambda pair: pair[0]):
            yield from self._around(finding)
        total = len(self._journal.frames)
        yield from range(total if total <= MOST_ROWS else _FROM_THE_START)

    def _around(self, finding: Finding) -> Iterator[int]:
        journal, number = self._journal, self._place(finding)[0]
        if number == NONE:
            return
        yield number
        for frame in self._cited(finding):
            yield from self._in_frame[frame][:_OPENING]
        session = journal.sessions[number] or self._session_of(finding, journal.input_of(number))
        opening = journal.openings.get(session, NONE) if session else NONE
        runs = [(journal.before[number], journal.before, _BEFORE), (journal.after[number], journal.after, _AFTER)]
        for at, onward, count in [*runs, (opening, journal.after, _OPENING)]:
            for _ in range(count):
                if at != NONE:
                    yield at
                    at = onward[at]

    def _session_of(self, seen: Entry | Finding, input: int) -> Session | None:
        """For a finding without a message: the latest session between its hosts."""
        sessions = self._between.get((input, tuple(sorted((seen.src or "", seen.dst or "")))), [])
        return next((session for session in reversed(sessions) if session.start.frame <= seen.frame), None)

    def _row(self, number: int) -> Row:
        entry, input = self._journal.read(number), self._journal.input_of(number)
        session = self._journal.sessions[number] or (self._session_of(entry, input) if entry.data is None else None)
        start = self._evidence.inputs[input].run.source.start_time
        row: Row = {"id": number, "input": input, "frame": entry.frame, "src": entry.src, "dst": entry.dst}
        row["time"] = None if entry.time is None or start is None else round(entry.time - start, 6)
        if session in self._evidence.sessions:
            row |= {"session": self._evidence.sessions[session][0], "place": entry.place, "port": entry.sport}
        faults: list[int] = [0]
        if entry.data is None:
            row |= {"type": "", "info": printable(entry.findings[0].text)}
        else:
            kind, info, lines, faults = entry.dissection or self._dissect(entry, entry.data)
            flat = [n for depth, text, start, end in lines for n in (depth, self._text(text), start, end - start)]
            row |= {"type": kind, "info": info, "hex": entry.data.hex(), "tree": flat}
        row["findings"] = [self._finding(*pair) for pair in zip(entry.findings, faults, strict=True)]
        return row

    def _dissect(self, entry: Entry, data: bytes) -> Dissection:
        message = Message(data, self._evidence.standard.decoder, self._evidence.standard.grammar)
        message.flow, message.findings = Flow(entry.src, entry.sport, entry.dst, None), entry.findings
        message.frame, message.time = entry.frame, entry.time
        return dissect(message)

    def _finding(self, finding: Finding, line: int) -> Row:
        self.links.update({ref: link_to(ref) for ref in finding.refs})
        return {
            "line": line,
            "severity": finding.severity.value,
            "rule": finding.rule,
            "text": self._text(printable(finding.text)),
            "refs": finding.refs,
            "due": finding.expected_pcerr and pcerr_name(finding.expected_pcerr),
        }

    def _text(self, text: str) -> int:
        if text not in self.texts:
            self.texts[text] = len(self.texts)
            self._size += len(json.dumps(text)) + 5 * text.count("<") + 1
        return self.texts[text]


def _identity(finding: Finding) -> tuple[Any, ...]:
    return finding.file, finding.frame, finding.src, finding.rule, finding.text, finding.subject, finding.offset
