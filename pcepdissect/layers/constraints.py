"""What later RFCs let a request ask for: a class-type, a hidden segment, global limits, lightly used links."""

from __future__ import annotations

from pcepdissect.layers.base import TLV, Hop, Object, TLVs
from pcepdissect.layers.fields import Float, Reserved, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.names import UTILIZATION_TYPES
from pcepdissect.text import number


def _percent(value: float) -> str:
    return f"{number(float(value))} %"


class PathKey(Object, name="PATH-KEY", object_class=16, ref="RFC 5520 §3.2.2", wireshark="pcep.obj.path_key"):
    """The path-key that a PCE is asked to expand into the segment that it hides."""

    fields_desc = [Elements("subobjects", Hop)]


class ClassType(Object, name="CLASSTYPE", object_class=22, p=1, ref="RFC 5455 §3.1"):
    """The Diffserv class-type of the LSP. Without this object, 0."""

    fields_desc = [Reserved("reserved", 29), UInt("class_type", 3, 1, label="Class-Type")]

    @property
    def brief(self) -> str:
        return f"CT{self.class_type}"


class GlobalConstraints(Object, name="GC", object_class=24, ref="RFC 5557 §5.5"):
    """Limits that hold for every path of a synchronized set."""

    fields_desc = [
        UInt("max_hops", 8, 255, label="Maximum hop count"),
        UInt("max_utilization", 8, 100, label="Maximum link utilization", show=_percent),
        UInt("min_utilization", 8, label="Minimum link utilization", show=_percent),
        UInt("overbooking", 8, show=_percent),
        TLVs(),
    ]


class Order(TLV, name="Order", type=5, ref="RFC 5557 §5.4"):
    """When to tear down the old path and when to set up the new one."""

    fields_desc = [
        UInt("delete_order", 32, show=lambda value: str(value or "0 (a new LSP)")),
        UInt("setup_order", 32, 1),
    ]

    @property
    def brief(self) -> str:
        return f"delete {self.delete_order}, set up {self.setup_order}"


class BandwidthUtilization(Object, name="BU", object_class=35, ref="RFC 8233 §3.2.3", wireshark="pcep.obj.bu"):
    """The highest utilization that any link of the path may have."""

    fields_desc = [
        Reserved("reserved", 24, wireshark="pcep.obj.bu.reserved"),
        UInt("utilization_type", 8, 1, UTILIZATION_TYPES, wireshark="pcep.obj.bu.butype"),
        Float("utilization", 100.0, show=_percent, wireshark="pcep.obj.bu.utilization"),
    ]

    @property
    def brief(self) -> str:
        return f"at most {_percent(self.utilization)}"
