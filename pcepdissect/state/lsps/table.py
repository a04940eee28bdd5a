"""The LSPs that a PCC has reported, and how each further report changes them."""

from __future__ import annotations

from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.lsps import events
from pcepdissect.state.lsps.forms import Form, Kind
from pcepdissect.state.lsps.records import Delegation, Lsp, Operation
from pcepdissect.state.lsps.synchronization import Synchronization

_REMOVALS_REMEMBERED = 256


class LspTable:
    def __init__(self, witness: Witness, sync: Synchronization) -> None:
        self._witness, self._sync, self._coverage = witness, sync, witness.emit.coverage
        self.live: dict[int, Lsp] = {}
        self._named: dict[bytes, Lsp] = {}
        self._removed: dict[int, Lsp] = {}
        self._forgotten: Lsp | None = None  # the last removal to drop out of `_removed`
        self._wiped = 0  # the frame in which the PCE last deleted all of its LSPs

    def add(self, message: Message, unit: Unit, form: Form, instance: int, operation: Operation | None) -> Lsp:
        """The first report on a PLSP-ID."""
        witness, plsp_id, name = self._witness, form.lsp.plsp_id, message.data[form.name]
        lsp = self.live[plsp_id] = Lsp(plsp_id, name, instance, form, message, witness.gaps())
        met_before = self._removed.pop(plsp_id, None) or self._forgotten
        if name:
            self._name(lsp, name, message, unit)
        if operation is not None and operation.kind in (Kind.CREATION, Kind.TAKEOVER):
            lsp.initiated = True
        elif form.create and form.sync:
            lsp.initiated = witness.whole()
        elif form.create and not met_before and self._sync.full and witness.whole():
            # Another PCE's LSP would be delegated to that PCE, unless it has just been orphaned.
            witness.judge(events.CreateFlagUnexplained(lsp), form.delegate, message, unit)
        if self._coverage and self._sync.marker and not form.sync:
            witness.passed(message.flow, events.SyncFlagAfterMarker)
        if (not form.has_name or self._coverage) and not (met_before or form.fragment) and self._sync.lists_all():
            witness.judge(events.NameMissing(lsp), not form.has_name, message, unit)
        return lsp

    def renew(self, lsp: Lsp, message: Message, form: Form) -> Lsp:
        """The first report on it after a gap, in which anything may have happened to it."""
        self._unname(lsp)
        name = message.data[form.name]
        fresh = self.live[lsp.plsp_id] = Lsp(lsp.plsp_id, name, lsp.instance, form, message, self._witness.gaps())
        fresh.older = lsp.older
        if name:
            self._named[name] = fresh
        return fresh

    def change(self, lsp: Lsp, message: Message, unit: Unit, form: Form) -> None:
        """A later report, which may differ in its name, its C flag or its D flag."""
        witness, name = self._witness, message.data[form.name]
        if self._sync.marker and not form.sync:
            witness.passed(message.flow, events.SyncFlagAfterMarker)
        if not self._in_doubt(lsp):
            if name and lsp.name:
                witness.judge(events.NameChanged(lsp, name), name != lsp.name, message, unit)
            if lsp.created:
                witness.judge(events.CreateFlagDropped(lsp), not form.create, message, unit)
            elif not lsp.initiated:
                witness.judge(events.CreateFlagGained(lsp), form.create, message, unit)
            if lsp.initiated and lsp.delegated and not lsp.let_go:
                witness.judge(events.InitiatedLspRevoked(lsp), not form.delegate, message, unit)
        lsp.created = form.create
        if name and name != lsp.name:
            self._unname(lsp)
            lsp.name = name
            self._named[name] = lsp
        if form.delegate != lsp.delegated:
            lsp.stand(Delegation.HELD if form.delegate else Delegation.REVOKED, message)

    def remove(self, lsp: Lsp | None, message: Message, form: Form, instance: int, operation: Operation | None) -> bool:
        """A report with R set. Says whether the whole LSP is gone, and not just one of its instances."""
        plsp_id, identifiers = form.lsp.plsp_id, form.identifiers
        entire = identifiers is None or not any(identifiers.raw[4:])
        if lsp is None:
            lsp = Lsp(plsp_id, b"", instance, form, message, self._witness.gaps())
        elif entire or (operation and operation.kind is Kind.DELETION) or not lsp.drop_instance(instance):
            del self.live[plsp_id]
            self._unname(lsp)
        else:
            return False
        lsp.stand(Delegation.NEVER, message)
        self._removed.pop(plsp_id, None)
        self._removed[plsp_id] = lsp
        if len(self._removed) > _REMOVALS_REMEMBERED:
            self._forgotten = self._removed.pop(next(iter(self._removed)))
        return True

    def target(self, message: Message, unit: Unit, form: Form, kind: Kind, plsp_id: int) -> None:
        """Hold a request from the PCE against the LSP that it names, and note what it does to that LSP."""
        witness, lsp = self._witness, self.live.get(plsp_id)
        if kind is Kind.CREATION:
            self._claim(message.data[form.name], message, unit)
        elif not plsp_id:
            if kind is Kind.DELETION:
                self._wiped = message.frame
        elif lsp is None:
            if kind in (Kind.UPDATE, Kind.DELETION, Kind.TAKEOVER) and self._sync.full and witness.whole():
                removed = self._removed.get(plsp_id)
                latest = removed or self._forgotten
                if latest is None or witness.knew(message, latest):
                    witness.announce(events.UnknownLsp(kind, plsp_id, removed), message, unit)
        else:
            if witness.sure(lsp.mark):
                self._suits(lsp, message, unit, form, kind)
            if kind is Kind.DELETION:
                lsp.doubtful = True
            elif kind in (Kind.UPDATE, Kind.TRIGGER) and not form.delegate:
                lsp.let_go = True
                if kind is Kind.UPDATE and lsp.delegated:
                    lsp.stand(Delegation.RETURNED, message)

    def undo(self, operation: Operation) -> None:
        """An update that the PCC refused may not have returned the delegation after all."""
        lsp = self.live.get(operation.plsp_id)
        if lsp is not None and lsp.delegation is Delegation.RETURNED and lsp.frame == operation.frame:
            lsp.mark = -1

    def _suits(self, lsp: Lsp, message: Message, unit: Unit, form: Form, kind: Kind) -> None:
        witness = self._witness
        if kind is Kind.CONTROL:
            if witness.knew(message, lsp):
                witness.judge(events.ControlOfDelegated(lsp), lsp.delegated, message, unit)
            return
        returns = kind is Kind.UPDATE and not form.delegate and not form.has_path
        never = lsp.delegation is Delegation.NEVER and self._sync.full and witness.whole()
        if kind is Kind.TRIGGER or (returns and not never):
            return  # neither changes the LSP, and a PCE may refuse a delegation as often as it is offered
        if self._sync.full:
            witness.passed(message.flow, events.UnknownLsp)
        if kind is not Kind.TAKEOVER:
            own = lsp.delegation is Delegation.RETURNED
            if (lsp.delegated or own or never or witness.knew(message, lsp)) and witness.judge(
                events.NotDelegated(kind, lsp.plsp_id, lsp), not lsp.delegated, message, unit
            ):
                return
        if kind is not Kind.UPDATE:
            foreign = not (lsp.created or lsp.initiated)
            witness.judge(events.NotInitiated(kind, lsp.plsp_id, lsp), foreign, message, unit)

    def _claim(self, name: bytes, message: Message, unit: Unit) -> None:
        """An orphan's name may be asked for again (RFC 8281 §5.3)."""
        witness, holder = self._witness, self._named.get(name)
        if holder is None:
            if self._sync.full:
                witness.passed(message.flow, events.NameInUse)
        elif not self._in_doubt(holder) and (holder.delegated or not holder.created) and witness.knew(message, holder):
            witness.announce(events.NameInUse(holder, name), message, unit)

    def _in_doubt(self, lsp: Lsp) -> bool:
        return lsp.doubtful or (lsp.created and lsp.frame <= self._wiped) or not self._witness.sure(lsp.mark)

    def _name(self, lsp: Lsp, name: bytes, message: Message, unit: Unit) -> None:
        holder = self._named.get(name)
        if holder is not None and not self._in_doubt(holder):
            self._witness.announce(events.NameShared(holder, name), message, unit)
        elif self._coverage and self._named:
            self._witness.passed(message.flow, events.NameShared)
        self._named[name] = lsp

    def _unname(self, lsp: Lsp) -> None:
        if self._named.get(lsp.name) is lsp:
            del self._named[lsp.name]
