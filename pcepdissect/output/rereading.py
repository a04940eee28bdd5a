"""Decodes kept messages again, as quickly as the analyzer did."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from pcepdissect.analysis.shape_cache import ShapeCache
from pcepdissect.analysis.standard import Standard
from pcepdissect.model.message import Message
from pcepdissect.model.terms import UNKNOWN_TERMS


class Rereader:
    """A shape stands for one message at a time, so each place in a call has shapes of its own."""

    def __init__(self, standard: Standard) -> None:
        self._standard = standard
        self._caches: dict[int, ShapeCache] = defaultdict(lambda: ShapeCache(standard))

    def __call__(self, raws: Iterable[bytes]) -> list[Message]:
        """The messages are valid only until the next call."""
        return [self._message(self._caches[place], raw) for place, raw in enumerate(raws)]

    def _message(self, cache: ShapeCache, raw: bytes) -> Message:
        shape = cache.find(raw)
        if shape is None:
            return Message(raw, self._standard.decoder, self._standard.grammar)
        shape.prepare(raw, UNKNOWN_TERMS)
        message: Message = shape.message
        message.data = raw
        return message
