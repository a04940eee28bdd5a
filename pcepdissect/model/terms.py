"""What the two Opens of a session said, which decides what a later message may contain."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakValueDictionary

from pcepdissect.decode.decoder import Decoder
from pcepdissect.decode.node import Layers, Node
from pcepdissect.layers.base import Object
from pcepdissect.layers.segment_routing import EarlySRCapability, SRCapability
from pcepdissect.layers.setup_types import SetupTypeCapability
from pcepdissect.layers.stateful import DatabaseVersion, SpeakerEntityID

PCC, PCE = "PCC", "PCE"


class Offer:
    """The capability TLVs of one Open. Speakers that offer the same share one Offer.

    So it has no timers and no SPEAKER-ENTITY-ID, and its LSP-DB-VERSION reads 0.
    """

    _known: WeakValueDictionary[tuple[Decoder, bytes], Offer] = WeakValueDictionary()

    def __init__(self, decoder: Decoder, tlvs: bytes) -> None:
        self.data = b"\x01\x10" + min(8 + len(tlvs), 0xFFFF).to_bytes(2, "big") + b"\x20\0\0\0" + tlvs
        self.tlvs = decoder.decode(self, Object).tlvs
        self._found: dict[Layers, Node | None] = {}

    @classmethod
    def of(cls, decoder: Decoder, open_object: Node) -> Offer | None:
        """None if the OPEN object is damaged, since what it meant to offer is then unknown."""
        if open_object.damaged:
            return None
        kept = (tlv for tlv in open_object.tlvs if not tlv.is_a(SpeakerEntityID))
        tlvs = b"".join(t.raw[:4].ljust(len(t.raw), b"\0") if t.is_a(DatabaseVersion) else t.raw for t in kept)
        return cls._known.get((decoder, tlvs)) or cls._known.setdefault((decoder, tlvs), cls(decoder, tlvs))

    def tlv(self, layers: Layers) -> Node | None:
        """The first TLV or sub-TLV of this kind."""
        if layers not in self._found:
            self._found[layers] = next((node for tlv in self.tlvs for node in tlv.walk() if node.is_a(layers)), None)
        return self._found[layers]

    def has(self, layers: Layers, flag: str | None = None) -> bool:
        tlv = self.tlv(layers)
        return tlv is not None and (flag is None or bool(getattr(tlv, flag)))

    @property
    def setup_types(self) -> list[int]:
        """RFC 8408 §3, and RFC 8664 Appendix A for the early form."""
        if listed := self.tlv(SetupTypeCapability):
            return list(listed.setup_types)
        return [0, 1] if self.has(EarlySRCapability) else [0]

    @property
    def sr_capability(self) -> Node | None:
        return self.tlv(SRCapability if self.has(SetupTypeCapability) else EarlySRCapability)


@dataclass(frozen=True)
class Terms:
    """A session as one of its speakers stands in it. None always means that the capture does not show it."""

    sender: Offer | None = None
    receiver: Offer | None = None
    role: str | None = None  # the sender's: PCC or PCE

    def agreed(self, layers: Layers, flag: str | None = None) -> bool | None:
        """Whether both Opens carry this TLV, with this flag set. False needs only one Open as evidence."""
        offers = [offer for offer in (self.sender, self.receiver) if offer is not None]
        if not all(offer.has(layers, flag) for offer in offers):
            return False
        return True if len(offers) == 2 else None

    def lacking(self, layers: Layers, flag: str | None = None) -> str | None:
        """Words for the Opens that are known to lack this TLV or flag, or None if none is."""
        own, other = (offer is not None and not offer.has(layers, flag) for offer in (self.sender, self.receiver))
        if own and other:
            return "both Opens"
        return "the sender's own Open" if own else "the receiver's Open" if other else None


UNKNOWN_TERMS = Terms()
