"""The requests of one message each have a number of their own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from pcepdissect.decode.node import Node
from pcepdissect.model.message import Message
from pcepdissect.model.units import Initiation, Request, Unit, Update
from pcepdissect.rules.declare import ERROR, Fault, rule
from pcepdissect.rules.subjects import RESERVED_IDS


def _requests(message: Message) -> list[Unit]:
    """Fragments share the number of their request. One that lacks an object may be just a stray RP or SRP."""
    lacking = {id(departure.part) for departure in message.reading.departures if departure.kind == "missing"}
    requests = (unit for unit in message.units if isinstance(unit, Request | Update | Initiation) and unit.whole)
    return [
        unit
        for unit in requests
        if id(unit.part) not in lacking and not (unit.rp if isinstance(unit, Request) else unit.lsp).fragmentation
    ]


def _several(message: Message) -> bool:
    return len(_requests(message)) > 1


def _shared(message: Message, name: str, numbered: Iterable[tuple[int, Node]]) -> Iterator[Fault]:
    """The fault is the whole message's, so that it explains what the session finds in each of the later requests."""
    holders: dict[int, list[Node]] = defaultdict(list)
    for number, holder in numbered:
        holders[number].append(holder)
    for number, same in holders.items():
        if len(same) > 1:
            text = f"{len(same)} requests in this {message.type} have {name} {number}; each must have its own"
            yield Fault(text, object_index=message.index_of(same[1]))


@rule(
    "request-id-shared", ERROR, "encoding", "RFC 5440 §7.4.1",
    on=Message, messages="PCReq", when=_several, explains=("request-id-reused", "request-retried"),
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """The requests of one PCReq have different Request-IDs, or their replies cannot be told apart."""
    rps = (unit.rp for unit in _requests(message))
    return _shared(message, "Request-ID", ((rp.request_id, rp) for rp in rps if rp and rp.request_id != 0))


@rule(
    "srp-id-shared", ERROR, "encoding", "RFC 8231 §7.2", "RFC 8281 §5.1",
    on=Message, messages=("PCUpd", "PCInitiate"), when=_several, explains=("srp-id-reused", "srp-id-not-increasing"),
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """The requests of one PCUpd or PCInitiate have different SRP-IDs, or their answers cannot be told apart."""
    srps = (unit.srp for unit in _requests(message))
    return _shared(message, "SRP-ID", ((srp.srp_id, srp) for srp in srps if srp and srp.srp_id not in RESERVED_IDS))
