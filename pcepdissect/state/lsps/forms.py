"""What the LSP database reads from a report, an update or an initiation."""

from __future__ import annotations

import enum
from typing import Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.stateful import DatabaseVersion, LSPIdentifiers, SymbolicPathName
from pcepdissect.model.units import Initiation, StateReport, Unit, Update

RESERVED_PLSP_ID, RESERVED_SRP_ID = 0xFFFFF, 0xFFFFFFFF

_NOTHING = slice(0, 0)


class Kind(enum.Enum):
    """What a unit of a stateful message is. The value is its name in a sentence."""

    REPORT = "report"
    UPDATE = "update"
    CREATION = "creation"
    DELETION = "deletion"
    TAKEOVER = "takeover"  # of an orphan, RFC 8281 §6
    CONTROL = "control request"  # RFC 8741
    TRIGGER = "synchronization request"  # RFC 8232
    INSTRUCTION = "central control instruction"  # RFC 9050: its PLSP-ID need not be one of this PCC's
    UNREADABLE = "request"


class Form:
    """The structure and the flags of a unit, which all messages of its shape share."""

    __slots__ = (
        *("associated", "central", "create", "delegate", "fragment", "has_name", "has_path", "identifiers", "kind"),
        *("lsp", "name", "p2mp", "path", "remove", "setup_type", "span", "srp", "sync", "unusual", "version", "whole"),
    )

    def __init__(self, unit: Unit) -> None:
        self.lsp: Any = unit.lsp
        self.srp: Any = unit.srp
        self.whole = unit.whole and isinstance(unit, StateReport | Update | Initiation)
        self.central, self.associated = unit.has("CCI"), unit.has("ASSOCIATION")
        self.setup_type = unit.setup_type or 0
        self.span = slice(unit.objects[0].start, unit.objects[-1].end) if unit.objects else _NOTHING
        self.path = _value(unit.ero)
        self.has_path = self.path.stop > self.path.start
        lsp = unit.lsp
        self.sync, self.remove, self.delegate, self.create, self.fragment, self.p2mp = (
            bool(lsp and getattr(lsp, flag))
            for flag in ("sync", "remove", "delegate", "create", "fragmentation", "p2mp")
        )
        self.name = _value(lsp and lsp.tlv(SymbolicPathName))
        self.has_name = self.name is not _NOTHING
        self.identifiers = lsp.tlv(LSPIdentifiers) if lsp else None
        self.version = lsp.tlv(DatabaseVersion) if lsp else None
        self.kind = self._kind(unit)
        self.unusual = self.fragment or self.p2mp or self.central

    def _kind(self, unit: Unit) -> Kind:
        if isinstance(unit, StateReport):
            return Kind.REPORT
        if self.central:
            return Kind.INSTRUCTION
        if self.srp is None or self.lsp is None:
            return Kind.UNREADABLE
        if isinstance(unit, Update):
            if self.sync:
                return Kind.TRIGGER
            return Kind.CONTROL if self.srp.control_request and not self.delegate else Kind.UPDATE
        if self.srp.remove:
            return Kind.DELETION
        return Kind.TAKEOVER if len(unit.objects) == 2 else Kind.CREATION


def _value(node: Node | None) -> slice:
    """Where the body of an object or of a TLV lies, without its padding."""
    if node is None:
        return _NOTHING
    return slice(node.start + 4, min(node.end, node.start + 4 + node.length))
