"""Automatic bandwidth adjustment (RFC 8733)."""

from __future__ import annotations

import math
from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.auto_bandwidth import (
    AdjustmentInterval,
    AutoBandwidthAttributes,
    AutoBandwidthCapability,
    AutoBandwidthSubTLV,
    DownAdjustmentInterval,
    MaximumBandwidth,
    MinimumBandwidth,
    SampleInterval,
)
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.offers import opens_seen, receiver_lacks
from pcepdissect.rules.subjects import (
    IN_USE,
    repeats,
)
from pcepdissect.text import number

_WEEK = 604800
_RANGES = {"interval": (1, _WEEK), "percentage": (1, 100), "count": (1, 31)}
_RATES = ("threshold", "minimum_threshold", "bandwidth")


@rule(
    "auto-bandwidth-not-offered", ERROR, "session", "RFC 8733 §5.1",
    on=AutoBandwidthAttributes, messages=IN_USE, when=opens_seen, pcerr="19/14",
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """Auto-bandwidth is used only if both Opens have the AUTO-BANDWIDTH-CAPABILITY TLV."""
    if opens := tlv.message.terms.lacking(AutoBandwidthCapability):
        text = f"AUTO-BANDWIDTH-ATTRIBUTES is sent, but AUTO-BANDWIDTH-CAPABILITY is missing from {opens}"
        yield Fault(text, pcerr="19/14" if receiver_lacks(tlv, AutoBandwidthCapability) else None)


@rule("auto-bandwidth-value", WARNING, "encoding", "RFC 8733 §5.2", on=AutoBandwidthSubTLV, messages=IN_USE)
def _(tlv: Node) -> Iterator[Fault]:
    """Intervals run from 1 s to 7 days and percentages from 1 to 100; counts are not 0, nor bandwidths negative.

    A receiver ignores an invalid setting and keeps the one that it had.
    """
    for field in tlv.layer.body:
        value, due = getattr(tlv, field.name), None
        if field.name in _RANGES:
            low, high = _RANGES[field.name]
            due = None if low <= value <= high else f"from {low} to {high}"
        elif field.name in _RATES and not 0 <= value < math.inf:
            due = "a finite number, 0 or more"
        if due:
            text = f"{tlv.name} sets its {field.label.lower()} to {number(value)}; that must be {due}"
            yield Fault(text, field=field.name, refs=[tlv.layer.ref])


def _may_conflict(attributes: Node) -> bool:
    pairs = (SampleInterval, (AdjustmentInterval, DownAdjustmentInterval)), (MinimumBandwidth, MaximumBandwidth)
    return any(attributes.tlv(one) and attributes.tlv(other) for one, other in pairs)


@rule(
    "auto-bandwidth-conflict", WARNING, "encoding", "RFC 8733 §5.2.1", "RFC 8733 §5.2.2", "RFC 8733 §5.2.4",
    on=AutoBandwidthAttributes, messages=IN_USE, when=_may_conflict,
)  # fmt: skip
def _(attributes: Node) -> Iterator[Fault]:
    """The sample interval is no longer than either adjustment interval, and the minimum is not above the maximum."""
    sample, intervals = (
        attributes.tlv(SampleInterval),
        map(attributes.tlv, (AdjustmentInterval, DownAdjustmentInterval)),
    )
    for adjustment in intervals:
        if sample and adjustment and 0 < adjustment.interval < sample.interval <= _WEEK:
            text = f"{adjustment.name} is {adjustment.interval} s, less than the Sample-Interval of {sample.interval} s"
            yield Fault(text, adjustment, refs=("RFC 8733 §5.2.1", adjustment.layer.ref))
    least, most = attributes.tlv(MinimumBandwidth), attributes.tlv(MaximumBandwidth)
    if least and most and 0 < most.bandwidth < least.bandwidth:
        text = f"Minimum-Bandwidth, {number(least.bandwidth)} bytes/s, is above the maximum of {number(most.bandwidth)}"
        yield Fault(text, least, refs=["RFC 8733 §5.2.4"])


@rule("auto-bandwidth-setting-repeated", NOTE, "encoding", "RFC 8733 §5.2", on=AutoBandwidthAttributes, messages=IN_USE)
def _(attributes: Node) -> Iterator[Fault]:
    """When an auto-bandwidth setting is given more than once, only the first counts."""
    for tlv, count in repeats(attributes, AutoBandwidthSubTLV):
        yield Fault(f"{tlv.name or f'sub-TLV {tlv.type}'} is given {count} times, and only the first counts", tlv)
