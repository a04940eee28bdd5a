"""Put fragmented IP packets together."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Hashable

from pcepdissect.capture import limits

_PATIENCE = 30.0  # seconds; after that an identification may be another packet's


class _Partial:
    __slots__ = ("cost", "covered", "pieces", "since", "total")

    def __init__(self, since: float) -> None:
        self.since = since
        self.pieces: dict[int, tuple[bytes, int]] = {}  # by offset: the captured bytes, and the size on the wire
        self.total: int | None = None
        self.covered = 0
        self.cost = 0

    def assemble(self) -> bytes | None:
        """The payload, up to the first byte that the snap length cut off; None while a fragment is missing."""
        if self.total is None or self.covered < self.total:
            return None
        payload, reached = bytearray(), 0
        for offset, (data, size) in sorted(self.pieces.items()):
            if offset > reached:
                return None
            if offset <= len(payload):
                payload += data[len(payload) - offset :]
            reached = max(reached, offset + size)
        return bytes(payload[: self.total])


class Fragments:
    """The packets of which some fragments have come."""

    def __init__(self, on_limit: Callable[[str], None]) -> None:
        self._on_limit = on_limit
        self._partial: OrderedDict[Hashable, _Partial] = OrderedDict()
        self._cost = 0

    def add(
        self, key: Hashable, offset: int, more: bool, data: bytes, size: int, now: float
    ) -> tuple[bytes, int] | None:
        """Take a fragment of `size` bytes on the wire. If it completes its packet, return the payload and its size."""
        while self._partial and abs(now - next(iter(self._partial.values())).since) > _PATIENCE:
            self._forget(next(iter(self._partial)))
        partial = self._partial.get(key) or self._partial.setdefault(key, _Partial(now))
        known = partial.pieces.get(offset, (b"", 0))[1]
        if size > known:
            partial.pieces[offset] = data, size
            partial.covered += size - known
            partial.cost += len(data) + limits.PIECE_OVERHEAD
            self._cost += len(data) + limits.PIECE_OVERHEAD
        if not more:
            partial.total = offset + size
        payload = partial.assemble()
        if payload is not None:
            self._forget(key)
            return payload, partial.total or 0
        if len(partial.pieces) > limits.FRAGMENTS_OF_A_PACKET:
            self._forget(key)
            self._on_limit(f"dropped an IP packet in more than {limits.FRAGMENTS_OF_A_PACKET:,} fragments")
        if len(self._partial) > limits.FRAGMENTED_PACKETS or self._cost > limits.FRAGMENT_BYTES:
            for old in list(self._partial)[: len(self._partial) // 2 + 1]:
                self._forget(old)
            self._on_limit("too many IP fragments await the rest of their packets; dropped the older half")
        return None

    def _forget(self, key: Hashable) -> None:
        self._cost -= self._partial.pop(key).cost
