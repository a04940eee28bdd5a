"""Scheduled LSPs (RFC 8934)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.scheduling import REPEAT_OPTIONS, PeriodicSchedule, Schedule, SingleSchedule
from pcepdissect.layers.stateful import LSP, StatefulCapability
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.offers import opens_seen
from pcepdissect.rules.subjects import (
    IN_USE,
    repeats,
)

_MINIMUM_DURATION = 5
_EVERY_REPEAT_TIME = 3


@rule(
    "periodic-scheduling-half-offered", NOTE, "flags", "RFC 8934 §5.1",
    on=StatefulCapability, messages="Open", when=lambda tlv: tlv.periodic_scheduling, field="scheduling",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """An offer of periodic scheduling (PD) counts only with an offer of scheduling (B)."""
    if not tlv.scheduling:
        yield "STATEFUL-PCE-CAPABILITY sets PD (periodic scheduling), which is ignored without B (scheduling)"


@rule(
    "scheduling-not-offered", ERROR, "session", "RFC 8934 §5.2.1", "RFC 8934 §5.2.2", "RFC 8934 §6.6",
    on=Schedule, messages=IN_USE, when=opens_seen, pcerr="19/15",
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """A schedule is sent only if both Opens set B (scheduling), and a periodic one only if they set PD too."""
    terms = tlv.message.terms
    flag, opens = "B (scheduling)", terms.lacking(StatefulCapability, "scheduling")
    if not opens and tlv.is_a(PeriodicSchedule):
        flag, opens = "PD (periodic scheduling)", terms.lacking(StatefulCapability, "periodic_scheduling")
    if opens:
        yield Fault(f"{tlv.name} is sent, but {flag} is not set in {opens}", refs=(tlv.layer.ref, "RFC 8934 §6.6"))


@rule(
    "schedule-tlv-repeated",
    ERROR,
    "encoding",
    "RFC 8934 §5.2",
    on=LSP,
    messages=IN_USE,
    when=lambda lsp: lsp.tlv(Schedule),
)
def _(lsp: Node) -> Iterator[Fault]:
    """An LSP has one schedule, single or periodic. Two of one kind get a warning, as receivers read only the first."""
    if lsp.tlv(SingleSchedule) and (periodic := lsp.tlv(PeriodicSchedule)):
        yield Fault("LSP has both SCHED-LSP-ATTRIBUTE and SCHED-PD-LSP-ATTRIBUTE; it may have only one", periodic)
        return
    for tlv, count in repeats(lsp, Schedule):
        yield Fault(f"LSP has {count} {tlv.name} TLVs; it should have one", tlv, severity=WARNING)


@rule("schedule-duration", ERROR, "encoding", "RFC 8934 §5.2.1", on=Schedule, messages=IN_USE, field="duration")
def _(tlv: Node) -> Iterator[str | Fault]:
    """A schedule's Duration is not 0. One of 5 seconds or less gets a warning."""
    if tlv.duration == 0:
        yield f"{tlv.name} has Duration 0, which must not be used"
    elif tlv.duration <= _MINIMUM_DURATION:
        text = f"{tlv.name} has a Duration of {tlv.duration} s; it should be more than {_MINIMUM_DURATION}"
        yield Fault(text, severity=WARNING)


@rule("schedule-period", ERROR, "encoding", "RFC 8934 §5.2.2", on=PeriodicSchedule, messages=IN_USE, pcerr="4/4")
def _(tlv: Node) -> Iterator[Fault]:
    """A periodic schedule repeats every month, every year, or every Repeat-time-length, which is then not 0."""
    if tlv.repeat_option not in REPEAT_OPTIONS:
        yield Fault(f"{tlv.name} has Opt {tlv.repeat_option}; only 1, 2 and 3 are assigned", field="repeat_option")
    elif tlv.repeat_option == _EVERY_REPEAT_TIME and tlv.repeat_time == 0:
        text = f"{tlv.name} repeats every Repeat-time-length, but that is 0"
        yield Fault(text, field="repeat_time", severity=WARNING, pcerr=None)
