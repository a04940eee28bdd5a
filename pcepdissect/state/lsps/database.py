"""The LSPs of a session, and the PCE's requests about them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pcepdissect.capture.events import Flow
from pcepdissect.layers.stateful import StatefulCapability
from pcepdissect.model.message import Message
from pcepdissect.model.terms import PCE
from pcepdissect.model.units import Unit
from pcepdissect.state.events import Emit
from pcepdissect.state.exchanges.origin import Origin
from pcepdissect.state.exchanges.sequels import Sequels
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.lsps import events
from pcepdissect.state.lsps.forms import RESERVED_PLSP_ID, RESERVED_SRP_ID, Form, Kind
from pcepdissect.state.lsps.groups import sr_policy_agreed
from pcepdissect.state.lsps.memberships import Associations
from pcepdissect.state.lsps.operations import Operations, message_type_of
from pcepdissect.state.lsps.stories import Stories
from pcepdissect.state.lsps.synchronization import Synchronization
from pcepdissect.state.lsps.table import LspTable

if TYPE_CHECKING:
    from pcepdissect.state.sessions.session import Session

_UPDATE = Kind.UPDATE
_CAPABILITIES = {"PCUpd": "update", "PCInitiate": "instantiation"}


class _StatefulWitness(Witness):
    def minds(self, message_type: str) -> bool:
        """The use of a capability that was not agreed is the one fault to report."""
        terms = self.session.speakers[0].terms
        return not self.muted and terms.agreed(StatefulCapability, _CAPABILITIES.get(message_type)) is not False


class LspDatabase:
    def __init__(self, session: Session, emit: Emit, keep_history: bool) -> None:
        self.session, self.emit = session, emit
        self.pcc: Flow | None = None
        self._pce: Flow | None = None
        self._coverage = emit.coverage
        self._witness = witness = _StatefulWitness(session, emit)
        self._sync = Synchronization(witness)
        self._table = LspTable(witness, self._sync)
        self._operations = Operations(witness)
        self._sequels = Sequels(witness)
        self._associations = Associations(session, emit) if sr_policy_agreed(session.speakers[0].terms) else None
        self.live = self._table.live
        self.response_times = self._operations.response_times
        self.stories = Stories(keep_history) if emit.keep else None

    def follow(self, message: Message) -> None:
        """Called with each PCRpt, PCUpd, PCInitiate and PCErr."""
        kind = message.type
        if kind == "PCRpt":
            if message.flow is not self.pcc and not self._take_sides(message, True):
                return
            handle = self._report
        elif kind in _CAPABILITIES:
            if message.flow is not self._pce and not self._take_sides(message, False):
                return
            handle = self._request
        else:
            if message.flow is self.pcc:
                self._error(message)
            return
        if self._associations or "ASSOCIATION" in message.classes:
            self._associations = self._associations or Associations(self.session, self.emit)
            self._associations.follow(message)
        for unit in message.units:
            form = unit.memo
            if form is None:
                form = unit.memo = Form(unit)
            if form.whole:
                handle(message, unit, form)
            else:
                self._glimpse(message, unit, form)
        if not message.units:
            self._witness.unread += 1

    def path_requested(self, message: Message, unit: Unit) -> None:
        """Called with each sound request of a PCReq."""
        if self.pcc is not message.flow and (self.pcc is not None or message.terms.role == PCE):
            return
        if self._sync.open or self._coverage:
            self._sync.needed_by(events.RequestBeforeSync, message, unit)
        lsp = self.live.get(unit.lsp.plsp_id) if unit.lsp else None
        if lsp is not None and not lsp.let_go and self._witness.sure(lsp.mark):
            self._witness.judge(events.RequestForDelegated(lsp), lsp.delegated, message, unit)

    def is_new(self, plsp_id: int) -> bool:
        """Whether the PCE is sure to know no LSP by this number."""
        return plsp_id not in self.live and self._sync.lists_all()

    def origin(self, srp_id: int) -> Origin | None:
        """The pending or recently answered request with this number."""
        found = self._operations.waiting.find(srp_id)
        return Origin(found.frame, found.time, message_type_of(found), found.raw) if found else None

    def tick(self, frame: int, time: float) -> None:
        """Called every few seconds while the session lives."""
        if self._sync.open or self._operations.waiting.fresh or self._sequels.waiting.fresh:
            heard = self._witness.heard(frame, time)
            if self._sync.open:
                self._sync.tick(self.pcc, frame, time, heard)
            self._operations.tick(frame, time, heard)
            self._sequels.tick(frame, time, heard)

    def finish(self, frame: int, time: float | None, ended: bool) -> None:
        """Called once: when the session has `ended`, or else when the capture stops following it."""
        heard = time if ended or time is None else self._witness.heard(frame, time)
        if self._sync.open and time is not None and heard is not None:
            self._sync.tick(self.pcc, frame, time, heard)
        self._operations.finish(frame, time, heard, ended)
        self._sequels.give_up(frame, time, heard)
        self._witness.muted = True

    def _report(self, message: Message, unit: Unit, form: Form) -> None:
        """The hot path: what is as expected costs a comparison, and the rest is handed on."""
        plsp_id, data, operations = form.lsp.plsp_id, message.data, self._operations
        srp_id = 0 if form.srp is None else form.srp.srp_id
        path = hash(data[form.path])
        lsp = self.live.get(plsp_id)
        operation = operations.answer(message, unit, form, srp_id, path) if srp_id else None
        if (lsp is None or form.unusual) and not self._about_an_lsp(message, unit, form, plsp_id):
            return
        if form.sync or self._sync.open:
            self._sync.report(message, unit, form.sync)
        if form.version is not None and not (srp_id or form.sync):
            self._sync.versioned(form.version.version, message, unit)
        if operation is None and (srp_id or plsp_id in operations.by_lsp or operations.creations):
            operation = operations.unmatched(message, unit, form, srp_id, lsp)

        instance = 0 if form.identifiers is None else form.identifiers.lsp_id
        if form.remove:
            if self._table.remove(lsp, message, form, instance, operation):
                operations.excuse(plsp_id)
                lsp = None
        else:
            if lsp is None:
                lsp = self._table.add(message, unit, form, instance, operation)
            elif lsp.mark != self._witness.gaps():
                lsp = self._table.renew(lsp, message, form)
            elif (
                form.delegate is not lsp.delegated
                or form.create is not lsp.created
                or (form.has_name and data[form.name] != lsp.name)
                or self._coverage
            ):
                if lsp.delegated and not form.delegate:
                    operations.excuse(plsp_id)
                self._table.change(lsp, message, unit, form)
            if instance != lsp.instance:
                lsp.add_instance(instance)
            lsp.path = path
            if operation is not None:
                lsp.asked = operation.path
                lsp.echoed = srp_id or operation.number
                single = operation.kind is _UPDATE and operation.number == srp_id and not operation.faulty
                lsp.echo_frame = message.frame if single else 0
            elif srp_id:
                if srp_id != lsp.echoed:
                    lsp.echoed, lsp.echo_frame = srp_id, 0
            elif lsp.echo_frame and self._coverage:
                self._witness.passed(message.flow, events.EchoRepeated)
        if self.stories is not None:
            self.stories.reported(lsp, message, form, instance, operation)

    def _about_an_lsp(self, message: Message, unit: Unit, form: Form, plsp_id: int) -> bool:
        """Follow markers and fragments, and say whether the report gives the state of an LSP of this PCC."""
        if form.central or plsp_id == RESERVED_PLSP_ID:
            return False
        if form.p2mp and plsp_id:
            self._sequels.fragment(message, plsp_id, form.fragment)
        elif not plsp_id and not form.sync:
            self._sync.end(message, unit)
            if self.stories is not None:
                self.stories.synchronized(message)
        return bool(plsp_id)

    def _request(self, message: Message, unit: Unit, form: Form) -> None:
        plsp_id, srp_id = form.lsp.plsp_id, form.srp.srp_id
        if not 0 < srp_id < RESERVED_SRP_ID or plsp_id == RESERVED_PLSP_ID:
            self._glimpse(message, unit, form)
            return
        if form.p2mp and self._sequels.fragment(message, srp_id, form.fragment):
            return
        lsp = self.live.get(plsp_id)
        plain = form.kind is _UPDATE and form.delegate and form.has_path and lsp is not None and lsp.delegated
        if not plain or self._sync.open or self._coverage:
            self._examine(message, unit, form, plsp_id)
        operation = self._operations.add(message, unit, form, plsp_id, self._witness.gaps())
        if not plain and not self._needs_answer(form, plsp_id):
            operation.excused = True
        if self.stories is not None:
            self.stories.requested(operation, message, form)

    def _examine(self, message: Message, unit: Unit, form: Form, plsp_id: int) -> None:
        kind = form.kind
        if kind is Kind.TRIGGER and not plsp_id:
            self._sync.trigger(message)
        elif kind is _UPDATE and form.has_path:  # an empty one answers a delegation at once
            self._sync.needed_by(events.UpdateBeforeSync, message, unit)
        if kind is not Kind.INSTRUCTION:
            self._table.target(message, unit, form, kind, plsp_id)

    def _needs_answer(self, form: Form, plsp_id: int) -> bool:
        if form.kind in (Kind.CREATION, Kind.INSTRUCTION):
            return not form.fragment
        if form.kind is _UPDATE:
            return form.has_path and plsp_id not in self.live
        return bool(plsp_id) and form.kind is not Kind.CONTROL

    def _glimpse(self, message: Message, unit: Unit, form: Form) -> None:
        """Take what can be read from a unit that is broken. It is a gap in the evidence, and sets off no event."""
        witness = self._witness
        muted, witness.muted = witness.muted, True
        witness.unread += 1
        if message.type == "PCRpt":
            if form.lsp is not None:
                self._report(message, unit, form)
        elif form.srp is not None:
            operation = self._operations.add(message, unit, form, form.lsp.plsp_id if form.lsp else 0, -1)
            if self.stories is not None:
                self.stories.requested(operation, message, form)
        witness.unread += 1
        witness.muted = muted

    def _error(self, message: Message) -> None:
        for operation in self._operations.refuse(message):
            self._table.undo(operation)
            if self.stories is not None:
                self.stories.refused(operation, message)

    def _take_sides(self, message: Message, from_pcc: bool) -> bool:
        """The first stateful message settles which flow is the PCC's. What goes the other way is not followed."""
        flow, role = message.flow, message.terms.role
        if self.pcc is not None or (flow.src and role is not None and (role == PCE) == from_pcc):
            return False
        other = flow.reverse if flow.src else flow
        self.pcc, self._pce = (flow, other) if from_pcc else (other, flow)
        return True
