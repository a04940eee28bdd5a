"""The PCED sub-TLV of IS-IS (RFC 5089, RFC 9353)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers import discovery as common
from pcepdissect.layers.discovery import AREA, AS, DOMAIN_TYPES, AddressType, _Carried
from pcepdissect.layers.element import Framing
from pcepdissect.layers.fields import Address, Bytes, Text, UInt, when
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.objectives import objectives_brief


class _AreaAddress(Bytes):
    """It can also be set as routers print it: "49.0001"."""

    def any2i(self, pkt: Any, value: Any) -> Any:
        return bytes.fromhex(value.replace(".", "")) if isinstance(value, str) else value

    def plain(self, value: Any) -> str:
        return common.area_text(value)


class _TLV(_Carried):
    framing = Framing(2, 1, 1, False, False, ("type",), lambda data, at: data[at])
    header = [UInt("type", 8), UInt("length", 8, None)]


class RouterCapabilitySubTLV(_TLV, space="isis-242-sub-tlv", noun="IS-IS Router Capability sub-TLV", ref="RFC 7981 §2"):
    """Any sub-TLV of TLV 242."""


class ISISSubTLV(_TLV, space="isis-pced-sub-tlv", noun="IS-IS sub-TLV", ref="RFC 5089 §4"):
    """Any sub-TLV of IS-IS's PCED sub-TLV."""


class ISISPCED(RouterCapabilitySubTLV, name="PCED", type=5, ref="RFC 5089 §4"):
    """Advertises a PCE in IS-IS."""

    fields_desc = [Elements("tlvs", ISISSubTLV)]


class ISISPCEAddress(ISISSubTLV, name="PCE-ADDRESS", type=1, ref="RFC 5089 §4.1"):
    """Where the PCE can be reached."""

    fields_desc = [AddressType(8), Address("address")]
    brief = property(common.address_brief)


class ISISPathScope(ISISSubTLV, name="PATH-SCOPE", type=2, ref="RFC 5089 §4.2"):
    """Which kinds of path the PCE computes, and how willing it is to be asked for each."""

    fields_desc = common.scope_fields(reserved_bits=2)
    brief = property(common.scope_brief)


class _Domain(ISISSubTLV):
    fields_desc = [
        UInt("domain_type", 8, AREA, DOMAIN_TYPES),
        *when(lambda tlv: tlv.domain_type == AREA, _AreaAddress("area", b"\x49\x00\x01")),
        *when(lambda tlv: tlv.domain_type == AS, UInt("as_number", 32, label="AS number")),
    ]
    brief = property(common.domain_brief)


class ISISPCEDomain(_Domain, name="PCE-DOMAIN", type=3, ref="RFC 5089 §4.3"):
    """An area or AS whose topology the PCE sees."""


class ISISNeighbourDomain(_Domain, name="NEIG-PCE-DOMAIN", type=4, ref="RFC 5089 §4.4"):
    """A neighbouring area or AS towards which the PCE computes paths."""


class ISISPCECapabilities(ISISSubTLV, name="PCE-CAP-FLAGS", type=5, holds=bool, ref="RFC 5089 §4.5"):
    """What the PCE can do."""

    fields_desc = common.capability_fields()
    brief = property(common.capabilities_brief)


class ISISKeyID(ISISSubTLV, name="KEY-ID", type=6, ref="RFC 9353 §3.2.1"):
    """The TCP-AO key with which to connect to the PCE."""

    fields_desc = [UInt("key_id", 8, label="KeyID")]


class ISISKeyChainName(ISISSubTLV, name="KEY-CHAIN-NAME", type=7, ref="RFC 9353 §3.3.1"):
    """The key chain that holds the PCE's TCP-AO key."""

    fields_desc = [Text("key_chain_name", b"pcep")]


class ISISOFList(ISISSubTLV, name="OF-List", type=6, profiles=("leroux-of-01",), ref="draft-leroux-pce-of-01 §3.1.1"):
    """The objective functions that the PCE supports."""

    fields_desc = common.objective_fields()
    brief = property(objectives_brief)


def bind(isis: Any) -> None:
    """`isis` is scapy.contrib.isis, whose tables name classes of its own namespace."""
    isis.ISISPCED = ISISPCED
    isis._isis_subtlv_classes_4[ISISPCED.code] = "ISISPCED"
