"""Sorts TCP segments by their pair of hosts, since the sessions of one pair never bear on those of another."""

from __future__ import annotations

import zlib
from collections import deque
from collections.abc import Callable

# The key of its flow; sequence and acknowledgment numbers; flags; data; bytes cut off; frame; time.
Arrival = tuple[bytes, int, int, int, bytes, int, int, float]

_REMEMBERED_FLOWS = 65_536
_DISCARD = deque[Arrival](maxlen=0).append


class Queues:
    """Segments that wait for reassembly. With `shard=(k, n)`, only the k-th of n shares of the pairs is kept.

    With `regroup`, each pair has a queue of its own. Taking hundreds of sessions in turn, a frame each, evicts each
    one's state from the processor's caches before its next frame, which nearly doubles the time of a check.
    """

    def __init__(self, shard: tuple[int, int] | None, regroup: bool) -> None:
        self._shard, self._regroup = shard, regroup
        self._queues: dict[bytes, list[Arrival]] = {}
        self.entrances: dict[bytes, Callable[[Arrival], None]] = {}  # by flow; `entrance` fills it

    def entrance(self, key: bytes) -> Callable[[Arrival], None]:
        """Where a flow's segments go. Its key is the source and destination addresses, then the two ports."""
        if key not in self.entrances:
            half = len(key) // 2 - 2
            pair = b"".join(sorted((key[:half], key[half:-4])))
            queue = self._queues.setdefault(pair if self._regroup else b"", [])
            self.entrances[key] = queue.append if self._owns(pair) else _DISCARD
        return self.entrances[key]

    def drain(self, take: Callable[[list[Arrival]], None]) -> None:
        busy = [queue for queue in self._queues.values() if queue]
        for queue in busy:
            take(queue)
            queue.clear()
        # Idle queues must not make this slow, nor old flows fill memory.
        if len(self._queues) > 4 * len(busy) + 16 or len(self.entrances) > _REMEMBERED_FLOWS:
            self._queues.clear()
            self.entrances.clear()

    def keep_order(self) -> None:
        """Stop regrouping. Nothing may be queued."""
        if self._regroup:
            self._regroup = False
            self.entrances.clear()

    def _owns(self, pair: bytes) -> bool:
        if self._shard is None:
            return True
        # A CRC is linear, so regular address plans would fall unevenly; the multiplication mixes its bits.
        return (zlib.crc32(pair) * 0x9E3779B1 & 0xFFFFFFFF) * self._shard[1] >> 32 == self._shard[0]
