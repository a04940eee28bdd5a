"""GMPLS: RFCs 8779 and 9504."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers import gmpls_names as names
from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.core import EndPoints
from pcepdissect.layers.element import Record
from pcepdissect.layers.fields import Bytes, Flag, Hex, IPv4, IPv6, Many, Reserved, Total, UInt, when
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.subobject_fields import LABEL_TYPES, interface_brief

ENDPOINT_TYPES = {0: "Point-to-point", **{n: f"Point-to-multipoint with leaf type {n}" for n in range(1, 5)}}
BANDWIDTH_SPECS = {2: "Intserv", 4: "SONET/SDH", 5: "G.709", 6: "Ethernet", 7: "OTN-TDM", 8: "SSON"}
_SONET = 4


class GMPLSCapability(TLV, name="GMPLS-CAPABILITY", type=45, ref="RFC 8779 §2.1.2"):
    """Offers the GMPLS extensions, and says in which stateful messages."""

    fields_desc = [
        Reserved("flags", 29),
        Flag("instantiation", "I", label="LSP instantiation"),
        Flag("update", "U", label="LSP update"),
        Flag("report", "R", label="LSP report"),
    ]


class SONETTraffic(Record, name="SONET/SDH traffic parameters", ref="RFC 4606 §2.1"):
    """An elementary signal, and how it is concatenated and multiplied."""

    fields_desc = [
        UInt("signal_type", 8, 6, names.SONET_SIGNALS),
        Reserved("concatenation_flags", 7),
        Flag("contiguous", "", label="Standard contiguous concatenation"),
        UInt("contiguous_components", 16),
        UInt("virtual_components", 16),
        UInt("multiplier", 16, 1),
        Hex("transparency", 32),
        Hex("profile", 32),
    ]


_SPEC_HEAD = [
    Total("spec_length", 16, "sonet", "traffic", label="Bandwidth spec length"),
    Total("reverse_spec_length", 16, "reverse_sonet", "reverse_traffic", label="Reverse bandwidth spec length"),
    UInt("spec_type", 8, _SONET, BANDWIDTH_SPECS, label="Bandwidth spec type"),
]
_SPECS = [
    *when(
        lambda holder: holder.spec_type == _SONET,
        Elements("sonet", SONETTraffic, [SONETTraffic()], size=lambda holder: holder.spec_length),
        Elements("reverse_sonet", SONETTraffic, size=lambda holder: holder.reverse_spec_length),
    ),
    *when(
        lambda holder: holder.spec_type != _SONET,
        Bytes("traffic", size=lambda holder: holder.spec_length, label="Traffic parameters"),
        Bytes("reverse_traffic", size=lambda holder: holder.reverse_spec_length, label="Reverse traffic parameters"),
    ),
    TLVs(),
]


class GeneralizedBandwidth(
    Object,
    name="BANDWIDTH",
    object_class=5,
    object_type=3,
    ref="RFC 8779 §2.3",
    pcerr="10/24",
    wireshark="pcep.obj.bandwidth",
):
    """The bandwidth that is asked for, in the terms of one transport technology."""

    fields_desc = [*_SPEC_HEAD, Reserved("reserved", 24), *_SPECS]


class ExistingGeneralizedBandwidth(GeneralizedBandwidth, object_type=4):
    """The generalized bandwidth that an LSP holds while it is reoptimized."""


class GeneralizedLoadBalancing(
    Object,
    name="LOAD-BALANCING",
    object_class=14,
    object_type=2,
    ref="RFC 8779 §2.4",
    wireshark="pcep.obj.loadbalancing",
):
    """Allows a generalized bandwidth to be split over several paths, and gives the least for each."""

    fields_desc = [*_SPEC_HEAD, UInt("max_lsps", 8, 2, label="Max-LSP"), Reserved("reserved", 16), *_SPECS]


class Endpoint(TLV):
    """Any TLV that names an end of a path."""

    @property
    def brief(self) -> str:
        return str(self.address)


class IPv4Endpoint(Endpoint, name="IPV4-ADDRESS", type=39, ref="RFC 8779 §2.5.2.1"):
    """An end of a path, by its IPv4 address."""

    fields_desc = [IPv4("address")]


class IPv6Endpoint(Endpoint, name="IPV6-ADDRESS", type=40, ref="RFC 8779 §2.5.2.2"):
    """An end of a path, by its IPv6 address."""

    fields_desc = [IPv6("address")]


class UnnumberedEndpoint(Endpoint, name="UNNUMBERED-ENDPOINT", type=41, ref="RFC 8779 §2.5.2.3"):
    """An end of a path, at an interface that has no address."""

    fields_desc = [IPv4("router_id", label="Router ID"), UInt("interface_id", 32, label="Interface ID")]
    brief = property(interface_brief)


def _ends(holder: Any) -> list[str]:
    return [tlv.brief for tlv in holder.tlvs if issubclass(getattr(type(tlv), "layer", type(tlv)), Endpoint)]


class GeneralizedEndPoints(EndPoints, object_class=4, object_type=5, ref="RFC 8779 §2.5.1"):
    """Where a path or a tree starts and ends, each end with the labels that it can use."""

    fields_desc = [
        Reserved("reserved", 24),
        UInt("endpoint_type", 8, 0, ENDPOINT_TYPES),
        TLVs(default=[IPv4Endpoint(), IPv4Endpoint()]),
    ]

    @property
    def source(self) -> str | None:
        return next(iter(_ends(self)), None)

    @property
    def destinations(self) -> list[str]:
        return _ends(self)[1:]

    @property
    def leaf_type(self) -> int | None:
        """As in a P2MP END-POINTS, or None if this is not a tree."""
        return self.endpoint_type if 1 <= self.endpoint_type <= 4 else None

    @property
    def brief(self) -> str:
        return f"{self.source or '?'} to {', '.join(self.destinations) or '?'}"


class LabelRequest(TLV, name="LABEL-REQUEST", type=42, ref="RFC 8779 §2.5.2.4"):
    """The kind of LSP that an endpoint's labels belong to."""

    fields_desc = [
        UInt("encoding", 8, 1, names.ENCODING_TYPES, label="LSP encoding type"),
        UInt("switching_type", 8, 1, names.SWITCHING_TYPES),
        UInt("gpid", 16, label="G-PID", show=names.payload_name),
    ]


class LabelSet(TLV, name="LABEL-SET", type=43, ref="RFC 8779 §2.5.2.5"):
    """The labels that an endpoint can use, would prefer, or has been using."""

    fields_desc = [
        UInt("action", 8, 0, names.LABEL_SET_ACTIONS),
        Reserved("reserved", 7),
        Flag("loose", "L", label="Preferred, not mandatory"),
        Flag("old", "O", label="Old label"),
        Flag("upstream", "U"),
        UInt("label_type", 14, 2, LABEL_TYPES),
        Many("subchannels", Hex("subchannel", 32), [0]),
    ]


class ProtectionAttribute(TLV, name="PROTECTION-ATTRIBUTE", type=44, ref="RFC 8779 §2.8"):
    """How an LSP and its links are to be protected, as in RSVP's PROTECTION object."""

    # RFC 8779 gives only the letters. The words are those of Wireshark's RSVP dissector, and of RFC 3471 §7.1.
    fields_desc = [
        Flag("secondary", "S"),
        Flag("protecting", "P"),
        Flag("notification", "N"),
        Flag("operational", "O"),
        Reserved("reserved", 6),
        Hex("lsp_protection", 6, label="LSP flags"),
        Reserved("link_reserved", 10, label="Reserved"),
        Flag("enhanced", ""),
        Flag("dedicated_one_plus_one", "", label="Dedicated 1+1"),
        Flag("dedicated_one_for_one", "", label="Dedicated 1:1"),
        Flag("shared", ""),
        Flag("unprotected", ""),
        Flag("extra_traffic", ""),
        Flag("in_place", "I"),
        Flag("required", "R"),
        Reserved("segment_reserved", 8, label="Reserved"),
        Hex("segment_protection", 6, label="Segment flags"),
        Reserved("last_reserved", 16, label="Reserved"),
    ]
