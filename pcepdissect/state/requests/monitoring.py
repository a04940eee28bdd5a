"""Monitoring requests and their replies, paired by Monitoring-id-number (RFC 5886)."""

from __future__ import annotations

from pcepdissect.layers.monitoring import Monitoring
from pcepdissect.model.message import Message
from pcepdissect.state.exchanges.witness import Witness
from pcepdissect.state.requests.events import LivenessAnswered, MonitoringReplyToNothing

_MOST_NUMBERS = 4096


class MonitoringRequests:
    def __init__(self, witness: Witness) -> None:
        self._witness = witness
        self._asked: dict[int, tuple[int, int] | None] = {}  # by number: the frame and the mark, if it set L

    def follow(self, message: Message) -> None:
        """Called with each PCMonReq and PCMonRep, and each PCReq that has a MONITORING object."""
        witness, monitoring = self._witness, message.first(Monitoring)
        if monitoring is None:
            witness.unread += 1
            return
        if len(self._asked) >= _MOST_NUMBERS:
            return
        number = monitoring.monitoring_id
        if message.type != "PCMonRep":
            # If requests that differ share a number, a reply could be meant for either.
            asks = message.type == "PCMonReq" and monitoring.liveness and self._asked.get(number, True)
            self._asked[number] = (message.frame, witness.gaps()) if asks else None
            return
        if witness.whole():
            witness.judge(MonitoringReplyToNothing(number), number not in self._asked, message)
        if (asked := self._asked.get(number)) and message.intact and witness.unbroken(asked[1]):
            witness.announce(LivenessAnswered(asked[0]), message)
