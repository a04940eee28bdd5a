"""Faults of the capture. None is a peer's, and none is an error."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.capture.events import Mishap
from pcepdissect.findings import Severity
from pcepdissect.rules.declare import NOTE, rule
from pcepdissect.state.events import CaptureFault


def _declare(id: str, mishap: Mishap, explanation: str, severity: Severity = NOTE) -> None:
    def body(fault: CaptureFault) -> Iterator[str]:
        yield fault.text

    body.__doc__ = explanation
    rule(id, severity, "capture", on=CaptureFault, when=lambda fault: fault.mishap is mishap)(body)


_declare("capture-loss", Mishap.LOSS, "Bytes of a stream are missing from the capture, so what they held is unknown.")
_declare("capture-late-start", Mishap.LATE_START, "The capture starts inside a message, whose end is skipped.")
_declare("capture-snap-length", Mishap.SNAPPED, "The snap length cut a frame short. Capture again with `-s 0`.")
_declare("capture-cut-message", Mishap.CUT_MESSAGE, "The input ends inside a message, which is not judged.")
_declare(
    "capture-damaged-file", Mishap.DAMAGED_FILE, "The file is cut short or corrupt. What could be read is checked."
)
_declare("capture-unknown-link", Mishap.UNKNOWN_LINK, "Frames of a link type that is not supported were skipped.")
_declare("capture-limit", Mishap.LIMIT, "A limit on memory or nesting was reached, and what lay past it was dropped.")
_declare("paste-reading", Mishap.PASTE_READING, "Pasted text could be read in more than one way; this one was taken.")
