"""Splits a message into its requests, replies or reports.

It goes by the objects that open each, not by the names of productions, so it holds for any grammar.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from pcepdissect.grammar.reading import Part

_STATEFUL = {"PCRpt": "report", "PCUpd": "update", "PCInitiate": "initiation"}
_GROUPED = {"PCErr": ("error", "PCEP-ERROR"), "PCNtf": ("notification", "NOTIFICATION")}
_OPENERS = {
    "PCReq": {"SVEC": "svec", "RP": "request"},
    "PCMonReq": {"SVEC": "svec", "RP": "request"},
    "PCRep": {"SVEC": "svec", "RP": "response"},
    "PCMonRep": {"PCE-ID": "pce-metrics"},
}
_ENDS_A_PATH = frozenset({"END-POINTS", "NO-PATH", "UNREACH-DESTINATION", "LSP", "FLOWSPEC"})
_NO_ATTRIBUTE = frozenset(
    {"SRP", "LSP", "END-POINTS", "S2LS", "ERO", "SERO", "RRO", "SRRO", "ASSOCIATION", "FLOWSPEC", "VENDOR-INFORMATION"}
    | {"CCI", "BPI", "EPR", "PPA"}
)


@dataclass(eq=False, slots=True)
class Run:
    """A part in the making."""

    kind: str
    outer: Run | None = None
    names: set[str] = field(default_factory=set)
    members: list[int] = field(default_factory=list)
    inner: list[Run] = field(default_factory=list)

    @property
    def top(self) -> Run:
        return self.outer or self

    def part(self) -> Part:
        return Part(self.kind, tuple(self.members), tuple(run.part() for run in self.inner))


def runs_of(message: str, names: Sequence[str]) -> list[Run | None]:
    """The innermost run of each object of a well-formed message."""
    runs: list[Run | None] = []
    top = inner = None
    for name in names:
        if kind := _opens(message, name, top):
            top, inner = Run(kind), None
        if top is not None:
            inner = _inner(name, top, inner)
            top.names.add(name)
        runs.append(inner or top)
    # Attributes are the actual ones if an RRO follows them.
    recorded = None
    for name, run in zip(reversed(names), reversed(runs), strict=True):
        if name in ("RRO", "SRRO"):
            recorded = run
        elif run is not None and run.kind == "intended" and run.outer is recorded:
            run.kind = "actual"
    return runs


def _opens(message: str, name: str, current: Run | None) -> str | None:
    if message in _STATEFUL:
        leads = name in ("SRP", "LSP") and current is not None and current.names != {"SRP", "LSP"} - {name}
        return _STATEFUL[message] if current is None or leads else None
    if message in _GROUPED:
        kind, content = _GROUPED[message]
        return kind if current is None or (name in ("RP", "SRP") and content in current.names) else None
    return _OPENERS.get(message, {}).get(name)


def _inner(name: str, top: Run, current: Run | None) -> Run | None:
    if top.kind == "response":
        if name in ("ERO", "SERO", "PCE-ID"):
            return Run("pce-metrics" if name == "PCE-ID" else "path", top)
        return None if name in _ENDS_A_PATH else current
    if top.kind == "report" and name not in _NO_ATTRIBUTE:
        return current or Run("intended", top)
    return None


def gather(runs: Sequence[Run | None]) -> dict[Run, Part]:
    """The parts, given the run of each object as the message has them."""
    tops: list[Run] = []
    for index, run in enumerate(runs):
        while run is not None:
            if not run.members:
                (run.outer.inner if run.outer else tops).append(run)
            run.members.append(index)
            run = run.outer
    return {run: run.part() for run in tops}
