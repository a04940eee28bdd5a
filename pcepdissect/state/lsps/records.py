"""What is remembered of an LSP and of a request about it, and what is read from their messages."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, Any, NamedTuple

from pcepdissect.decode.node import Node
from pcepdissect.layers.stateful import DatabaseVersion, LSPIdentifiers, SymbolicPathName
from pcepdissect.model.message import Message
from pcepdissect.model.units import Initiation, StateReport, Unit, Update
from pcepdissect.state.exchanges.waiting import Pending

if TYPE_CHECKING:
    from pcepdissect.state.lsps.stories import Story

RESERVED_PLSP_ID, RESERVED_SRP_ID = 0xFFFFF, 0xFFFFFFFF

_MOST_INSTANCES = 8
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


class Delegation(enum.Enum):
    NEVER = "not delegated"  # as far back as the capture shows
    HELD = "delegated"
    REVOKED = "revoked"
    RETURNED = "returned"


class Lsp:
    """One PLSP-ID. `frame`, `time` and `position` are those of the message that gave it its present standing."""

    __slots__ = (
        *("asked", "created", "delegated", "delegation", "doubtful", "echo_frame", "echoed", "frame", "initiated"),
        *("instance", "let_go", "mark", "name", "older", "path", "plsp_id", "position", "time"),
    )

    def __init__(self, plsp_id: int, name: bytes, instance: int, form: Form, message: Message, mark: int) -> None:
        self.plsp_id = plsp_id
        self.name = name
        self.mark = mark
        self.frame = message.frame
        self.time = message.time
        self.position = message.flow.position
        self.delegated = delegated = form.delegate
        self.delegation = _HELD if delegated else _NEVER
        self.created = form.create  # the C flag as last reported
        self.initiated = False  # the capture bears out that a PCE created it
        self.let_go = False  # the PCE has cleared D at some time, so the PCC may too
        self.doubtful = False  # it may be gone, though no report has said so plainly
        self.instance = instance  # the newest LSP ID
        self.older: tuple[int, ...] = ()  # those that make-before-break has yet to tear down
        self.path = self.asked = 0  # hashes of the path last reported and of the last one granted; 0 if empty
        self.echoed = 0  # the SRP-ID last seen in a report
        self.echo_frame = 0  # where it answered an update; 0 if it may be repeated

    def stand(self, delegation: Delegation, message: Message) -> None:
        self.delegation, self.delegated = delegation, delegation is _HELD
        self.frame, self.time, self.position = message.frame, message.time, message.flow.position

    def add_instance(self, instance: int) -> None:
        """LSP ID 0 stands for an LSP that is not signalled yet, and gives way to the first that is."""
        if instance not in self.older:
            if self.instance:
                self.older = (*self.older, self.instance)[-_MOST_INSTANCES:]
            self.instance = instance

    def drop_instance(self, instance: int) -> bool:
        """Says whether another is left."""
        if instance in self.older:
            self.older = tuple(each for each in self.older if each != instance)
            return True
        if instance == self.instance:
            if not self.older:
                return False
            self.instance, self.older = self.older[-1], self.older[:-1]
        # An aborted make-before-break looks the same as a PCC that never reports the end of an old instance.
        self.doubtful = True
        return bool(instance and self.instance)


_HELD, _NEVER = Delegation.HELD, Delegation.NEVER


class Unmarked(NamedTuple):
    """A report that follows a request about its LSP, and does not echo the SRP-ID."""

    frame: int
    time: float | None
    answers: bool  # it is just what the answer would be


class Operation(Pending):
    """One request of a PCUpd or a PCInitiate. `faulty` means that its answer is not to be compared with it."""

    __slots__ = ("faulty", "kind", "name", "path", "plsp_id", "setup_type", "story", "unmarked")

    kind: Kind
    plsp_id: int  # 0 for a creation, or for all LSPs
    name: bytes
    path: int
    setup_type: int
    faulty: bool
    unmarked: Unmarked | None
    story: Story | None
