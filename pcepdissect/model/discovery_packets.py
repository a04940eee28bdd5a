"""Finds the PCED TLVs in OSPF packets and IS-IS PDUs. No checksum is looked at."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from socket import AF_INET6, inet_ntoa, inet_ntop

from pcepdissect.model.discovery import AREA_SCOPE, DOMAIN_SCOPE, ISIS, Carrier, Enclosure

_LS_UPDATE, _LSA_HEADER, _MAX_AGE, _DO_NOT_AGE = 4, 20, 3600, 0x8000
_FOR_EVER = 1 << 32
_OSPF_HEADERS = {2: 24, 3: 16}
_OPAQUE_SCOPES = {9: "link", 10: AREA_SCOPE, 11: DOMAIN_SCOPE}
_V3_SCOPES = ("link", AREA_SCOPE, DOMAIN_SCOPE, "reserved")
_OPAQUE_TYPE, _FUNCTION_CODE, _OSPF_PCED = 4, 12, 6

_LSP_LEVELS = {18: 1, 20: 2}
_INSTANCE_TLV, _TE_ROUTER_ID, _CAPABILITY_TLV = 7, 134, 242
_ISIS_PCED, _IPV6_ROUTER_ID = 5, 12
_S, _D = 1, 2


def carriers(protocol: str, data: bytes) -> Iterator[Carrier]:
    """Each Router Information LSA, or the LSP, whether or not it advertises a PCE."""
    return _lsas(data) if protocol == "ospf" else _lsp(data)


def _tlvs(data: bytes, at: int, width: int) -> Iterator[tuple[int, bytes, bool]]:
    """The type of each TLV, its bytes, and whether its value is all there. `width` is the size of the type."""
    while len(data) - at >= 2 * width:
        end = at + 2 * width + int.from_bytes(data[at + width : at + 2 * width], "big")
        after = end + (at - end) % 4 if width == 2 else end
        yield int.from_bytes(data[at : at + width], "big"), data[at:after], end <= len(data)
        at = after


def _lsas(data: bytes) -> Iterator[Carrier]:
    header = _OSPF_HEADERS.get(data[0])
    if header is None or len(data) < header + 4 or data[1] != _LS_UPDATE:
        return
    version, area, process = data[0], inet_ntoa(data[8:12]), data[14]
    count, at = int.from_bytes(data[header : header + 4], "big"), header + 4
    size = int.from_bytes(data[2:4], "big")
    captured, data = len(data) >= size, data[:size]  # an authentication trailer may follow
    while count and len(data) - at >= _LSA_HEADER:
        length = int.from_bytes(data[at + 18 : at + 20], "big")
        if length < _LSA_HEADER:
            return
        if carrier := _router_information(version, process, area, data[at : at + length], captured):
            yield carrier
        count, at = count - 1, at + length


def _router_information(version: int, process: int, area: str, lsa: bytes, captured: bool) -> Carrier | None:
    """If all of the packet was `captured`, whatever is missing was never sent."""
    age, kind, instance, packed_router, sequence, checksum, length = struct.unpack_from("!HHI4siHH", lsa)
    if version == 2 and kind & 0xFF in _OPAQUE_SCOPES and instance >> 24 == _OPAQUE_TYPE:
        scope, instance = _OPAQUE_SCOPES[kind & 0xFF], instance & 0xFFFFFF
    elif version == 3 and kind & 0x1FFF == _FUNCTION_CODE:
        scope = _V3_SCOPES[kind >> 13 & 3]
    else:
        return None
    router, whole = inet_ntoa(packed_router), len(lsa) == length
    where = {AREA_SCOPE: f"area {area}", DOMAIN_SCOPE: "the whole domain"}.get(scope, f"{scope} scope in area {area}")
    lifetime = max(0, _MAX_AGE - (age & ~_DO_NOT_AGE))
    if lifetime and age & _DO_NOT_AGE:
        lifetime = _FOR_EVER
    spill = _spill("LSA", length, "packet", len(lsa)) if captured and not whole else ""
    pceds = [
        Enclosure(tlv, router, scope, where, spill=spill)
        for code, tlv, fits in _tlvs(lsa, _LSA_HEADER, 2)
        if code == _OSPF_PCED and (whole or captured or (fits and len(tlv) % 4 == 0))
    ]
    key = version, process, router, where, instance
    return Carrier(f"OSPFv{version}", key, router, instance, sequence, checksum, lifetime, whole, pceds)


def _lsp(data: bytes) -> Iterator[Carrier]:
    if len(data) < 8 or (level := _LSP_LEVELS.get(data[4] & 0x1F)) is None:
        return
    id_size = data[3] or 6
    header = 21 + id_size
    if id_size > 8 or len(data) < header:
        return
    length, lifetime, system_id, node, fragment, sequence, checksum = struct.unpack_from(f"!HH{id_size}sBBIH", data, 8)
    if length < header:
        return
    whole, tlvs = len(data) >= length, list(_tlvs(data[:length], header, 1))
    own_id = next((inet_ntoa(tlv[2:]) for code, tlv, _ in tlvs if code == _TE_ROUTER_ID and len(tlv) == 6), None)
    process = next((tlv[2:6] for code, tlv, _ in tlvs if code == _INSTANCE_TLV), b"")
    capabilities = ((tlv, fits) for code, tlv, fits in tlvs if code == _CAPABILITY_TLV and len(tlv) > 7)
    pceds = [pced for tlv, fits in capabilities for pced in _in_capability(tlv, fits, whole, level)]
    system = system_id.hex(".", -2)
    key = process, level, system, node, fragment
    yield Carrier(ISIS, key, system, fragment, sequence, checksum, lifetime, whole, pceds, level, own_id)


def _in_capability(capability: bytes, whole: bool, captured: bool, level: int) -> Iterator[Enclosure]:
    spill = _spill("Router Capability TLV", capability[1], "LSP", len(capability) - 2) if captured and not whole else ""
    router_id, flags, tlvs = inet_ntoa(capability[2:6]), capability[6], list(_tlvs(capability, 7, 1))
    scope, where = (DOMAIN_SCOPE, "the whole domain") if flags & _S else (AREA_SCOPE, f"level {level}")
    nameless = router_id == "0.0.0.0"
    if nameless:
        ipv6 = next((tlv[2:] for code, tlv, _ in tlvs if code == _IPV6_ROUTER_ID and len(tlv) == 18), None)
        router_id, nameless = (inet_ntop(AF_INET6, ipv6), False) if ipv6 else ("", whole)
    for code, tlv, fits in tlvs:
        if code == _ISIS_PCED and (whole or captured or fits):
            yield Enclosure(tlv, router_id, scope, where, bool(flags & _D), nameless, spill)


def _spill(inner: str, length: int, outer: str, left: int) -> str:
    return f"the {inner} around the PCED has length {length}, but the {outer} has only {left} bytes left"
