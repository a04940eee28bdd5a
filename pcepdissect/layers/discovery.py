"""What the OSPF and IS-IS forms of a PCE advertisement have in common (RFC 5088, RFC 5089, RFC 9353)."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.element import Element, bound
from pcepdissect.layers.fields import Flag, Many, Reserved, UInt
from pcepdissect.layers.objectives import of_codes_field
from pcepdissect.layers.registry import registry_for
from pcepdissect.layers.subobject_fields import isis_area

IPV4, IPV6 = 1, 2
AREA, AS = 1, 2

ADDRESS_TYPES = {IPV4: "IPv4", IPV6: "IPv6"}
DOMAIN_TYPES = {AREA: "Area", AS: "AS"}

# In the order of their bits: the field, its letter and its label.
SCOPES = {
    "intra_area": ("L", "Intra-area"),
    "inter_area": ("R", "Inter-area"),
    "default_inter_area": ("Rd", "Default for inter-area"),
    "inter_as": ("S", "Inter-AS"),
    "default_inter_as": ("Sd", "Default for inter-AS"),
    "inter_layer": ("Y", "Inter-layer"),
}
PREFERENCES = {"intra_area": "pref_l", "inter_area": "pref_r", "inter_as": "pref_s", "inter_layer": "pref_y"}
DEFAULTS = {"default_inter_area": "inter_area", "default_inter_as": "inter_as"}
CAPABILITIES = {
    "gmpls_constraints": "GMPLS link constraints",
    "bidirectional": "Bidirectional paths",
    "diverse": "Diverse paths",
    "load_balancing": "Load-balanced paths",
    "synchronized": "Synchronized paths",
    "multiple_objectives": "Multiple objective functions",
    "additive_constraints": "Additive path constraints",
    "prioritization": "Request prioritization",
    "multiple_requests": "Multiple requests per message",
    "global_optimization": "Global concurrent optimization",
    "p2mp": "P2MP",
    "active_stateful": "Active stateful",
    "passive_stateful": "Passive stateful",
    "active_stateful_p2mp": "Active stateful P2MP",
    "passive_stateful_p2mp": "Passive stateful P2MP",
    "p2mp_initiation": "P2MP initiation",
    "flowspec": "FlowSpec",
    "tcp_ao": "TCP-AO",
    "tls": "PCEP over TLS",
}


class _Carried(Element):
    """A TLV that may stand in a list of Scapy's own OSPF or IS-IS layers."""

    @classmethod
    def using(cls, profile: str) -> type[Element]:
        """This layer with the code points of a profile."""
        return bound(cls, registry_for(profile))

    def extract_padding(self, rest: bytes) -> tuple[bytes, bytes]:
        """Scapy's lists look for their next member in the padding of the last."""
        return b"", rest


class AddressType(UInt):
    """Left at None, it is built from the address."""

    def __init__(self, bits: int) -> None:
        super().__init__("address_type", bits, None, ADDRESS_TYPES)

    def i2m(self, pkt: Any, value: int | None) -> int:
        if value is not None:
            return value
        return IPV6 if ":" in pkt.address else IPV4


def scope_fields(reserved_bits: int) -> list[Any]:
    return [
        *(Flag(name, letter, int(letter == "L"), label=label) for name, (letter, label) in SCOPES.items()),
        Reserved("flags", reserved_bits, label="Reserved flags"),
        *(UInt(name, 3, label=f"Pref{SCOPES[scope][0]}") for scope, name in PREFERENCES.items()),
        Reserved("reserved", 4),
    ]


def capability_fields() -> list[Any]:
    return [
        *(Flag(name, "", label=label) for name, label in CAPABILITIES.items()),
        Reserved("flags", 32 - len(CAPABILITIES), label="Unassigned flags"),
        Many("more_flags", Reserved("more_flags", 32, label="Unassigned flags")),
    ]


def objective_fields() -> list[Any]:
    """The codes of PCEP's own list, without Wireshark's name for those."""
    return [of_codes_field(wireshark="")]


def area_text(area: bytes | str) -> str:
    """An IS-IS area address as routers print it, 49.0001; an OSPF area is already text."""
    return area if isinstance(area, str) else isis_area(area)


def address_brief(tlv: Any) -> str:
    return str(tlv.address)


def scope_brief(tlv: Any) -> str:
    return " ".join(letter for name, (letter, _) in SCOPES.items() if getattr(tlv, name))


def domain_brief(tlv: Any) -> str:
    if tlv.area is not None:
        return f"area {area_text(tlv.area)}"
    return "" if tlv.as_number is None else f"AS {tlv.as_number}"


def capabilities_brief(tlv: Any) -> str:
    return ", ".join(label for name, label in CAPABILITIES.items() if getattr(tlv, name))
