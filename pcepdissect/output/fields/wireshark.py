"""Wireshark's fields that are not simply one field of ours. The others are named in the layers, by `wireshark=`.

This follows Wireshark 4.0. All names here leave out the leading "pcep.".
"""

from __future__ import annotations

import ipaddress
from collections.abc import Callable
from typing import Any, NamedTuple

from pcepdissect.output.fields.kinds import ADDRESS, BOOLEAN, BYTES, INTEGER, TEXT, FieldType

Condition = Callable[[Any], Any]  # on a node's structure and flags, never on its values


REST, PADDING = 0, -1  # sizes: to the end of the value, and to the next multiple of 4


class Word(NamedTuple):
    """`size` bytes, `at` bytes into an element."""

    name: str
    at: int | Callable[[Any], int]
    size: int
    mask: int = 0
    type: FieldType = INTEGER
    when: Condition | None = None
    read: Callable[[bytes], Any] | None = None  # instead of the usual way for its type


def _in(*objects: str) -> Condition:
    return lambda node: node.parent.name in objects


def _space(name: str) -> Condition:
    return lambda node: node.layer.root.space == name


def _nai(*types: int) -> Condition:
    return lambda hop: hop.nai_type in types and not hop.nai_absent


_EXPLICIT, _RECORDED, _EXCLUDED = _in("ERO", "SERO"), _space("rro"), _space("xro")


def _has_own_type(hop: Any) -> bool:
    return bool(_EXCLUDED(hop)) and hop.type in (1, 2, 4, 32, 34)


def _originator(address: bytes) -> str:
    return str(ipaddress.ip_address(address if any(address[:12]) else address[12:]))


def _hop(stem: str, *words: Word) -> list[Word]:
    """The first bit has a name for each kind of route."""
    return [
        Word(f"subobj.{stem}.l", 0, 1, 0x80, when=_EXPLICIT),
        Word(f"iro.subobj.{stem}.l", 0, 1, 0x80, when=_in("IRO", "BNC")),
        Word(f"subobj.{stem}.x", 0, 1, 0x80, when=_EXCLUDED),
        Word(f"subobj.{stem}.length", 1, 1),
        *words,
    ]


def _plain_hop(stem: str, *words: Word) -> list[Word]:
    return [Word(f"subobj.{stem}.l", 0, 1, 0x80), Word(f"subobj.{stem}.length", 1, 1), *words]


def _nai_words(at: int, sid_absent: int) -> list[Word]:
    """Those that depend on the NAI's type. The SID moves them if it is there."""

    def word(name: str, offset: int, size: int, type: FieldType, *types: int) -> Word:
        announced = _nai(*types)
        return Word(
            f"subobj.sr.nai.{name}", at + offset, size, 0, type, lambda x: x.sid_absent == sid_absent and announced(x)
        )

    return [
        word("ipv6node", 0, 16, ADDRESS, 2),
        word("localipv6addr", 0, 16, ADDRESS, 4, 6),
        word("remoteipv6addr", 16, 16, ADDRESS, 4),
        word("remoteipv6addr", 20, 16, ADDRESS, 6),
        word("localnodeid", 0, 4, INTEGER, 5),
        word("remotenodeid", 8, 4, INTEGER, 5),
    ]


DECODED_TLVS = {1, 3, 4, 7, 16, 17, 18, 19, 20, 21, 23, 24, 26, 27, 28, 29, 30, 31, 34, 35, 40, 56, 57, 58, 59}
_is_tlv = _space("tlv")

# By a layer's `wireshark=`, or else by the name of its class or of a base class.
WORDS: dict[str, list[Word]] = {
    "PCEP": [Word("msg.hdr.flags.reserved", 0, 1, 0x1F, BOOLEAN)],
    "Object": [Word("obj.hdr.flags", 1, 1, 0x0F)],
    "TLV": [
        Word("tlv.data", 4, REST, 0, BYTES, lambda tlv: _is_tlv(tlv) and tlv.type not in DECODED_TLVS),
        Word("tlv.padding", lambda tlv: 4 + tlv.length, PADDING, 0, BYTES, _is_tlv),
    ],
    "Exclusion": [Word("subobj.label", 0, 1, 0x7F, when=_has_own_type)],
    "obj.open": [Word("open.flags.res", 4, 1, 0x1F, BOOLEAN)],
    "obj.rp": [
        Word("obj.rp.reserved", 4, 1),
        Word("obj.rp.flags", 5, 3),
        Word("rp.flags.reserved", 5, 3, 0xFF8000, BOOLEAN),
    ],
    "obj.nopath": [Word("obj.no_path.flags", 5, 2)],
    "obj.metric": [Word("obj.metric.flags", 6, 1)],
    "obj.lspa": [Word("obj.lspa.flags", 18, 1)],
    "obj.svec": [Word("obj.svec.flags", 5, 3)],
    "obj.notification": [
        Word("notification.value1", 6, 1),
        Word("notification.type2", 6, 1, when=lambda node: node.notification_type == 1),
        Word("notification.type", 6, 1, when=lambda node: node.notification_type == 2),
    ],
    "LoadBalancing": [Word("obj.balancing.minimum_bandwidth", 8, 4, when=lambda node: node.object_type == 1)],
    "obj.xro": [Word("obj.xro.flags", 6, 2)],
    "obj.monitoring": [Word("obj.monitoring.flags", 5, 3)],
    "obj.proctime": [Word("obj.proc_time.flags", 6, 2)],
    "obj.lsp": [Word("obj.lsp.flags", 6, 2), Word("obj.lsp.flags.reserved", 6, 2, 0xF00, BOOLEAN)],
    "obj.srp": [Word("obj.srp.flags", 4, 4)],
    "obj.association": [Word("association.flags", 6, 2)],
    "CiscoVendorInformation": [Word("vendor-information.enterprise-specific-info", 8, REST, 0, BYTES)],
    "CiscoVendorInformationTLV": [Word("tlv.enterprise-specific-info", 8, REST, 0, BYTES)],
    "StatefulCapability": [Word("stateful-pce-capability.flags", 4, 4)],
    "SetupTypeCapability": [Word("tlv.padding", lambda tlv: 8 + tlv.count, PADDING, 0, BYTES)],
    "SRCapability": [Word("sub-tlv.sr-pce-capability.flags", 6, 1)],
    "EarlySRCapability": [
        Word("tlv.sr-pce-capability.flags", 6, 1),
        Word("tlv.sr-pce-capability.flags.l", 6, 1, 1, BOOLEAN),
    ],
    "IPv4LSPIdentifiers": [Word("tlv.ipv4-lsp-id.extended-tunnel-id", 12, 4)],
    "IPv6LSPIdentifiers": [Word("tlv.ipv6-lsp-id.extended-tunnel-id", 24, 16)],
    "AssociationRange": [Word("op_conf_assoc_range.reserved", 0, 2, 0, BYTES)],
    "CandidatePathID": [Word("tlv.sr_policy_cpath_id.originator_ipv4_address", 12, 16, 0, ADDRESS, read=_originator)],
    "RSVPErrorSpec": [Word("tlv.rsvp-user-error-spec", 4, REST, 0, TEXT)],
    "subobj.ipv4": _hop("ipv4", Word("subobj.ipv4.flags", 7, 1, when=_RECORDED)),
    "subobj.ipv6": _hop(
        "ipv6", Word("subobj.ipv6.flags", 19, 1, when=_RECORDED), Word("attribute", 19, 1, when=_EXCLUDED)
    ),
    "subobj.label.control": [
        Word("subobj.label_control.l", 0, 1, 0x80, when=_EXPLICIT),
        Word("subobj.label_control.length", 1, 1),
        Word("subobj.label_control.flags", 2, 1, 0x7F, when=_RECORDED),
        Word("subobj.label_control.label", 4, REST, 0, BYTES),
    ],
    "subobj.unnum.interfaceid": _hop(
        "unnumb_interfaceID", Word("subobj.unnumb_interfaceID.flags", 2, 1, when=_RECORDED)
    ),
    "subobj.autonomous.sys.num": _hop("autonomous_sys_num"),
    "subobj.srlg": [Word("subobj.srlg.x", 0, 1, 0x80), Word("subobj.srlg.length", 1, 1)],
    "subobj.exrs": _plain_hop("exrs", Word("subobj.exrs.type", 0, 1, 0x7F)),
    "subobj.path_key.ipv4": _plain_hop("pksv4"),
    "subobj.path_key.ipv6": _plain_hop("pksv6"),
    "subobj.sr": [
        Word("subobj.sr.l", 0, 1, 0x80, when=_space("ero")),
        Word("subobj.sr.length", 1, 1),
        Word("subobj.sr.flags", 2, 2, 0xFFF),
        Word("subobj.sr.sid", 4, 4, when=lambda hop: not hop.sid_absent),
        *_nai_words(8, 0),
        *_nai_words(4, 1),
    ],
}

# Names from the layers that hold only sometimes.
ONLY_IF: dict[str, Condition] = {
    "tlv.type": _is_tlv,
    "tlv.length": _is_tlv,
    "subobj": lambda hop: not _has_own_type(hop) and hop.name != "EXRS",
    "obj.notification.type": lambda node: node.notification_type not in (1, 2),
    "subobj.sr.nai.ipv4node": _nai(1),
    "subobj.sr.nai.localipv4addr": _nai(3),
    "subobj.sr.nai.remoteipv4addr": _nai(3),
}

# Names from the layers to which Wireshark gives another type. Each has a Word instead.
RETYPED = {
    "tlv.data",
    "tlv.ipv4-lsp-id.extended-tunnel-id",
    "tlv.ipv6-lsp-id.extended-tunnel-id",
    "obj.balancing.minimum_bandwidth",
    "op_conf_assoc_range.reserved",
    "subobj.label_control.label",
}

# Several bits that Wireshark reads as one flag.
BOOLEANS = {"obj.hdr.flags.reserved", "rp.flags.pri", "obj.monitoring.flags.reserved", "obj.proctime.flags.reserved"}

_HEX = {
    2: """version flags obj.hdr.flags obj.open.flags obj.rp.reserved obj.no_path.reserved obj.metric.flags
        obj.lspa.flags obj.lspa.reserved obj.svec.reserved obj.notification.reserved obj.notification.flags
        obj.notification.value obj.error.reserved obj.error.flags obj.balancing.flags
        obj.balancing.maximum_number_of_te_lsps obj.close.flags obj.monitoring.reserved obj.overload.flags
        obj.overload.reserved tlv.sr-pce-capability.flags sub-tlv.sr-pce-capability.flags subobj.ipv4.padding
        subobj.ipv4.flags subobj.ipv4.x iro.subobj.ipv4.l subobj.ipv6.padding subobj.ipv6.flags subobj.ipv6.x
        iro.subobj.ipv6.l subobj.label_control.flags subobj.unnumb_interfaceID.x iro.subobj.unnumb_interfaceID.l
        subobj.autonomous_sys_num.x iro.subobj.autonomous_sys_num.l subobj.srlg.x subobj.srlg.reserved""",
    4: """obj.no_path.flags obj.balancing.reserved obj.close.reserved obj.xro.reserved obj.xro.flags
        obj.proc_time.reserved obj.proc_time.flags association.reserved association.flags
        tlv.sr-pce-capability.reserved sub-tlv.sr-pce-capability.reserved subobj.sr.flags subobj.exrs.reserved
        subobj.unnumb_interfaceID.reserved subobj.unnumb_interfaceID.flags subobj.autonomous_sys_num.as_number""",
    6: "obj.rp.flags obj.svec.flags obj.monitoring.flags obj.lsp.flags pst.reserved pst_capability.reserved",
    8: """obj.rp.requested_id_number obj.lspa.exclude_any obj.lspa.include_any obj.lspa.include_all
        obj.balancing.minimum_bandwidth obj.srp.flags obj.bu.reserved stateful-pce-capability.flags subobj.srlg.id""",
}
HEX_DIGITS = {name: digits for digits, names in _HEX.items() for name in names.split()}
