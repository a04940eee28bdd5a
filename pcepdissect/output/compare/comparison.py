"""Our reading of each message beside Wireshark's, field by field."""

from __future__ import annotations

import math
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from pcepdissect.analysis.run import Progress, Run
from pcepdissect.analysis.standard import Standard
from pcepdissect.capture.spool import rereadable
from pcepdissect.decode.node import Node
from pcepdissect.errors import InputError
from pcepdissect.layers.base import PCEP
from pcepdissect.layers.fields import Padding, Reserved
from pcepdissect.model.message import Message
from pcepdissect.output.compare import tshark
from pcepdissect.output.compare.disagreements import Reason, reason_for
from pcepdissect.output.compare.tshark import Reading
from pcepdissect.output.fields.catalog import Catalog
from pcepdissect.output.fields.kinds import FieldType, Kind, as_text
from pcepdissect.output.fields.places import PREFIX, field_readers, own_fields

AGREE, DIFFER, ONLY_OURS, ONLY_THEIRS = OUTCOMES = "agree", "differ", "only_pcepdissect", "only_wireshark"

# Wireshark's remarks on what it could not read. They are not fields of the message.
_REMARKS = {
    "pcep.subobject_bad_length",
    "pcep.non_defined_subobject",
    "pcep.unknown_object",
    "pcep.object_length.bad",
    "pcep.object_body_non_defined",
    "pcep.unknown_type_object",
}


@dataclass
class Difference:
    """The first of all that have one field and one reason. `ours` is None if only Wireshark has the field."""

    field: str
    file: str
    frame: int
    ours: str | None
    theirs: str
    reason: Reason | None
    count: int = 0


class Comparison:
    def __init__(self, standard: Standard) -> None:
        self.version = tshark.version()
        self.messages: Counter[str] = Counter()  # AGREE counts those that both found
        self.fields: dict[str, Counter[str]] = defaultdict(Counter)
        self.differences: dict[tuple[str, Reason | None], Difference] = {}
        self._standard, self._names = standard, Catalog(standard).wireshark

    @property
    def unexplained(self) -> int:
        return sum(difference.count for difference in self.differences.values() if difference.reason is None)

    def add(self, file: str, progress: Progress = lambda name, fraction: None) -> None:
        """Raises InputError if either side cannot use the file. What was compared until then is kept."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(rereadable(file, folder))
            try:
                self._add(file, path, Path(folder) / "wrapped.pcap", progress)
            except InputError as error:
                raise InputError(f"{file}: {str(error).removeprefix(f'{path}: ')}") from None

    def _add(self, file: str, path: Path, scratch: Path, progress: Progress) -> None:
        ours: list[tuple[int, bytes]] = []

        def keep(message: Message) -> None:
            if message.root.is_a(PCEP):
                ours.append((message.frame, message.raw))

        run = Run(self._standard, [str(path)], on_message=keep)
        run.finish()
        frames = [frame for frame, _ in ours]
        if run.source.kind != "capture":
            path, frames = scratch, tshark.write_capture(scratch, (data for _, data in ours))
        waiting: dict[int, list[tuple[int, bytes]]] = defaultdict(list)
        for frame, message in zip(frames, ours, strict=True):
            waiting[frame].append(message)

        def pair(frame: int, readings: list[Reading]) -> None:
            length = next((int(x.shown) for x in readings if x.name == "pcep.msg_length"), None)
            found = next((message for message in waiting[frame] if len(message[1]) == length), None)
            self.messages[AGREE if found else ONLY_THEIRS] += 1
            progress(file, min(1, frame / frames[-1]) if frames else None)
            if found:
                waiting[frame].remove(found)
                self._compare(file, *found, readings)

        try:
            tshark.dissect(path, self._standard.settings.ports, pair)
        finally:
            self.messages[ONLY_OURS] += sum(map(len, waiting.values()))

    def _compare(self, file: str, frame: int, data: bytes, readings: list[Reading]) -> None:
        root = self._standard.decoder.decode(SimpleNamespace(data=data))
        ours = self._our_values(root)
        theirs: dict[tuple[Node, str], list[Reading]] = defaultdict(list)
        for reading in readings:
            if reading.name not in _REMARKS:
                around = list(_around(root, reading.offset))
                node = next((x for x in reversed(around) if (x, reading.name) in ours), around[-1])
                theirs[node, reading.name].append(reading)
        for node, name in {**dict.fromkeys(ours), **theirs}:
            type = self._names.types.get(name)
            for value, reading in zip_longest(ours.get((node, name), ()), theirs.get((node, name), ())):
                if reading is None or (type and value is not None and _same(value, reading, type)):
                    self.fields[name][AGREE if reading else ONLY_OURS] += 1
                    continue
                shown = type.show(value) if type and value is not None else None
                self.fields[name][ONLY_THEIRS if shown is None else DIFFER] += 1
                reason = reason_for(name, list(_around(root, reading.offset)))
                first = Difference(name, file, frame, shown, reading.shown, reason)
                self.differences.setdefault((name, reason), first).count += 1

    def _our_values(self, root: Node) -> dict[tuple[Node, str], list[Any]]:
        """Under Wireshark's name where it has one, and else under ours."""
        values: dict[tuple[Node, str], list[Any]] = {}
        for node in root.walk():
            for name, places in self._names.places(node.layer).items():
                values[node, name] = [read() for place in places for read in place(node)]
            for field in own_fields(node.layer)[len(node.layer.header) :]:
                if not (getattr(field, "wireshark", "") or isinstance(field, Reserved | Padding) or node.layer.opaque):
                    name = f"{PREFIX}{node.layer.__name__}.{field.name}"
                    values[node, name] = [read() for read in field_readers(field, node)]
        return {key: found for key, found in values.items() if found and key[1] != PCEP.wireshark}


def _around(node: Node | None, offset: int) -> Iterator[Node]:
    """The nodes that hold a byte, from the outermost."""
    while node is not None:
        yield node
        node = next((child for child in node.children() if child.start <= offset < child.end), None)


def _same(value: Any, reading: Reading, type: FieldType) -> bool:
    shown = reading.shown
    try:
        if type.kind is Kind.BOOLEAN:
            return bool(value) == (shown in ("1", "True"))
        if type.kind is Kind.INTEGER:
            return bool(value == int(shown, 0))
        if type.kind is Kind.FLOAT:  # Wireshark prints six digits
            return math.isclose(value, float(shown), rel_tol=1e-5) or (math.isnan(value) and "nan" in shown)
        if type.kind is Kind.BYTES:
            return bool(value.hex() == reading.data)
        if type.kind is Kind.TEXT:  # it shows only ASCII, so what counts is which bytes it took
            return bool(value == as_text(bytes.fromhex(reading.data)))
    except ValueError:
        return False
    return type.kind is Kind.PRESENCE or value == shown
