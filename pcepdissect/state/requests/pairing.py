"""Path requests and their replies, paired by Request-ID."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from pcepdissect.capture.events import Flow
from pcepdissect.decode.node import Node
from pcepdissect.layers.core import RP, SVEC, Notification, OverloadedDuration, PCEPError
from pcepdissect.model.message import Message
from pcepdissect.model.units import Reply, Request, Unit
from pcepdissect.state.events import Emit
from pcepdissect.state.exchanges.origin import Origin
from pcepdissect.state.exchanges.response_times import ResponseTimes
from pcepdissect.state.exchanges.sequels import Awaited, MemberMissing, Sequels
from pcepdissect.state.exchanges.waiting import Pending, Waiting
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.requests import events
from pcepdissect.state.requests.monitoring import MonitoringRequests
from pcepdissect.state.requests.records import Demands, Outcome, PathRequest, Series, set_objectives

if TYPE_CHECKING:
    from pcepdissect.state.sessions.session import Session

_MOST_SERIES = 4096
_LONG_WAIT = 10.0  # seconds; a requester that cancels sooner has more likely changed its mind than timed out
_PATIENCE = 120.0  # seconds in which a slow reply, or the same request again, is in order (RFC 5440 §7.4.1)
_SYNCHRONIZED_REQUEST_MISSING = 7


class Requests:
    def __init__(self, session: Session, emit: Emit) -> None:
        self.session, self.emit = session, emit
        self.response_times = ResponseTimes()
        self._witness = Witness(session, emit)
        self._sequels = Sequels(self._witness)
        self._waiting: dict[Flow, Waiting[PathRequest]] = {}  # by requester: between two PCEs, either may ask
        self._series: dict[int, Series] = {}
        self._overload: tuple[Pending, float] | None = None  # the PCNtf, and for how long it holds
        self._monitoring = MonitoringRequests(self._witness)

    def follow(self, message: Message) -> None:
        """Called with each PCReq, PCRep, PCNtf, PCErr, PCMonReq and PCMonRep."""
        kind = message.type
        if kind == "PCReq":
            self._requests(message)
        elif kind == "PCRep":
            self._replies(message)
        elif kind == "PCNtf":
            for unit in message.units:
                self._notification(message, unit)
        elif kind == "PCErr":
            self._error(message)
        else:
            self._monitoring.follow(message)

    def origin(self, request_id: int) -> Origin | None:
        """The pending or recently answered request with this number."""
        for waiting in self._waiting.values():
            if found := waiting.find(request_id):
                return Origin(found.frame, found.time, "PCReq", found.raw)
        return None

    def absent_members(self) -> list[int]:
        """The requests that an SVEC has listed and that have not come."""
        return self._sequels.absent_members()

    def tick(self, frame: int, time: float) -> None:
        """Called every few seconds while the session lives."""
        if not self._waiting or self._witness.muted:
            return
        heard = self._witness.heard(frame, time)
        if self._sequels.waiting.fresh:
            self._sequels.tick(frame, time, heard)
        for flow, waiting in self._waiting.items():
            for request in waiting.overdue(heard, _PATIENCE):
                if request.delivered:
                    self.emit(events.RequestUnanswered(request, request.waited(heard)).at(flow.reverse, frame, time))

    def finish(self, frame: int, time: float | None, ended: bool) -> None:
        """Called once: when the session has `ended`, or else when the capture stops following it."""
        heard = time if ended or time is None else self._witness.heard(frame, time)
        self._sequels.give_up(frame, time, heard)
        for flow, waiting in self._waiting.items():
            if left := waiting.left():
                event = events.RequestUnanswered(left[0], left[0].waited(heard), ended, len(left) - 1)
                self.emit(event.at(flow.reverse, frame, time))
        self._witness.muted = True

    def _of(self, requester: Flow) -> Waiting[PathRequest]:
        if requester.src is None:  # pasted messages share one flow
            requester = self._witness.one
        return self._waiting.get(requester) or self._waiting.setdefault(requester, Waiting(self._witness))

    def _sound(self, message: Message, kind: type[Unit]) -> list[tuple[Unit, int, bool]]:
        """Each request or reply that has an RP, its Request-ID, and whether it can be judged."""
        units = [unit for unit in message.units if isinstance(unit, kind)]
        found = [(unit, unit.rp.request_id, unit.whole and bool(unit.rp.request_id)) for unit in units if unit.rp]
        if not (found and len(found) == len(units) and message.intact and all(number for _, number, _ in found)):
            self._witness.unread += 1
        return found

    def _requests(self, message: Message) -> None:
        waiting, requests = self._of(message.flow), self._sound(message, Request)
        sets = message.all(SVEC) if "SVEC" in message.names else []
        objectives = set_objectives(message) if sets else {}
        if "MONITORING" in message.names:
            self._monitoring.follow(message)
        faulty, added = self.emit.faulty(), []
        for unit, number, sound in requests:
            if request := self._request(waiting, message, unit, number, sound):
                added.append(request)
                request.excused |= faulty
                if request.demands is not None and (objective := objectives.get(number)) and objective.p:
                    request.demands.set_objective = objective.of_code
        listed = {number for svec in sets for number in svec.request_ids if number}
        missing = sorted(number for number in listed if waiting.never_sent(number))
        if listed and self._witness.whole():
            if not missing:
                self._witness.passed(message.flow, MemberMissing)
            for number in missing:
                self._sequels.expect(Awaited.MEMBER, number, message)
        for request in added if missing else ():
            request.excused |= request.number in listed

    def _request(
        self, waiting: Waiting[PathRequest], message: Message, unit: Unit, number: int, sound: bool
    ) -> PathRequest | None:
        rp, data = unit.objects[0] if unit.rp is None else unit.rp, message.data
        self._sequels.arrived(Awaited.MEMBER, number)
        if self._sequels.fragment(message, number, bool(rp.fragmentation)):
            return None
        request = PathRequest(number, message, self._witness.gaps())
        request.content = hash((data[rp.start + 4 : rp.start + 8], data[rp.start + 12 : unit.objects[-1].end]))
        request.demands = Demands(unit) if sound and not rp.fragmentation else None
        request.replies_due, request.outcome, request.closed_by = 1, None, None
        request.excused = request.demands is None
        earlier = waiting.find(number) if number <= waiting.highest else None
        if earlier is not None and earlier.outcome is None:
            waiting.close(earlier)
        if sound:
            self._follow_up(request, earlier, message, unit)
        waiting.add(request)
        return request

    def _follow_up(self, request: PathRequest, earlier: PathRequest | None, message: Message, unit: Unit) -> None:
        """Hold a request against those before it. `earlier` has the same number."""
        witness = self._witness
        self.session.lsps.path_requested(message, unit)
        if earlier is None:
            if self.response_times.count:
                witness.passed(message.flow, events.RequestIdReused)
        else:
            request.replies_due += earlier.replies_due
            if earlier.content != request.content:
                if witness.sure(earlier.mark):
                    witness.announce(events.RequestIdReused(earlier), message, unit)
                if earlier.replies_due:  # a reply could be meant for either
                    request.demands, request.excused = None, True
            elif earlier.outcome is None and witness.sure(earlier.mark):
                self._failed(earlier, Outcome.SILENCE)
        if series := self._series.get(request.content):
            witness.announce(events.Retried(series), message, unit)
        if self._overload is not None:
            notice, duration = self._overload
            if notice.flow is not message.flow and witness.knew(message, notice) and witness.sure(notice.mark):
                during = notice.waited(message.time) < duration
                witness.judge(events.RequestDuringOverload(notice.frame), during, message, unit)
                self._overload = None

    def _replies(self, message: Message) -> None:
        witness, waiting = self._witness, self._of(message.flow.reverse)
        objectives = set_objectives(message) if "SVEC" in message.names else {}
        spoken_for: set[Node | None] = {None}
        for unit, number, sound in self._sound(message, Reply):
            more = bool(unit.rp and unit.rp.fragmentation)
            if self._sequels.fragment(message, number, more):
                continue
            request = waiting.get(number)
            if request is None:
                if sound:
                    self._stray(waiting, message, unit, number)
                continue
            self._close(waiting, request, Outcome.NO_PATH if unit.has("NO-PATH") else Outcome.PATH, message)
            for event in (
                (events.ReplyToNothing, events.ReplyUnwanted, events.RequestUnanswered) if self.emit.coverage else ()
            ):
                witness.passed(message.flow, event)
            if sound and not more and request.demands is not None and witness.unbroken(request.mark):
                objective, has_path = objectives.get(number), unit.ero is not None and request.outcome is Outcome.PATH
                if speaks := has_path and bool(request.demands.set_objective) and objective not in spoken_for:
                    spoken_for.add(objective)
                witness.announce(events.Replied(request.demands, request.frame, objective, speaks), message, unit)

    def _stray(self, waiting: Waiting[PathRequest], message: Message, unit: Unit, number: int) -> None:
        """A reply whose request is not open."""
        witness, request = self._witness, waiting.recent(number)
        if request is None:
            if waiting.never_sent(number) and witness.whole():
                witness.announce(events.ReplyToNothing(number), message, unit)
                waiting.excused_through = message.frame  # it may have been meant for any of them
            return
        closing = request.closed_by
        if request.outcome is Outcome.CANCELLED:
            unwanted = closing is not None and witness.knew(message, closing) and witness.sure(request.mark)
        else:
            unwanted = request.replies_due <= 0 and request.outcome is not Outcome.REFUSED and witness.whole()
        if unwanted:
            witness.announce(events.ReplyUnwanted(request), message, unit)
        request.replies_due = max(0, request.replies_due - 1)

    def _notification(self, message: Message, unit: Unit) -> None:
        numbers = [rp.request_id for rp in unit.all(RP)]
        if unit.damaged:
            self._witness.unread += 1
        for notice in unit.all(Notification):
            code = notice.notification_type, notice.notification_value
            if code == (1, 1):
                self._cancel(self._of(message.flow), numbers, Outcome.CANCELLED, message, unit)
            elif code in ((1, 2), (2, 1)):
                self._cancel(self._of(message.flow.reverse), numbers, Outcome.DROPPED, message, unit)
            if code == (2, 1) and not numbers:
                limit = notice.tlv(OverloadedDuration)
                self._overload = Pending(0, message, self._witness.gaps()), limit.duration if limit else math.inf
            elif code == (2, 2):
                self._overload = None

    def _cancel(
        self, waiting: Waiting[PathRequest], numbers: list[int], outcome: Outcome, message: Message, unit: Unit
    ) -> None:
        for number in numbers:
            self._sequels.arrived(Awaited.MEMBER, number)
            if request := waiting.get(number):
                timed_out = number in waiting.fresh and request.waited(message.time) >= _LONG_WAIT
                if timed_out and outcome is Outcome.CANCELLED and self._witness.sure(request.mark):
                    self._witness.announce(events.RequestAbandoned(request), message, unit)
                if request.excused:  # it may be of a set, the rest of which need not come now
                    self._sequels.waiting.excused_through = message.frame
                self._close(waiting, request, outcome, message)

    def _error(self, message: Message) -> None:
        waiting, named = self._of(message.flow.reverse), message.all(RP)
        if any(error.error_type == _SYNCHRONIZED_REQUEST_MISSING for error in message.all(PCEPError)):
            self._sequels.give_up(message.frame, message.time, message.time, refused=True)
        if not named and "SRP" not in message.names:
            waiting.excused_through = message.frame
        for rp in named:
            if request := waiting.get(rp.request_id):
                self._close(waiting, request, Outcome.REFUSED, message)
                # The rest of its message or of its set may have gone with it (RFC 5440 §7.2, §7.13.3).
                waiting.excused_through = max(waiting.excused_through, request.frame)

    def _close(self, waiting: Waiting[PathRequest], request: PathRequest, outcome: Outcome, message: Message) -> None:
        waiting.close(request)
        request.outcome, request.closed_by = outcome, Pending(0, message, 0)
        if outcome is not Outcome.CANCELLED:
            request.replies_due -= 1
            if message.time is not None:
                self.response_times.add(request.waited(message.time))
        if outcome is Outcome.PATH:
            self._series.pop(request.content, None)
            self._witness.passed(request.flow, events.Retried)
        elif outcome is not Outcome.CANCELLED or self._witness.sure(request.mark):
            self._failed(request, outcome)

    def _failed(self, request: PathRequest, outcome: Outcome) -> None:
        if len(self._series) >= _MOST_SERIES:
            self._series.clear()
        self._series.setdefault(request.content, Series(request.frame)).outcomes[outcome] += 1
