"""RFCs 5440, 5455, 5520, 5541, 5557, 5886, 8233 and 9488, and the drafts before them."""

from pcepdissect import layers as x
from tests import wire as w
from tests.layers.samples import Sample

V6 = "20010db8 00000000 00000000 000000"


def sample(layer, text, inside=None, profile="rfc", **values):
    return Sample(layer, bytes.fromhex(text), values, inside, profile=profile)


def rp_flag(mask, name, layer=x.RP, profile="rfc"):
    return sample(layer, f"0212000c {mask:08x} 00000001", profile=profile, **{name: 1})


def no_path_reason(mask, name):
    return sample(x.NoPathVector, f"00010004 {mask:08x}", **{name: 1})


def monitoring_flag(mask, name):
    return sample(x.Monitoring, f"1310000c {mask:08x} 00000009", monitoring_id=9, **{name: 1})


SAMPLES = [
    sample(x.Open, "01100008 201e7805", version=1, keepalive=30, dead_timer=120, session_id=5),
    sample(x.RP, "0212000c 00010005 00000007", p=1, granularity=2, priority=5, request_id=7),
    rp_flag(0x08, "reoptimization"),
    rp_flag(0x10, "bidirectional"),
    rp_flag(0x20, "loose"),
    rp_flag(0x40, "vspt"),
    rp_flag(0x80, "supply_of"),
    rp_flag(0x100, "path_key"),
    rp_flag(0x200, "report_order"),
    rp_flag(0x400, "make_before_break"),
    rp_flag(0x800, "ero_compression"),
    rp_flag(0x1000, "p2mp"),
    rp_flag(0x2000, "fragmentation"),
    rp_flag(0x4000, "core_tree"),
    sample(x.NoPath, "03100008 01800000", nature_of_issue=1, unsatisfied_constraints=1, flags=0),
    no_path_reason(0x01, "pce_unavailable"),
    no_path_reason(0x02, "unknown_destination"),
    no_path_reason(0x04, "unknown_source"),
    no_path_reason(0x08, "brpc_chain_unavailable"),
    no_path_reason(0x10, "expansion_failure"),
    no_path_reason(0x20, "no_gco_migration"),
    no_path_reason(0x40, "no_gco_solution"),
    no_path_reason(0x200000, "disjointness_unsupported"),
    sample(x.EndPointsIPv4, "0412000c c0000201 c0000209", source="192.0.2.1", destination="192.0.2.9"),
    sample(x.EndPointsIPv6, f"04220024 {V6}01 {V6}09", source="2001:db8::1", destination="2001:db8::9"),
    sample(x.Bandwidth, "05100008 49989680", bandwidth=1_250_000, brief="10 Mbit/s"),
    sample(x.ExistingBandwidth, "05200008 49989680", bandwidth=1_250_000),
    sample(x.Metric, "0610000c 0000010c 43480000", bound=1, computed=0, brief="Path Delay metric at most 200 µs"),
    sample(x.Metric, "0610000c 00000202 41200000", bound=0, computed=1, metric_type=2, value=10),
    sample(x.LSPA, "09100014 00000001 00000002 00000004 05030100", exclude_any=1, include_any=2, include_all=4,
           setup_priority=5, holding_priority=3, local_protection=1, protection_enforcement=0),
    sample(x.LSPA, "09100014 00000000 00000000 00000000 07070200", local_protection=0, protection_enforcement=1),
    sample(x.SVEC, "0b100010 00000005 00000001 00000002", link_diverse=1, node_diverse=0, srlg_diverse=1,
           request_ids=[1, 2]),
    sample(x.Notification, "0c100008 00000201", notification_type=2, notification_value=1),
    sample(x.OverloadedDuration, "00020004 0000003c", duration=60),
    sample(x.PCEPError, "0d100008 00000603", error_type=6, error_value=3),
    sample(x.RequestMissing, "00030004 00000007", request_id=7),
    sample(x.LoadBalancing, "0e10000c 00000004 447a0000", max_lsps=4, min_bandwidth=1000),
    sample(x.Close, "0f100008 00000002", reason=2, brief="DeadTimer expired"),
    sample(x.PathKey, "1010000c 40080007 c0000202", subobjects=[{"type": 64, "length": 8}]),
    sample(x.OF, "15100008 00050000", of_code=5, brief="MLL"),
    sample(x.OFList, "00040006 00010002 00060000", of_codes=[1, 2, 6], brief="MCP MLP MCC"),
    sample(x.ClassType, "16120008 00000005", class_type=5),
    sample(x.GlobalConstraints, "18100008 0a5a1405", max_hops=10, max_utilization=90, min_utilization=20,
           overbooking=5),
    sample(x.Order, "00050008 00000003 00000002", delete_order=3, setup_order=2),
    sample(x.BandwidthUtilization, "2310000c 00000002 42a00000", utilization_type=2, utilization=80),
    monitoring_flag(0x01, "liveness"),
    monitoring_flag(0x02, "general"),
    monitoring_flag(0x04, "processing_time"),
    monitoring_flag(0x08, "overload"),
    monitoring_flag(0x10, "incomplete"),
    sample(x.PCCIDRequestIPv4, "14100008 c0000201", address="192.0.2.1"),
    sample(x.PCCIDRequestIPv6, f"14200014 {V6}01", address="2001:db8::1"),
    sample(x.PCEIDIPv4, "19100008 c0000202", address="192.0.2.2"),
    sample(x.PCEIDIPv6, f"19200014 {V6}02", address="2001:db8::2"),
    sample(x.ProcessingTime, "1a10001c 00000001 00000005 00000001 00000009 00000004 00000002", estimated=1, current=5,
           minimum=1, maximum=9, average=4, variance=2),
    sample(x.Overload, "1b100008 0000012c", duration=300),
    rp_flag(0x200, "supply_of", x.OFDraftRP, "pce-of-01"),
    rp_flag(0x200, "supply_of", x.OFDraftRP, "leroux-of-01"),
    rp_flag(0x400, "report_order", x.GCODraftRP, "gco-04"),
    rp_flag(0x800, "make_before_break", x.GCODraftRP, "gco-04"),
    sample(x.LerouxDraftOF, "12100008 00020000", profile="leroux-of-01", of_code=2),
    sample(x.OFDraftError, "0d100008 00000e01", profile="pce-of-01", error_type=14, error_value=1),
    sample(x.Order, "00050008 00000000 00000001", lambda tlv: w.rp(1, 0x400, tlv), "gco-04", setup_order=1),
]  # fmt: skip
