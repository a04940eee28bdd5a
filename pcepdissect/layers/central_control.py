"""Instructions from a PCE that acts as central controller: labels (RFC 9050) and native IP (RFC 9757)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.base import Object, TLVs
from pcepdissect.layers.element import Element, Record
from pcepdissect.layers.fields import Address, Computed, Flag, Reserved, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.setup_types import SetupTypeSubTLV

BGP_STATES = {0: "Reserved", 1: "Established", 2: "Establishment in progress", 3: "Down"}
BGP_ERRORS = {0: "Unspecific", 1: "ASes do not match", 2: "Peer IP cannot be reached"}


class PCECCCapability(SetupTypeSubTLV, name="PCECC-CAPABILITY", type=1, ref="RFC 9050 §7.1.1"):
    """Offers central control, and says of what."""

    fields_desc = [Reserved("flags", 30), Flag("native_ip", "N", label="Native IP"), Flag("label", "L", 1)]


def _instruction() -> list[Any]:
    return [UInt("cc_id", 32, 1, label="CC-ID"), Reserved("reserved", 16)]


class CCI(Object, name="CCI", ref="RFC 9050 §7.3"):
    """Either kind of CCI."""


class LabelCCI(CCI, object_class=44, object_type=1):
    """Tells a node to install an MPLS label, or to allocate one."""

    fields_desc = [
        *_instruction(),
        Reserved("flags", 14),
        Flag("pcc_allocation", "C", label="PCC allocation"),
        Flag("out_label", "O", label="Out-label"),
        UInt("label", 20, 16),
        Reserved("label_reserved", 12, label="Reserved"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return f"{'out' if self.out_label else 'in'}-label {self.label}"


class NativeIPCCI(CCI, object_class=44, object_type=2, ref="RFC 9757 §7.1"):
    """Numbers the native IP instruction that follows it."""

    fields_desc = [*_instruction(), Reserved("flags", 16), TLVs()]


def _peer_info(size: int) -> list[Any]:
    return [
        UInt("peer_as", 32, label="Peer AS number"),
        UInt("ettl", 8, label="EBGP time to live"),
        UInt("status", 8, 0, BGP_STATES),
        UInt("error_code", 8, 0, BGP_ERRORS),
        Reserved("flags", 7),
        Flag("tunnel", "T", label="IP-in-IP tunnel"),
        Address("local_address", size),
        Address("peer_address", size),
        TLVs(),
    ]


class BPI(Object, name="BPI", ref="RFC 9757 §7.2"):
    """Either kind of BGP Peer Info."""

    @property
    def brief(self) -> str:
        return f"{self.local_address} with {self.peer_address} in AS {self.peer_as}"


class BPIIPv4(BPI, object_class=46, object_type=1):
    """A BGP session to set up, or its state."""

    fields_desc = _peer_info(4)


class BPIIPv6(BPI, object_class=46, object_type=2):
    """A BGP session to set up, or its state."""

    fields_desc = _peer_info(16)


def _peer_route(size: int) -> list[Any]:
    addresses = Address("peer_address", size), Address("next_hop", size)
    return [UInt("route_priority", 16), Reserved("reserved", 16), *addresses, TLVs()]


class EPR(Object, name="EPR", ref="RFC 9757 §7.3"):
    """Either kind of Explicit Peer Route."""

    @property
    def brief(self) -> str:
        return f"{self.peer_address} via {self.next_hop}"


class EPRIPv4(EPR, object_class=47, object_type=1):
    """A host route to a BGP peer."""

    fields_desc = _peer_route(4)


class EPRIPv6(EPR, object_class=47, object_type=2):
    """A host route to a BGP peer."""

    fields_desc = _peer_route(16)


def _prefix(size: int) -> list[Any]:
    return [Address("prefix", size), UInt("prefix_length", 8, size * 8), Reserved("reserved", 24)]


class AdvertisedIPv4Prefix(Record, name="IPv4 prefix", ref="RFC 9757 §7.4"):
    """One prefix of a PPA."""

    fields_desc = _prefix(4)


class AdvertisedIPv6Prefix(Record, name="IPv6 prefix", ref="RFC 9757 §7.4"):
    """One prefix of a PPA."""

    fields_desc = _prefix(16)


def _advertisement(size: int, prefix: type[Element]) -> list[Any]:
    return [
        Address("peer_address", size),
        Computed("count", 8, count_of="prefixes"),
        Reserved("reserved", 24),
        Elements("prefixes", prefix, count=lambda ppa: ppa.count),
        TLVs(),
    ]


class PPA(Object, name="PPA", ref="RFC 9757 §7.4"):
    """Either kind of Peer Prefix Advertisement."""


class PPAIPv4(PPA, object_class=48, object_type=1):
    """The prefixes to advertise to one BGP peer."""

    fields_desc = _advertisement(4, AdvertisedIPv4Prefix)


class PPAIPv6(PPA, object_class=48, object_type=2):
    """The prefixes to advertise to one BGP peer."""

    fields_desc = _advertisement(16, AdvertisedIPv6Prefix)
