"""Scapy fields that also say what they mean: a label, names for their values, and Wireshark's name for them."""

from pcepdissect.layers.fields.chunks import Address, Bytes, Chunk, Float, IPv4, IPv6, Many, Padding, Rate, Text
from pcepdissect.layers.fields.conditional import Tail, When, optional, when
from pcepdissect.layers.fields.described import DoesNotFit, Measure
from pcepdissect.layers.fields.integers import Computed, Flag, Hex, Reserved, Seconds, Total, UInt

__all__ = [  # noqa: RUF022
    "UInt", "Hex", "Reserved", "Flag", "Seconds", "Computed", "Total",
    "Chunk", "Bytes", "Text", "Float", "Rate", "Address", "IPv4", "IPv6", "Many", "Padding",
    "When", "Tail", "when", "optional",
    "DoesNotFit", "Measure",
]  # fmt: skip
