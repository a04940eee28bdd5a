"""Floats that are out of range, and numbers that were sent in the wrong form."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from functools import cache
from math import inf

from pcepdissect.decode.node import Node
from pcepdissect.layers.base import TLV, Subobject
from pcepdissect.layers.constraints import BandwidthUtilization
from pcepdissect.layers.core import Bandwidth, LoadBalancing, Metric
from pcepdissect.layers.element import Element
from pcepdissect.layers.objective_names import METRIC_UNITS
from pcepdissect.rules.declare import NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import cited, placed
from pcepdissect.text import number

_FLOATS = (Metric, Bandwidth, LoadBalancing, BandwidthUtilization)
_FLOAT_FIELDS = {"METRIC": "value", "BANDWIDTH": "bandwidth", "LOAD-BALANCING": "min_bandwidth", "BU": "utilization"}
# Below these, a float makes no sense, and its bits are a plausible integer.
_LEAST_RATE, _LEAST_AMOUNT = 0.01, 1e-20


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
