"""Hand on the messages of a paste, and say how it was read wherever that could be doubted."""

from __future__ import annotations

import itertools
import re
import struct
from collections.abc import Iterable

from pcepdissect.capture import boundaries, containers
from pcepdissect.capture.bare import BareMessages
from pcepdissect.capture.events import Flow, Mishap, Signal
from pcepdissect.capture.paste import choice
from pcepdissect.capture.paste.dumps import IN_WORDS
from pcepdissect.capture.paste.literals import DECIMAL
from pcepdissect.capture.paste.runs import Reading, as_frame, end_of_messages, unpadded
from pcepdissect.capture.pipeline import Pipeline
from pcepdissect.errors import InputError
from pcepdissect.text import counted

_ONLY_HEX = re.compile(r"[0-9a-fA-F \t:]+")
_NOTABLE_DIGITS = 16


def replay(lines: list[str], bare: BareMessages, ports: Iterable[int]) -> None:
    readings = choice.choose(lines)
    if not readings:
        raise InputError("not a capture, and no PCEP message was found in its text")
    if any(containers.has_magic(each.run.data) for each in readings):
        raise InputError("a hex dump of a capture file; turn it back into the file first, as with xxd -r")
    # Wireshark prints a message that spans frames once more, after the last of them.
    repeats = [each for each in readings if "Reassembled TCP" in lines[max(each.run.lines.start - 1, 0)]]
    if any(each.link_type is not None for each in readings):
        skipped = {id(each) for each in repeats}
        ordered = [each for each in readings if id(each) not in skipped]
    else:
        ordered, repeats = readings, []
    relay = _Relay(bare)
    for are_frames, group in itertools.groupby(ordered, key=lambda reading: reading.link_type is not None):
        if are_frames:
            _replay_frames(list(group), relay, ports)
        else:
            for reading in group:
                _replay_bytes(reading, bare)
    for reading in repeats:
        if reading.run.data not in relay.messages:
            _replay_bytes(reading, bare)
    _report_unused(lines, readings, bare)


def _replay_bytes(reading: Reading, bare: BareMessages) -> None:
    run, start = reading.run, reading.start
    where = f"line {run.lines.start + 1}"
    if run.shape in (DECIMAL, IN_WORDS):
        bare.remark(Mishap.PASTE_READING, f"read {where} as {run.shape}, which makes it PCEP, and not as plain hex")
    data = run.data[start:]
    if start:
        place = f"offset {run.offset + start:#x} of the dump" if run.offset else f"byte {start + 1}"
        bare.remark(
            Mishap.PASTE_READING,
            f"took PCEP to start at {place} from {where}, and skipped {counted(start, 'byte')} before it",
        )
        # As the start was a guess, what is no message after it is nobody's fault.
        end = end_of_messages(data)
        if boundaries.is_sound(data, end) is False:
            bare.feed_apart(data[:end])
            if len(unpadded(data, 0)) > end:
                text = f"skipped {counted(len(data) - end, 'byte')} after this message, as they begin no other"
                bare.remark(Mishap.PASTE_READING, text, about_next=False)
            return
    bare.feed_apart(data)


def _replay_frames(readings: list[Reading], relay: _Relay, ports: Iterable[int]) -> None:
    # Whoever pastes a frame means it, whatever its ports.
    ports = set(ports)
    for reading in readings:
        if frame := as_frame(reading.run.data):
            tcp = frame[1].payload
            if boundaries.is_sound(tcp, (tcp[12] >> 4) * 4) is not False:
                ports.update(struct.unpack_from("!HH", tcp))
    pipeline = Pipeline(relay, ports)
    for reading in readings:
        pipeline.frame(reading.link_type or 0, reading.run.data, len(reading.run.data), 0.0)
    pipeline.finish()


def _report_unused(lines: list[str], readings: list[Reading], bare: BareMessages) -> None:
    used = {number for reading in readings for number in reading.run.lines}
    unused = [number + 1 for number, line in enumerate(lines) if number not in used and _is_hex(line)]
    if unused:
        others = f" and {len(unused) - 1:,} more" if len(unused) > 1 else ""
        text = f"skipped the hex of line {unused[0]}{others}, as it is part of no PCEP message"
        bare.remark(Mishap.PASTE_READING, text, about_next=False)


def _is_hex(line: str) -> bool:
    return _ONLY_HEX.fullmatch(line) is not None and sum(map(str.isalnum, line)) >= _NOTABLE_DIGITS


class _Relay:
    """Takes what pasted frames hold, and passes it on without addresses, as any other paste's."""

    def __init__(self, bare: BareMessages) -> None:
        self.messages: set[bytes] = set()
        self._bare = bare

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self.messages.add(data)
        self._bare.message(flow, data, frame, time)

    def unframed(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self._bare.unframed(flow, data, frame, time)

    def mishap(self, flow: Flow | None, mishap: Mishap, text: str, frame: int, time: float | None) -> None:
        if mishap is Mishap.SNAPPED:
            text = "a pasted frame is cut short"
        self._bare.mishap(flow, mishap, text, frame, time)

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        """A paste has no connections."""

    def igp(self, protocol: str, data: bytes, src: str | None, dst: str | None, frame: int, time: float) -> None:
        """Only TCP frames are replayed."""

    def tick(self, frame: int, time: float) -> None:
        """A paste has no clock."""
