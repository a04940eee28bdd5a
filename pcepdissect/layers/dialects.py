"""What Cisco, Juniper, FRR, OpenDaylight and the early SR drafts send beyond the registry.

This is a plugin that is always on. A dialect claims a code only where the assigned meaning does not fit.
"""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.associations import Association
from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.binding_sids import BINDING_TYPES
from pcepdissect.layers.core import RP
from pcepdissect.layers.fields import Address, Bytes, Float, IPv4, IPv6, Many, Reserved, Text, UInt, when
from pcepdissect.layers.routes import ERO, RRO
from pcepdissect.layers.segment_routing import RecordedSRHop, SRHop
from pcepdissect.layers.setup_types import PathSetupType
from pcepdissect.layers.stateful import LSP, SRP
from pcepdissect.layers.vendor_information import VendorInformation, VendorInformationTLV

CISCO_POLICY, JUNIPER_POLICY = 20, 65505  # association types
_CISCO = 9  # enterprise number
_EARLY_SR = "early SR drafts and OpenDaylight"


def _sized(*sizes: int) -> Any:
    return lambda parent, size: size in sizes


def _color() -> UInt:
    return UInt("color", 32, 1, label="Colour")


def _is_segment(value: bytes) -> bool:
    """A 4-byte AS number has the same type, 6 bytes, and zeros where so short a segment sets either F or S."""
    return len(value) > 6 or (len(value) == 6 and not value[0] & 0x0F and value[1] & 0xFC in (0x04, 0x08))


class EarlySRHop(SRHop, name="SR-ERO (early type 5)", type=5, vendor=_EARLY_SR, parents=(ERO,), holds=_is_segment):
    """An SR-ERO subobject under the number that it had before 36."""


class EarlyRecordedSRHop(RecordedSRHop, name="SR-RRO (early type 6)", type=6, vendor=_EARLY_SR, parents=(RRO,)):
    """An SR-RRO subobject under the number that it had before 36."""


class EarlyPathSetupType(
    PathSetupType, name="PATH-SETUP-TYPE (early type 27)", type=27, vendor=_EARLY_SR, parents=(SRP, RP), fits=_sized(4)
):
    """PATH-SETUP-TYPE under the number that it had before 28."""


class _Binding(TLV, ref="RFC 9604 §4", parents=(LSP,), fits=_sized(6)):
    @property
    def brief(self) -> str:
        return str(self.label)


class CiscoBindingSID(_Binding, name="Binding SID", type=65505, ref="RFC 8356 §3", vendor="Cisco and FRR"):
    """The binding label, in a TLV from the experimental range. The standard is TE-PATH-BINDING."""

    fields_desc = [Reserved("reserved", 16), UInt("label", 20, 16), Reserved("unused", 12)]


class EarlyPathBinding(_Binding, name="Path binding (draft)", type=31, vendor="OpenDaylight"):
    """The binding label, as a draft of TE-PATH-BINDING had it."""

    fields_desc = [
        UInt("binding_type", 16, 0, {code: BINDING_TYPES[code] for code in (0, 1)}),
        UInt("label", 20, 16),
        UInt("tc", 3, label="Traffic class"),
        UInt("bottom_of_stack", 1),
        UInt("ttl", 8, label="TTL"),
    ]


class BandwidthUsage(
    Object, name="BANDWIDTH", object_class=5, object_type=5, ref="RFC 5440 §7.7", vendor="Cisco, FRR and OpenDaylight"
):
    """Samples of the bandwidth in use, in bytes a second."""

    fields_desc = [Many("samples", Float("sample"), [0.0])]


class CiscoSubTLV(TLV, space="cisco-sub-tlv", noun="sub-TLV", ref="RFC 7470 §4", vendor="Cisco"):
    """Any TLV within Cisco's vendor information. The numbers are Cisco's own."""


def _holds_cisco_tlvs(value: bytes) -> bool:
    """Cisco's number, and then whole TLVs to the very end."""
    if int.from_bytes(value[:4], "big") != _CISCO:
        return False
    at = 4
    while at + 4 <= len(value):
        at += 4 + (int.from_bytes(value[at + 2 : at + 4], "big") + 3) // 4 * 4
    return at == len(value) > 4


def _cisco_fields(wireshark: str) -> list[Any]:
    return [UInt("enterprise", 32, _CISCO, {_CISCO: "Cisco"}, wireshark=wireshark), TLVs(member=CiscoSubTLV)]


class CiscoVendorInformation(VendorInformation, object_class=34, vendor="Cisco", holds=_holds_cisco_tlvs):
    """The colour and the preference of an SR policy, as Cisco carries them."""

    fields_desc = _cisco_fields("pcep.vendor-information.enterprise-number")


class CiscoVendorInformationTLV(VendorInformationTLV, type=7, vendor="Cisco", parents=(LSP,), holds=_holds_cisco_tlvs):
    """Cisco's TLVs about an LSP. What their numbers mean here is not known."""

    fields_desc = _cisco_fields("pcep.tlv.enterprise-number")


class CiscoColor(CiscoSubTLV, name="Colour", type=1, parents=(CiscoVendorInformation,), fits=_sized(4)):
    """The colour of the SR policy."""

    fields_desc = [_color()]


class CiscoPreference(CiscoSubTLV, name="Preference", type=3, parents=(CiscoVendorInformation,), fits=_sized(4)):
    """The preference of the candidate path."""

    fields_desc = [UInt("preference", 32, 100)]


class _PolicyTLV(TLV, ref="RFC 9862 §4.5", parents=(Association,)):
    pass


def _in_juniper_policy(size: int) -> Any:
    return lambda association, found: association.association_type == JUNIPER_POLICY and found == size


def _originator() -> list[Any]:
    return [
        UInt("protocol_origin", 8),
        Reserved("reserved", 24),
        UInt("originator_asn", 32, label="Originator ASN"),
        IPv6("originator_address"),
    ]


class JuniperPolicyID(_PolicyTLV, name="Policy identifier", type=65507, vendor="Juniper", fits=_in_juniper_policy(8)):
    """The colour and the endpoint of an SR policy. The standard is TLV 31."""

    fields_desc = [_color(), IPv4("endpoint")]


class JuniperCandidatePathID(
    _PolicyTLV, name="Candidate path identifier", type=65508, vendor="Juniper", fits=_in_juniper_policy(28)
):
    """Tells a candidate path from the others of its policy. The standard is TLV 57."""

    fields_desc = [*_originator(), UInt("discriminator", 32)]


class JuniperPreference(_PolicyTLV, name="Preference", type=65509, vendor="Juniper", fits=_in_juniper_policy(4)):
    """The preference of a candidate path. The standard is TLV 59."""

    fields_desc = [UInt("preference", 32, 100)]


class FRRPolicyID(_PolicyTLV, name="Policy identifier", type=60, vendor="FRR", fits=_sized(8, 20)):
    """The colour and the endpoint of an SR policy. The standard is TLV 31."""

    fields_desc = [_color(), Address("endpoint")]


class FRRPolicyName(_PolicyTLV, name="Policy name", type=61, vendor="FRR"):
    """The name of an SR policy, with its padding counted in. The standard is TLV 56."""

    fields_desc = [Text("policy_name", b"name")]


class FRRCandidatePathID(_PolicyTLV, name="Candidate path identifier", type=62, vendor="FRR", fits=_sized(25, 28)):
    """Tells a candidate path from the others of its policy. The standard is TLV 57."""

    fields_desc = [
        *_originator(),
        *when(lambda tlv: tlv.length != 25, UInt("discriminator", 32)),
        # FRR's encoder counts 25 bytes, which leaves the last three of the discriminator in the padding.
        *when(lambda tlv: tlv.length == 25, Bytes("discriminator_start", size=1)),
    ]


class FRRPreference(_PolicyTLV, name="Preference", type=63, vendor="FRR", fits=_sized(4)):
    """The preference of a candidate path. The standard is TLV 59."""

    fields_desc = [UInt("preference", 32, 100)]


class EarlyPolicyInfo(_PolicyTLV, name="SR policy info (draft)", type=40, vendor="early SR drafts", fits=_sized(12)):
    """The colour, the endpoint and the preference in one TLV. The standard has TLVs 31 and 59."""

    fields_desc = [
        UInt("color", 32, 1, label="Colour", wireshark="pcep.srcpag_info.color"),
        IPv4("endpoint", wireshark="pcep.srcpag_info.destination_endpoint"),
        UInt("preference", 32, 100, wireshark="pcep.srcpag_info.preference"),
    ]
