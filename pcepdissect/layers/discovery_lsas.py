"""Router Information LSAs (RFC 7770) for Scapy's own OSPF layers, which have none.

This module is loaded as soon as scapy.contrib.ospf is. The analyzer uses neither.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from scapy.contrib import ospf
from scapy.fields import ByteField, IPField, ShortField, XIntField, XShortField

from pcepdissect.layers.discovery_ospf import OSPFPCED, RouterInformationTLV
from pcepdissect.layers.lists import Elements

_HEADER = 20
_OPAQUE_TYPE, _FUNCTION_CODE = 4, 12


def _common_fields() -> list[Any]:
    return [
        IPField("adrouter", "1.1.1.1"),
        XIntField("seq", 0x80000001),
        XShortField("chksum", None),
        ShortField("len", None),
        Elements("tlvs", RouterInformationTLV, size=lambda lsa: lsa.len - _HEADER),
    ]


class OSPFRouterInformation(ospf.OSPF_BaseLSA):
    """`type` is 10 to flood it in one area, and 11 to flood it everywhere."""

    name = "OSPF Router Information LSA"
    fields_desc = [
        ShortField("age", 1),
        ospf.OSPFOptionsField(),
        ByteField("type", 10),
        IPField("id", "4.0.0.0"),
        *_common_fields(),
    ]


class OSPFv3RouterInformation(ospf.OSPF_BaseLSA):
    """`type` is 0xa00c to flood it in one area, and 0xc00c to flood it everywhere."""

    name = "OSPFv3 Router Information LSA"
    fields_desc = [ShortField("age", 1), XShortField("type", 0xA00C), IPField("id", "0.0.0.0"), *_common_fields()]


def _opaque(usual: Any, data: bytes, **keywords: Any) -> Any:
    """An opaque LSA that advertises no PCE stays what Scapy makes of it."""
    lsa = usual(data, **keywords)
    if len(data) >= (lsa.len or 0) > _HEADER and data[4] == _OPAQUE_TYPE:
        information = OSPFRouterInformation(data, **keywords)
        if information.haslayer(OSPFPCED):
            return information
    return lsa


def _bind(module: Any) -> None:
    """Scapy's tables name classes of its own namespace."""
    for kind in (9, 10, 11):
        name = f"_opaque_lsa_{kind}"
        setattr(module, name, partial(_opaque, getattr(module, module._OSPF_LSclasses[kind])))
        module._OSPF_LSclasses[kind] = name
    module.OSPFv3RouterInformation = OSPFv3RouterInformation
    module._OSPFv3_LSclasses.update({bits << 13 | _FUNCTION_CODE: "OSPFv3RouterInformation" for bits in range(8)})


_bind(ospf)
