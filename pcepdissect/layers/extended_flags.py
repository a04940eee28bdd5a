"""More flags for the LSP object (RFC 9357), with those that later texts assigned."""

from __future__ import annotations

from pcepdissect.layers.base import TLV
from pcepdissect.layers.fields import Flag, Hex, Many, Reserved, UInt

_GRANULARITIES = {0: "Reserved", 1: "Node", 2: "Link", 3: "Label"}


class LSPExtendedFlags(TLV, name="LSP-EXTENDED-FLAG", type=64, ref="RFC 9357 §3.1"):
    """The flags for which the LSP object has no room, in as many 32-bit words as they need."""

    fields_desc = [
        Flag("gmpls", "G", label="GMPLS LSP"),
        Flag("bidirectional", "B", label="Bidirectional co-routed LSP"),
        UInt("routing_granularity", 2, 0, _GRANULARITIES),
        Flag("strict_path", "O"),
        Reserved("flags", 27),
        Many("more_flags", Hex("more_flags", 32)),
    ]
