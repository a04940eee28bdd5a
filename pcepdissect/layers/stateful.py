"""Stateful PCEP: RFCs 8231, 8232 and 8281, with the flags that later RFCs added."""

from __future__ import annotations

from pcepdissect.layers import names
from pcepdissect.layers.base import TLV, Object, TLVs
from pcepdissect.layers.fields import Flag, Hex, IPv4, IPv6, Many, Reserved, Text, UInt
from pcepdissect.text import printable

OPERATIONAL_STATES = {0: "DOWN", 1: "UP", 2: "ACTIVE", 3: "GOING-DOWN", 4: "GOING-UP"}
_GRANULARITIES = {0: "Reserved", 1: "Node", 2: "Link", 3: "Label"}


class StatefulCapability(TLV, name="STATEFUL-PCE-CAPABILITY", type=16, ref="RFC 8231 §7.1.1"):
    """Offers stateful operation, and says which parts of it."""

    fields_desc = [
        Reserved("flags", 17),
        Flag("relax", "R", label="RELAX"),
        Flag("strict_path", ""),
        Flag("path_modification", ""),
        Flag("color", "C", label="Colour"),
        Flag("periodic_scheduling", "PD"),
        Flag("scheduling", "B"),
        Flag("p2mp_instantiation", "P", label="P2MP instantiation"),
        Flag("p2mp_update", "M", label="P2MP update"),
        Flag("p2mp", "N", label="P2MP"),
        Flag("triggered_initial_sync", "F", wireshark="pcep.stateful-pce-capability.triggered-initial-sync"),
        Flag("delta_sync", "D", wireshark="pcep.stateful-pce-capability.delta-lsp-sync"),
        Flag("triggered_resync", "T", wireshark="pcep.stateful-pce-capability.triggered-resync"),
        Flag("instantiation", "I", wireshark="pcep.stateful-pce-capability.lsp-instantiation"),
        Flag("db_version", "S", label="Include DB version", wireshark="pcep.sync-capability.include-db-version"),
        Flag("update", "U", 1, wireshark="pcep.stateful-pce-capability.lsp-update"),
    ]


class SRP(Object, name="SRP", object_class=33, ref="RFC 8231 §7.2", wireshark="pcep.obj.srp"):
    """Numbers a request from the PCE, so that the report or the error can name it."""

    fields_desc = [
        Reserved("flags", 30),
        Flag("control_request", "C", label="LSP control request"),
        Flag("remove", "R", wireshark="pcep.obj.srp.flags.remove"),
        UInt("srp_id", 32, 1, label="SRP-ID", wireshark="pcep.obj.srp.id-number"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        return f"{self.srp_id}{' remove' * self.remove}{' control request' * self.control_request}"


class LSP(Object, name="LSP", object_class=32, ref="RFC 8231 §7.3", wireshark="pcep.obj.lsp"):
    """Names an LSP, and gives its state and its delegation."""

    fields_desc = [
        UInt("plsp_id", 20, 1, label="PLSP-ID", wireshark="pcep.obj.lsp.plsp-id"),
        Flag("pce_allocation", "P", label="PCE allocation"),
        Flag("ero_compression", "E", label="ERO compression"),
        Flag("fragmentation", "F"),
        Flag("p2mp", "N", label="P2MP"),
        Flag("create", "C", wireshark="pcep.obj.lsp.flags.create"),
        UInt("operational", 3, 0, OPERATIONAL_STATES, wireshark="pcep.obj.lsp.flags.operational"),
        Flag("administrative", "A", wireshark="pcep.obj.lsp.flags.administrative"),
        Flag("remove", "R", wireshark="pcep.obj.lsp.flags.remove"),
        Flag("sync", "S", label="SYNC", wireshark="pcep.obj.lsp.flags.sync"),
        Flag("delegate", "D", wireshark="pcep.obj.lsp.flags.delegate"),
        TLVs(),
    ]

    @property
    def brief(self) -> str:
        flags = {"C": self.create, "A": self.administrative, "R": self.remove, "S": self.sync, "D": self.delegate}
        words = [str(self.plsp_id), "".join(letter for letter, is_set in flags.items() if is_set)]
        if self.operational:  # zero also stands in requests, where it does not mean DOWN
            words.append(OPERATIONAL_STATES.get(self.operational, f"state {self.operational}"))
        return " ".join(filter(None, words))


class SymbolicPathName(TLV, name="SYMBOLIC-PATH-NAME", type=17, ref="RFC 8231 §7.3.2"):
    """The name that an LSP keeps across sessions."""

    fields_desc = [Text("path_name", b"lsp", wireshark="pcep.tlv.symbolic-path-name")]

    @property
    def brief(self) -> str:
        return printable(self.path_name)


class LSPIdentifiers(TLV, ref="RFC 8231 §7.3.1"):
    """Any kind of LSP-IDENTIFIERS."""


class IPv4LSPIdentifiers(LSPIdentifiers, name="IPV4-LSP-IDENTIFIERS", type=18):
    """The RSVP-TE identity of one instance of an LSP."""

    fields_desc = [
        IPv4("sender", label="Tunnel sender", wireshark="pcep.tlv.ipv4-lsp-id.tunnel-sender-addr"),
        UInt("lsp_id", 16, label="LSP ID", wireshark="pcep.tlv.ipv4-lsp-id.lsp-id"),
        UInt("tunnel_id", 16, label="Tunnel ID", wireshark="pcep.tlv.ipv4-lsp-id.tunnel-id"),
        IPv4("extended_tunnel_id", label="Extended tunnel ID", wireshark="pcep.tlv.ipv4-lsp-id.extended-tunnel-id"),
        IPv4("endpoint", label="Tunnel endpoint", wireshark="pcep.tlv.ipv4-lsp-id.tunnel-endpoint-addr"),
    ]


class IPv6LSPIdentifiers(LSPIdentifiers, name="IPV6-LSP-IDENTIFIERS", type=19):
    """The RSVP-TE identity of one instance of an LSP."""

    fields_desc = [
        IPv6("sender", label="Tunnel sender", wireshark="pcep.tlv.ipv6-lsp-id.tunnel-sender-addr"),
        UInt("lsp_id", 16, label="LSP ID", wireshark="pcep.tlv.ipv6-lsp-id.lsp-id"),
        UInt("tunnel_id", 16, label="Tunnel ID", wireshark="pcep.tlv.ipv6-lsp-id.tunnel-id"),
        IPv6("extended_tunnel_id", label="Extended tunnel ID", wireshark="pcep.tlv.ipv6-lsp-id.extended-tunnel-id"),
        IPv6("endpoint", label="Tunnel endpoint", wireshark="pcep.tlv.ipv6-lsp-id.tunnel-endpoint-addr"),
    ]


class LSPErrorCode(TLV, name="LSP-ERROR-CODE", type=20, ref="RFC 8231 §7.3.3"):
    """Why an LSP is down, or why an update failed."""

    fields_desc = [UInt("error_code", 32, 1, names.LSP_ERROR_CODES, wireshark="pcep.tlv.lsp-error-code")]


class DatabaseVersion(TLV, name="LSP-DB-VERSION", type=23, ref="RFC 8232 §3.3.1"):
    """The version of the PCC's LSP database, which lets a new session skip synchronization."""

    fields_desc = [UInt("version", 64, 1, wireshark="pcep.tlv.lsp-state-db-version-number")]


class SpeakerEntityID(TLV, name="SPEAKER-ENTITY-ID", type=24, ref="RFC 8232 §3.3.2"):
    """An identity that outlasts a change of address."""

    fields_desc = [Text("entity_id", b"speaker", label="Speaker entity ID", wireshark="pcep.tlv.speaker-entity-id")]


class LSPExtendedFlags(TLV, name="LSP-EXTENDED-FLAG", type=64, ref="RFC 9357 §3.1", parents=(LSP,)):
    """The flags for which the LSP object has no room, in as many 32-bit words as they need."""

    fields_desc = [
        Flag("gmpls", "G", label="GMPLS LSP"),
        Flag("bidirectional", "B", label="Bidirectional co-routed LSP"),
        UInt("granularity", 2, 0, _GRANULARITIES, label="Routing granularity"),
        Flag("strict_path", "O"),
        Reserved("flags", 27),
        Many("more_flags", Hex("more_flags", 32)),
    ]


class Color(TLV, name="COLOR", type=67, ref="RFC 9863 §3.2"):
    """The intent that an LSP serves, by which traffic is steered onto it."""

    fields_desc = [UInt("color", 32, 1, label="Colour")]
