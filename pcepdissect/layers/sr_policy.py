"""SR Policy candidate paths (RFC 9862)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.associations import SR_POLICY, Association, partly_named
from pcepdissect.layers.base import TLV
from pcepdissect.layers.fields import Flag, IPv4, IPv6, Reserved, Text, UInt

ORIGIN_PCEP, ORIGIN_PCEP_IN_BGP_LS = 10, 1
_ORIGINS = {ORIGIN_PCEP: "PCEP", ORIGIN_PCEP_IN_BGP_LS: "PCEP, as BGP-LS numbers it"}


def _in_policy(size: int) -> Any:
    return lambda association, found: association.association_type == SR_POLICY and found == size


def _color() -> UInt:
    return UInt("color", 32, 1, label="Colour", wireshark="pcep.tlv.extended_association_id.color")


class SRPolicyID(TLV, name="Extended Association ID", ref="RFC 9862 §4.4", parents=(Association,)):
    """Either kind of Extended Association ID of an SR Policy."""

    @property
    def brief(self) -> str:
        return f"colour {self.color} to {self.endpoint}"


class IPv4SRPolicyID(SRPolicyID, type=31, fits=_in_policy(8)):
    """The colour and the IPv4 endpoint that, with the headend, name an SR Policy."""

    fields_desc = [_color(), IPv4("endpoint", wireshark="pcep.tlv.extended_association_id.ipv4_endpoint")]


class IPv6SRPolicyID(SRPolicyID, type=31, fits=_in_policy(20)):
    """The colour and the IPv6 endpoint that, with the headend, name an SR Policy."""

    fields_desc = [_color(), IPv6("endpoint", wireshark="pcep.tlv.extended_association_id.ipv6_endpoint")]


class SRPolicyName(TLV, name="SRPOLICY-POL-NAME", type=56, ref="RFC 9862 §4.5.1"):
    """The name of an SR Policy."""

    fields_desc = [Text("policy_name", b"policy", wireshark="pcep.tlv.sr_policy_name")]


class CandidatePathID(TLV, name="SRPOLICY-CPATH-ID", type=57, ref="RFC 9862 §4.5.2"):
    """Tells a candidate path from the others of its policy."""

    fields_desc = [
        UInt(
            "protocol_origin", 8, ORIGIN_PCEP,
            show=partly_named(_ORIGINS), wireshark="pcep.tlv.sr_policy_cpath_id.proto_origin",
        ),
        Reserved("reserved", 24),
        UInt("originator_asn", 32, label="Originator ASN", wireshark="pcep.tlv.sr_policy_cpath_id.originator_asn"),
        IPv6("originator_address"),
        UInt("discriminator", 32, wireshark="pcep.tlv.sr_policy_cpath_id.proto_discriminator"),
    ]  # fmt: skip


class CandidatePathName(TLV, name="SRPOLICY-CPATH-NAME", type=58, ref="RFC 9862 §4.5.3"):
    """The name of a candidate path."""

    fields_desc = [Text("candidate_path_name", b"path", wireshark="pcep.tlv.sr_policy_cpath_name")]


class CandidatePathPreference(TLV, name="SRPOLICY-CPATH-PREFERENCE", type=59, ref="RFC 9862 §4.5.4"):
    """Ranks the candidate paths of a policy. Without this TLV, 100."""

    fields_desc = [UInt("preference", 32, 100, wireshark="pcep.tlv.sr_policy_cpath_preference")]


class ComputationPriority(TLV, name="COMPUTATION-PRIORITY", type=68, ref="RFC 9862 §5.2.1"):
    """How soon the PCE recomputes the path when the topology changes; the lowest goes first."""

    fields_desc = [UInt("priority", 8, 128), Reserved("reserved", 24)]


class ExplicitNullLabelPolicy(TLV, name="EXPLICIT-NULL-LABEL-POLICY", type=69, ref="RFC 9862 §5.2.2"):
    """Whether the headend pushes an Explicit NULL label on unlabelled packets."""

    fields_desc = [UInt("enlp", 8, 1, label="ENLP"), Reserved("reserved", 24)]


class Invalidation(TLV, name="INVALIDATION", type=70, ref="RFC 9862 §5.2.3"):
    """Whether a policy with no valid path drops its traffic, and whether it is doing so."""

    fields_desc = [
        Reserved("oper_flags", 7),
        Flag("dropping", "D"),
        Reserved("config_flags", 7),
        Flag("drop_enabled", "D"),
        Reserved("reserved", 16),
    ]


class SRPolicyCapability(TLV, name="SRPOLICY-CAPABILITY", type=71, ref="RFC 9862 §5.1"):
    """Offers SR Policy, and says which of its options."""

    fields_desc = [
        Reserved("flags", 27),
        Flag("stateless", "L", label="Stateless operation"),
        Reserved("unassigned", 1),
        Flag("invalidation", "I"),
        Flag("explicit_null", "E", label="Explicit NULL label policy"),
        Flag("computation_priority", "P"),
    ]
