"""The objects and TLVs of RFC 5440, with the flags that later RFCs added to them."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers import names
from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.fields import Flag, Float, Hex, IPv4, IPv6, Many, Rate, Reserved, Seconds, UInt
from pcepdissect.layers.objective_names import METRIC_UNITS
from pcepdissect.text import bit_rate, number


def _priority(value: int) -> str:
    return f"{value} ({'highest' if value == 0 else 'lowest'})" if value in (0, 7) else str(value)


def metric_amount(metric_type: int | None, value: float) -> str:
    """A metric's value, with its unit if it has one."""
    return f"{number(float(value))} {METRIC_UNITS.get(metric_type or 0, '')}".rstrip()


class _MetricValue(Float):
    def i2repr(self, pkt: Any, value: Any) -> str:
        return "None" if value is None else metric_amount(getattr(pkt, "metric_type", None), value)


class Open(Object, name="OPEN", object_class=1, ref="RFC 5440 §7.3", wireshark="pcep.obj.open"):
    """The timers and the capabilities that a speaker proposes for the session."""

    fields_desc = [
        UInt("version", 3, 1, wireshark="pcep.obj.open.pcep_version"),
        Reserved("flags", 5, wireshark="pcep.obj.open.flags"),
        Seconds("keepalive", 8, 30, wireshark="pcep.obj.open.keepalive"),
        Seconds("dead_timer", 8, 120, label="DeadTimer", wireshark="pcep.obj.open.deadtime"),
        UInt("session_id", 8, label="Session ID", wireshark="pcep.obj.open.sid"),
        TLVs(),
    ]


class RP(Object, name="RP", object_class=2, p=1, ref="RFC 5440 §7.4", wireshark="pcep.obj.rp"):
    """Numbers a path request, and says what kind of path is wanted."""

    fields_desc = [
        Reserved("flags", 15),
        UInt("granularity", 2, 0, {0: "Unspecified", 1: "Node", 2: "Link", 3: "Label"}, label="Routing granularity"),
        Flag("core_tree", "C", label="Core-tree computation", wireshark="pcep.rp.flags.c"),
        Flag("fragmentation", "F", wireshark="pcep.rp.flags.f"),
        Flag("p2mp", "N", label="P2MP", wireshark="pcep.rp.flags.n"),
        Flag("ero_compression", "E", label="ERO compression", wireshark="pcep.rp.flags.e"),
        Flag("make_before_break", "M", label="Make-before-break", wireshark="pcep.rp.flags.m"),
        Flag("report_order", "D", label="Report the request order", wireshark="pcep.rp.flags.d"),
        Flag("path_key", "P", label="Path-Key", wireshark="pcep.rp.flags.p"),
        Flag("supply_of", "S", label="Supply OF on response", wireshark="pcep.rp.flags.s"),
        Flag("vspt", "V", label="VSPT", wireshark="pcep.rp.flags.v"),
        Flag("loose", "O", label="Loose path", wireshark="pcep.rp.flags.o"),
        Flag("bidirectional", "B", wireshark="pcep.rp.flags.b"),
        Flag("reoptimization", "R", wireshark="pcep.rp.flags.r"),
        UInt("priority", 3, wireshark="pcep.rp.flags.pri"),
        UInt("request_id", 32, 1, label="Request-ID", wireshark="pcep.obj.rp.requested_id_number"),
        TLVs(),
    ]


class NoPath(Object, name="NO-PATH", object_class=3, ref="RFC 5440 §7.5", wireshark="pcep.obj.nopath"):
    """Says that no path was found."""

    fields_desc = [
        UInt("nature_of_issue", 8, 0, names.NO_PATH_ISSUES, wireshark="pcep.obj.no_path.nature_of_issue"),
        Flag("unsatisfied_constraints", "C", wireshark="pcep.no.path.flags.c"),
        Reserved("flags", 15),
        Reserved("reserved", 8, wireshark="pcep.obj.no_path.reserved"),
        TLVs(),
    ]


class NoPathVector(TLV, name="NO-PATH-VECTOR", type=1, ref="RFC 5440 §7.5"):
    """The reasons why no path was found."""

    fields_desc = [
        Reserved("flags", 10),
        Flag("disjointness_unsupported", "", label="Requested disjoint computation not supported"),
        Flag("no_disjoint_path", "", label="Disjoint path not found"),
        Flag("no_load_balancing", "", label="Load balancing not possible with the bandwidth constraints"),
        Flag("no_label_in_range", "", label="No label resource in range"),
        Flag("no_endpoint_label_in_range", "", label="No endpoint label resource in range"),
        Flag("no_endpoint_label", "", label="No endpoint label resource"),
        Flag("granularity_unsupported", "", label="Granularity not supported"),
        Flag("no_resource", ""),
        Flag("protection_mismatch", ""),
        Flag("destination_not_in_domain", "", label="Destination not found in the indicated domain"),
        Flag("no_domain_resource", "", label="No available resource in one or more domains"),
        Flag("unresponsive_child", "", label="Unresponsive child PCE"),
        Flag("unknown_destination_domain", ""),
        Flag("no_rwa", "", label="No RWA constraints met"),
        Flag("p2mp_unreachable", "", label="P2MP reachability problem", wireshark="pcep.no_path_tlvs.p2mp"),
        Flag("no_gco_solution", "", label="No GCO solution found", wireshark="pcep.no_path_tlvs.no_gco_soln"),
        Flag("no_gco_migration", "", label="No GCO migration path found", wireshark="pcep.no_path_tlvs.no_gco_migr"),
        Flag("expansion_failure", "", label="Path-key expansion failure", wireshark="pcep.no_path_tlvs.pks"),
        Flag("brpc_chain_unavailable", "", label="BRPC chain unavailable", wireshark="pcep.no_path_tlvs.brpc"),
        Flag("unknown_source", "", wireshark="pcep.no_path_tlvs.unk_src"),
        Flag("unknown_destination", "", wireshark="pcep.no_path_tlvs.unk_dest"),
        Flag("pce_unavailable", "", label="PCE currently unavailable", wireshark="pcep.no_path_tlvs.pce"),
    ]


class EndPoints(Object, name="END-POINTS", p=1, ref="RFC 5440 §7.6", wireshark="pcep.obj.endpoint"):
    """Any kind of END-POINTS."""


class EndPointsIPv4(EndPoints, object_class=4, object_type=1):
    """Where the path starts and ends."""

    fields_desc = [
        IPv4("source", wireshark="pcep.obj.end_point.source_ipv4_address"),
        IPv4("destination", wireshark="pcep.obj.end_point.destination_ipv4_address"),
    ]


class EndPointsIPv6(EndPoints, object_class=4, object_type=2):
    """Where the path starts and ends."""

    fields_desc = [
        IPv6("source", wireshark="pcep.obj.end_point.source_ipv6_address"),
        IPv6("destination", wireshark="pcep.obj.end_point.destination_ipv6_address"),
    ]


class Bandwidth(Object, name="BANDWIDTH", object_class=5, ref="RFC 5440 §7.7", wireshark="pcep.obj.bandwidth"):
    """The bandwidth that is asked for."""

    fields_desc = [Rate("bandwidth", wireshark="pcep.bandwidth")]

    @property
    def brief(self) -> str:
        """Empty for the types that hold something other than one rate."""
        rate = getattr(self, "bandwidth", None)
        return bit_rate(rate) if isinstance(rate, int | float) else ""


class ExistingBandwidth(Bandwidth, object_type=2):
    """The bandwidth that an LSP holds while it is reoptimized."""


class Metric(Object, name="METRIC", object_class=6, ref="RFC 5440 §7.8", wireshark="pcep.obj.metric"):
    """A cost to minimize, a bound on it, or the cost of a path."""

    fields_desc = [
        Reserved("reserved", 16, wireshark="pcep.obj.metric.reserved"),
        Reserved("flags", 6),
        Flag("computed", "C", label="Computed metric", wireshark="pcep.metric.flags.c"),
        Flag("bound", "B", wireshark="pcep.metric.flags.b"),
        UInt("metric_type", 8, 2, names.METRIC_TYPES, wireshark="pcep.obj.metric.type"),
        _MetricValue("value", wireshark="pcep.obj.metric.metric_value"),
    ]

    @property
    def brief(self) -> str:
        name = names.metric_name(self.metric_type)
        return f"{name} {'at most ' if self.bound else ''}{metric_amount(self.metric_type, self.value)}"


class LSPA(Object, name="LSPA", object_class=9, ref="RFC 5440 §7.11", wireshark="pcep.obj.lspa"):
    """The affinities, priorities and protection of an LSP."""

    fields_desc = [
        Hex("exclude_any", 32, label="Exclude-any", wireshark="pcep.obj.lspa.exclude_any"),
        Hex("include_any", 32, label="Include-any", wireshark="pcep.obj.lspa.include_any"),
        Hex("include_all", 32, label="Include-all", wireshark="pcep.obj.lspa.include_all"),
        UInt("setup_priority", 8, 7, show=_priority, wireshark="pcep.obj.lspa.setup_priority"),
        UInt("holding_priority", 8, 7, show=_priority, wireshark="pcep.obj.lspa.holding_priority"),
        Reserved("flags", 6),
        Flag("protection_enforcement", "E"),
        Flag("local_protection", "L", label="Local protection desired", wireshark="pcep.lspa.flags.l"),
        Reserved("reserved", 8, wireshark="pcep.obj.lspa.reserved"),
        TLVs(),
    ]


class SVEC(Object, name="SVEC", object_class=11, ref="RFC 5440 §7.13", wireshark="pcep.obj.svec"):
    """Requests that are to be computed together, and how their paths must differ."""

    fields_desc = [
        Reserved("reserved", 8, wireshark="pcep.obj.svec.reserved"),
        Reserved("flags", 18),
        Flag("domain_diverse", "O"),
        Flag("partial_path_diverse", "P", wireshark="pcep.svec.flags.p"),
        Flag("link_direction_diverse", "D", wireshark="pcep.svec.flags.d"),
        Flag("srlg_diverse", "S", label="SRLG diverse", wireshark="pcep.svec.flags.s"),
        Flag("node_diverse", "N", wireshark="pcep.svec.flags.n"),
        Flag("link_diverse", "L", wireshark="pcep.svec.flags.l"),
        Many(
            "request_ids", UInt("request_id", 32, label="Request-ID", wireshark="pcep.obj.svec.request_id_number"), [1]
        ),
    ]


class Notification(
    Object, name="NOTIFICATION", object_class=12, ref="RFC 5440 §7.14", wireshark="pcep.obj.notification"
):
    """An event, such as a cancelled request or an overloaded PCE."""

    fields_desc = [
        Reserved("reserved", 8, wireshark="pcep.obj.notification.reserved"),
        Reserved("flags", 8, wireshark="pcep.obj.notification.flags"),
        UInt("notification_type", 8, 1, names.NOTIFICATION_TYPES, wireshark="pcep.obj.notification.type"),
        UInt("notification_value", 8, 1, wireshark="pcep.obj.notification.value"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return names.notification_name(self.notification_type, self.notification_value)


class OverloadedDuration(TLV, name="OVERLOADED-DURATION", type=2, ref="RFC 5440 §7.14"):
    """How long the PCE expects to stay overloaded."""

    fields_desc = [Seconds("duration", 32)]


class PCEPError(Object, name="PCEP-ERROR", object_class=13, ref="RFC 5440 §7.15", wireshark="pcep.obj.error"):
    """One error, as a type and a value."""

    fields_desc = [
        Reserved("reserved", 8, wireshark="pcep.obj.error.reserved"),
        Reserved("flags", 8, wireshark="pcep.obj.error.flags"),
        UInt("error_type", 8, 1, names.ERROR_TYPES, label="Error-Type", wireshark="pcep.error.type"),
        UInt("error_value", 8, 1, label="Error-value", wireshark="pcep.error.value"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return names.error_name(self.error_type, self.error_value)


class RequestMissing(TLV, name="REQ-MISSING", type=3, ref="RFC 5440 §7.15"):
    """A request that an SVEC listed and that never arrived."""

    fields_desc = [UInt("request_id", 32, 1, label="Request-ID", wireshark="pcep.request_id")]


class LoadBalancing(
    Object, name="LOAD-BALANCING", object_class=14, ref="RFC 5440 §7.16", wireshark="pcep.obj.loadbalancing"
):
    """Allows the bandwidth to be split over several paths."""

    fields_desc = [
        Reserved("reserved", 16, wireshark="pcep.obj.balancing.reserved"),
        Reserved("flags", 8, wireshark="pcep.obj.balancing.flags"),
        UInt("max_lsps", 8, 2, label="Max-LSP", wireshark="pcep.obj.balancing.maximum_number_of_te_lsps"),
        Rate("min_bandwidth", label="Min-Bandwidth", wireshark="pcep.obj.balancing.minimum_bandwidth"),
    ]


class Close(Object, name="CLOSE", object_class=15, ref="RFC 5440 §7.17", wireshark="pcep.obj.close"):
    """Why the session ends."""

    fields_desc = [
        Reserved("reserved", 16, wireshark="pcep.obj.close.reserved"),
        Reserved("flags", 8, wireshark="pcep.obj.close.flags"),
        UInt("reason", 8, 1, names.CLOSE_REASONS, wireshark="pcep.obj.close.reason"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return names.CLOSE_REASONS.get(self.reason, f"reason {self.reason}")
