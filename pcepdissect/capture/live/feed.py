"""Feeds the pipeline from a live interface."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from pcepdissect.capture.events import Mishap
from pcepdissect.capture.live.recorder import Recorder
from pcepdissect.capture.live.sockets import Tap
from pcepdissect.capture.pipeline import Pipeline

_PATIENCE = 0.1  # seconds between looks at the clock while the line is silent


class Feed:
    """Runs until `stop` is called, the time is up, or `enough()` says so."""

    def __init__(self, duration: float | None, enough: Callable[[], bool]) -> None:
        self._duration, self._enough, self._end = duration, enough, math.inf

    def stop(self, *signal_arguments: object) -> None:
        """Safe in a signal handler. Frames that have already arrived are still taken."""
        self._end = min(self._end, time.time())

    def run(self, tap: Tap, pipeline: Pipeline, recorder: Recorder | None, flush: Callable[[], None]) -> None:
        self._end = min(self._end, time.time() + (self._duration or math.inf))
        reported, running = 0, True
        while running:
            asked, silent = time.time(), True
            for data, stamp in tap.frames(_PATIENCE):
                silent, running = False, stamp <= self._end
                if running:
                    # The same time as in the file, so that checking that gives the same findings.
                    microseconds = round(stamp * 1e6)
                    if recorder:
                        recorder.add(data, microseconds)
                    pipeline.frame(tap.link_type, data, len(data), microseconds / 10**6)
                    running = not self._enough()
                if not running:
                    break
            if (dropped := tap.dropped() or 0) > reported:
                pipeline.mishap(Mishap.LOSS, f"the kernel dropped {dropped - reported:,} frames before we read them")
                reported = dropped
            if silent:
                running = asked < self._end
                if pipeline.frames:
                    pipeline.tick(min(asked, self._end))
            if recorder:
                recorder.flush()
            flush()
        pipeline.finish()
