"""Auto-bandwidth, scheduling, central control and flow specifications."""

from struct import pack

from pcepdissect.layers import auto_bandwidth as b
from pcepdissect.layers import central_control as c
from pcepdissect.layers import flowspec as f
from pcepdissect.layers.scheduling import PeriodicSchedule, SingleSchedule
from tests import wire as w
from tests.layers.samples import Sample

RATE = 1.25e6


def knob(layer, kind, value, **values):
    return Sample(layer, w.tlv(kind, value), values)


AUTO_BANDWIDTH = [
    Sample(b.AutoBandwidthCapability, w.tlv(36, bytes(4)), {"flags": 0}),
    Sample(
        b.AutoBandwidthAttributes,
        w.tlv(37, w.tlv(1, pack("!I", 60)) + w.tlv(9, pack("!f", RATE))),
        {"tlvs": [{"interval": 60}, {"bandwidth": RATE}]},
    ),
    knob(b.SampleInterval, 1, pack("!I", 60), interval=60),
    knob(b.AdjustmentInterval, 2, pack("!I", 3600), interval=3600),
    knob(b.DownAdjustmentInterval, 3, pack("!I", 604800), interval=604800),
    knob(b.AdjustmentThreshold, 4, pack("!f", RATE), threshold=RATE),
    knob(b.AdjustmentThresholdPercentage, 5, pack("!If", 100, RATE), percentage=100, minimum_threshold=RATE),
    knob(b.DownAdjustmentThreshold, 6, pack("!f", RATE), threshold=RATE),
    knob(b.DownAdjustmentThresholdPercentage, 7, pack("!If", 65, RATE), percentage=65, minimum_threshold=RATE),
    knob(b.MinimumBandwidth, 8, pack("!f", RATE), bandwidth=RATE),
    knob(b.MaximumBandwidth, 9, pack("!f", RATE), bandwidth=RATE),
    knob(b.OverflowThreshold, 10, pack("!If", 31, RATE), count=31, threshold=RATE),
    knob(b.OverflowThresholdPercentage, 11, pack("!If", 75 << 25 | 17, RATE), percentage=75, count=17, reserved=0),
    knob(b.UnderflowThreshold, 12, pack("!If", 3, RATE), count=3, threshold=RATE),
    knob(b.UnderflowThresholdPercentage, 13, pack("!If", 9 << 25 | 2, RATE), percentage=9, minimum_threshold=RATE),
]

SCHEDULING = [
    Sample(
        SingleSchedule,
        w.tlv(49, pack("!B3xIIHH", 0b1001, 600, 7200, 30, 40)),
        {
            "relative": 1,
            "pcc_responsible": 0,
            "activated": 0,
            "grace": 1,
            "start_time": 600,
            "duration": 7200,
            "before": 30,
            "after": 40,
        },
    ),
    Sample(
        PeriodicSchedule,
        w.tlv(50, pack("!BHxIIIHH", 0b0101, 3 << 12 | 52, 1_800_000_000, 7200, 604800, 30, 40)),
        {
            "pcc_responsible": 1,
            "activated": 0,
            "repeat_option": 3,
            "repeat_count": 52,
            "duration": 7200,
            "repeat_time": 604800,
            "after": 40,
        },
    ),
]


def native_ip(kind, layers, near, far, length):
    bpi, epr, ppa = layers
    ends = w.ip(near) + w.ip(far)
    return [
        Sample(
            bpi,
            w.obj(46, pack("!IBBBB", 64500, 5, 3, 2, 1) + ends, kind),
            {
                "peer_as": 64500,
                "ettl": 5,
                "status": 3,
                "error_code": 2,
                "tunnel": 1,
                "local_address": near,
                "peer_address": far,
            },
        ),
        Sample(
            epr,
            w.obj(47, pack("!HH", 100, 0) + ends, kind),
            {"route_priority": 100, "peer_address": near, "next_hop": far, "brief": f"{near} via {far}"},
        ),
        Sample(
            ppa,
            w.obj(48, w.ip(near) + pack("!B3x", 2) + (w.ip(far) + pack("!B3x", length)) * 2 + w.name("x"), kind),
            {
                "peer_address": near,
                "count": 2,
                "prefixes": [{"prefix": far, "prefix_length": length}] * 2,
                "tlvs": [{"type": 17}],
            },
        ),
    ]


CENTRAL_CONTROL = [
    Sample(c.PCECCCapability, w.tlv(1, pack("!I", 2)), {"native_ip": 1, "label": 0}),
    Sample(
        c.LabelCCI,
        w.obj(44, pack("!IHHI", 9, 0, 1, 24001 << 12)),
        {"cc_id": 9, "pcc_allocation": 0, "out_label": 1, "label": 24001, "brief": "out-label 24001"},
    ),
    Sample(c.NativeIPCCI, w.obj(44, pack("!II", 9, 0) + w.name("a"), 2), {"cc_id": 9, "tlvs": [{"path_name": b"a"}]}),
    *native_ip(1, (c.BPIIPv4, c.EPRIPv4, c.PPAIPv4), "192.0.2.1", "198.51.100.8", 29),
    *native_ip(2, (c.BPIIPv6, c.EPRIPv6, c.PPAIPv6), "2001:db8::1", "2001:db8:7::", 48),
]

FLOWSPEC = [
    Sample(f.FlowSpecCapability, w.tlv(51, bytes(2)), {"reserved": 0}),
    Sample(
        f.FlowSpec,
        w.obj(43, pack("!IHBB", 77, 2, 0, 2)),
        {"fs_id": 77, "afi": 2, "longest_prefix_match": 1, "remove": 0},
    ),
    Sample(f.FlowFilter, w.tlv(52, w.tlv(1, b"\x08\x0a")), {"tlvs": [{"type": 1, "data": b"\x08\x0a"}]}),
    Sample(f.RouteDistinguisher, w.tlv(256, b"12345678"), {"route_distinguisher": b"12345678"}),
    Sample(
        f.IPv4MulticastFlow,
        w.tlv(257, pack("!HBB", 2, 0, 24) + bytes(4) + w.ip("233.252.0.0")),
        {"any_source": 1, "any_group": 0, "group_length": 24, "brief": "(*, 233.252.0.0/24)"},
    ),
    Sample(
        f.IPv6MulticastFlow,
        w.tlv(258, pack("!HBB", 0, 64, 128) + w.ip("2001:db8::") + w.ip("ff3e::1")),
        {"source": "2001:db8::", "source_length": 64, "group": "ff3e::1", "group_length": 128},
    ),
]

SAMPLES = [*AUTO_BANDWIDTH, *SCHEDULING, *CENTRAL_CONTROL, *FLOWSPEC]
