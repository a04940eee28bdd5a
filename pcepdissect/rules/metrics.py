"""Metrics, bandwidths and the other numbers that are sent as floats."""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable, Iterator
from functools import cache
from math import inf

from pcepdissect.decode.node import Node
from pcepdissect.layers.base import TLV, Subobject
from pcepdissect.layers.constraints import BandwidthUtilization
from pcepdissect.layers.core import Bandwidth, LoadBalancing, Metric
from pcepdissect.layers.element import Element
from pcepdissect.layers.names import METRIC_TYPES, UTILIZATION_TYPES
from pcepdissect.layers.objective_names import METRIC_UNITS, SET_METRICS, USER_DEFINED_METRICS
from pcepdissect.model.units import StateReport, SyncSet, Unit
from pcepdissect.rules.declare import NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import STATEFUL_MESSAGES, cited, placed
from pcepdissect.text import number

_AGGREGATE_BANDWIDTH, _SR_MPLS = 4, 1
_FLOATS = (Metric, Bandwidth, LoadBalancing, BandwidthUtilization)
_FLOAT_FIELDS = {"METRIC": "value", "BANDWIDTH": "bandwidth", "LOAD-BALANCING": "min_bandwidth", "BU": "utilization"}
# Below these, a float makes no sense, and its bits are a plausible integer.
_LEAST_RATE, _LEAST_AMOUNT = 0.01, 1e-20


def _named(metric: Node) -> str:
    return METRIC_TYPES.get(metric.metric_type, f"type {metric.metric_type}")


def _repeats(unit: Unit, layer: type[Element], key: Callable[[Node], Hashable]) -> Iterator[Node]:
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
    for metric in _repeats(unit, Metric, lambda metric: (metric.metric_type, metric.bound)):
        text = f"a second METRIC for {_named(metric)} with B {'set' if metric.bound else 'clear'}"
        yield Fault(f"{text}; only one is allowed, and this one will be ignored", metric, severity=severity)


@rule(
    "utilization-repeated", WARNING, "encoding", "RFC 8233 §3.2.3.1",
    on=Unit, when=lambda unit: unit.first(BandwidthUtilization),
)  # fmt: skip
def _(unit: Unit) -> Iterator[Fault]:
    """A request or a path has at most one BU object of each type. Receivers ignore the later ones."""
    for node in _repeats(unit, BandwidthUtilization, lambda node: node.utilization_type):
        yield Fault(
            f"a second BU of type {node.utilization_type}; only one is allowed, and this one will be ignored", node
        )


@rule("metric-scope", WARNING, "flags", "RFC 5541 §5", on=Metric, field="metric_type")
def _(metric: Node) -> Iterator[str | Fault]:
    """Metric types 4 to 7 measure a synchronized set, and follow its SVEC.

    These get a note: type 4 as a bound on the SID depth, as Cisco routers send it; a set's metric in a stateful
    message; and one path's metric after an SVEC.
    """
    unit, for_set = metric.message.unit_of(metric), metric.metric_type in SET_METRICS
    if isinstance(unit, SyncSet):
        if metric.metric_type in (1, 2, 3):
            yield Fault(f"METRIC {_named(metric)} measures one path, but it follows an SVEC", severity=NOTE)
    elif for_set and unit is not None:
        text = f"METRIC type {metric.metric_type} ({_named(metric)}) measures a synchronized set"
        stateful = metric.message.type in STATEFUL_MESSAGES
        if metric.metric_type == _AGGREGATE_BANDWIDTH and metric.bound and (stateful or unit.setup_type == _SR_MPLS):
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


def _float_field(node: Node) -> str | None:
    """The float that counts. In a request, the value of a METRIC that is no bound is not used."""
    field = _FLOAT_FIELDS.get(node.name or "")
    if field is None or node.layer.vendor or getattr(node, field, None) is None:
        return None
    unused = node.is_a(Metric) and not node.bound and node.message.type in ("PCReq", "PCMonReq")
    return None if unused else field


@rule("float-range", WARNING, "encoding", "RFC 5440 §7.7", "RFC 5440 §7.8", on=_FLOATS, when=_float_field)
def _(node: Node) -> Iterator[Fault]:
    """Bandwidths and metrics are numbers and not negative. A bandwidth is finite, and a percentage at most 100."""
    field = _float_field(node) or ""
    value, is_metric = getattr(node, field), node.is_a(Metric)
    percentage = node.is_a(BandwidthUtilization) or (is_metric and METRIC_UNITS.get(node.metric_type) == "%")
    refs = cited(node, "RFC 8233 §3.1.3.1") if percentage and is_metric else cited(node)
    if not value >= 0:
        problem = "which is negative" if value < 0 else "which is not a number"
    elif percentage and value > 100:
        problem = "but it is a percentage"
    elif not is_metric and value == inf:
        problem = "which no link can carry"
    else:
        return
    yield Fault(f"{node.name} has the value {number(value)}, {problem}", field=field, refs=refs)


@rule("float-sent-as-integer", NOTE, "encoding", "RFC 5440 §7.7", "RFC 5440 §7.8", on=_FLOATS, when=_float_field)
def _(node: Node) -> Iterator[Fault]:
    """Bandwidths and metrics are big-endian IEEE floats. An absurdly small one was probably sent in another form."""
    field = _float_field(node) or ""
    value = getattr(node, field)
    if 0 < value < (_LEAST_AMOUNT if node.is_a((Metric, BandwidthUtilization)) else _LEAST_RATE):
        wire = struct.pack("!f", value)
        text = f"{node.name} has the value {number(value)}; as an integer its bytes are {int.from_bytes(wire, 'big')}"
        (swapped,) = struct.unpack("<f", wire)
        if 1 <= swapped < 1e12 and swapped.is_integer():
            text += f", and as a little-endian float {number(swapped)}"
        yield Fault(f"{text}, so the sender may have encoded it wrongly", field=field, refs=cited(node))


@cache
def _interface_ids(layer: type[Element]) -> tuple[str, ...]:
    return tuple(field.name for field in layer.body if field.name.endswith(("interface_id", "_interface")))


@rule(
    "interface-id-byte-order", NOTE, "encoding", "RFC 3477 §4", "RFC 5440 §7.9",
    on=(Subobject, TLV), when=lambda node: _interface_ids(node.layer),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """Interface IDs are big-endian. A huge one that is small when reversed was probably sent little-endian."""
    for field in _interface_ids(node.layer):
        value = getattr(node, field)
        if value is not None and value >= 1 << 24 and not value & 0xFFFF:
            swapped = int.from_bytes(value.to_bytes(4, "big"), "little")
            text = f"{placed(node)} has interface ID {value} (0x{value:08x}); read as little-endian it is {swapped}"
            yield Fault(text, field=field, refs=cited(node))
            return
