"""How a finding names an element and cites its specification."""

from __future__ import annotations

from typing import Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.base import PCEP, Object, Subobject
from pcepdissect.layers.early_drafts import GCO_DRAFT, LEROUX_DRAFT, OF_DRAFT
from pcepdissect.layers.element import Element
from pcepdissect.text import printable

_OF_SECTIONS = {"3.1": "4.1", "3.1.1": "4.1.1", "3.2": "4.2", "3.3": "4.3", "4": "5"}
_DRAFT_SECTIONS = {
    "pce-of-01": {f"RFC 5541 §{new}": f"{OF_DRAFT} §{old}" for new, old in (_OF_SECTIONS | {"2.2": "3.2"}).items()},
    "leroux-of-01": {f"RFC 5541 §{new}": f"{LEROUX_DRAFT} §{old}" for new, old in _OF_SECTIONS.items()},
    "gco-04": {f"RFC 5557 §{section}": f"{GCO_DRAFT} §{section}" for section in ("5.3", "5.4", "5.5")},
}


def layer_of(node: Node) -> type[Element]:
    """The layer that its code names, even if it is too short for it."""
    return node.intended or node.layer


def noun_of(node: Node) -> str:
    return "subobject" if node.is_a(Subobject) else node.layer.noun or "entry"


def called(node: Node) -> str:
    """How a sentence names an element: "RP", "the OF-List TLV", "TLV 99"."""
    if node.is_a(PCEP):
        return "the common header"
    if node.is_a(Object):
        return node.name or f"the object of class {node.object_class}"
    noun = noun_of(node)
    if node.name is None:
        return f"{noun} {node.type}"
    return f"the {node.name}" if node.name.lower().endswith(noun.lower()) else f"the {node.name} {noun}"


def placed(node: Node) -> str:
    """The same, with the object that it is in."""
    holder = node.enclosing_object
    return called(node) if holder is node else f"{called(node)} in {called(holder)}"


def flags_set(node: Node) -> list[Any]:
    """The fields of the flags that it sets, in wire order."""
    return [field for field in node.layer.fields_desc if hasattr(field, "letter") and getattr(node, field.name)]


def unprintable(name: bytes) -> str | None:
    """Words for what keeps a name from being printable ASCII, if anything does."""
    if name.isascii() and name.decode().isprintable():
        return None
    flaw = "ends in a NUL byte" if name.endswith(b"\0") else "is not printable ASCII"
    return f'"{printable(name[:64])}{"..." * (len(name) > 64)}" {flaw}'


def cited(node: Node, *general: str) -> tuple[str, ...]:
    """The section that gives its layout, then those that hold for all of its kind."""
    own = layer_of(node).ref
    if own.startswith(f"{OF_DRAFT} §4") and node.registry.profile == "leroux-of-01":  # the two share that section
        own = own.replace(OF_DRAFT, LEROUX_DRAFT)
    return tuple(dict.fromkeys(ref for ref in (own, *general) if ref))


def under_profile(node: Node, ref: str) -> tuple[str, ...]:
    """A section of RFC 5541 or 5557, after the one that says the same in the profile's draft."""
    earlier = _DRAFT_SECTIONS.get(node.registry.profile, {}).get(ref)
    return (earlier, ref) if earlier else (ref,)
