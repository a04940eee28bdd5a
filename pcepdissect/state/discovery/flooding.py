"""Follows the flooding of LSAs and LSPs: which copy is news, which a repeat, and which out of date."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

from pcepdissect.capture.events import Flow, Mishap
from pcepdissect.decode.decoder import Decoder
from pcepdissect.model.discovery import DOMAIN_SCOPE, Advertisement, Carrier, Enclosure
from pcepdissect.model.discovery_packets import carriers
from pcepdissect.model.message import Message
from pcepdissect.state.discovery.conduct import Conduct
from pcepdissect.state.discovery.pces import AdvertisedPCE, Discovery, owner_of
from pcepdissect.state.events import CaptureFault, Emit

Examine = Callable[[Message, Callable[[Any], None], bool], None]

_MOST_REMEMBERED = 32768  # of each kind of thing
_MOST_SIGHTINGS = 64  # of one PCE
_PURGE_KEPT = 60.0  # seconds, after which routers have forgotten a flushed LSA or a purged LSP
_LAST_SEQUENCES = (0x7FFFFFFF, 0xFFFFFFFF)  # OSPF's and IS-IS's; each is flushed before the numbers start again


class _Instance(NamedTuple):
    """The newest instance of an LSA or LSP."""

    rank: tuple[int, bool, int]
    expires: float
    pces: dict[Hashable, AdvertisedPCE]  # by the key of each one's sighting


class _Recent(OrderedDict[Any, Any]):
    """Forgets the oldest entry when it is full."""

    def put(self, key: Any, value: Any) -> None:
        self[key] = value
        self.move_to_end(key)
        if len(self) > _MOST_REMEMBERED:
            self.popitem(last=False)


class Flooding:
    """Given every OSPF packet and IS-IS PDU. `discovery` is None until one of them holds a PCED TLV."""

    discovery: Discovery | None = None

    def __init__(self, emit: Emit, examine: Examine, decoder: Decoder, conduct: Conduct) -> None:
        self._emit, self._examine, self._decoder, self._conduct = emit, examine, decoder, conduct
        self._advertising: dict[Hashable, _Instance] = {}
        self._silent = _Recent()  # instances without a PCE, which an older one with a PCE must not replace
        self._judged = _Recent()
        self._router_ids, self._systems = _Recent(), _Recent()  # of IS-IS routers, each by the other
        self._overflowed = False

    def packet(self, protocol: str, data: bytes, dst: str | None, frame: int, time: float) -> None:
        for carrier in carriers(protocol, data):
            if carrier.te_router_id:
                self._router_ids.put(carrier.origin, carrier.te_router_id)
                self._systems.put(carrier.te_router_id, carrier.origin)
            # What the capture lacks of it may be the PCED TLV.
            if carrier.whole or carrier.pceds or not carrier.lifetime:
                self._follow(carrier, dst, frame, time)

    def _follow(self, carrier: Carrier, dst: str | None, frame: int, time: float) -> None:
        held = self._advertising.get(carrier.key) or self._silent.get(carrier.key)
        rank, before = (carrier.sequence, not carrier.lifetime, carrier.checksum), held.pces if held else {}
        outdated = held is not None and rank < held.rank and time < held.expires and not _wraps(held, carrier)
        remark = "outdated" if outdated else "" if carrier.lifetime else "flushed"
        now: dict[Hashable, AdvertisedPCE] = {}
        alone = next(iter(before.values())) if len(before) == len(carrier.pceds) == 1 else None
        for enclosure in carrier.pceds:
            self.discovery = self.discovery or Discovery(self._emit, self._conduct)
            flow = _flow(self._originator(carrier, enclosure), dst)
            advertisement = Advertisement(enclosure, carrier, self._decoder, flow, frame, time)
            advertisement.remark = remark or ("repeated" if held and rank == held.rank else "")
            follow = _pass_over if remark else partial(self._take, self.discovery, now, alone)
            self._examine(advertisement, follow, bool(carrier.lifetime) and self._first_time(advertisement))
        if outdated:
            return
        if carrier.lifetime and not carrier.whole:
            now = before | now
        for key, pce in before.items():
            if self.discovery and key not in now and (event := self.discovery.lose(pce, key, carrier, frame, time)):
                self._emit(event.at(_flow(pce.router, dst), frame, time))
        self._hold(carrier.key, _Instance(rank, time + (carrier.lifetime or _PURGE_KEPT), now))

    def _take(
        self, table: Discovery, now: dict[Hashable, AdvertisedPCE], alone: AdvertisedPCE | None, news: Advertisement
    ) -> None:
        pce = table.identify(news, alone)
        key = news.carrier.key, pce
        if pce is None or (key not in pce.sightings and len(pce.sightings) >= _MOST_SIGHTINGS):
            if not self._overflowed:
                self._overflowed = True
                text = "there are too many PCE advertisements to follow; further ones are checked but not tabulated"
                self._emit(CaptureFault(Mishap.LIMIT, text).at(None, news.frame, news.time))
        elif key not in now:
            now[key] = pce
            table.sight(pce, key, news)

    def _hold(self, key: Hashable, instance: _Instance) -> None:
        if instance.pces:
            self._advertising[key] = instance
            self._silent.pop(key, None)
        else:
            self._advertising.pop(key, None)
            self._silent.put(key, instance)

    def _originator(self, carrier: Carrier, enclosure: Enclosure) -> str:
        """An IS-IS router may leak another's TLV into its own LSP: downwards with D set, and upwards with no mark."""
        router_id = enclosure.router_id
        if not carrier.level or not router_id:
            return carrier.origin
        if enclosure.scope != DOMAIN_SCOPE or (carrier.level == 1 and not enclosure.down):
            self._systems.put(router_id, carrier.origin)
            return carrier.origin
        if carrier.level == 2 and enclosure.down:  # a fault of this LSP's own
            return carrier.origin
        leaked = enclosure.down or self._router_ids.get(carrier.origin, router_id) != router_id
        return str(self._systems.get(router_id, router_id if leaked else carrier.origin))

    def _first_time(self, advertisement: Advertisement) -> bool:
        """A refresh, a reflooded copy and a leaked one have no fault that the first did not have."""
        data, around = advertisement.data, advertisement.enclosure
        key = owner_of(advertisement), around.scope, around.spill, advertisement.wrongly_down, hash(data)
        known = key in self._judged
        self._judged.put(key, None)
        return not known


def _wraps(held: _Instance, carrier: Carrier) -> bool:
    sequence, flushed, _ = held.rank
    return flushed and sequence in _LAST_SEQUENCES and carrier.sequence in (1, -0x7FFFFFFF)


def _flow(src: str | None, dst: str | None) -> Flow:
    flow = Flow(src, None, dst, None)
    flow.reverse = Flow(dst, None, src, None)
    return flow


def _pass_over(advertisement: Advertisement) -> None:
    """An outdated or flushed copy tells nothing about a PCE."""
