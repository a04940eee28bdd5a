"""Information that an enterprise defines for itself (RFC 7470)."""

from __future__ import annotations

from pcepdissect.layers.base import TLV, Object
from pcepdissect.layers.fields import Bytes, UInt

_FOR_DOCUMENTATION = 32473


class VendorInformation(
    Object, name="VENDOR-INFORMATION", object_class=34, ref="RFC 7470 §4", wireshark="pcep.obj.vendor-information"
):
    """A constraint or an attribute whose meaning the named enterprise decides."""

    fields_desc = [
        UInt("enterprise", 32, _FOR_DOCUMENTATION, wireshark="pcep.vendor-information.enterprise-number"),
        Bytes("information", wireshark="pcep.vendor-information.enterprise-specific-info"),
    ]

    @property
    def brief(self) -> str:
        return f"enterprise {self.enterprise}"


class VendorInformationTLV(TLV, name="VENDOR-INFORMATION-TLV", type=7, ref="RFC 7470 §4"):
    """More about the object that holds it, in a form that the named enterprise decides."""

    fields_desc = [
        UInt("enterprise", 32, _FOR_DOCUMENTATION, wireshark="pcep.tlv.enterprise-number"),
        Bytes("information", wireshark="pcep.tlv.enterprise-specific-info"),
    ]
