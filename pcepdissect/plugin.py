"""All that a plugin needs, besides the layers in `pcepdissect.layers`. docs/plugins.md describes it.

A plugin is a module. Its layers and its rules count by being declared in it, and its productions by being in a
string called GRAMMAR.
"""

from pcepdissect.decode.node import Node
from pcepdissect.findings import Severity
from pcepdissect.layers.base import TLV, Exclusion, Hop, Object, RecordedHop, TLVs
from pcepdissect.layers.fields import Bytes, Flag, Float, IPv4, IPv6, Many, Reserved, Text, UInt, when
from pcepdissect.model.message import Message
from pcepdissect.model.units import Initiation, Reply, Request, StateReport, Update
from pcepdissect.rules.declare import Fault, rule

__all__ = [  # noqa: RUF022
    "Object", "TLV", "Hop", "RecordedHop", "Exclusion",
    "UInt", "Flag", "Reserved", "Float", "IPv4", "IPv6", "Text", "Bytes", "Many", "TLVs", "when",
    "rule", "Fault", "Severity", "Node", "Message", "Request", "Reply", "StateReport", "Update", "Initiation",
]  # fmt: skip
