"""Associations, SR Policy and the extended LSP flags."""

from struct import pack

from pcepdissect.layers import associations as a
from pcepdissect.layers import sr_policy as s
from tests import wire as w
from tests.layers.samples import Sample, word


def in_association(kind):
    return lambda tlv: w.obj(40, pack("!HHHH", 0, 0, kind, 1) + w.ip("192.0.2.1") + tlv)


SAMPLES = [
    Sample(
        a.AssociationIPv4,
        w.obj(40, pack("!HHHH", 0, 1, 2, 700) + w.ip("192.0.2.1") + word(46, "00000001")),
        {
            "remove": 1,
            "association_type": 2,
            "association_id": 700,
            "source": "192.0.2.1",
            "tlvs": [{"link_diverse": 1}],
        },
    ),
    Sample(
        a.AssociationIPv6,
        w.obj(40, pack("!HHHH", 0, 0, 1, 7) + w.ip("2001:db8::1"), kind=2),
        {"remove": 0, "association_type": 1, "association_id": 7, "brief": "Path Protection 7 of 2001:db8::1"},
    ),
    Sample(
        a.AssociationIPv4,
        in_association(6)(w.tlv(31, pack("!I", 100) + w.ip("192.0.2.9"))),
        {"brief": "SR Policy colour 100 to 192.0.2.9 from 192.0.2.1"},
    ),
    Sample(a.AssociationTypeList, w.tlv(35, pack("!HHH", 1, 2, 6)), {"association_types": [1, 2, 6]}),
    Sample(
        a.AssociationRanges,
        w.tlv(29, pack("!8H", 0, 2, 100, 50, 0, 4, 0xBFFE, 0x4001)),
        {"ranges": [{"association_type": 2, "start_id": 100, "range": 50}, {"start_id": 0xBFFE, "range": 0x4001}]},
    ),
    Sample(a.GlobalAssociationSource, w.tlv(30, pack("!I", 64500)), {"global_source": 64500}),
    Sample(a.ExtendedAssociationID, w.tlv(31, b"12345678"), {"extended_id": b"12345678"}, in_association(2)),
    Sample(a.ExtendedAssociationID, w.tlv(31, b"1234"), {"extended_id": b"1234"}, in_association(6)),
    Sample(
        a.PathProtection, word(38, "40000001"), {"protection_type": 0x10, "secondary": 0, "protecting": 1, "flags": 0}
    ),
    Sample(a.PathProtection, word(38, "10000002"), {"protection_type": 0x04, "secondary": 1, "brief": "working"}),
    Sample(
        a.DisjointnessConfiguration,
        word(46, "00000015"),
        {"strict": 1, "shortest_path": 0, "srlg_diverse": 1, "node_diverse": 0, "link_diverse": 1},
    ),
    Sample(
        a.DisjointnessStatus,
        word(47, "00000009"),
        {"strict": 0, "shortest_path": 1, "srlg_diverse": 0, "node_diverse": 0, "link_diverse": 1},
    ),
    Sample(a.PolicyParameters, w.tlv(48, b"GOLD!"), {"parameters": b"GOLD!"}),
    Sample(a.BidirectionalGroup, word(54, "00000002"), {"co_routed": 1, "reverse": 0}),
    Sample(a.VirtualNetwork, w.tlv(65, b"tenant"), {"network_name": b"tenant"}),
    Sample(
        s.IPv4SRPolicyID,
        w.tlv(31, pack("!I", 100) + w.ip("192.0.2.9")),
        {"color": 100, "endpoint": "192.0.2.9", "brief": "colour 100 to 192.0.2.9"},
        in_association(6),
    ),
    Sample(
        s.IPv6SRPolicyID,
        w.tlv(31, pack("!I", 70000) + w.ip("2001:db8::9")),
        {"color": 70000, "endpoint": "2001:db8::9"},
        in_association(6),
    ),
    Sample(s.SRPolicyName, w.tlv(56, b"to-paris"), {"policy_name": b"to-paris"}),
    Sample(
        s.CandidatePathID,
        w.tlv(57, pack("!B3xI", 10, 64500) + w.ip("2001:db8::2") + pack("!I", 42)),
        {"protocol_origin": 10, "originator_asn": 64500, "originator_address": "2001:db8::2", "discriminator": 42},
    ),
    Sample(s.CandidatePathName, w.tlv(58, b"first"), {"candidate_path_name": b"first"}),
    Sample(s.CandidatePathPreference, w.tlv(59, pack("!I", 200)), {"preference": 200}),
    Sample(s.ComputationPriority, word(68, "07000000"), {"priority": 7}),
    Sample(s.ExplicitNullLabelPolicy, word(69, "03000000"), {"enlp": 3}),
    Sample(s.Invalidation, word(70, "00010000"), {"dropping": 0, "drop_enabled": 1, "config_flags": 0}),
    Sample(s.Invalidation, word(70, "01000000"), {"dropping": 1, "drop_enabled": 0, "oper_flags": 0}),
    Sample(
        s.SRPolicyCapability,
        word(71, "00000013"),
        {"stateless": 1, "unassigned": 0, "invalidation": 0, "explicit_null": 1, "computation_priority": 1},
    ),
    Sample(
        s.SRPolicyCapability, word(71, "00000005"), {"invalidation": 1, "explicit_null": 0, "computation_priority": 1}
    ),
]
