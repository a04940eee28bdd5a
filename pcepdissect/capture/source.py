"""The entry point: whatever the user gave us, told apart by content and fed to a listener."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence

from pcepdissect.capture import containers, limits
from pcepdissect.capture.bare import BareMessages, is_mid_stream, starts_with_message
from pcepdissect.capture.containers import Record
from pcepdissect.capture.events import Listener, Mishap
from pcepdissect.capture.files import Merge
from pcepdissect.capture.opening import Chunks, Damaged, FilePath, Input
from pcepdissect.capture.pipeline import Pipeline
from pcepdissect.errors import InputError

_SAMPLE = 1 << 17  # enough to hold a whole message after the end of another
_CONVERT = "; convert it with editcap -F pcapng"
_FOREIGN = {
    b"PK\3\4": "a zip archive; unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard; pipe it through zstd -dc",
    b"\x04\x22\x4d\x18": "compressed with LZ4; pipe it through lz4 -dc",
    b"snoop\0": "a snoop capture" + _CONVERT,
    b"GMBU": "a Network Monitor capture" + _CONVERT,
    b"\n\r\r\n": "a pcapng file whose header is cut short or corrupt",
    b"\r\n\r\r\r\n": "a pcapng file spoilt by a transfer in text mode; copy it again as binary",
    b"\r\n\r\r\n": "a pcapng file spoilt by a transfer in text mode; copy it again as binary",
}


class Source:
    """One input ("-" is standard input), or several captures merged by time. `Pipeline` explains the options."""

    def __init__(
        self,
        paths: Sequence[FilePath],
        ports: Iterable[int] = (),
        shard: tuple[int, int] | None = None,
        regroup: bool = False,
    ) -> None:
        self.kind = "capture"  # or "raw" or "paste", once pumping has begun
        self._paths, self._ports, self._shard, self._regroup = list(paths), tuple(ports), shard, regroup
        self._pipeline: Pipeline | None = None
        self._bare: BareMessages | None = None
        self._progress: Callable[[], float | None] = lambda: None

    @property
    def frames(self) -> int:
        """How many frames have been read; for raw bytes and pastes, how many messages."""
        return self._pipeline.frames if self._pipeline else self._bare.count if self._bare else 0

    @property
    def start_time(self) -> float | None:
        return self._pipeline.start_time if self._pipeline else None

    @property
    def last_time(self) -> float | None:
        return self._pipeline.last_time if self._pipeline else None

    @property
    def saw_pcep_port(self) -> bool:
        return bool(self._pipeline and self._pipeline.saw_pcep_port)

    def progress(self) -> float | None:
        """The fraction read so far; None for a pipe."""
        return self._progress()

    def census(self) -> str:
        """One line on what was there instead of PCEP."""
        return self._pipeline.census() if self._pipeline else "the bytes hold no whole PCEP message"

    def pump(self, listener: Listener) -> Iterator[None]:
        """Drive the listener, yielding after each chunk of input. Raises InputError if the input is unusable."""
        if len(self._paths) > 1:
            pipeline = self._pipeline = Pipeline(listener, self._ports, self._shard, self._regroup)
            merge = Merge(self._paths, lambda text: pipeline.mishap(Mishap.DAMAGED_FILE, text))
            self._progress = merge.progress
            yield from self._pump_frames(pipeline, merge.batches())
            return
        with contextlib.closing(Input(self._paths[0])) as opened:
            self._progress = opened.progress
            try:
                if containers.is_capture(opened.chunks):
                    self._pipeline = Pipeline(listener, self._ports, self._shard, self._regroup)
                    yield from self._pump_frames(self._pipeline, containers.batches(opened.chunks))
                else:
                    yield from self._pump_bare(listener, opened.chunks)
            except Damaged as damage:
                raise InputError(str(damage)) from None

    def _pump_frames(self, pipeline: Pipeline, batches: Iterator[list[Record]]) -> Iterator[None]:
        try:
            for batch in batches:
                pipeline.feed(batch)
                yield
        except Damaged as damage:
            if not pipeline.frames:
                raise
            pipeline.mishap(Mishap.DAMAGED_FILE, f"{damage}; nothing after this frame could be read")
        pipeline.finish()
        yield

    def _pump_bare(self, listener: Listener, chunks: Chunks) -> Iterator[None]:
        from pcepdissect.capture.paste import text

        head = chunks.peek(4)
        if not head:
            raise InputError("the input is empty")
        if not _is_surely_raw(head):  # else a live stream need not wait for more
            head = chunks.peek(_SAMPLE)
        self._bare = bare = BareMessages(None if self._shard and self._shard[0] else listener)
        encoding = None if _is_surely_raw(head) else text.encoding_of(head)
        if encoding:
            from pcepdissect.capture.paste.replay import replay

            self.kind = "paste"
            data = chunks.extend(b"", limits.PASTE_BYTES + 1)
            replay(text.lines_of(data, encoding), bare, self._ports)
        elif starts_with_message(head) or is_mid_stream(head):
            self.kind = "raw"
        else:
            raise InputError(_name_foreign(head))
        try:
            while data := chunks.read():
                bare.feed(data)
                yield
        except Damaged as damage:
            bare.remark(Mishap.DAMAGED_FILE, str(damage), about_next=False)
        bare.finish()
        yield


def _is_surely_raw(head: bytes) -> bool:
    # Text may begin with a space and a line break, as a PCRpt does, but it has no NUL so early.
    return 0 in head[:8] and starts_with_message(head)


def _name_foreign(head: bytes) -> str:
    for magic, advice in _FOREIGN.items():
        if head.startswith(magic):
            return advice
    if head[257:262] == b"ustar":
        return "a tar archive; unpack it first"
    return "not a pcap or pcapng capture, raw PCEP or pasted hex"
