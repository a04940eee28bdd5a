"""Monitoring a PCE, or a chain of them (RFC 5886)."""

from __future__ import annotations

from pcepdissect.layers.base import Object, TLVs
from pcepdissect.layers.fields import Flag, IPv4, IPv6, Reserved, Seconds, UInt


def _milliseconds(name: str, label: str, wireshark: str) -> UInt:
    return UInt(name, 32, label=label, show=lambda value: f"{value} ms", wireshark=f"pcep.obj.proctime.{wireshark}")


class Monitoring(Object, name="MONITORING", object_class=19, ref="RFC 5886 §4.1", wireshark="pcep.obj.monitoring"):
    """Numbers a monitoring request, and says what is to be measured."""

    fields_desc = [
        Reserved("reserved", 8, wireshark="pcep.obj.monitoring.reserved"),
        Reserved("flags", 19, wireshark="pcep.obj.monitoring.flags.reserved"),
        Flag("incomplete", "I", wireshark="pcep.obj.monitoring.flags.i"),
        Flag("overload", "C", wireshark="pcep.obj.monitoring.flags.c"),
        Flag("processing_time", "P", wireshark="pcep.obj.monitoring.flags.p"),
        Flag("general", "G", wireshark="pcep.obj.monitoring.flags.g"),
        Flag("liveness", "L", wireshark="pcep.obj.monitoring.flags.l"),
        UInt("monitoring_id", 32, 1, label="Monitoring-id-number", wireshark="pcep.obj.monitoring.monidnumber"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return f"id {self.monitoring_id}"


class PCCIDRequest(Object, name="PCC-ID-REQ", ref="RFC 5886 §4.2", wireshark="pcep.obj.pccidreq"):
    """Any kind of PCC-ID-REQ."""

    @property
    def brief(self) -> str:
        return str(self.address)


class PCCIDRequestIPv4(PCCIDRequest, object_class=20, object_type=1):
    """The PCC that asks for monitoring."""

    fields_desc = [IPv4("address", wireshark="pcep.obj.pccidreq.ipv4")]


class PCCIDRequestIPv6(PCCIDRequest, object_class=20, object_type=2):
    """The PCC that asks for monitoring."""

    fields_desc = [IPv6("address", wireshark="pcep.obj.pccidreq.ipv6")]


class PCEID(Object, name="PCE-ID", ref="RFC 5886 §4.3", wireshark="pcep.obj.pceid"):
    """Any kind of PCE-ID."""

    @property
    def brief(self) -> str:
        return str(self.address)


class PCEIDIPv4(PCEID, object_class=25, object_type=1):
    """A PCE that is to be monitored, or whose figures follow."""

    fields_desc = [IPv4("address", wireshark="pcep.obj.pceid.ipv4")]


class PCEIDIPv6(PCEID, object_class=25, object_type=2):
    """A PCE that is to be monitored, or whose figures follow."""

    fields_desc = [IPv6("address", wireshark="pcep.obj.pceid.ipv6")]


class ProcessingTime(Object, name="PROC-TIME", object_class=26, ref="RFC 5886 §4.4", wireshark="pcep.obj.proctime"):
    """How long a PCE took over one request, or takes in general."""

    fields_desc = [
        Reserved("reserved", 16, wireshark="pcep.obj.proc_time.reserved"),
        Reserved("flags", 15, wireshark="pcep.obj.proctime.flags.reserved"),
        Flag("estimated", "E", wireshark="pcep.obj.proctime.flags.e"),
        _milliseconds("current", "Current processing time", "curproctime"),
        _milliseconds("minimum", "Minimum processing time", "minproctime"),
        _milliseconds("maximum", "Maximum processing time", "maxproctime"),
        _milliseconds("average", "Average processing time", "aveproctime"),
        _milliseconds("variance", "Variance of the processing time", "varproctime"),
    ]


class Overload(Object, name="OVERLOAD", object_class=27, ref="RFC 5886 §4.5", wireshark="pcep.obj.overload"):
    """How long a PCE expects its backlog to last."""

    fields_desc = [
        Reserved("flags", 8, wireshark="pcep.obj.overload.flags"),
        Reserved("reserved", 8, wireshark="pcep.obj.overload.reserved"),
        Seconds("duration", 16, wireshark="pcep.obj.overload.duration"),
    ]

    @property
    def brief(self) -> str:
        return f"{self.duration} s"
