"""A run of bytes that some reading of a paste gives, and how much it looks like PCEP."""

from __future__ import annotations

import re
from typing import NamedTuple

from pcepdissect.capture import boundaries, links
from pcepdissect.capture.boundaries import HEADER, VERSION_ONE
from pcepdissect.capture.packets import TCP, Packet, Unwrapper

_LINKS = (links.LINK_ETHERNET, links.LINK_RAW, links.LINK_COOKED, links.LINK_COOKED_V2, 0, 178)
_USUAL_HEADER = re.compile(rb"\x20[\x01-\x0d]")
_LONGEST_HEADERS = 256  # link, IP and TCP together
_GUESSES = 4  # each costs a walk through all the bytes
_PADDING = 6  # the most that Ethernet adds to a TCP segment
_FAULTLESS = 1000  # a byte's weight in a faultless message: one such outweighs a long accident


class Run(NamedTuple):
    shape: str  # as the user is told
    lines: range  # counted from 0
    data: bytes
    offset: int = 0  # of the first byte, in a dump that shows offsets


class Reading(NamedTuple):
    """What a run is taken for: a whole frame of `link_type`, or else messages from `start` on."""

    run: Run
    score: float
    start: int = 0
    link_type: int | None = None


def could_start(data: bytes) -> bool:
    """Whether a message might begin so, perhaps with one fault in its header."""
    return len(data) < 2 or data[0] >> 5 == 1 or data[1] in boundaries.KNOWN_TYPES


def starts_soundly(data: bytes) -> bool:
    """Whether the bytes are surely the start of a message, rather than the middle of another."""
    verdict = boundaries.is_sound(data, 0)
    return len(data) >= 2 * HEADER if verdict is None else verdict


def end_of_messages(data: bytes | bytearray, at: int = 0) -> int:
    """Where the whole messages that follow one another from `at` end."""
    while at + HEADER <= len(data) and boundaries.is_message(data, at):
        at += boundaries.length_at(data, at)
    return at


def unpadded(data: bytes, at: int) -> bytes:
    """The tail of a frame, whose messages start at `at`, without Ethernet's padding."""
    end = end_of_messages(data, at)
    return data[:end] if len(data) - end <= _PADDING and not any(data[end:]) else data


def as_frame(data: bytes) -> tuple[int, Packet] | None:
    """The link type under which the bytes are a TCP segment, and that segment."""
    if len(data) < 40 or boundaries.is_sound(data, 0):
        return None
    for link_type in _LINKS:
        packet = Unwrapper(lambda text: None).unwrap(link_type, data, len(data), 0.0)
        if packet.protocol == TCP and len(packet.payload) >= 20 and 5 <= packet.payload[12] >> 4 <= packet.size // 4:
            return link_type, packet
    return None


def interpret(run: Run) -> Reading | None:
    """The likeliest meaning of a run, or None if it holds no PCEP."""
    data = run.data
    if frame := as_frame(data):
        return Reading(run, 2 * _FAULTLESS * len(data), link_type=frame[0])
    readings = [Reading(run, _score(data, 0))]
    if not starts_soundly(data):
        at, certain = boundaries.find(data, final=True)
        starts = [at] if certain or starts_soundly(data[at:]) else []
        # A faulty message behind the tail of some headers shows only by its length.
        headers = [match.start() for match in _USUAL_HEADER.finditer(data, 1, _LONGEST_HEADERS)][:_GUESSES]
        starts += [at for at in headers if at < end_of_messages(data, at) == len(unpadded(data, at))][:1]
        readings += [Reading(run, _score(data, at) - 0.25, at) for at in starts]
    best = max(readings, key=lambda reading: reading.score)
    return best if best.score > 0 else None


def _score(data: bytes, at: int) -> float:
    """The bytes that are in messages, weighted by how right those look."""
    start, score = at, 0.0
    while at + HEADER <= len(data) and boundaries.is_message(data, at):
        size = boundaries.length_at(data, at)
        usual = data[at] == VERSION_ONE and boundaries.is_usual(data, at)
        if at == start and not usual and not boundaries.fills(data[at:]):
            return 0
        signs = usual + boundaries.objects_chain(data, at)
        score += size * (_FAULTLESS if signs == 2 else 1 + signs)
        at += size
    rest = data[at:]
    if starts_soundly(rest):
        return score + len(rest)
    if len(rest) >= HEADER and rest[0] == VERSION_ONE and boundaries.is_usual(rest, 0):
        return score + 0.5
    return score


def joined(runs: list[Run]) -> list[Run]:
    """Join each run that stops inside a message to those that go on with it."""
    result: list[Run] = []
    index = 0
    while index < len(runs):
        first = last = runs[index]
        data, done = bytearray(first.data), 0
        index += 1
        while index < len(runs) and data[:1] == b"\x20" and not starts_soundly(runs[index].data):
            done = end_of_messages(data, done)
            if done == len(data) or not could_start(bytes(data[done : done + 2])):
                break
            last = runs[index]
            data += last.data
            index += 1
        result.append(Run(first.shape, range(first.lines.start, last.lines.stop), bytes(data)))
    return result
