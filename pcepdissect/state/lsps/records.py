"""What is remembered of an LSP and of a request about it."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, NamedTuple

from pcepdissect.model.message import Message
from pcepdissect.state.exchanges.waiting import Pending
from pcepdissect.state.lsps.forms import Form, Kind

if TYPE_CHECKING:
    from pcepdissect.state.lsps.stories import Story

_MOST_INSTANCES = 8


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
