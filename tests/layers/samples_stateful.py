"""Stateful PCEP, setup types, Segment Routing, binding SIDs and vendor information."""

from struct import pack

from pcepdissect import layers as x
from tests import wire as w
from tests.layers.samples import Sample, in_lsp, word

A, B, SID = "2001:db8::a", "2001:db8::b", "2001:db8:0:1::100"
V4 = w.ip("192.0.2.1"), w.ip("192.0.2.2")
LABEL = pack("!I", 16010 << 12)


def subobject(first, nai_type, flags, *parts):
    body = b"".join(parts)
    return pack("!BBH", first, len(body) + 4, nai_type << 12 | flags) + body


def flag_samples(layer, build, bits, inside=None):
    """One sample a flag, with that bit alone set. `bits` are numbered from the least significant."""
    return [
        Sample(layer, build(1 << bit), {name: int(name == set_) for name in bits}, inside) for set_, bit in bits.items()
    ]


STATEFUL = [
    *flag_samples(
        x.StatefulCapability,
        w.stateful_capability,
        {"update": 0, "db_version": 1, "instantiation": 2, "triggered_resync": 3, "delta_sync": 4}
        | {"triggered_initial_sync": 5, "p2mp": 6, "p2mp_update": 7, "p2mp_instantiation": 8, "scheduling": 9}
        | {"periodic_scheduling": 10, "color": 11, "path_modification": 12, "strict_path": 13, "relax": 14},
    ),
    *flag_samples(
        x.LSP,
        lambda flags: w.lsp(5, flags),
        {"delegate": 0, "sync": 1, "remove": 2, "administrative": 3, "create": 7, "p2mp": 8, "fragmentation": 9}
        | {"ero_compression": 10, "pce_allocation": 11},
    ),
    *flag_samples(
        x.LSPExtendedFlags,
        lambda flags: w.tlv(64, pack("!I", flags)),
        {"gmpls": 31, "bidirectional": 30, "strict_path": 27},
        in_lsp,
    ),
    Sample(x.LSPExtendedFlags, word(64, "20000000 00000001"), {"granularity": 2, "more_flags": [1]}, in_lsp),
    Sample(x.LSP, w.lsp(0xABCDE, 0x29), {"plsp_id": 0xABCDE, "operational": 2, "brief": "703710 AD ACTIVE"}),
    Sample(x.SRP, w.srp(7, w.setup_type(1), remove=True), {"srp_id": 7, "remove": 1, "tlvs": [{"setup_type": 1}]}),
    Sample(x.SRP, w.obj(33, pack("!II", 2, 9)), {"control_request": 1, "remove": 0, "brief": "9 control request"}),
    Sample(x.SymbolicPathName, w.name("to-rome"), {"path_name": b"to-rome"}),
    Sample(
        x.IPv4LSPIdentifiers,
        w.tlv(18, V4[0] + pack("!HH", 3, 4) + w.ip("192.0.2.7") + V4[1]),
        {
            "sender": "192.0.2.1",
            "lsp_id": 3,
            "tunnel_id": 4,
            "extended_tunnel_id": "192.0.2.7",
            "endpoint": "192.0.2.2",
        },
    ),
    Sample(
        x.IPv6LSPIdentifiers,
        w.tlv(19, w.ip(A) + pack("!HH", 3, 4) + w.ip(SID) + w.ip(B)),
        {"sender": A, "lsp_id": 3, "tunnel_id": 4, "extended_tunnel_id": SID, "endpoint": B},
    ),
    Sample(x.LSPErrorCode, word(20, "00000008"), {"error_code": 8}),
    Sample(
        x.RSVPErrorSpec,
        word(21, "000c0601 c0000201 04180005"),
        {"error_node": "192.0.2.1", "error_flags": 4, "error_code": 24, "error_value": 5},
    ),
    Sample(
        x.RSVPErrorSpec,
        w.tlv(21, bytes.fromhex("00240604") + w.ip(A) + bytes.fromhex("00010002 0003000c c0000202 00000009")),
        {"error_node": A, "error_code": 1, "interfaces": [{"address": "192.0.2.2", "interface_id": 9}]},
    ),
    Sample(x.RSVPErrorSpec, word(21, "0008c201 00007ed9"), {"class_num": 194, "data": bytes.fromhex("00007ed9")}),
    Sample(x.DatabaseVersion, word(23, "00000001 00000002"), {"version": 2**32 + 2}),
    Sample(x.SpeakerEntityID, w.tlv(24, b"pcc-1"), {"entity_id": b"pcc-1"}),
    Sample(x.Color, word(67, "00000064"), {"color": 100}),
    Sample(x.VendorInformation, w.obj(34, pack("!I", 2636) + b"abcd"), {"enterprise": 2636, "information": b"abcd"}),
    Sample(x.VendorInformationTLV, w.tlv(7, pack("!I", 2636) + b"ab"), {"enterprise": 2636, "information": b"ab"}),
]

SR_MPLS = [
    Sample(x.PathSetupType, w.setup_type(3), {"setup_type": 3}),
    Sample(x.SetupTypeCapability, word(34, "00000003 000103"), {"setup_types": [0, 1, 3], "tlvs": []}),
    Sample(x.SetupTypeCapability, w.sr_capability(0, 6), {"setup_types": [0, 1], "tlvs": [{"msd": 6}]}),
    *flag_samples(
        x.SRCapability, lambda f: w.tlv(26, bytes([0, 0, f, 0])), {"unlimited": 0, "resolves_nai": 1, "algorithm": 2}
    ),
    Sample(x.EarlySRCapability, word(26, "0000020a"), {"resolves_nai": 1, "unlimited": 0, "msd": 10}),
    Sample(x.SRAlgorithm, word(66, "00000180"), {"strict": 1, "algorithm": 128}),
    Sample(
        x.SRHop,
        subobject(36, 0, 0xB, pack("!I", 16010 << 12 | 5 << 9 | 1 << 8 | 64)),
        {"label": 16010, "tc": 5, "bottom_of_stack": 1, "ttl": 64, "full_entry": 1, "brief": "16010"},
    ),
    Sample(x.SRHop, subobject(0xA4, 1, 0, pack("!I", 7), V4[0]), {"loose": 1, "label": None, "brief": "index 7"}),
    Sample(x.SRHop, subobject(36, 2, 4, w.ip(A)), {"sid_absent": 1, "node": A, "brief": A}),
    Sample(x.SRHop, subobject(36, 3, 1, LABEL, *V4), {"local": "192.0.2.1", "remote": "192.0.2.2"}),
    Sample(x.SRHop, subobject(36, 4, 4, w.ip(A), w.ip(B)), {"local": A, "remote": B}),
    Sample(
        x.SRHop,
        subobject(36, 5, 1, LABEL, V4[0], pack("!I", 3), V4[1], pack("!I", 4)),
        {"local": "192.0.2.1", "local_interface": 3, "remote": "192.0.2.2", "remote_interface": 4},
    ),
    Sample(
        x.SRHop,
        subobject(36, 6, 4, w.ip(A), pack("!I", 3), w.ip(B), pack("!I", 4)),
        {"local": A, "local_interface": 3, "remote": B, "remote_interface": 4},
    ),
    Sample(x.SRHop, subobject(36, 1, 0x11, LABEL, V4[0], pack("!I", 129)), {"node": "192.0.2.1", "algorithm": 129}),
    Sample(x.RecordedSRHop, subobject(36, 1, 1, LABEL, V4[0]), {"label": 16010, "node": "192.0.2.1"}),
]

STRUCTURE = {"block_length": 40, "node_length": 24, "function_length": 16, "argument_length": 8}
SRV6 = [
    Sample(
        x.SRv6Capability,
        word(27, "00000002 2908 2c05 2d03"),
        {"resolves_nai": 1, "algorithm": 0, "depths": [{"msd_type": 41}, {"msd_type": 44, "msd": 5}, {"msd": 3}]},
    ),
    Sample(x.SRv6Capability, word(27, "00000004"), {"resolves_nai": 0, "algorithm": 1, "depths": []}),
    Sample(x.SRv6Hop, subobject(40, 0, 0xA, pack("!I", 1), w.ip(SID)), {"verify": 1, "behavior": 1, "brief": SID}),
    Sample(x.SRv6Hop, subobject(40, 2, 0x11, pack("!HH", 128, 2), w.ip(A)), {"algorithm": 128, "sid": None, "node": A}),
    Sample(
        x.SRv6Hop,
        subobject(40, 4, 4, pack("!I", 5), w.ip(SID), w.ip(A), w.ip(B), bytes([40, 24, 16, 8, 0, 0, 0, 0])),
        {"sid": SID, "local": A, "remote": B, **STRUCTURE},
    ),
    Sample(
        x.RecordedSRv6Hop,
        subobject(40, 6, 0, pack("!I", 5), w.ip(SID), w.ip(A), pack("!I", 3), w.ip(B), pack("!I", 4)),
        {"length": 64, "sid": SID, "local": A, "local_interface": 3, "remote": B, "remote_interface": 4},
    ),
]

BINDINGS = [
    Sample(x.PathBinding, word(55, "00000000 003e90"), {"length": 7, "label": 1001, "ttl": None, "brief": "1001"}),
    Sample(x.PathBinding, word(55, "01800000 003e9b40"), {"remove": 1, "label": 1001, "tc": 5, "ttl": 64}),
    Sample(x.PathBinding, w.tlv(55, bytes([2, 0, 0, 0]) + w.ip(SID)), {"sid": SID, "behavior": None}),
    Sample(
        x.PathBinding,
        w.tlv(55, bytes([3, 0, 0, 0]) + w.ip(SID) + bytes([0, 0, 0, 14, 40, 24, 16, 8])),
        {"length": 28, "sid": SID, "behavior": 14, **STRUCTURE},
    ),
    Sample(x.PathBinding, word(55, "02000000"), {"binding_type": 2, "sid": None, "brief": "empty"}),
]

PROVISIONAL = [
    Sample(x.P2MPPolicyCCI, w.obj(44, b"abcd", kind=3), {"data": b"abcd"}),
    Sample(x.PathAttributes, w.obj(45, b"abcd"), {"data": b"abcd"}),
    *(
        Sample(layer, w.tlv(code, b"abcd"), {"data": b"abcd"})
        for code, layer in {
            60: x.MultipathCapability,
            61: x.MultipathWeight,
            62: x.MultipathBackup,
            63: x.MultipathOppositePath,
            72: x.PathModification,
            73: x.P2MPPolicyCapability,
            74: x.IPv4P2MPInstanceID,
            75: x.IPv6P2MPInstanceID,
            76: x.MultipathForwardClass,
        }.items()
    ),
]

SAMPLES = STATEFUL + SR_MPLS + SRV6 + BINDINGS + PROVISIONAL
