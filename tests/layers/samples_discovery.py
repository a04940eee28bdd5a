from pcepdissect import layers
from tests.layers.samples import Sample

LEROUX = "leroux-of-01"
SCOPE = {
    **{"intra_area": 1, "inter_area": 1, "default_inter_area": 0, "inter_as": 1, "default_inter_as": 1},
    **{"inter_layer": 0, "flags": 0, "pref_l": 7, "pref_r": 2, "pref_s": 5, "pref_y": 1, "reserved": 0},
}
FLAGS = {"gmpls_constraints": 1, "bidirectional": 0, "global_optimization": 1, "p2mp": 0, "tcp_ao": 0, "tls": 1}


def sample(name, text, values, profile="rfc"):
    return Sample(getattr(layers, name), bytes.fromhex(text), values, profile=profile)


SAMPLES = [
    sample("OSPFPCED", "0006000c 00010008 00010000 c0000202", {"tlvs": [{"address": "192.0.2.2"}]}),
    sample("OSPFPCEAddress", "00010014 00020000 20010db8" + "00" * 11 + "02", {"address": "2001:db8::2"}),
    sample("OSPFPathScope", "00020004 d800ea90", SCOPE),
    sample("OSPFPCEDomain", "00030008 00010000 00000001", {"area": "0.0.0.1", "as_number": None}),
    sample("OSPFNeighbourDomain", "00040008 00020000 0000fbf4", {"area": None, "as_number": 64500}),
    sample("OSPFPCECapabilities", "00050008 80402000 00000001", {**FLAGS, "more_flags": [1]}),
    sample("OSPFKeyID", "00060004 2a000000", {"key_id": 42}),
    sample("OSPFKeyChainName", "00070003 6b657900", {"key_chain_name": b"key"}),
    sample("OSPFOFList", "00060006 00010002 00060000", {"of_codes": [1, 2, 6]}, LEROUX),
    sample("ISISPCED", "0507 0105 01 c0000202", {"tlvs": [{"address": "192.0.2.2"}]}),
    sample("ISISPCEAddress", "0111 02 20010db8" + "00" * 11 + "02", {"address_type": 2, "address": "2001:db8::2"}),
    sample("ISISPathScope", "0203 d8 ea90", SCOPE),
    sample("ISISPCEDomain", "0304 01 490002", {"area": b"\x49\x00\x02", "brief": "area 49.0002"}),
    sample("ISISNeighbourDomain", "0405 02 0000fbf4", {"as_number": 64500}),
    sample("ISISPCECapabilities", "0504 80402000", {**FLAGS, "more_flags": []}),
    sample("ISISKeyID", "0601 2a", {"key_id": 42}),
    sample("ISISKeyChainName", "0703 6b6579", {"key_chain_name": b"key"}),
    sample("ISISOFList", "0606 0001 0002 0006", {"of_codes": [1, 2, 6]}, LEROUX),
]
