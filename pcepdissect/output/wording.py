"""Phrases that several formats share."""

from __future__ import annotations

from pcepdissect.analysis.report import Summary
from pcepdissect.findings import Finding
from pcepdissect.layers.names import error_name
from pcepdissect.text import counted, printable

OBJECTS_AROUND = 6  # shown on each side of the one at fault


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def scope(summary: Summary) -> str:
    messages, sessions = counted(summary.messages, "message"), counted(summary.sessions, "session")
    return f"{messages} in {sessions}, {counted(summary.frames, 'frame')}"


def direction(finding: Finding) -> str:
    return " → ".join(filter(None, (finding.src, finding.dst)))


def about(finding: Finding) -> str:
    """Such as "PCReq, request 7". Safe to print."""
    return printable(", ".join(filter(None, (finding.message_type, finding.subject))))


def pcerr_name(pair: str) -> str:
    kind, _, value = pair.partition("/")
    return error_name(int(kind), int(value)) if kind.isdecimal() and value.isdecimal() else pair


def answer_due(finding: Finding, before: str = "") -> str:
    """Empty if none is due."""
    return f"{before}answer due: PCErr {pcerr_name(finding.expected_pcerr)}" if finding.expected_pcerr else ""
