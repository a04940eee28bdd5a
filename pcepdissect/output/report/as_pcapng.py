"""The original packets as pcapng, with their own comments and one for each finding."""

from __future__ import annotations

import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from pcepdissect.capture.containers import Interface
from pcepdissect.capture.events import PCEP_PORT, Flow
from pcepdissect.capture.files import Frame, read_frames
from pcepdissect.capture.source import Source
from pcepdissect.output.report import contents
from pcepdissect.output.report.evidence import Evidence, Input
from pcepdissect.text import printable
from pcepdissect.version import VERSION

_SECTION, _INTERFACE, _ENHANCED_PACKET = 0x0A0D0D0A, 1, 6
_COMMENT, _IF_NAME, _APPLICATION, _IF_TSRESOL = 1, 2, 4, 9
_FINEST_RATE = 2**31  # ticks a second; a finer clock overflows 64 bits
_LONGEST_OPTION = 0xFFFF

# Wireshark's own link type for a message without a packet around it: tags that pick the dissector as for port 4189.
_UPPER_PDU = Interface(252)
_FOR_PCEP = struct.pack("!HH8sHHIHH", 14, 8, b"tcp.port", 32, 4, PCEP_PORT, 0, 0)


def write(evidence: Evidence, out: BinaryIO) -> None:
    facts = [f"{name}: {value}" for name, value in contents.provenance(evidence)]
    about = "\n".join([contents.headline(evidence), *contents.caveats(evidence), *facts])
    options = _options([(_COMMENT, about), (_APPLICATION, f"pcepdissect {VERSION}")])
    out.write(_block(_SECTION, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1) + options))
    # By identity, since two interfaces of a file may be alike in all that is known of them.
    described: dict[int, tuple[int, Interface]] = {}
    for each in evidence.inputs:
        comments = _comments(each, renumbered=len(evidence.inputs) > 1)
        for frame in _frames(each, evidence.standard.settings.ports):
            interface, rate = frame.interface, frame.interface.ticks_per_second
            kept_rate = rate if rate <= _FINEST_RATE else 10**9
            if id(interface) not in described:
                described[id(interface)] = len(described), interface
                out.write(_description(interface, kept_rate))
            time = divmod(frame.ticks * kept_rate // rate, 1 << 32)
            head = struct.pack("<5I", described[id(interface)][0], *time, len(frame.data), frame.length)
            # A capture that was reported on before has its findings already.
            added = [text for text in comments.get(frame.number, ()) if text.encode() not in frame.comments]
            options = _options((_COMMENT, text) for texts in (frame.comments, added) for text in texts)
            out.write(_block(_ENHANCED_PACKET, head + _padded(frame.data) + options))


def _comments(each: Input, renumbered: bool) -> dict[int, list[str]]:
    comments = defaultdict(list)
    for finding in each.run.report.findings:
        origin = printable(f" [frame {finding.frame} of {finding.file}]") if renumbered else ""
        comments[min(finding.frame, max(each.run.source.frames, 1))].append(contents.in_one_line(finding) + origin)
    return comments


def _frames(each: Input, ports: Iterable[int]) -> Iterator[Frame]:
    paths = [file.path for file in each.files]
    if each.run.source.kind == "capture":
        yield from read_frames(paths)
        return
    bare = _Bare()
    for _ in Source(paths, ports).pump(bare):
        pass
    # A message that the input cuts short has a number but no bytes.
    for number in range(1, max(each.run.source.frames, 1) + 1):
        data = _FOR_PCEP + bare.messages.get(number, b"")
        yield Frame(number, 0.0, 0, _UPPER_PDU, data, len(data))


class _Bare:
    """Listens to raw or pasted input, for its messages and for the bytes that are none."""

    def __init__(self) -> None:
        self.messages: dict[int, bytes] = {}

    def message(self, flow: Flow, data: bytes, frame: int, time: float | None) -> None:
        self.messages[frame] = data

    def _ignore(self, *arguments: Any, **named: Any) -> None:
        pass

    unframed = message
    signal = mishap = igp = tick = _ignore


def _description(interface: Interface, rate: int) -> bytes:
    digits = len(str(rate)) - 1
    resolution = digits if rate == 10**digits else 0x80 | rate.bit_length() - 1
    options = _options([(_IF_NAME, interface.name), (_IF_TSRESOL, bytes([resolution]))])
    return _block(_INTERFACE, struct.pack("<HHI", interface.link_type, 0, 0) + options)


def _options(options: Iterable[tuple[int, str | bytes]]) -> bytes:
    parts = []
    for code, value in options:
        if isinstance(value, str):
            value = value.encode()[:_LONGEST_OPTION].decode(errors="ignore").encode()
        if value:
            parts.append(struct.pack("<HH", code, len(value)) + _padded(value))
    return b"".join([*parts, bytes(4)]) if parts else b""


def _block(kind: int, body: bytes) -> bytes:
    size = struct.pack("<I", len(body) + 12)
    return struct.pack("<I", kind) + size + body + size


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)
