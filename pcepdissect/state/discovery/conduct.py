"""What each PCE has shown of itself in PCEP, kept to be compared with its advertisement whenever that is seen."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from pcepdissect.capture.events import Flow, Signal
from pcepdissect.layers.core import PCEPError
from pcepdissect.layers.flowspec import FlowSpecCapability
from pcepdissect.layers.objectives import OF, OFList
from pcepdissect.layers.p2mp import P2MPCapable
from pcepdissect.layers.stateful import StatefulCapability
from pcepdissect.model.message import Message
from pcepdissect.model.terms import PCE, Offer
from pcepdissect.state.events import Event

TELLING_TYPES = frozenset({"Open", "PCErr", "PCRep", "StartTLS"})
OPENS, REFUSES, APPLIES, SECURES = "opens", "refuses", "applies", "secures"
NO_GCO, NO_P2MP, NO_TLS, NO_STARTTLS = (15, 2), (16, 2), (25, 4), (1, 1)

_MOST_PCES, _MOST_DEEDS = 4096, 32
_STATEFUL_FLAGS = {
    "active_stateful": "update",
    "passive_stateful": None,
    "active_stateful_p2mp": "p2mp_update",
    "passive_stateful_p2mp": "p2mp",
    "p2mp_initiation": "p2mp_instantiation",
}


class Offered(NamedTuple):
    """An Open in the terms of an advertisement."""

    capabilities: frozenset[str]
    objective_functions: tuple[int, ...] | None


class Deed:
    """Something that a PCE did. `detail` is its offer, the error pair that it sent or the OF code that it used."""

    def __init__(self, act: str, detail: Any, frame: int, connection: tuple[str | None, int | None]) -> None:
        self.act, self.detail, self.frame = act, detail, frame
        self.connection = connection  # the peer's end
        self.over = False  # that connection has ended
        self.compared: set[object] = set()


class Conduct:
    """The latest deed of each kind, by the PCE's address. It holds nothing of a session, so those can be forgotten."""

    listener: Callable[[str, Deed, Callable[[Event], Event]], None] | None = None  # the last one places an event

    def __init__(self) -> None:
        self._deeds: dict[str, dict[tuple[str, Any], Deed]] = {}

    def of(self, address: str) -> list[Deed]:
        return list(self._deeds.get(address, {}).values())

    def follow(self, message: Message) -> None:
        """Given each message of the telling types, after its session has followed it."""
        kind, flow = message.type, message.flow
        if (kind == "PCRep" and "OF" not in message.names) or not _from_a_pce(flow):
            return
        deeds: list[tuple[str, Any]] = []
        if kind == "PCRep":
            deeds += [(APPLIES, node.of_code) for node in message.all(OF)]
        elif kind == "PCErr":
            peer = flow.speaker.peer
            telling = [NO_GCO, NO_P2MP, NO_TLS] + [NO_STARTTLS] * (list(peer.counts) == ["StartTLS"])
            pairs = ((node.error_type, node.error_value) for node in message.all(PCEPError))
            deeds += [(REFUSES, pair) for pair in pairs if pair in telling]
        elif kind == "StartTLS":
            deeds.append((SECURES, None))
        elif flow.speaker.offer:
            deeds.append((OPENS, _offered(flow.speaker.offer)))
        for act, detail in deeds:
            self._record(flow, act, detail, message.frame, lambda event: event.within(message))

    def signal(self, flow: Flow, signal: Signal, frame: int, time: float | None) -> None:
        if signal is Signal.TLS:
            if _from_a_pce(flow):
                self._record(flow, SECURES, None, frame, lambda event: event.at(flow, frame, time))
        elif self._deeds and signal in (Signal.FIN, Signal.RESET, Signal.RETIRED):
            for address, peer in ((flow.src, (flow.dst, flow.dport)), (flow.dst, (flow.src, flow.sport))):
                for deed in self.of(address or ""):
                    deed.over |= deed.connection == peer

    def _record(self, flow: Flow, act: str, detail: Any, frame: int, place: Callable[[Event], Event]) -> None:
        address, peer = flow.src or "", (flow.dst, flow.dport)
        deeds = self._deeds[address] = self._deeds.pop(address, {})
        if len(self._deeds) > _MOST_PCES:
            del self._deeds[next(iter(self._deeds))]
        deed = deeds.get((act, detail))
        if deed is None:
            if len(deeds) >= _MOST_DEEDS:
                return
            deed = deeds[act, detail] = Deed(act, detail, frame, peer)
        if frame >= deed.frame:  # the sessions of one second may come in any order
            deed.frame, deed.connection, deed.over = frame, peer, False
        if self.listener:
            self.listener(address, deed, place)


def _from_a_pce(flow: Flow) -> bool:
    """A PCE may be another's PCC, and then offers other things. Before the roles are known, the lower port listens."""
    if flow.src is None:
        return False
    role = flow.speaker.role if flow.speaker else None
    return role == PCE if role else (flow.sport or 0) < (flow.dport or 0)


@lru_cache(maxsize=64)
def _offered(offer: Offer) -> Offered:
    names = {name for name, flag in _STATEFUL_FLAGS.items() if offer.has(StatefulCapability, flag)}
    names |= {name for name, layer in (("p2mp", P2MPCapable), ("flowspec", FlowSpecCapability)) if offer.has(layer)}
    listed = offer.tlv(OFList)
    return Offered(frozenset(names), tuple(listed.of_codes) if listed else None)
