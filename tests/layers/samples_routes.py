"""Route objects and their subobjects."""

from pcepdissect import layers as x
from tests import wire as w
from tests.layers.samples import Sample, in_iro

h = bytes.fromhex
V6 = "20010db8 00000000 00000000 00000001"


def opaque(layer, kind):
    return Sample(layer, bytes([kind, 8]) + b"abcdef", {"data": b"abcdef"})


INTERFACE = {"router_id": "192.0.2.1", "interface_id": 7, "brief": "192.0.2.1 interface 7"}
KEY_4 = {"path_key": 0x1234, "pce_id": "192.0.2.1", "brief": "key 4660 of 192.0.2.1"}
KEY_6 = {"path_key": 0x1234, "pce_id": "2001:db8::1"}

SAMPLES = [
    Sample(x.ERO, h("0710000c 0108c000 02012000"), {"subobjects": [{"address": "192.0.2.1"}]}),
    Sample(x.RRO, h("0810000c 0108c000 02012001"), {"subobjects": [{"protection_available": 1}]}),
    Sample(x.IRO, h("0a100008 2004fde8"), {"subobjects": [{"as_number": 65000}]}),
    Sample(x.XRO, h("1110000c 00000001 a004fde8"), {"fail": 1, "subobjects": [{"desired": 1, "as_number": 65000}]}),
    # Explicit routes
    Sample(x.IPv4Hop, h("8108c000 02001800"), {"loose": 1, "prefix_length": 24, "brief": "192.0.2.0/24"}),
    Sample(x.IPv6Hop, h(f"0214 {V6} 8000"), {"loose": 0, "prefix_length": 128, "brief": "2001:db8::1"}),
    Sample(x.LabelHop, h("03088001 00003e80"), {"upstream": 1, "label": 16000, "brief": "upstream label 16000"}),
    Sample(x.LabelHop, h("030c0002 6a00fff8 00040000"), {"more_words": [0x40000], "brief": "label 0x6a00fff800040000"}),
    Sample(x.LabelHop, h("03100003 00000001 00000002 00000005"), {"waveband_id": 1, "brief": "waveband 2-5"}),
    Sample(x.UnnumberedHop, h("040c0000 c0000201 00000007"), INTERFACE),
    Sample(x.FourByteASHop, h("05080000 fa56ea00"), {"as_number": 4200000000, "brief": "AS 4200000000"}, w.ero),
    Sample(x.OSPFAreaHop, h("06080000 00000001"), {"area": "0.0.0.1", "brief": "area 0.0.0.1"}),
    Sample(x.ISISAreaHop, h("07080300 49000100"), {"area_length": 3, "brief": "area 49.0001"}),
    Sample(x.IncludedLabel, h("0a080002 22000003"), {"c_type": 2, "label": 0x22000003}, in_iro),
    Sample(x.ASHop, h("a004fde8"), {"loose": 1, "as_number": 65000}),
    Sample(x.EXRS, h("210c0000 22080000 00090002"), {"subobjects": [{"srlg": 9}], "brief": "not (SRLG 9)"}),
    Sample(x.IPv4PathKeyHop, h("40081234 c0000201"), KEY_4),
    Sample(x.IPv6PathKeyHop, h(f"41141234 {V6}"), KEY_6),
    opaque(x.HopAttributes, 35),
    opaque(x.IPv4DiversityHop, 38),
    opaque(x.IPv6DiversityHop, 39),
    # Recorded routes
    Sample(
        x.RecordedIPv4Hop,
        h("0108c000 02012009"),
        {"address": "192.0.2.1", "node_protection": 1, "bandwidth_protection": 0, "protection_available": 1},
    ),
    Sample(x.RecordedIPv6Hop, h(f"0214 {V6} 8006"), {"bandwidth_protection": 1, "protection_in_use": 1}),
    Sample(x.RecordedLabelHop, h("03080101 00000010"), {"upstream": 0, "global_label": 1, "brief": "label 16"}),
    Sample(x.RecordedUnnumberedHop, h("040c0200 c0000201 00000007"), {"protection_in_use": 1, **INTERFACE}),
    Sample(x.RecordedAttributes, h("050c0000 80000000 00000001"), {"attribute_flags": 1 << 31, "more_flags": [1]}),
    Sample(x.RecordedIPv4PathKeyHop, h("40081234 c0000201"), KEY_4),
    Sample(x.RecordedIPv6PathKeyHop, h(f"41141234 {V6}"), KEY_6),
    opaque(x.RecordedSRLGs, 34),
    opaque(x.RecordedHopAttributes, 35),
    opaque(x.RecordedIPv4Bypass, 38),
    opaque(x.RecordedIPv6Bypass, 39),
    # Exclusions
    Sample(x.ExcludedIPv4, h("8108c000 02012001"), {"desired": 1, "address": "192.0.2.1", "attribute": 1}),
    Sample(x.ExcludedIPv6, h(f"0214 {V6} 8002"), {"desired": 0, "address": "2001:db8::1", "attribute": 2}),
    Sample(x.ExcludedUnnumbered, h("040c0001 c0000201 00000007"), {"attribute": 1, **INTERFACE}),
    Sample(x.ExcludedFourByteAS, h("05080000 00010000"), {"as_number": 65536}),
    Sample(x.ExcludedOSPFArea, h("06080000 0a000000"), {"area": "10.0.0.0"}),
    Sample(x.ExcludedISISArea, h("07080100 49000000"), {"area": b"\x49", "brief": "area 49"}),
    Sample(x.ExcludedLabel, h("0a088001 00000011"), {"upstream": 1, "label": 17}),
    Sample(x.ExcludedLSP, h("0b080000 72656400"), {"path_name": b"red\0", "brief": 'LSP "red"'}),
    Sample(x.ExcludedAS, h("2004fde8"), {"as_number": 65000}),
    Sample(x.ExcludedSRLG, h("22080001 00020002"), {"srlg": 0x10002, "attribute": 2}),
    Sample(x.ExcludedIPv4PathKey, h("c0081234 c0000201"), {"desired": 1, **KEY_4}),
    Sample(x.ExcludedIPv6PathKey, h(f"41141234 {V6}"), KEY_6),
    opaque(x.ExcludedRSVPLabel, 3),
    opaque(x.ExcludedSwitchingCapability, 35),
    opaque(x.ExcludedIPv4Diversity, 38),
    opaque(x.ExcludedIPv6Diversity, 39),
]
