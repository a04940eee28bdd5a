"""Why Wireshark and we may read a field differently. docs/wireshark.md lists the same reasons."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pcepdissect.decode.node import Node
from pcepdissect.layers.base import Object


class Reason(NamedTuple):
    text: str
    ref: str


_Applies = Callable[[str, Node], bool]


def _field(*starts: str) -> _Applies:
    return lambda name, _: name.startswith(starts)


def _within(layer: str, *starts: str) -> _Applies:
    return lambda name, node: node.layer.__name__ == layer and name.startswith(starts or "")


def _tlv(code: int, *starts: str) -> _Applies:
    return lambda name, node: node.layer.noun == "TLV" and node.type == code and name.startswith(starts)


def _other_object_type(name: str, node: Node) -> bool:
    """Wireshark has one layout for each of these classes, which is that of the first type or two."""
    if not node.is_a(Object) or node.intended:
        return False
    return node.layer is Object.unknown or node.object_type > {"BANDWIDTH": 2, "LOAD-BALANCING": 1}.get(
        node.name or "", 15
    )


def _malformed(name: str, node: Node) -> bool:
    return node.damaged or node.cut_short or any(x.length % 4 for x in getattr(node, "objects", ()))


# Each is tried on every node around the field, and the first that applies is given.
REASONS: list[tuple[_Applies, str, str]] = [
    (_field("pcep.version"), "Wireshark reads only the lowest of the version's three bits", "RFC 5440 §6.1"),
    (
        _field("pcep.sub-tlv.sr-pce-capability.flags.n"),
        "Wireshark reads the N flag from the X flag's bit",
        "RFC 8664 §4.1.2",
    ),
    (
        _field("pcep.tlv.ipv6-lsp-id.extended-tunnel-id"),
        "Wireshark reads 8 of the 16 bytes of an IPv6 Extended Tunnel ID",
        "RFC 8231 §7.3.1",
    ),
    (
        _field("pcep.tlv.sr_policy_cpath_id.originator_ipv4_address"),
        "Wireshark reads the last 4 bytes of an IPv6 originator address as an IPv4 address",
        "RFC 9862 §4.5.2",
    ),
    (
        _within("RecordedUnnumberedHop", "pcep.subobj.flags."),
        "Wireshark reads the protection flags of a recorded unnumbered interface from the reserved byte",
        "RFC 3477 §5",
    ),
    (
        _within("FourByteASHop"),
        "Wireshark takes ERO subobject 5, a 4-byte AS number, for an early SR-ERO",
        "RFC 7897 §3.4.1.1",
    ),
    (
        _within("RecordedAttributes"),
        "Wireshark takes RRO subobject 5, the RRO Attributes, for an early SR-RRO",
        "RFC 5420 §7.2",
    ),
    (
        _within("ExcludedAS"),
        "Wireshark expects 8 bytes in an excluded AS number, which has 4",
        "RFC 5521 §2.1.1",
    ),
    (
        _tlv(40, "pcep.srcpag_info."),
        "Wireshark takes TLV 40, IPV6-ADDRESS, for the SR policy information of a draft",
        "RFC 8779 §2.5.2.2",
    ),
    (
        _tlv(31, "pcep.tlv.extended_association_id."),
        "Wireshark takes TLV 31 for an Extended Association ID, whatever object holds it",
        "RFC 8697 §6.1.2",
    ),
    (
        _tlv(27, "pcep.pst"),
        "Wireshark takes TLV 27 for an early PATH-SETUP-TYPE, whatever object holds it",
        "RFC 8408 §4",
    ),
    (
        _other_object_type,
        "Wireshark reads the body of an object by its class, whatever its Object-Type",
        "RFC 5440 §7.2",
    ),
    (
        lambda _, node: bool(node.layer.profiles),
        "The profile gives this code point a draft's meaning, and Wireshark gives it today's",
        "RFC 5440 §9",
    ),
    (
        _malformed,
        "The message is malformed, and Wireshark reads on past a length that cannot be right",
        "RFC 5440 §7.1",
    ),
]


def reason_for(name: str, around: Sequence[Node]) -> Reason | None:
    """`around` are the nodes that hold the field."""
    nodes = [node for node in around if node.layer.framing or node.damaged]
    return next((Reason(text, ref) for applies, text, ref in REASONS if any(applies(name, x) for x in nodes)), None)
