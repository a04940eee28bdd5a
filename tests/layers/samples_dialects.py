"""Vendor dialects, and the assigned meanings that they must leave alone."""

from struct import pack

from pcepdissect import layers as x
from tests import wire as w
from tests.layers.samples import Sample, in_lsp, word

CISCO = pack("!I", 9)
CANDIDATE_PATH = bytes([10, 0, 0, 0]) + pack("!I", 64500) + bytes(12) + w.ip("192.0.2.2") + pack("!I", 7)


def in_cisco(tlv):
    return w.obj(34, CISCO + tlv)


def in_association(kind):
    return lambda tlv: w.obj(40, pack("!HHHH", 0, 0, kind, 0) + w.ip("192.0.2.1") + tlv)


JUNIPER, FRR = in_association(65505), in_association(65535)

SAMPLES = [
    Sample(x.EarlySRHop, bytes.fromhex("050c1001 03e8a000 01010101"), {"label": 16010, "node": "1.1.1.1"}, w.ero),
    Sample(x.EarlySRHop, bytes.fromhex("05080009 03e8a000"), {"label": 16010, "nai_absent": 1}, w.ero),
    Sample(x.FourByteASHop, bytes.fromhex("05080000 03e8a000"), {"length": 8}, w.ero),
    Sample(x.EarlyRecordedSRHop, bytes.fromhex("06081004 01010101"), {"label": None, "node": "1.1.1.1"}, w.rro),
    Sample(x.EarlyPathSetupType, word(27, "00000001"), {"setup_type": 1}, lambda tlv: w.srp(1, tlv)),
    Sample(x.CiscoBindingSID, word(65505, "0000 003e9000"), {"label": 1001}, in_lsp),
    Sample(x.EarlyPathBinding, word(31, "0001 003e9b40"), {"label": 1001, "tc": 5, "ttl": 64}, in_lsp),
    Sample(x.BandwidthUsage, w.obj(5, pack("!ff", 1e6, 2.5), kind=5), {"samples": [1e6, 2.5]}),
    Sample(
        x.CiscoVendorInformation,
        in_cisco(word(1, "00000064") + word(3, "000000c8")),
        {"enterprise": 9, "tlvs": [{"color": 100}, {"preference": 200}]},
    ),
    Sample(x.VendorInformation, in_cisco(b"not TLVs"), {"enterprise": 9, "information": b"not TLVs"}),
    Sample(x.CiscoColor, word(1, "00000064"), {"color": 100}, in_cisco),
    Sample(x.CiscoPreference, word(3, "000000c8"), {"preference": 200}, in_cisco),
    Sample(
        x.CiscoVendorInformationTLV, w.tlv(7, CISCO + word(3, "00000001")), {"tlvs": [{"data": b"\0\0\0\1"}]}, in_lsp
    ),
    Sample(x.JuniperPolicyID, word(65507, "00000064 c0000209"), {"color": 100, "endpoint": "192.0.2.9"}, JUNIPER),
    Sample(
        x.JuniperCandidatePathID, w.tlv(65508, CANDIDATE_PATH), {"originator_asn": 64500, "discriminator": 7}, JUNIPER
    ),
    Sample(x.JuniperPreference, word(65509, "000000c8"), {"preference": 200}, JUNIPER),
    Sample(x.FRRPolicyID, word(60, "00000064 c0000209"), {"color": 100, "endpoint": "192.0.2.9"}, FRR),
    Sample(x.FRRPolicyID, w.tlv(60, pack("!I", 100) + w.ip("2001:db8::9")), {"endpoint": "2001:db8::9"}, FRR),
    Sample(x.FRRPolicyName, w.tlv(61, b"red\0"), {"policy_name": b"red\0"}, FRR),
    Sample(x.FRRCandidatePathID, w.tlv(62, CANDIDATE_PATH), {"protocol_origin": 10, "discriminator": 7}, FRR),
    Sample(x.FRRCandidatePathID, pack("!HH", 62, 25) + CANDIDATE_PATH, {"originator_asn": 64500}, FRR),
    Sample(x.FRRPreference, word(63, "000000c8"), {"preference": 200}, FRR),
    Sample(x.MultipathOppositePath, word(63, "000000c8"), {"length": 4}, in_lsp),
    Sample(
        x.EarlyPolicyInfo,
        word(40, "00000064 c0000209 000000c8"),
        {"color": 100, "endpoint": "192.0.2.9", "preference": 200},
        in_association(6),
    ),
]
