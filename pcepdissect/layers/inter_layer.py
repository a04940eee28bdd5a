"""Paths that cross switching layers (RFC 8282)."""

from __future__ import annotations

from pcepdissect.layers.base import Object, TLVs
from pcepdissect.layers.element import Record
from pcepdissect.layers.fields import Flag, Reserved, UInt
from pcepdissect.layers.gmpls_names import ENCODING_TYPES, SWITCHING_TYPES
from pcepdissect.layers.lists import Elements


class InterLayer(Object, name="INTER-LAYER", object_class=36, ref="RFC 8282 §3.1"):
    """Whether a path may cross layers, or does."""

    fields_desc = [
        Reserved("flags", 29),
        Flag("triggered_signaling", "T", label="Triggered signalling"),
        Flag("multi_layer", "M", label="Multi-layer"),
        Flag("inter_layer", "I", label="Inter-layer"),
    ]


class SwitchingLayer(Record, name="Switching layer", ref="RFC 8282 §3.2"):
    """One layer that a path must use, or must avoid."""

    fields_desc = [
        UInt("encoding", 8, 0, ENCODING_TYPES, label="LSP encoding type"),
        UInt("switching_type", 8, 1, SWITCHING_TYPES),
        Reserved("reserved", 15),
        Flag("include", "I", 1),
    ]


class SwitchLayer(Object, name="SWITCH-LAYER", object_class=37, ref="RFC 8282 §3.2"):
    """The layers that a path must use, or must avoid."""

    fields_desc = [Elements("switching_layers", SwitchingLayer)]


_LAYER = [
    UInt("switching_type", 8, 1, SWITCHING_TYPES, label="Switching capability"),
    UInt("encoding", 8, 0, ENCODING_TYPES),
    Reserved("reserved", 16),
]


class RequestedAdaptation(Object, name="REQ-ADAP-CAP", object_class=38, ref="RFC 8282 §3.3"):
    """The layer to which both ends of a lower-layer LSP must adapt."""

    fields_desc = _LAYER


class ServerIndication(Object, name="SERVER-INDICATION", object_class=39, ref="RFC 8282 §3.5"):
    """Says that the ERO before it is in a server layer, and in which."""

    fields_desc = [*_LAYER, TLVs()]
