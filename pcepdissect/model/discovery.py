"""A PCE advertisement from OSPF or IS-IS, as a message."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, cast

from pcepdissect.capture.events import Flow
from pcepdissect.decode.decoder import Decoder
from pcepdissect.decode.node import Node
from pcepdissect.layers.discovery import ADDRESS_TYPES, CAPABILITIES, DEFAULTS, IPV4, IPV6, PREFERENCES, SCOPES
from pcepdissect.layers.discovery_isis import ISISPCED
from pcepdissect.layers.discovery_ospf import OSPFPCED, OSPFSubTLV
from pcepdissect.layers.element import Debris, bound
from pcepdissect.model.message import Message

ISIS = "IS-IS"
AREA_SCOPE, DOMAIN_SCOPE = "area", "domain"

_LONGEST_AREA, _LONGEST_KEY_CHAIN_NAME = 13, 255
_OSPF_DOMAIN_LENGTH = 8


class Enclosure(NamedTuple):
    """The bytes of a PCED TLV, and what the LSA or the Router Capability TLV around it says."""

    data: bytes
    router_id: str  # empty if an IS-IS router gives none
    scope: str  # "area" or "domain"; from a faulty OSPF router, "link" or "reserved"
    where: str  # the same in words, such as "area 0.0.0.1"
    down: bool = False  # the D flag of IS-IS
    nameless: bool = False  # it is certain that no router ID is given
    spill: str = ""  # in words, how the LSA or the Router Capability TLV overruns its packet


class Carrier(NamedTuple):
    """One copy of a Router Information LSA or of an LSP fragment."""

    protocol: str
    key: Hashable  # the same for all of its instances
    origin: str  # the advertising router's ID, or the system ID
    number: int  # the LSA's instance ID, or the fragment
    sequence: int
    checksum: int
    lifetime: int  # seconds left; 0 if it is being flushed or purged
    whole: bool  # whether the capture has all of it
    pceds: list[Enclosure]
    level: int = 0
    te_router_id: str | None = None


class Description(NamedTuple):
    """What a receiver takes from a PCED TLV, after leaving out what it must ignore. None stands for not advertised."""

    addresses: tuple[str, ...]
    scope: tuple[str, ...]
    preferences: tuple[tuple[str, int], ...]
    domains: tuple[str, ...]
    neighbour_domains: tuple[str, ...]
    capabilities: tuple[str, ...] | None
    objective_functions: tuple[int, ...] | None
    key_id: int | None
    key_chain_name: bytes | None
    malformed: bool


class Advertisement(Message):
    """One PCED TLV. Its `objects` are the sub-TLVs, and its source is the router that originated it."""

    remark = ""  # how this copy stands to the others: "repeated", "outdated" or "flushed"

    def __init__(self, enclosure: Enclosure, carrier: Carrier, decoder: Decoder, flow: Flow, frame: int, time: float):
        self.data, self.decoder, self.flow, self.frame, self.time = enclosure.data, decoder, flow, frame, time
        self.enclosure, self.carrier, self.is_isis = enclosure, carrier, carrier.protocol == ISIS
        self.type = "IS-IS PCED" if self.is_isis else "OSPF PCED"
        self._layer = ISISPCED if self.is_isis else OSPFPCED
        self.root = decoder.decode(self, self._layer.root)
        self.overruns = self.root.layer is Debris  # its length reaches past the end of what carries it
        if self.overruns:
            self.root = self._salvage()
        self.objects = self.trusted = list(self.root.tlvs)
        self.names = tuple(node.name or ("?" if node.layer is Debris else f"type-{node.type}") for node in self.objects)
        self.intact = False  # no grammar reads it
        self.findings, self.units, self._units = [], [], {}
        self._indexes = {node: index for index, node in enumerate(self.objects)}
        self.description = self._describe()

    @property
    def packet(self) -> Any:
        layer = bound(self._layer, self.decoder.registry)
        if not self.overruns:
            return layer(self.data)
        data, length = self._fitted()
        packet = layer(data)
        packet.length = length
        return packet

    @property
    def brief(self) -> str:
        told, carrier = self.description, self.carrier
        parts = [
            f"{'[malformed] ' * told.malformed}PCE {' and '.join(told.addresses) or 'without an address'}",
            f"scope {' '.join(SCOPES[name][0] for name in told.scope)}" if told.scope else "",
            f"{carrier.protocol} sequence 0x{carrier.sequence & 0xFFFFFFFF:08x} in {self.enclosure.where}",
            f"leaked by {carrier.origin}" if carrier.origin != self.src else "",
            self.remark,
        ]
        return ", ".join(filter(None, parts))

    @property
    def wrongly_down(self) -> bool:
        """Whether the D flag of IS-IS is set on something that cannot have been leaked into level 1."""
        return self.enclosure.down and (self.carrier.level == 2 or self.enclosure.scope != DOMAIN_SCOPE)

    def named(self, *names: str) -> list[Node]:
        """The sub-TLVs of these names whose length is right."""
        return [node for node in self.objects if node.name in names and not missized(node)]

    def in_force(self, name: str) -> Node | None:
        """Of a sub-TLV that may appear once, receivers take the first."""
        first = next((node for node in self.objects if node.name == name), None)
        return None if first is None or missized(first) else first

    def _fitted(self) -> tuple[bytes, int]:
        """Its bytes with a length that ends where they do, and the length that was sent."""
        data, width = self.data, 1 if self.is_isis else 2
        kind, length, value = data[:width], data[width : 2 * width], data[2 * width :]
        return kind + len(value).to_bytes(width, "big") + value, int.from_bytes(length, "big")

    def _salvage(self) -> Node:
        """Decode the sub-TLVs that are there."""
        sent = self.data
        self.data, length = self._fitted()
        root: Any = self.decoder.decode(self, self._layer.root)
        self.data, root.length, root.damaged = sent, length, True
        return cast(Node, root)

    def _describe(self) -> Description:
        addresses = {node.address_type: node.address for node in reversed(self.named("PCE-ADDRESS"))}
        scope, flags, objectives, key, chain = map(
            self.in_force, ("PATH-SCOPE", "PCE-CAP-FLAGS", "OF-List", "KEY-ID", "KEY-CHAIN-NAME")
        )
        scopes = [
            name for name in SCOPES if scope and getattr(scope, name) and getattr(scope, DEFAULTS.get(name, name))
        ]
        return Description(
            tuple(addresses[kind] for kind in ADDRESS_TYPES if kind in addresses),
            tuple(scopes),
            tuple((name, getattr(scope, field)) for name, field in PREFERENCES.items() if name in scopes),
            _domains(self.named("PCE-DOMAIN")),
            _domains(self.named("NEIG-PCE-DOMAIN")),
            tuple(name for name in CAPABILITIES if getattr(flags, name)) if flags else None,
            tuple(objectives.of_codes) if objectives else None,
            key.key_id if key else None,
            chain.key_chain_name if chain else None,
            self.root.damaged or bool(self.enclosure.spill) or any(map(missized, self.objects)),
        )


def missized(node: Node) -> bool:
    """Whether a sub-TLV's length is not one that its content allows."""
    if node.intended or node.cut_short:
        return True
    if node.name == "PCE-ADDRESS":
        return bool(node.address_type == (IPV4 if ":" in node.address else IPV6))
    if node.name in ("PCE-DOMAIN", "NEIG-PCE-DOMAIN"):
        if node.is_a(OSPFSubTLV):
            return bool(node.length != _OSPF_DOMAIN_LENGTH)
        if node.area is not None:
            return not 0 < len(node.area) <= _LONGEST_AREA
        return bool(node.trailer and node.brief)  # a domain of an unknown type is all trailer
    if node.name == "KEY-CHAIN-NAME":
        return not 0 < node.length <= _LONGEST_KEY_CHAIN_NAME
    return bool(node.trailer)


def _domains(nodes: Iterable[Node]) -> tuple[str, ...]:
    """Sub-TLVs have no order, so another order is no change."""
    return tuple(sorted({node.brief for node in nodes} - {""}, key=lambda text: (text[0] == "A", len(text), text)))
