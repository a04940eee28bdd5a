"""Code points that the registry has assigned to drafts. Their layouts may still change, so they stay bytes."""

from __future__ import annotations

from pcepdissect.layers.base import TLV, Object
from pcepdissect.layers.fields import Bytes

_MULTIPATH, _P2MP_POLICY = "draft-ietf-pce-multipath", "draft-ietf-pce-sr-p2mp-policy"


class _DraftObject(Object, opaque=True):
    fields_desc = [Bytes("data")]


class _DraftTLV(TLV, opaque=True):
    fields_desc = [Bytes("data", wireshark="pcep.tlv.data")]


class P2MPPolicyCCI(_DraftObject, name="CCI", object_class=44, object_type=3, ref=_P2MP_POLICY):
    """A controller's instruction for an SR P2MP Policy."""


class PathAttributes(_DraftObject, name="PATH-ATTRIB", object_class=45, ref=_MULTIPATH):
    """Describes one of the several paths of an LSP."""


class MultipathCapability(_DraftTLV, name="MULTIPATH-CAP", type=60, ref=_MULTIPATH):
    """Offers several paths for one LSP."""


class MultipathWeight(_DraftTLV, name="MULTIPATH-WEIGHT", type=61, ref=_MULTIPATH):
    """A path's share of the traffic."""


class MultipathBackup(_DraftTLV, name="MULTIPATH-BACKUP", type=62, ref=_P2MP_POLICY):
    """The paths that protect a path."""


class MultipathOppositePath(_DraftTLV, name="MULTIPATH-OPPDIR-PATH", type=63, ref=_MULTIPATH):
    """The path in the opposite direction."""


class PathModification(
    _DraftTLV, name="PATH-MODIFICATION", type=72, ref="draft-ietf-pce-circuit-style-pcep-extensions"
):
    """When a PCE may change the path."""


class P2MPPolicyCapability(_DraftTLV, name="SR-P2MP-POLICY-CAPABILITY", type=73, ref=_P2MP_POLICY):
    """Offers SR P2MP Policies."""


class IPv4P2MPInstanceID(_DraftTLV, name="IPV4-SR-P2MP-INSTANCE-ID", type=74, ref=_P2MP_POLICY):
    """Names an instance of an SR P2MP Policy with an IPv4 root."""


class IPv6P2MPInstanceID(_DraftTLV, name="IPV6-SR-P2MP-INSTANCE-ID", type=75, ref=_P2MP_POLICY):
    """Names an instance of an SR P2MP Policy with an IPv6 root."""


class MultipathForwardClass(_DraftTLV, name="MULTIPATH-FORWARD-CLASS", type=76, ref=_MULTIPATH):
    """The class of traffic that a path carries."""
