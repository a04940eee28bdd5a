"""What is remembered of a path request."""

from __future__ import annotations

import enum
from collections import Counter

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import SVEC, LoadBalancing, Metric
from pcepdissect.layers.monitoring import Monitoring
from pcepdissect.layers.objectives import OF
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.state.exchanges.waiting import Pending


class Outcome(enum.Enum):
    """How a try ended. The value can follow a count."""

    PATH = "answered with a path"
    NO_PATH = "answered with NO-PATH"
    REFUSED = "refused with a PCErr"
    SILENCE = "met with silence"
    CANCELLED = "cancelled after silence"
    DROPPED = "cancelled by the PCE"


class Demands:
    """What a request wants of its reply. A value paired with a flag is required if the flag, its P, is set."""

    __slots__ = (
        *("bidirectional", "bounds", "computed", "has_lsp", "loose", "split", "objective", "monitoring_id"),
        *("make_before_break", "report_order", "set_objective", "setup_type", "supply_of", "liveness", "p2mp"),
    )

    def __init__(self, unit: Unit) -> None:
        rp = unit.rp
        assert rp is not None
        self.supply_of, self.report_order = bool(rp.supply_of), bool(rp.report_order)
        self.loose, self.bidirectional, self.p2mp = bool(rp.loose), bool(rp.bidirectional), bool(rp.p2mp)
        self.make_before_break = rp.make_before_break and rp.reoptimization
        self.setup_type: int = unit.setup_type or 0
        self.has_lsp = unit.lsp is not None
        self.computed: list[int] = []
        self.bounds: dict[int, tuple[float, bool]] = {}
        self.objective: int | None = None  # only if it is required
        self.set_objective: int | None = None
        self.split: tuple[int, float, bool] | None = None  # the most paths, and the least bandwidth of each
        monitoring = unit.message.first(Monitoring) if unit.message.names[0] == "MONITORING" else None
        self.monitoring_id: int | None = monitoring.monitoring_id if monitoring else None
        self.liveness = bool(monitoring and monitoring.liveness)
        for node in reversed(unit.objects):  # of two that are alike, the first counts
            if node.is_a(Metric):
                if node.computed and node.metric_type not in self.computed:
                    self.computed.insert(0, node.metric_type)
                if node.bound:
                    self.bounds[node.metric_type] = node.value, bool(node.p)
            elif node.is_a(OF):
                self.objective = node.of_code if node.p else None
            elif node.is_a(LoadBalancing):
                self.split = node.max_lsps, getattr(node, "min_bandwidth", 0.0), bool(node.p)


def set_objectives(message: Message) -> dict[int, Node]:
    """For each Request-ID in a set that has an OF object, that object."""
    found = {}
    for unit in message.units:
        if unit.rp is None and (svec := unit.first(SVEC)) and (objective := unit.first(OF)):
            found.update(dict.fromkeys(svec.request_ids, objective))
    return found


class PathRequest(Pending):
    __slots__ = ("closed_by", "content", "demands", "outcome", "replies_due")

    content: int  # a hash of all but its Request-ID
    demands: Demands | None  # None if its reply is not to be held against it
    replies_due: int  # one for each time that it was sent
    outcome: Outcome | None
    closed_by: Pending | None


class Series:
    """Tries at one and the same path that have all failed."""

    __slots__ = ("first_frame", "outcomes")

    def __init__(self, first_frame: int) -> None:
        self.first_frame = first_frame
        self.outcomes: Counter[Outcome] = Counter()
