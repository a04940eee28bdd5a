"""Automatic bandwidth adjustment (RFC 8733)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import TLV, TLVs
from pcepdissect.layers.fields import Rate, Reserved, Seconds, UInt


class AutoBandwidthCapability(TLV, name="AUTO-BANDWIDTH-CAPABILITY", type=36, ref="RFC 8733 §5.1.1"):
    """Offers auto-bandwidth."""

    fields_desc = [Reserved("flags", 32)]


class AutoBandwidthSubTLV(TLV, space="auto-bandwidth-sub-tlv", noun="sub-TLV", ref="RFC 8733 §5.2"):
    """Any sub-TLV of AUTO-BANDWIDTH-ATTRIBUTES."""

    header = [UInt("type", 16), UInt("length", 16, None)]
    wireshark_data = ""


class AutoBandwidthAttributes(TLV, name="AUTO-BANDWIDTH-ATTRIBUTES", type=37, ref="RFC 8733 §5.2"):
    """Turns auto-bandwidth on for an LSP, with the settings that have changed."""

    fields_desc = [TLVs(member=AutoBandwidthSubTLV)]


def _interval(default: int) -> list[Any]:
    return [Seconds("interval", 32, default)]


def _percentage() -> UInt:
    return UInt("percentage", 7, 5, show="{}%".format)


def _relative() -> list[Any]:
    return [Reserved("reserved", 25), _percentage(), Rate("minimum_threshold")]


def _counted() -> list[Any]:
    return [Reserved("reserved", 27), UInt("count", 5, 1), Rate("threshold")]


def _counted_relative() -> list[Any]:
    return [_percentage(), Reserved("reserved", 20), UInt("count", 5, 1), Rate("minimum_threshold")]


class SampleInterval(AutoBandwidthSubTLV, name="Sample-Interval", type=1, ref="RFC 8733 §5.2.1"):
    """How often traffic is measured."""

    fields_desc = _interval(300)


class AdjustmentInterval(AutoBandwidthSubTLV, name="Adjustment-Interval", type=2, ref="RFC 8733 §5.2.2.1"):
    """How often the bandwidth is adjusted."""

    fields_desc = _interval(86400)


class DownAdjustmentInterval(AutoBandwidthSubTLV, name="Down-Adjustment-Interval", type=3, ref="RFC 8733 §5.2.2.2"):
    """How often the bandwidth is lowered, if that differs."""

    fields_desc = _interval(86400)


class AdjustmentThreshold(AutoBandwidthSubTLV, name="Adjustment-Threshold", type=4, ref="RFC 8733 §5.2.3.1"):
    """The least change in demand that brings an adjustment."""

    fields_desc = [Rate("threshold")]


class AdjustmentThresholdPercentage(
    AutoBandwidthSubTLV, name="Adjustment-Threshold-Percentage", type=5, ref="RFC 8733 §5.2.3.2"
):
    """The least change in demand that brings an adjustment, as a share of the reservation."""

    fields_desc = _relative()


class DownAdjustmentThreshold(AutoBandwidthSubTLV, name="Down-Adjustment-Threshold", type=6, ref="RFC 8733 §5.2.3.3"):
    """The least fall in demand that brings an adjustment."""

    fields_desc = [Rate("threshold")]


class DownAdjustmentThresholdPercentage(
    AutoBandwidthSubTLV, name="Down-Adjustment-Threshold-Percentage", type=7, ref="RFC 8733 §5.2.3.4"
):
    """The least fall in demand that brings an adjustment, as a share of the reservation."""

    fields_desc = _relative()


class MinimumBandwidth(AutoBandwidthSubTLV, name="Minimum-Bandwidth", type=8, ref="RFC 8733 §5.2.4.1"):
    """The floor for adjustments."""

    fields_desc = [Rate("bandwidth")]


class MaximumBandwidth(AutoBandwidthSubTLV, name="Maximum-Bandwidth", type=9, ref="RFC 8733 §5.2.4.2"):
    """The ceiling for adjustments."""

    fields_desc = [Rate("bandwidth")]


class OverflowThreshold(AutoBandwidthSubTLV, name="Overflow-Threshold", type=10, ref="RFC 8733 §5.2.5.1"):
    """The rise that, after so many samples in a row, brings an adjustment at once."""

    fields_desc = _counted()


class OverflowThresholdPercentage(
    AutoBandwidthSubTLV, name="Overflow-Threshold-Percentage", type=11, ref="RFC 8733 §5.2.5.2"
):
    """The rise that brings an adjustment at once, as a share of the reservation."""

    fields_desc = _counted_relative()


class UnderflowThreshold(AutoBandwidthSubTLV, name="Underflow-Threshold", type=12, ref="RFC 8733 §5.2.5.3"):
    """The fall that, after so many samples in a row, brings an adjustment at once."""

    fields_desc = _counted()


class UnderflowThresholdPercentage(
    AutoBandwidthSubTLV, name="Underflow-Threshold-Percentage", type=13, ref="RFC 8733 §5.2.5.4"
):
    """The fall that brings an adjustment at once, as a share of the reservation."""

    fields_desc = _counted_relative()
