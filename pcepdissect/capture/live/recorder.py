"""Writes live frames to a pcap file as they come."""

from __future__ import annotations

import struct

from pcepdissect.capture.live.sockets import SNAP_LENGTH
from pcepdissect.errors import Error


class Recorder:
    """The file is whole after each `flush`."""

    def __init__(self, path: str, link_type: int) -> None:
        self._path = path
        self._pending = [struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, SNAP_LENGTH, link_type)]
        try:
            self._file = open(path, "wb")  # noqa: SIM115  (`close` does it)
        except OSError as error:
            raise Error(f"cannot write {path}: {error.strerror}") from error
        self.flush()

    def add(self, data: bytes, microseconds: int) -> None:
        self._pending += struct.pack("<IIII", *divmod(microseconds, 10**6), len(data), len(data)), data

    def flush(self) -> None:
        pending, self._pending = b"".join(self._pending), []
        try:
            self._file.write(pending)
            self._file.flush()
        except OSError as error:
            raise Error(f"cannot write {self._path}: {error.strerror}") from error

    def close(self) -> None:
        with self._file:
            self.flush()
