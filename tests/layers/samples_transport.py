"""P2MP, H-PCE, inter-layer, GMPLS and WSON."""

from pcepdissect import layers as x
from tests.layers.samples import Sample, in_iro

h = bytes.fromhex
ONE, TWO = (f"20010db8 00000000 00000000 0000000{n}" for n in (1, 2))
VC4 = "06000000 00070001 00000000 00000000"  # VC-4-7v, as in RFC 4606 Annex 1
SONET = [{"signal_type": 6, "contiguous": 0, "virtual_components": 7, "multiplier": 1}]
CLASSES = "00000002 80000002 01020304 05060708"
CLASS_VALUES = {
    "input": 1,
    "output": 0,
    "classes": [{"standard": 1, "code_point": 2, "application_code": 0x0102030405060708}],
}


SAMPLES = [
    # RFCs 8306 and 8623
    Sample(x.P2MPCapable, h("00060002 00000000"), {"length": 2}),
    Sample(
        x.P2MPEndPointsIPv4,
        h("04320014 00000003 c0000201 c0000202 c0000203"),
        {"leaf_type": 3, "destinations": ["192.0.2.2", "192.0.2.3"], "brief": "192.0.2.1 to 2 leaves"},
    ),
    Sample(x.P2MPEndPointsIPv6, h(f"04420028 00000001 {ONE} {TWO}"), {"brief": "2001:db8::1 to 2001:db8::2"}),
    Sample(x.UnreachDestinationIPv4, h("1c10000c c0000202 c0000203"), {"destinations": ["192.0.2.2", "192.0.2.3"]}),
    Sample(x.UnreachDestinationIPv6, h(f"1c200014 {TWO}"), {"destinations": ["2001:db8::2"]}),
    Sample(x.SERO, h("1d10000c 8108c000 02012000"), {"subobjects": [{"loose": 1, "address": "192.0.2.1"}]}),
    Sample(x.SRRO, h("1e10000c 0108c000 02012002"), {"subobjects": [{"protection_in_use": 1}]}),
    Sample(x.BNC, h("1f10000c 0108c000 02012000"), {"subobjects": [{"address": "192.0.2.1"}]}),
    Sample(x.NonBranchNodes, h("1f20000c 0108c000 02001800"), {"subobjects": [{"prefix_length": 24}]}),
    Sample(x.S2LS, h("29100008 00000004"), {"operational": 4}),
    Sample(
        x.IPv4P2MPLSPIdentifiers,
        h("00200010 c0000201 00020003 c0000204 00000005"),
        {"sender": "192.0.2.1", "lsp_id": 2, "tunnel_id": 3, "extended_tunnel_id": "192.0.2.4", "p2mp_id": 5},
    ),
    Sample(
        x.IPv6P2MPLSPIdentifiers,
        h(f"00210028 {ONE} 00020003 {TWO} 00000005"),
        {"sender": "2001:db8::1", "tunnel_id": 3, "extended_tunnel_id": "2001:db8::2", "p2mp_id": 5},
    ),
    # RFC 8685
    Sample(x.HPCECapability, h("000d0004 00000001"), {"parent_request": 1}),
    Sample(x.HPCEFlags, h("000f0004 00000002"), {"no_reentry": 1, "domain_sequence": 0}),
    Sample(x.DomainID, h("000e0008 01000000 fde80000"), {"short_as_number": 65000, "brief": "AS 65000"}),
    Sample(x.DomainID, h("000e0006 01000000 fde80000"), {"short_as_number": 65000}),
    Sample(x.DomainID, h("000e0008 02000000 00010000"), {"as_number": 65536}),
    Sample(x.DomainID, h("000e0008 03000000 00000001"), {"brief": "area 0.0.0.1"}),
    Sample(x.DomainID, h("000e000c 04000000 00034900 01000000"), {"area_length": 3, "brief": "area 49.0001"}),
    # RFC 8282
    Sample(x.InterLayer, h("24100008 00000005"), {"triggered_signaling": 1, "multi_layer": 0, "inter_layer": 1}),
    Sample(
        x.SwitchLayer,
        h("2510000c 08960001 05640000"),
        {"switching_layers": [{"encoding": 8, "switching_type": 150, "include": 1}, {"encoding": 5, "include": 0}]},
    ),
    Sample(x.RequestedAdaptation, h("26100008 64050000"), {"switching_type": 100, "encoding": 5}),
    Sample(x.ServerIndication, h("27100008 96080000"), {"switching_type": 150, "encoding": 8}),
    # RFCs 8779 and 9504
    Sample(x.GMPLSCapability, h("002d0004 00000003"), {"instantiation": 0, "update": 1, "report": 1}),
    Sample(x.GeneralizedBandwidth, h(f"0530001c 00100000 04000000 {VC4}"), {"sonet": SONET, "reverse_sonet": []}),
    Sample(
        x.ExistingGeneralizedBandwidth,
        h("05400014 00040004 08000000 00040000 00020000"),
        {"spec_type": 8, "traffic": h("00040000"), "reverse_traffic": h("00020000")},
    ),
    Sample(
        x.GeneralizedLoadBalancing,
        h(f"0e20002c 00100010 04050000 {VC4} {VC4}"),
        {"max_lsps": 5, "sonet": SONET, "reverse_sonet": SONET},
    ),
    Sample(
        x.GeneralizedEndPoints,
        h("04520024 00000001 00270004 c0000201 002a0004 08960000 00290008 c0000202 00000007"),
        {"leaf_type": 1, "source": "192.0.2.1", "destinations": ["192.0.2.2 interface 7"]},
    ),
    Sample(x.IPv4Endpoint, h("00270004 c0000201"), {"address": "192.0.2.1"}),
    Sample(x.IPv6Endpoint, h(f"00280010 {ONE}"), {"address": "2001:db8::1"}),
    Sample(x.UnnumberedEndpoint, h("00290008 c0000201 00000007"), {"router_id": "192.0.2.1", "interface_id": 7}),
    Sample(x.LabelRequest, h("002a0004 05640021"), {"encoding": 5, "switching_type": 100, "gpid": 33}),
    Sample(
        x.LabelSet,
        h("002b000c 02014002 00000010 00000020"),
        {"action": 2, "loose": 1, "old": 0, "upstream": 1, "label_type": 2, "subchannels": [16, 32]},
    ),
    Sample(
        x.ProtectionAttribute,
        h("002c0008 50080012 40100000"),
        {"secondary": 0, "protecting": 1, "operational": 1, "lsp_protection": 8, "dedicated_one_plus_one": 1}
        | {"unprotected": 1, "in_place": 0, "required": 1, "segment_protection": 16},
    ),
    # RFC 8780
    Sample(x.WA, h("2a100010 00000001 00080004 01000000"), {"explicit_labels": 1, "tlvs": [{"type": 8}]}),
    Sample(x.WavelengthSelection, h("00080004 01000000"), {"data": h("01000000")}),
    Sample(
        x.WavelengthRestriction,
        h("00090034 01020000 01000000 c0000201 01000000 c0000209 2002000c 2400fff6 2400000a")
        + h("00000000 40280010 2200fff5 84101800 82000000"),  # the bitmap of RFC 7579 Appendix A.2
        {
            "restrictions": [
                {
                    "action": 1,
                    "links": [{"address": "192.0.2.1"}, {"address": "192.0.2.9"}],
                    "constraint": [{"action": 2, "wavelengths": [{"brief": "192.6 THz"}, {"brief": "193.6 THz"}]}],
                },
                {
                    "links": [],
                    "constraint": [
                        {"label_count": 40, "wavelengths": [{"brief": "192 THz"}], "bitmap": h("84101800 82000000")}
                    ],
                },
            ]
        },
    ),
    Sample(
        x.WavelengthAllocation,
        h("000a0020 00000001 03000000 c0000201 00000007 00020010 6a00fff8 00040000 4200fff9"),
        {
            "explicit_labels": 1,
            "link": [{"address": "192.0.2.1", "interface_id": 7}],
            "allocated": [{"wavelengths": [{"brief": "193.05 THz, 50 GHz wide"}, {"brief": "1331 nm"}]}],
        },
    ),
    Sample(x.InterfaceClassList, h(f"000b0010 {CLASSES}"), CLASS_VALUES),
    Sample(x.ClientSignals, h("000c0008 00000001 00210000"), {"gpids": [33]}),
    Sample(x.ClientSignals, h("000c0006 00000001 00210000"), {"gpids": [33]}),
    Sample(x.IncludedInterfaceClasses, h(f"08140001 {CLASSES}"), {"attribute": 1, **CLASS_VALUES}, in_iro),
    Sample(x.IncludedClientSignals, h("090c0000 00000002 00210022"), {"gpids": [33, 34]}, in_iro),
    Sample(x.ExcludedInterfaceClasses, h(f"88140000 {CLASSES}"), {"desired": 1, **CLASS_VALUES}),
    Sample(x.ExcludedClientSignals, h("090c0001 00000001 00210000"), {"brief": "client signal Ethernet (33)"}),
]
