"""The PCE's requests about LSPs, paired with their answers by SRP-ID."""

from __future__ import annotations

from pcepdissect.layers.core import PCEPError
from pcepdissect.layers.stateful import SRP
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.state.exchanges.response_times import ResponseTimes
from pcepdissect.state.exchanges.waiting import Waiting
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.lsps import events
from pcepdissect.state.lsps.forms import RESERVED_SRP_ID, Form, Kind
from pcepdissect.state.lsps.records import Lsp, Operation, Unmarked

_UPDATE, _CREATION, _DELETION = Kind.UPDATE, Kind.CREATION, Kind.DELETION
_HALF_OF_IDS = 1 << 31
_CANDIDATES = 8  # how many of an LSP's latest requests a report without an SRP-ID is held against

# PCErrs that can only be the answer to a request from the PCE (RFC 8231 §8.5, RFC 8281 §8.5).
_REFUSALS = {(19, 1), (19, 3), (19, 6), (19, 8), (19, 9), (23, 1), (24, 1), (24, 2), (24, 3)}


def message_type_of(operation: Operation) -> str:
    return "PCUpd" if operation.raw[1] == 11 else "PCInitiate"


class Operations:
    def __init__(self, witness: Witness) -> None:
        self._witness, self._coverage = witness, witness.emit.coverage
        self._faulty = witness.session.emit.faulty
        self.waiting: Waiting[Operation] = Waiting(witness)
        self.by_lsp: dict[int, list[Operation]] = {}  # oldest first
        self.creations: dict[bytes, Operation] = {}
        self.response_times = ResponseTimes()
        self._last = self._last_frame = 0

    def add(self, message: Message, unit: Unit, form: Form, plsp_id: int, mark: int) -> Operation:
        waiting, srp_id = self.waiting, form.srp.srp_id
        operation = Operation(srp_id, message, mark)
        operation.kind = kind = form.kind
        operation.plsp_id = plsp_id
        operation.path = hash(message.data[form.path])
        operation.setup_type = form.setup_type
        operation.name = b""
        operation.unmarked = None
        operation.story = None
        reused = (srp_id <= waiting.highest or self._coverage) and self._renumbered(srp_id, message, unit)
        operation.faulty = operation.excused = reused or self._faulty()
        self._last = srp_id
        self._last_frame = message.frame
        if waiting.add(operation):
            self.by_lsp.clear()
            self.creations.clear()
        if kind is _CREATION:
            operation.plsp_id, operation.name = 0, message.data[form.name]
            self.creations[operation.name] = operation
        elif plsp_id in self.by_lsp:
            self.by_lsp[plsp_id].append(operation)
        elif plsp_id:
            self.by_lsp[plsp_id] = [operation]
        return operation

    def answer(self, message: Message, unit: Unit, form: Form, srp_id: int, path: int) -> Operation | None:
        """Close the operation whose SRP-ID a report echoes, if it is open."""
        operation = self.waiting.fresh.get(srp_id) or self.waiting.stale.get(srp_id)
        if operation is None:
            return None
        if form.fragment:
            operation.excused = True
            return operation
        self._close(operation, message)
        alike = path == operation.path and form.setup_type == operation.setup_type
        if not alike or operation.kind is not _UPDATE or operation.plsp_id != form.lsp.plsp_id or self._coverage:
            self._compare(operation, message, unit, form, path)
        return operation

    def unmatched(self, message: Message, unit: Unit, form: Form, srp_id: int, lsp: Lsp | None) -> Operation | None:
        """A report whose SRP-ID, if it has one, is not open. Gives the operation that it answers all the same."""
        witness, queue = self._witness, self.by_lsp.get(form.lsp.plsp_id, [])
        operation = self._carried_out(message, form, lsp, queue) or self._misnumbered(srp_id, queue)
        if operation is not None:
            witness.announce(events.EchoMissing(operation), message, unit)
            self._close(operation, message)
            return operation
        if queue and queue[-1].delivered:
            # Once an LSP has had another request, a report may tell of the progress of that one.
            sole = len(queue) == 1 and not srp_id and lsp is not None and not lsp.echoed
            self._note_unmarked(queue[-1], message, form, sole and witness.whole())
        if not 0 < srp_id < RESERVED_SRP_ID:
            return None
        if lsp is not None and lsp.echoed == srp_id:
            if lsp.echo_frame and witness.sure(lsp.mark):
                witness.announce(events.EchoRepeated(lsp), message, unit)
        elif self._unknown(srp_id, message, unit):
            self.excuse(form.lsp.plsp_id)
        return None

    def refuse(self, message: Message) -> list[Operation]:
        """Close the operations that a PCErr names."""
        refused, numbers = [], [srp.srp_id for srp in message.all(SRP) if srp.srp_id]
        for srp_id in numbers:
            if operation := self.waiting.get(srp_id):
                self._close(operation, message)
                refused.append(operation)
            elif srp_id != RESERVED_SRP_ID:
                self._unknown(srp_id, message, None)
        if not numbers:
            latest = next(reversed(self.waiting.fresh.values()), None)
            codes = {(error.error_type, error.error_value) for error in message.all(PCEPError)}
            if latest and codes & _REFUSALS and not message.root.damaged and self._may_have_answered(latest):
                self._witness.announce(events.EchoMissing(latest), message)
            self.waiting.excused_through = message.frame
        return refused

    def excuse(self, plsp_id: int) -> None:
        """The PCC may drop what is queued for an LSP that it removes or takes back (RFC 8231 §5.7.2.1)."""
        for operation in self.by_lsp.pop(plsp_id, ()):
            operation.excused = True

    def tick(self, frame: int, time: float, heard: float) -> None:
        for operation in self.waiting.overdue(heard):
            if operation.delivered and not self._never_echoed(operation, False):
                self._neglected(events.OperationUnanswered(operation, operation.waited(heard)), frame, time)

    def finish(self, frame: int, time: float | None, heard: float | None, ended: bool) -> None:
        if left := [each for each in self.waiting.left() if not self._never_echoed(each, not ended)]:
            event = events.OperationUnanswered(left[0], left[0].waited(heard), ended, len(left) - 1)
            self._neglected(event, frame, time)

    def _note_unmarked(self, operation: Operation, message: Message, form: Form, sole: bool) -> None:
        """A report may have a cause of its own, so one that changes no path is judged only if no echo follows."""
        if operation.unmarked and operation.unmarked.answers:
            return
        alike = operation.kind is _UPDATE and operation.path and operation.path == hash(message.data[form.path])
        plain = form.delegate and form.lsp.operational and not (form.sync or form.remove or form.unusual)
        answers = bool(sole and alike and plain) and self._witness.knew(message, operation)
        if answers or operation.unmarked is None:
            operation.unmarked = Unmarked(message.frame, message.time, answers)

    def _never_echoed(self, operation: Operation, capture_ended: bool) -> bool:
        report = operation.unmarked
        if report is None or not report.answers:
            return False
        if self._witness.minds("PCUpd"):
            event = events.EchoNeverCame(operation, capture_ended)
            self._witness.emit(event.at(operation.flow.reverse, report.frame, report.time))
        return True

    def _misnumbered(self, srp_id: int, queue: list[Operation]) -> Operation | None:
        """An SRP-ID that no request had still says that the report is an answer."""
        if queue and 0 < srp_id < RESERVED_SRP_ID and self.waiting.never_sent(srp_id) and self._witness.whole():
            latest = queue[-1]
            if not latest.excused and self._may_have_answered(latest):
                return latest
        return None

    def _neglected(self, event: events.OperationUnanswered, frame: int, time: float | None) -> None:
        if self._witness.minds(message_type_of(event.operation)):
            self._witness.emit(event.at(event.operation.flow.reverse, frame, time))

    def _renumbered(self, srp_id: int, message: Message, unit: Unit) -> bool:
        """Says whether the number is still open."""
        witness, earlier = self._witness, self.waiting.get(srp_id)
        if earlier is None:
            if self._last and witness.sure(witness.gaps()):
                witness.passed(message.flow, events.SrpIdReused)
                fell = 0 <= self._last - srp_id < _HALF_OF_IDS
                witness.judge(events.SrpIdFell(srp_id, self._last, self._last_frame), fell, message, unit)
            return False
        # A request for all LSPs, or one that a bare PCErr may have answered, is open only in our books.
        is_open = (earlier.plsp_id or earlier.kind is _CREATION) and earlier.frame > self.waiting.excused_through
        if is_open and witness.sure(earlier.mark):
            witness.announce(events.SrpIdReused(earlier), message, unit)
        self._close(earlier, None)
        return True

    def _close(self, operation: Operation, answer: Message | None) -> None:
        """An answer also covers the earlier requests about the same LSP (RFC 8231 §5.8.3)."""
        queue = self.by_lsp.get(operation.plsp_id)
        if queue is None:
            if self.creations.get(operation.name) is operation:
                del self.creations[operation.name]
        elif len(queue) == 1 and queue[0] is operation:
            del self.by_lsp[operation.plsp_id]
        elif operation in queue:
            index = queue.index(operation)
            for covered in queue[:index]:
                self.waiting.close(covered)
            del queue[: index + 1]
            if not queue:
                del self.by_lsp[operation.plsp_id]
        self.waiting.close(operation)
        if answer is not None and answer.time is not None and operation.time is not None:
            self.response_times.add(answer.time - operation.time)

    def _compare(self, operation: Operation, message: Message, unit: Unit, form: Form, path: int) -> None:
        witness, kind = self._witness, operation.kind
        if operation.faulty or not witness.unbroken(operation.mark):
            return

        def judge(event: type[events.OperationEvent], happened: object) -> bool:
            return witness.judge(event(operation), happened, message, unit)

        for event in (events.EchoMissing, events.UnknownSrpId, events.OperationUnanswered):
            witness.passed(message.flow, event)
        if operation.plsp_id and judge(events.EchoForOtherLsp, operation.plsp_id != form.lsp.plsp_id):
            operation.faulty = True
        elif kind is _DELETION and form.remove:
            judge(events.DeletedWithoutFlag, not form.srp.remove)
        elif kind in (_UPDATE, _CREATION) and not form.remove and form.lsp.plsp_id:
            if kind is _CREATION:
                judge(events.CreatedWithoutFlag, not form.create)
                judge(events.CreatedUndelegated, not form.delegate)
                if form.has_name:
                    judge(events.OtherName, message.data[form.name].rstrip(b"\0") != operation.name.rstrip(b"\0"))
            if not operation.path:
                return
            if not judge(events.OtherSetupType, form.setup_type != operation.setup_type) and unit.ero and not form.p2mp:
                judge(events.OtherPath, path != operation.path)

    def _carried_out(self, message: Message, form: Form, lsp: Lsp | None, queue: list[Operation]) -> Operation | None:
        """The open operation whose effect a report shows. Any other report may have a cause of its own."""
        path = hash(message.data[form.path])
        if form.remove:
            last = lsp is not None and not lsp.older
            found = [each for each in queue[-_CANDIDATES:] if each.kind is _DELETION and last]
        elif lsp is None:
            creation = self.creations.get(message.data[form.name]) if form.has_name and form.create else None
            found = [creation] if creation else []
        elif path and path not in (lsp.path, lsp.asked) and lsp.mark == self._witness.gaps():
            found = [each for each in queue[-_CANDIDATES:] if each.kind is _UPDATE and each.path == path]
        else:
            return None
        if form.sync or form.unusual:
            return None
        return next((each for each in found if not each.excused and self._may_have_answered(each)), None)

    def _may_have_answered(self, operation: Operation) -> bool:
        fresh = operation.frame > self.waiting.excused_through
        return fresh and operation.delivered and self._witness.sure(operation.mark)

    def _unknown(self, srp_id: int, message: Message, unit: Unit | None) -> bool:
        unknown = self.waiting.never_sent(srp_id) and self._witness.whole()
        if unknown:
            self._witness.announce(events.UnknownSrpId(srp_id), message, unit)
        return unknown
