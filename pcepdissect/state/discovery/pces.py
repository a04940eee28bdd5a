"""The PCEs that OSPF and IS-IS advertise, and what became of each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import NamedTuple

from pcepdissect.model.discovery import ISIS, Advertisement, Carrier, Description
from pcepdissect.state.discovery.conduct import Conduct, Deed
from pcepdissect.state.discovery.events import Compared, Withdrawn
from pcepdissect.state.events import Emit, Event

MOST_PCES = 4096
_MOST_CHANGES, _MOST_COMPARISONS = 100, 16


class Change(NamedTuple):
    what: str  # "appeared", "changed" or "withdrawn"
    frame: int
    time: float | None
    fields: tuple[str, ...] = ()  # those of the Description that changed


class Sighting(NamedTuple):
    """What one LSA or LSP says of a PCE."""

    precedence: tuple[bool, int]  # the originator's own word first, then the lowest instance (RFC 7770 §3)
    description: Description
    where: str


class AdvertisedPCE:
    """One PCE, as one router advertises it in one protocol, in however many areas, levels and copies."""

    def __init__(self, first: Advertisement, owner: Hashable) -> None:
        self.owner, self.protocol = owner, first.carrier.protocol
        self.router, self.router_id = first.src, first.enclosure.router_id
        self.description, self.described_in = first.description, first.frame
        self.sightings: dict[Hashable, Sighting] = {}  # empty once it is withdrawn
        self.flooding: list[str] = []
        self.history: list[Change] = []
        self.changes_omitted = self.copies = self.last_frame = 0

    def record(self, change: Change) -> None:
        self.history.append(change)
        if len(self.history) > _MOST_CHANGES:
            del self.history[1]
            self.changes_omitted += 1


class Discovery:
    """`pces` are in the order of their first appearance."""

    def __init__(self, emit: Emit, conduct: Conduct) -> None:
        self._emit, self._conduct = emit, conduct
        self.pces: list[AdvertisedPCE] = []
        self._at: dict[str, dict[Hashable, AdvertisedPCE]] = defaultdict(dict)  # by address, then by owner
        conduct.listener = self._hear

    def identify(self, advertisement: Advertisement, predecessor: AdvertisedPCE | None) -> AdvertisedPCE | None:
        """The PCE that shares an address with it, the one that it replaces, or a new one. None if the table is full."""
        owner = owner_of(advertisement)
        for address in advertisement.description.addresses or ("",):
            if pce := self._at.get(address, {}).get(owner):
                return pce
        if predecessor and predecessor.owner == owner and len(predecessor.sightings) == 1:
            return predecessor
        if len(self.pces) >= MOST_PCES:
            return None
        self.pces.append(AdvertisedPCE(advertisement, owner))
        return self.pces[-1]

    def sight(self, pce: AdvertisedPCE, key: Hashable, advertisement: Advertisement) -> None:
        carrier, is_new, was_absent = advertisement.carrier, not pce.history, not pce.sightings
        leaked = advertisement.src != carrier.origin
        if not leaked and carrier.level != 2:
            pce.router = carrier.origin
        pce.copies, pce.last_frame = pce.copies + 1, advertisement.frame
        sighting = Sighting((leaked, carrier.number), advertisement.description, advertisement.enclosure.where)
        if pce.sightings.get(key) == sighting:
            return
        pce.sightings[key] = sighting
        if not self._settle(pce, advertisement.frame, advertisement.time, was_absent):
            return
        for address in pce.description.addresses:
            for deed in self._conduct.of(address):
                # A session that ended before a change answered to the earlier advertisement.
                if is_new or not deed.over:
                    self._compare(pce, address, deed, lambda event: event.within(advertisement))

    def lose(self, pce: AdvertisedPCE, key: Hashable, carrier: Carrier, frame: int, time: float) -> Withdrawn | None:
        """An LSA or LSP has stopped advertising a PCE. Gives an event if it was the last to."""
        del pce.sightings[key]
        if pce.sightings:
            self._settle(pce, frame, time, was_absent=False)
            return None
        pce.record(Change("withdrawn", frame, time))
        return Withdrawn(pce.description, pce.described_in, carrier.protocol == ISIS, not carrier.lifetime)

    def _settle(self, pce: AdvertisedPCE, frame: int, time: float | None, was_absent: bool) -> bool:
        """Take the description that is now in force. Says whether that is news."""
        old, new = pce.description, min(pce.sightings.values(), key=lambda each: each.precedence).description
        pce.flooding = sorted({sighting.where for sighting in pce.sightings.values()})
        if old == new and not was_absent:
            return False
        fields = tuple(name for name, before, after in zip(new._fields, old, new, strict=True) if before != after)
        pce.record(Change("appeared" if was_absent else "changed", frame, time, fields))
        pce.description, pce.described_in = new, frame
        for address in old.addresses or ("",):
            if self._at[address].get(pce.owner) is pce:
                del self._at[address][pce.owner]
            if not self._at[address]:
                del self._at[address]
        for address in new.addresses or ("",):
            self._at[address][pce.owner] = pce
        return True

    def _hear(self, address: str, deed: Deed, place: Callable[[Event], Event]) -> None:
        for pce in self._at.get(address, {}).values():
            if pce.sightings:
                self._compare(pce, address, deed, place)

    def _compare(self, pce: AdvertisedPCE, address: str, deed: Deed, place: Callable[[Event], Event]) -> None:
        told = pce.description
        claims = told.capabilities, told.objective_functions
        if not told.malformed and claims not in deed.compared and len(deed.compared) < _MOST_COMPARISONS:
            deed.compared.add(claims)
            self._emit(place(Compared(address, deed, told, pce.described_in)))


def owner_of(advertisement: Advertisement) -> Hashable:
    """A leaked IS-IS copy keeps only the router ID of its originator."""
    carrier = advertisement.carrier
    return carrier.protocol, advertisement.enclosure.router_id or carrier.origin
