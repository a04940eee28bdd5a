"""Requests that are computed together: SVEC, what applies to its set, and global optimization (RFC 5557)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import GlobalConstraints, Order
from pcepdissect.layers.core import RP, SVEC, Metric
from pcepdissect.layers.names import metric_name
from pcepdissect.layers.objectives import OF, abbreviated
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.rules.elements import under_profile
from pcepdissect.rules.subjects import (
    COMPUTATION_MESSAGES,
    sets_of,
)


def _sets_with(message: Message, name: str) -> list[Unit]:
    return [unit for unit in sets_of(message) if unit.whole and unit.has(name)]


def _members(message: Message, name: str) -> Iterator[tuple[Unit, Unit]]:
    """Each request or reply that has an object of this name, with the first set of its that has one too."""
    set_of: dict[int, Unit] = {}
    for group in _sets_with(message, name):
        for svec in group.all(SVEC):
            for request_id in svec.request_ids:
                set_of.setdefault(request_id, group)
    for unit in message.units:
        if unit.rp is not None and unit.has(name) and unit.rp.request_id in set_of:
            yield unit, set_of[unit.rp.request_id]


@rule(
    "objective-repeated-in-set", ERROR, "grammar", "RFC 5541 §3.2",
    on=Message, messages=COMPUTATION_MESSAGES, when=lambda message: _sets_with(message, "OF"),
    explains="objective-scope",
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """The objective function of a synchronized set follows its SVEC, and is not repeated in the set's requests.

    A different one in a request gets a warning, since nothing says which of the two would hold.
    """
    for unit, group in _members(message, "OF"):
        own, shared = unit.first(OF), group.first(OF)
        if own is None or shared is None:
            continue
        refs, name = under_profile(own, "RFC 5541 §3.2"), abbreviated(shared.of_code)
        if own.of_code == shared.of_code:
            yield Fault(f"OF repeats {name}, which its SVEC already gives for the whole set", own, refs=refs)
        else:
            text = f"OF names {abbreviated(own.of_code)} for one member of a set whose objective is {name}"
            yield Fault(text, own, severity=WARNING, refs=refs)


@rule(
    "metric-repeated-in-set", ERROR, "grammar", "RFC 5541 §3.2",
    on=Message, messages=COMPUTATION_MESSAGES, when=lambda message: _sets_with(message, "METRIC"),
    explains="metric-scope",
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """A metric that applies to a synchronized set follows its SVEC, and is not repeated in the set's requests."""
    shared: dict[Unit, set[tuple[int, int]]] = {}
    for unit, group in _members(message, "METRIC"):
        if group not in shared:
            shared[group] = {(metric.metric_type, metric.bound) for metric in group.all(Metric)}
        for metric in unit.all(Metric):
            if (metric.metric_type, metric.bound) in shared[group]:
                name = metric_name(metric.metric_type)
                yield Fault(f"METRIC repeats {name}, which its SVEC already gives for the whole set", metric)


@rule("svec-members", WARNING, "encoding", "RFC 5440 §7.13.2", on=SVEC, field="request_ids")
def _(svec: Node) -> Iterator[str | Fault]:
    """An SVEC lists the requests of its set: at least one, each once, and each by a valid Request-ID."""
    counts = Counter(svec.request_ids)
    if not counts:
        yield "SVEC lists no request"
    elif 0 in counts:
        yield Fault("SVEC lists Request-ID 0, which is invalid", refs=("RFC 5440 §7.13.2", "RFC 5440 §7.4.1"))
    elif len(counts) < len(svec.request_ids):
        yield f"SVEC lists request {counts.most_common(1)[0][0]} more than once"


@rule("global-constraints-range", WARNING, "encoding", "RFC 5557 §5.5", on=GlobalConstraints)
def _(node: Node) -> Iterator[Fault]:
    """The utilization bounds in GC are percentages from 0 to 100, and the lower is not above the upper."""
    low, high, refs = node.min_utilization, node.max_utilization, under_profile(node, "RFC 5557 §5.5")
    if high > 100:
        text, field = f"GC has a maximum utilization of {high} %; the range is 0 to 100", "max_utilization"
    elif low > 100:
        text, field = f"GC has a minimum utilization of {low} %; the range is 0 to 100", "min_utilization"
    elif low > high:
        text, field = f"GC has a minimum utilization of {low} %, above its maximum of {high} %", "min_utilization"
    else:
        return
    yield Fault(text, field=field, refs=refs)


@rule(
    "order-in-request", WARNING, "encoding", "RFC 5557 §5.4", on=(Order, RP), messages="PCReq",
    when=lambda node: node.is_a(Order) or getattr(node, "report_order", False), explains="order-steps-equal",
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """The Order TLV is the PCE's answer. A request asks for it with the D flag."""
    if node.is_a(Order):
        text = "the Order TLV belongs in a PCRep; a request asks for one by setting D in RP"
        yield Fault(text, refs=under_profile(node, "RFC 5557 §5.4"))


@rule("order-steps-equal", WARNING, "encoding", "RFC 5557 §5.4", on=Order, field="setup_order")
def _(tlv: Node) -> Iterator[Fault]:
    """The old path is removed and the new one set up in different steps."""
    if tlv.delete_order == tlv.setup_order:
        text = f"the Order TLV gives {tlv.setup_order} as both the delete order and the setup order; they should differ"
        yield Fault(text, refs=under_profile(tlv, "RFC 5557 §5.4"))
