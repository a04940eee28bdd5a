"""METRIC and BU objects: their types, their scope and their repeats."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import BandwidthUtilization
from pcepdissect.layers.core import Metric
from pcepdissect.layers.element import Element
from pcepdissect.layers.names import METRIC_TYPES, UTILIZATION_TYPES, metric_name
from pcepdissect.layers.objective_names import SET_METRICS, USER_DEFINED_METRICS
from pcepdissect.layers.setup_types import SR_MPLS
from pcepdissect.model.units import StateReport, SyncSet, Unit
from pcepdissect.rules.declare import NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import cited
from pcepdissect.rules.subjects import (
    STATEFUL_MESSAGES,
)

_AGGREGATE_BANDWIDTH = 4


def _later_copies(unit: Unit, layer: type[Element], key: Callable[[Node], Hashable]) -> Iterator[Node]:
    """Each path, and the actual and the intended attributes, are counted on their own."""
    inner, seen = {node for part in unit.parts for node in part.objects}, set()
    for node in unit.all(layer):
        if node not in inner:
            if key(node) in seen:
                yield node
            seen.add(key(node))


@rule("metric-repeated", WARNING, "encoding", "RFC 5440 §7.8", on=Unit, when=lambda unit: unit.first(Metric))
def _(unit: Unit) -> Iterator[Fault]:
    """A request or a path has at most one METRIC for each type and value of B. Receivers ignore the later ones.

    In a report without an RRO, the actual and the intended metrics cannot be told apart, so there it is a note.
    """
    top = unit.parent or unit
    severity = NOTE if isinstance(top, StateReport) and top.rro is None else WARNING
    for metric in _later_copies(unit, Metric, lambda metric: (metric.metric_type, metric.bound)):
        text = f"a second METRIC for {metric_name(metric.metric_type)} with B {'set' if metric.bound else 'clear'}"
        yield Fault(f"{text}; only one is allowed, and this one will be ignored", metric, severity=severity)


@rule(
    "utilization-repeated", WARNING, "encoding", "RFC 8233 §3.2.3.1",
    on=Unit, when=lambda unit: unit.first(BandwidthUtilization),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A request or a path has at most one BU object of each type. Receivers ignore the later ones."""
    for node in _later_copies(unit, BandwidthUtilization, lambda node: node.utilization_type):
        yield Fault(
            f"a second BU of type {node.utilization_type}; only one is allowed, and this one will be ignored", node
        )


@rule(
    "metric-scope", WARNING, "flags", "RFC 5541 §5", on=Metric, field="metric_type",
    when=lambda metric: metric.metric_type in SET_METRICS or isinstance(metric.message.unit_of(metric), SyncSet),
)  # fmt: skip
def _(metric: Node) -> Iterator[str | Fault]:
    """Metric types 4 to 7 measure a synchronized set, and follow its SVEC.

    These get a note: type 4 as a bound on the SID depth, as Cisco routers send it; a set's metric in a stateful
    message; and one path's metric after an SVEC.
    """
    unit, for_set = metric.message.unit_of(metric), metric.metric_type in SET_METRICS
    if isinstance(unit, SyncSet):
        if metric.metric_type in (1, 2, 3):
            yield Fault(
                f"METRIC {metric_name(metric.metric_type)} measures one path, but it follows an SVEC", severity=NOTE
            )
    elif for_set and unit is not None:
        text = f"METRIC type {metric.metric_type} ({metric_name(metric.metric_type)}) measures a synchronized set"
        stateful = metric.message.type in STATEFUL_MESSAGES
        if metric.metric_type == _AGGREGATE_BANDWIDTH and metric.bound and (stateful or unit.setup_type == SR_MPLS):
            text += "; Cisco routers use it for the SID depth, whose standard type is 11"
            yield Fault(text, severity=NOTE, refs=("RFC 5541 §5", "RFC 8664 §4.5"))
        else:
            yield Fault(f"{text}, but it does not follow an SVEC", severity=NOTE if stateful else WARNING)


@rule(
    "constraint-type-unassigned", WARNING, "encoding", "RFC 5440 §7.8", "RFC 8233 §3.1.4",
    on=(Metric, BandwidthUtilization), pcerr="4/4",
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """A METRIC or BU that a request makes mandatory has an assigned type, or the PCE cannot honour it.

    With P clear, and in other messages, an unassigned type gets a note.
    """
    if node.is_a(Metric):
        field, known = "metric_type", node.metric_type in METRIC_TYPES or node.metric_type in USER_DEFINED_METRICS
    else:
        field, known = "utilization_type", node.utilization_type in UTILIZATION_TYPES
    if known:
        return
    text = f"{node.name} has type {getattr(node, field)}, which is not assigned"
    if node.p and node.message.type == "PCReq":
        yield Fault(f"{text}, and P makes it mandatory", field=field, refs=cited(node, "RFC 8233 §3.1.4"))
    else:
        yield Fault(text, field=field, severity=NOTE, refs=cited(node), pcerr=None)
