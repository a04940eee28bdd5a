"""Tell where a PCEP message starts, from its common header and the lengths of its objects (RFC 5440 §6.1, §7.2)."""

from __future__ import annotations

import re

Bytes = bytes | bytearray

HEADER = 4
VERSION_ONE = 0x20  # the first byte, with no flag set
STARTTLS_TYPES = (13, 20)  # OpenDaylight sends 20
KNOWN_TYPES = frozenset((*range(1, 14), 20))
_BODILESS_TYPES = (2, *STARTTLS_TYPES)
_OPEN = 1
# An LSP object begins 20 1x and a length, just like a message of one of these types.
_LSP_LOOKALIKES = range(0x10, 0x14)
_CONVINCING_OBJECTS = 32

_CANDIDATE = re.compile(rb"\x20(?:[\x01-\x0d\x14]|\Z)")
_TLS_RECORD = re.compile(rb"[\x14-\x17]\x03[\x00-\x04][\x00-\x48]")


def length_at(data: Bytes, at: int) -> int:
    return data[at + 2] << 8 | data[at + 3]


def is_usual(data: Bytes, at: int) -> bool:
    """Whether the header has version 1 and a known type."""
    return data[at] >> 5 == 1 and data[at + 1] in KNOWN_TYPES


def is_tls(data: Bytes, at: int = 0) -> bool:
    return _TLS_RECORD.match(data, at) is not None


def is_tls_segment(data: bytes) -> bool:
    """Whether a segment found without context begins a TLS record, and any that follow it are records too."""
    at = 0
    while at + 5 <= len(data):
        if not is_tls(data, at):
            return False
        at += 5 + (data[at + 3] << 8 | data[at + 4])
    return at == len(data) or (at > 0 and len(data) >= 256)


def objects_chain(data: Bytes, at: int) -> bool:
    """Whether the message's objects fill it exactly, as far as `data` goes."""
    stop = at + length_at(data, at)
    if (stop - at) % 4:
        return False
    at += HEADER
    for _ in range(_CONVINCING_OBJECTS):
        if at >= stop or at + HEADER > len(data):
            break
        size = length_at(data, at)
        if not data[at] or not data[at + 1] >> 4 or size < HEADER or size % 4:
            return False
        at += size
    return at <= stop


def is_message(data: Bytes, at: int) -> bool | None:
    """At a known boundary: whether the header has a usable length. None if more bytes must tell."""
    size = length_at(data, at)
    if size < HEADER or (data[at] >> 5 != 1 and data[at + 1] not in KNOWN_TYPES):
        return False
    if at + size <= len(data):
        return True
    # To wait on the word of a garbled header would swallow the messages that follow.
    return None if is_usual(data, at) or objects_chain(data, at) else False


def is_sound(data: Bytes, at: int) -> bool | None:
    """At an unknown place: whether a faultless message starts here. None if more bytes must tell."""
    if not _CANDIDATE.match(data, at):
        return False
    if at + HEADER > len(data):
        return None
    kind, size = data[at + 1], length_at(data, at)
    if size < HEADER or (size == HEADER) != (kind in _BODILESS_TYPES):
        return False
    if size == HEADER:
        # Four bytes alone are weak evidence, so what follows must agree.
        after = at + HEADER
        return after == len(data) or data[after] == VERSION_ONE or (kind != 2 and is_tls(data, after))
    if at + HEADER < len(data):
        first_class = data[at + HEADER]
        # An address in 2001::/16 reads as an Open, hence the closer look at those.
        if 64 <= first_class < 248 or (kind == _OPEN and first_class != 1):
            return False
    return objects_chain(data, at) and (at + size <= len(data) or None)


def find(data: Bytes, final: bool = False) -> tuple[int, bool]:
    """The first place where a sound message starts or may yet start, and whether that is certain.

    With `final`, no more bytes will come, so a whole message is preferred to an earlier one that is cut short.
    """
    undecided = len(data)
    for match in _CANDIDATE.finditer(data):
        verdict = is_sound(data, match.start())
        if verdict:
            return match.start(), True
        if verdict is None:
            undecided = min(undecided, match.start())
            if not final:
                break
    return undecided, False


def fills(segment: bytes) -> bool:
    """Whether a segment begins with a message, faulty or not: lengths lead to its end, or to a sound message."""
    at = 0
    while at + HEADER <= len(segment):
        size, kind = length_at(segment, at), segment[at + 1]
        if at and is_sound(segment, at) is not False:
            return True
        if segment[at] == VERSION_ONE:
            plausible = kind not in _LSP_LOOKALIKES
        else:
            plausible = kind in KNOWN_TYPES and objects_chain(segment, at) and (size > HEADER or kind == 2)
        if size < HEADER or not plausible:
            return False
        at += size
    return 0 < at == len(segment)
