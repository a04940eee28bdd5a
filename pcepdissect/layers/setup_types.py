"""Path setup types (RFC 8408)."""

from __future__ import annotations

from pcepdissect.layers.base import TLV, TLVs
from pcepdissect.layers.fields import Computed, Many, Padding, Reserved, UInt
from pcepdissect.layers.names import SETUP_TYPES

RSVP_TE, SR_MPLS, PCECC, SRV6, NATIVE_IP = range(5)


class PathSetupType(TLV, name="PATH-SETUP-TYPE", type=28, ref="RFC 8408 §4"):
    """How the path is set up. Without this TLV, by RSVP-TE."""

    fields_desc = [
        Reserved("reserved", 24, wireshark="pcep.pst.reserved"),
        UInt("setup_type", 8, 0, SETUP_TYPES, wireshark="pcep.pst"),
    ]


class SetupTypeSubTLV(TLV, space="setup-type-sub-tlv", noun="sub-TLV", ref="RFC 8408 §3", pcerr="10/11"):
    """Any sub-TLV of PATH-SETUP-TYPE-CAPABILITY."""

    header = [
        UInt("type", 16, wireshark="pcep.path-setup-type-capability-sub-tlv.type"),
        UInt("length", 16, None, wireshark="pcep.path-setup-type-capability-sub-tlv.length"),
    ]


class SetupTypeCapability(TLV, name="PATH-SETUP-TYPE-CAPABILITY", type=34, ref="RFC 8408 §3", pcerr="10/11"):
    """The setup types that a speaker supports, with the details of each."""

    fields_desc = [
        Reserved("reserved", 24, wireshark="pcep.pst_capability.reserved"),
        Computed("count", 8, count_of="setup_types", wireshark="pcep.pst_capability.psts"),
        Many(
            "setup_types",
            UInt("setup_type", 8, 0, SETUP_TYPES, wireshark="pcep.pst_capability.pst"),
            [0],
            count=lambda tlv: tlv.count,
        ),
        Padding("list_padding"),
        TLVs(member=SetupTypeSubTLV),
    ]

    def uncounted(self) -> int:
        """The length stops before the last padding, be it the list's or a sub-TLV's."""
        if self.tlvs:
            return int(self.tlvs[-1].padding_size())
        return -len(self.setup_types) % 4 if self.list_padding is None else len(self.list_padding)
