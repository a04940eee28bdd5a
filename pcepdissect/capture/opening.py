"""Open a file or standard input as a run of chunks, decompressed if need be."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Callable
from typing import Any

from pcepdissect.capture import limits
from pcepdissect.errors import InputError

CHUNK = 1 << 17
FilePath = str | os.PathLike[str]


class Damaged(Exception):
    """The input cannot be read beyond this point; what came before it stands."""


class Chunks:
    """A byte source that can be peeked at, and that never waits for more than it was asked for."""

    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read = read
        self._ahead = b""

    def read(self, size: int = CHUNK) -> bytes:
        """Whatever is at hand, up to `size` bytes; empty only at the end."""
        if self._ahead:
            data, self._ahead = self._ahead[:size], self._ahead[size:]
            return data
        return self._read(size)

    def extend(self, start: bytes, size: int) -> bytes:
        """`start` and what follows it: at least `size` bytes unless the input ends first."""
        parts, have = [start], len(start)
        try:
            while have < size and (part := self.read()):
                parts.append(part)
                have += len(part)
        except Damaged as damage:
            if have == len(start):
                raise
            self._read = _failing(damage)  # hand over the good bytes first
        return b"".join(parts)

    def peek(self, size: int) -> bytes:
        """The next bytes, `size` or more unless the input ends first, left to be read again."""
        if len(self._ahead) < size:
            ahead, self._ahead = self._ahead, b""
            try:
                ahead = self.extend(ahead, size)
            except Damaged as damage:
                if not ahead:
                    raise
                self._read = _failing(damage)
            self._ahead = ahead
        return self._ahead

    def unread(self, data: bytes) -> None:
        self._ahead = data + self._ahead


def _failing(damage: Damaged) -> Callable[[int], bytes]:
    def read(size: int) -> bytes:
        raise damage

    return read


def _decompressor(chunks: Chunks) -> Callable[[int], bytes] | None:
    """The reading function for compressed input, or None if it is not compressed."""
    magic = chunks.peek(6)
    opener: Callable[[Any], io.BufferedIOBase]
    faults: tuple[type[Exception], ...]
    if magic.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        name, opener, faults = "gzip", lambda file: gzip.GzipFile(fileobj=file, mode="rb"), (OSError, zlib.error)
    elif magic.startswith(b"BZh") and magic[4:6] in (b"1A", b"\x17r"):
        import bz2

        name, opener, faults = "bzip2", bz2.BZ2File, (OSError,)
    elif magic.startswith(b"\xfd7zXZ\0"):
        import lzma

        name, opener, faults = "xz", lzma.LZMAFile, (OSError, lzma.LZMAError)
    else:
        return None
    source: Any = chunks  # a decompressor needs nothing of a file but read()
    file = opener(source)

    def read(size: int) -> bytes:
        try:
            return file.read1(size)
        except EOFError:
            raise Damaged(f"the {name} data is cut short") from None
        except faults as error:
            raise Damaged(f"the {name} data is corrupt ({error})") from None

    return read


class Input:
    """One opened input. `chunks` gives its bytes; close it when done."""

    def __init__(self, path: FilePath) -> None:
        self._borrowed = os.fspath(path) == "-"
        self._consumed = 0
        self.size: int | None = None  # None for a pipe
        if self._borrowed and sys.stdin is None:
            raise InputError("standard input is closed")
        try:
            self._file: Any = sys.stdin.buffer if self._borrowed else open(path, "rb")  # noqa: SIM115
        except (OSError, ValueError) as error:
            raise InputError(reason(error)) from None
        try:
            status = os.fstat(self._file.fileno())
            self.size = status.st_size if stat.S_ISREG(status.st_mode) else None
        except OSError:
            pass  # standard input was replaced by an object in memory
        try:
            self.chunks = self._decompressed()
        except BaseException:
            self.close()
            raise

    def _decompressed(self) -> Chunks:
        chunks = Chunks(self._read)
        try:
            for _ in range(limits.COMPRESSION_LAYERS + 1):
                read = _decompressor(chunks)
                if read is None:
                    return chunks
                chunks = Chunks(read)
        except Damaged as damage:
            raise InputError(str(damage)) from None
        raise InputError(f"compressed more than {limits.COMPRESSION_LAYERS} times over")

    def _read(self, size: int) -> bytes:
        try:
            data: bytes = self._file.read1(size)
        except OSError as error:
            raise Damaged(f"reading failed: {reason(error)}") from None
        self._consumed += len(data)
        return data

    def progress(self) -> float | None:
        return min(1.0, self._consumed / self.size) if self.size else None

    def close(self) -> None:
        if not self._borrowed:
            self._file.close()


def reason(error: Exception) -> str:
    """Such as "no space left on device"."""
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]
