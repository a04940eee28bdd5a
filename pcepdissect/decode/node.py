"""What the decoder makes of a layer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from pcepdissect.layers.element import Element

Layers = type[Element] | tuple[type[Element], ...]


class Node:
    """One decoded message header, object, TLV or subobject, with its layer's fields and properties as attributes.

    A node is valid only while its message is being judged, since the next message of the same shape reuses it.
    Keep values or `raw`, never the node.
    """

    __slots__ = ("__dict__", "end", "message", "parent", "start")

    layer: ClassVar[type[Element]]
    list_names: ClassVar[tuple[str, ...]]  # the fields that hold other nodes

    message: Any  # whatever holds the bytes, as `data`
    parent: Node | None
    start: int
    end: int

    name: str | None = None  # "RP"; for an object, that of its class; None if that is unknown
    intended: type[Element] | None = None  # the layer that it was too short for
    cut_short = False  # its flags announce fields for which it has no room, and those are None
    damaged = False  # it is, or holds, something that could not be decoded
    extents: dict[str, tuple[int, int]] | None = None  # set if Scapy had to dissect it
    trailer = b""
    tlvs: Sequence[Node] = ()

    if TYPE_CHECKING:

        def __getattr__(self, field: str) -> Any: ...

    @property
    def raw(self) -> bytes:
        return self.message.data[self.start : self.end]  # type: ignore[no-any-return]

    def is_a(self, layers: Layers) -> bool:
        return issubclass(self.layer, layers)

    def tlv(self, layers: Layers) -> Node | None:
        """The first TLV of this kind."""
        for tlv in self.tlvs:
            if issubclass(tlv.layer, layers):
                return tlv
        return None

    def all_tlvs(self, layers: Layers) -> list[Node]:
        return [tlv for tlv in self.tlvs if issubclass(tlv.layer, layers)]

    def children(self) -> list[Node]:
        return [child for name in self.list_names for child in getattr(self, name) or ()]

    def walk(self) -> Iterator[Node]:
        """This node and everything in it, in wire order."""
        yield self
        for child in self.children():
            yield from child.walk()

    @property
    def enclosing_object(self) -> Node:
        """The node just below the message header that this one is, or is in."""
        node = self
        while node.parent is not None and node.parent.parent is not None:
            node = node.parent
        return node

    def __repr__(self) -> str:
        return f"<{self.layer.__name__} at {self.start}>"
