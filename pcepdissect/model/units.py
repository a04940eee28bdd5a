"""The requests, replies and reports into which the grammar splits a message."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar

from pcepdissect.decode.node import Layers, Node
from pcepdissect.grammar.reading import Part
from pcepdissect.layers.core import RP
from pcepdissect.layers.routes import ERO, RRO
from pcepdissect.layers.setup_types import PathSetupType
from pcepdissect.layers.stateful import LSP, SRP

if TYPE_CHECKING:
    from pcepdissect.model.message import Message


class Unit:
    """Objects that belong together. Like a node, it is valid only while its message is being judged."""

    needs: ClassVar[tuple[str, ...]] = ()  # rules are spared a unit that lacks one of these
    memo: Any = None  # what the state has worked out from its structure and flags, never from its values

    def __init__(self, message: Message, part: Part, parent: Unit | None = None) -> None:
        self.message, self.part, self.parent = message, part, parent
        self.objects = [message.objects[index] for index in part.members]
        self.parts = [unit_of(message, inner, self) for inner in part.parts]
        self.rp, self.srp, self.lsp = self.first(RP), self.first(SRP), self.first(LSP)
        self.ero, self.rro = self.first(ERO), self.first(RRO)
        self.damaged = any(node.damaged for node in self.objects)

    def first(self, layers: Layers) -> Node | None:
        for node in self.objects:
            if issubclass(node.layer, layers):
                return node
        return None

    def all(self, layers: Layers) -> list[Node]:
        return [node for node in self.objects if issubclass(node.layer, layers)]

    def has(self, name: str) -> bool:
        """Whether there is an object of this class, such as "RRO", whatever its type."""
        return any(node.name == name for node in self.objects)

    def inner(self, kind: str) -> list[Unit]:
        """Its parts of one kind: path, actual, intended or pce-metrics."""
        return [unit for unit in self.parts if unit.part.kind == kind]

    def walk(self) -> Iterator[Unit]:
        yield self
        for unit in self.parts:
            yield from unit.walk()

    @property
    def whole(self) -> bool:
        return not self.damaged and all(getattr(self, name) is not None for name in self.needs)

    @property
    def setup_type(self) -> int | None:
        """From the PATH-SETUP-TYPE TLV, or None without one."""
        holder = self.srp or self.rp
        if holder is None:
            return self.parent.setup_type if self.parent else None
        tlv = holder.tlv(PathSetupType)
        return tlv.setup_type if tlv else None

    @property
    def label(self) -> str | None:
        """How a finding names it: "request 7", "SRP 2, LSP 3"."""
        if self.parent is not None:
            return self.parent.label
        if self.rp is not None:
            return f"request {self.rp.request_id}"
        srp, lsp = self.srp, self.lsp
        if srp is not None and srp.srp_id:
            return f"SRP {srp.srp_id}, LSP {lsp.plsp_id}" if lsp else f"SRP {srp.srp_id}"
        return f"LSP {lsp.plsp_id}" if lsp else None


class Request(Unit):
    """One request of a PCReq or PCMonReq."""

    needs = ("rp",)
    rp: Node


class Reply(Unit):
    """One response of a PCRep."""

    needs = ("rp",)
    rp: Node


class Path(Unit):
    """One path of a reply, with its attributes."""


class SyncSet(Unit):
    """An SVEC, with the objects that apply to its whole set."""


class StateReport(Unit):
    """One report of a PCRpt."""

    needs = ("lsp",)
    lsp: Node


class Update(Unit):
    """One request of a PCUpd."""

    needs = ("srp", "lsp")
    srp: Node
    lsp: Node


class Initiation(Unit):
    """One request of a PCInitiate: a creation, or with the SRP's R flag a deletion."""

    needs = ("srp", "lsp")
    srp: Node
    lsp: Node


class ErrorGroup(Unit):
    """PCEP-ERROR objects, with the RP or SRP objects that they are about."""


class NotificationGroup(Unit):
    """NOTIFICATION objects, with the RP objects that they are about."""


_CLASSES: dict[str, type[Unit]] = {
    "request": Request,
    "response": Reply,
    "path": Path,
    "svec": SyncSet,
    "report": StateReport,
    "update": Update,
    "initiation": Initiation,
    "error": ErrorGroup,
    "notification": NotificationGroup,
}


def unit_of(message: Message, part: Part, parent: Unit | None = None) -> Unit:
    return _CLASSES.get(part.kind, Unit)(message, part, parent)
