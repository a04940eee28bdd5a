"""What can go amiss between a request and its reply."""

from __future__ import annotations

from pcepdissect.decode.node import Node
from pcepdissect.model.units import Unit
from pcepdissect.state.events import Event
from pcepdissect.state.requests.records import Demands, PathRequest, Series


class RequestEvent(Event):
    def __init__(self, request: PathRequest) -> None:
        self.request = request


class RequestIdReused(RequestEvent):
    """A different request has the number of `request`."""


class ReplyUnwanted(RequestEvent):
    """`request` was closed already."""


class RequestAbandoned(RequestEvent):
    """The requester cancels it after a long wait."""

    inconclusive = True


class Replied(Event):
    """A sound reply to a sound request, the `unit` of this event.

    `set_objective` is the OF object of its set in the reply. One member of the set `speaks_for_set`.
    """

    unit: Unit

    def __init__(self, demands: Demands, asked_in: int, set_objective: Node | None, speaks_for_set: bool) -> None:
        self.demands, self.asked_in = demands, asked_in
        self.set_objective, self.speaks_for_set = set_objective, speaks_for_set


class ReplyToNothing(Event):
    def __init__(self, number: int) -> None:
        self.number = number


class MonitoringReplyToNothing(Event):
    def __init__(self, number: int) -> None:
        self.number = number


class LivenessAnswered(Event):
    """A PCMonRep answers a PCMonReq that set L."""

    def __init__(self, asked_in: int) -> None:
        self.asked_in = asked_in


class Retried(Event):
    def __init__(self, series: Series) -> None:
        self.series = series


class RequestDuringOverload(Event):
    def __init__(self, notified: int) -> None:
        self.notified = notified


class RequestUnanswered(Event):
    """`ended` is None while the capture goes on, and otherwise says whether the session ended or only the capture."""

    inconclusive = True

    def __init__(self, request: PathRequest, waited: float, ended: bool | None = None, others: int = 0) -> None:
        self.request, self.waited, self.ended, self.others = request, waited, ended, others
