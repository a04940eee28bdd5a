"""What the rules on associations, schedules, central control and flows share."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Layers, Node
from pcepdissect.text import printable

# A PCErr may quote an object that it refuses, which is not to use it.
IN_USE = ("PCReq", "PCRep", "PCRpt", "PCUpd", "PCInitiate")
RESERVED_IDS = (0, 0xFFFFFFFF)


def opens_seen(node: Node) -> bool:
    terms = node.message.terms
    return terms.sender is not None or terms.receiver is not None


def receiver_lacks(node: Node, layers: Layers, flag: str | None = None) -> bool:
    receiver = node.message.terms.receiver
    return receiver is not None and not receiver.has(layers, flag)


def repeats(holder: Node, layers: Layers) -> Iterator[tuple[Node, int]]:
    """For each type of TLV that comes more than once, its second instance and its count."""
    by_type: dict[int, list[Node]] = {}
    for tlv in holder.all_tlvs(layers):
        by_type.setdefault(tlv.type, []).append(tlv)
    return ((same[1], len(same)) for same in by_type.values() if len(same) > 1)


def unprintable(name: bytes) -> str | None:
    """Words for what keeps a name from being printable ASCII, if anything does."""
    if name.isascii() and name.decode().isprintable():
        return None
    flaw = "ends in a NUL byte" if name.endswith(b"\0") else "is not printable ASCII"
    return f'"{printable(name[:64])}{"..." * (len(name) > 64)}" {flaw}'
