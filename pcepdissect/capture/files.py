"""The frames of one capture file, or of several merged by time."""

from __future__ import annotations

import contextlib
import heapq
import itertools
import os
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple

from pcepdissect.capture import containers
from pcepdissect.capture.containers import Commented, Interface, Record
from pcepdissect.capture.opening import Damaged, FilePath, Input
from pcepdissect.errors import InputError

_MERGED_BATCH = 512


class Frame(NamedTuple):
    """One captured frame. Its exact time is `ticks / interface.ticks_per_second`."""

    number: int
    time: float
    ticks: int
    interface: Interface
    data: bytes
    length: int  # on the wire
    comments: tuple[bytes, ...] = ()


def read_frames(paths: Sequence[FilePath]) -> Iterator[Frame]:
    """The frames of a capture up to any damage, numbered as `Source` numbers them."""
    records = Merge(paths, on_damage=lambda text: None, with_comments=True).records()
    for number, (time, interface, data, length, ticks) in enumerate(records, 1):
        yield Frame(number, time, ticks, interface, data, length, data.comments if isinstance(data, Commented) else ())


class Merge:
    """Captures read as one, by time. A file is open only while its time runs, so a ring may have any number."""

    def __init__(
        self, paths: Sequence[FilePath], on_damage: Callable[[str], None], with_comments: bool = False
    ) -> None:
        self._paths = [os.fspath(path) for path in paths]
        self._on_damage, self._with_comments = on_damage, with_comments
        self._inputs: dict[str, Input] = {}
        self._finished = 0

    def progress(self) -> float:
        return (self._finished + sum(each.progress() or 0 for each in self._inputs.values())) / len(self._paths)

    def batches(self) -> Iterator[list[Record]]:
        records = self.records()
        with contextlib.closing(records):
            while batch := list(itertools.islice(records, _MERGED_BATCH)):
                yield batch

    def records(self) -> Generator[Record, None, None]:
        try:
            waiting = self._survey()
            # By time; of equal times, the file that began first goes first.
            heap: list[tuple[float, int, Record, Iterator[Record]]] = []
            while heap or waiting:
                if waiting and (not heap or waiting[-1][0] < heap[0][0]):
                    records, rank = waiting.pop()[2], -len(waiting)
                else:
                    _, rank, record, records = heapq.heappop(heap)
                    yield record
                if following := next(records, None):
                    heapq.heappush(heap, (following[0], rank, following, records))
        finally:
            for each in self._inputs.values():
                each.close()

    def _survey(self) -> list[tuple[float, str, Iterator[Record]]]:
        """Each file's first time, name and frames, the latest first."""
        found = []
        for path in self._paths:
            reopenable = path != "-" and os.path.isfile(path)
            records = self._read(path, quietly=reopenable)
            first = next(records, None)
            if reopenable:
                records.close()
            rest = self._read(path) if reopenable else itertools.chain([first] if first else [], records)
            found.append((first[0] if first else 0.0, path, rest))
        self._finished = 0
        return sorted(found, key=lambda each: (each[0], len(each[1]), each[1]), reverse=True)

    def _read(self, path: str, quietly: bool = False) -> Generator[Record, None, None]:
        prefix = f"{path}: " if len(self._paths) > 1 else ""
        try:
            with contextlib.closing(Input(path)) as opened:
                self._inputs[path] = opened
                # The newest piece of a ring is often still empty.
                if opened.chunks.peek(1) and not containers.is_capture(opened.chunks):
                    raise InputError("not a pcap or pcapng capture, so it has no frames")
                for batch in containers.batches(opened.chunks, self._with_comments):
                    yield from batch
        except Damaged as damage:
            if not quietly:
                self._on_damage(prefix + str(damage))
        except InputError as error:
            raise InputError(prefix + str(error)) from None
        finally:
            self._inputs.pop(path, None)
            self._finished += 1
