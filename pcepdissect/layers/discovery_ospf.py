"""The PCED TLV of OSPFv2 and OSPFv3 (RFC 5088, RFC 9353)."""

from __future__ import annotations

from pcepdissect.layers import discovery as common
from pcepdissect.layers.discovery import AREA, AS, DOMAIN_TYPES, AddressType, _Carried
from pcepdissect.layers.element import Framing
from pcepdissect.layers.fields import Address, IPv4, Reserved, Text, UInt, when
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.objectives import objectives_brief


class _TLV(_Carried):
    framing = Framing(4, 2, 2, False, True, ("type",), lambda data, at: data[at] << 8 | data[at + 1])
    header = [UInt("type", 16), UInt("length", 16, None)]


class RouterInformationTLV(_TLV, space="ospf-ri-tlv", noun="OSPF Router Information TLV", ref="RFC 7770 §2.3"):
    """Any TLV of a Router Information LSA."""


class OSPFSubTLV(_TLV, space="ospf-pced-sub-tlv", noun="OSPF sub-TLV", ref="RFC 5088 §4"):
    """Any sub-TLV of OSPF's PCED TLV."""


class OSPFPCED(RouterInformationTLV, name="PCED", type=6, ref="RFC 5088 §4"):
    """Advertises a PCE in OSPF."""

    fields_desc = [Elements("tlvs", OSPFSubTLV)]


class OSPFPCEAddress(OSPFSubTLV, name="PCE-ADDRESS", type=1, ref="RFC 5088 §4.1"):
    """Where the PCE can be reached."""

    fields_desc = [AddressType(16), Reserved("reserved", 16), Address("address")]
    brief = property(common.address_brief)


class OSPFPathScope(OSPFSubTLV, name="PATH-SCOPE", type=2, ref="RFC 5088 §4.2"):
    """Which kinds of path the PCE computes, and how willing it is to be asked for each."""

    fields_desc = common.scope_fields(reserved_bits=10)
    brief = property(common.scope_brief)


class _Domain(OSPFSubTLV):
    fields_desc = [
        UInt("domain_type", 16, AREA, DOMAIN_TYPES),
        Reserved("reserved", 16),
        *when(lambda tlv: tlv.domain_type == AREA, IPv4("area")),
        *when(lambda tlv: tlv.domain_type == AS, UInt("as_number", 32, label="AS number")),
    ]
    brief = property(common.domain_brief)


class OSPFPCEDomain(_Domain, name="PCE-DOMAIN", type=3, ref="RFC 5088 §4.3"):
    """An area or AS whose topology the PCE sees."""


class OSPFNeighbourDomain(_Domain, name="NEIG-PCE-DOMAIN", type=4, ref="RFC 5088 §4.4"):
    """A neighbouring area or AS towards which the PCE computes paths."""


class OSPFPCECapabilities(OSPFSubTLV, name="PCE-CAP-FLAGS", type=5, holds=bool, ref="RFC 5088 §4.5"):
    """What the PCE can do."""

    fields_desc = common.capability_fields()
    brief = property(common.capabilities_brief)


class OSPFKeyID(OSPFSubTLV, name="KEY-ID", type=6, ref="RFC 9353 §3.2.2"):
    """The TCP-AO key with which to connect to the PCE."""

    fields_desc = [UInt("key_id", 8, label="KeyID"), Reserved("reserved", 24)]


class OSPFKeyChainName(OSPFSubTLV, name="KEY-CHAIN-NAME", type=7, ref="RFC 9353 §3.3.2"):
    """The key chain that holds the PCE's TCP-AO key."""

    fields_desc = [Text("key_chain_name", b"pcep")]


class OSPFOFList(OSPFSubTLV, name="OF-List", type=6, profiles=("leroux-of-01",), ref="draft-leroux-pce-of-01 §3.2.1"):
    """The objective functions that the PCE supports."""

    fields_desc = common.objective_fields()
    brief = property(objectives_brief)
