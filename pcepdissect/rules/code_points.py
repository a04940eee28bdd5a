"""Bits and code points that are reserved, unassigned, a vendor's, or out of place."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from pcepdissect.decode.node import Node
from pcepdissect.decode.spans import spans
from pcepdissect.layers.base import PCEP, TLV, Object, Subobject
from pcepdissect.layers.element import Element
from pcepdissect.layers.fields import Reserved
from pcepdissect.layers.names import EXPERIMENTAL_OBJECT_CLASSES, MESSAGE_TYPES
from pcepdissect.layers.stateful import StatefulCapability
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import called, cited, noun_of, placed
from pcepdissect.rules.subjects import (
    ANY_ELEMENT,
    STATEFUL_MESSAGES,
    in_pcep,
)

# The objects in which an RFC gives each TLV a meaning. TLVs that may be almost anywhere are left out.
_TLV_HOMES = {
    code: homes
    for homes, codes in {
        ("OPEN",): (16, 29, 34, 35),
        ("RP",): (5,),
        ("NO-PATH",): (1,),
        ("NOTIFICATION",): (2,),
        ("PCEP-ERROR",): (3,),
        ("LSPA",): (37,),
        ("LSP",): (18, 19, 20, 21, 32, 33, 64),
        ("LSP", "CCI"): (17,),
        ("ASSOCIATION",): (30, 31, 38, 46, 47, 56, 57, 58, 59),
        ("OPEN", "OF", "ASSOCIATION"): (4,),
        ("OPEN", "LSP"): (23,),
        ("RP", "SRP"): (28,),
    }.items()
    for code in codes
}

# The objects that a message cannot do without. RP and END-POINTS with P clear are at fault for that already.
_NEEDED = {
    "Open": ("OPEN",),
    "PCRep": ("ERO", "NO-PATH"),
    "PCNtf": ("NOTIFICATION",),
    "PCErr": ("PCEP-ERROR",),
    "Close": ("CLOSE",),
    **dict.fromkeys(("PCMonReq", "PCMonRep"), ("MONITORING",)),
    **dict.fromkeys(STATEFUL_MESSAGES, ("SRP", "LSP", "ERO")),
}


@cache
def _reserved(layer: type[Element]) -> tuple[str, ...]:
    """A vendor has made no promise about the bits that it leaves unused."""
    fields = layer.header if layer.vendor else layer.header + layer.body
    return tuple(field.name for field in fields if isinstance(getattr(field, "fld", field), Reserved))


@rule(
    "reserved-bits", WARNING, "flags", "RFC 5440 §6.1", "RFC 5440 §7.2",
    on=(PCEP, *ANY_ELEMENT), even_damaged=True, when=lambda node: _reserved(node.layer) and in_pcep(node),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """Reserved fields and unassigned flags are zero. Receivers are told to ignore them.

    A flag that was assigned after this release, or that only a draft defines, shows up here too.
    """
    names = [name for name in _reserved(node.layer) if getattr(node, name)]
    if not names or node.trailer or node.cut_short:  # with a wrong length, its layout is in doubt
        return
    seen = [_bits_in_word(node, span.value, span.bit + span.bits) for span in spans(node) if span.field.name in names]
    text = f"{placed(node)} sets reserved or unassigned bits, which must be zero: {', '.join(seen)}"
    if names == ["header_flags"]:
        refs: tuple[str, ...] = ("RFC 5440 §7.2",)
    else:
        refs = cited(node) if node.layer.ref.startswith("RFC 5440") else cited(node, "RFC 5440 §7.2")
    yield Fault(text, field=names[0], refs=refs)


def _bits_in_word(node: Node, value: int, end_bit: int) -> str:
    """As a mask over the 32-bit row of the RFC's figure, so that it can be found in a hex dump."""
    below = (node.start * 8 - end_bit) % 32
    mask = value << below
    words = (mask.bit_length() + 31) // 32
    return f"0x{mask:0{words * 8}x} at offset {(end_bit + below) // 8 - words * 4}"


@rule(
    "unknown-object", ERROR, "encoding", "RFC 5440 §7.2", "RFC 5440 §7.15",
    on=Object, pcerr="3/1", field="object_class",
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """An object that sets P has an assigned class and type, or the receiver must refuse it.

    That is certain in a request, and in a stateful message once both speakers have offered RELAX. Elsewhere P has no
    agreed meaning, so it gets a warning. With P clear the receiver may skip the object, which gets a note
    unless the message cannot do without it.
    """
    if not node.is_a(Object.unknown):
        return
    message, experimental = node.message, node.object_class in EXPERIMENTAL_OBJECT_CLASSES
    if node.name:
        text, field, pcerr = f"{node.name} has the unassigned Object-Type {node.object_type}", "object_type", "3/2"
    else:
        status = "is for experiments" if experimental else "is not assigned"
        text, field, pcerr = f"Object-Class {node.object_class} {status}", "object_class", "3/1"
    hint = _draft_meaning(node)
    if swallowed := _message_in_disguise(node):
        text = f"the bytes at offset {node.start} are no known object, but look like a {swallowed} message"
        yield Fault(
            f"{text}; Message-Length {message.root.length} seems too large", refs=("RFC 5440 §6.1",), pcerr=None
        )
    elif not node.p and _indispensable(node):
        opening = message.type == "Open"
        text += f", which leaves the {message.type} with no {node.name} that a receiver can read"
        yield Fault(text, field=field, severity=ERROR if opening else WARNING, pcerr="1/1" if opening else pcerr)
    elif message.type == "PCErr":
        yield Fault(f"{text}; a PCErr may quote the object that it refuses", field=field, severity=NOTE, pcerr=None)
    elif not node.p:
        yield Fault(f"{text}; P is clear, so the receiver may skip it{hint}", field=field, severity=NOTE, pcerr=None)
    else:
        stateful = message.type in STATEFUL_MESSAGES
        binding = message.terms.agreed(StatefulCapability, "relax") if stateful else message.type == "PCReq"
        yield Fault(
            f"{text}, and P is set, so a receiver that does not know it {'must' if binding else 'may'} refuse it{hint}",
            field=field,
            severity=ERROR if binding and not experimental else WARNING,
            refs=("RFC 5440 §7.2", "RFC 9753 §3.4") if stateful else (),
            pcerr=pcerr,
        )


def _message_in_disguise(node: Node) -> str | None:
    """A common header reads as the header of an object of class 32 and type 0."""
    if (node.object_class, node.object_type) != (0x20, 0):
        return None
    return MESSAGE_TYPES.get(node.header_flags << 2 | node.p << 1 | node.i)


def _indispensable(node: Node) -> bool:
    message = node.message
    if node.name not in _NEEDED.get(message.type, ()):
        return False
    namesakes = (other for other in (message.unit_of(node) or message).objects if other.name == node.name)
    return next(namesakes) is node and all(other.is_a(Object.unknown) for other in namesakes)


def _draft_meaning(node: Node) -> str:
    for layer in node.registry.declared:
        if layer.profiles and layer.code == (node.object_class, node.object_type):
            return f"; under --profile {layer.profiles[0]} it is {layer.title}"
    return ""


@rule(
    "vendor-code-point", NOTE, "encoding", "RFC 5440 §9",
    on=(Object, TLV, Subobject), even_damaged=True, when=lambda node: node.layer.vendor and in_pcep(node),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """A code point is read as a vendor or an early draft uses it. A peer that keeps to the RFCs will not know it."""
    if node.parent is not None and node.parent.layer.vendor:
        return
    if node.is_a(Object):
        code = f"object {node.object_class}/{node.object_type}"
    else:
        code = f"{noun_of(node)} {node.type} in {called(node.enclosing_object)}"
    text = f"{code} is read as {node.name}, a form used by {node.layer.vendor}; other peers may not know it"
    yield Fault(text, refs=cited(node))


@rule(
    "tlv-misplaced", NOTE, "encoding", "RFC 5440 §7.1",
    on=TLV, when=lambda tlv: tlv.layer.root is TLV and not tlv.layer.vendor and tlv.type in _TLV_HOMES,
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """A TLV has a meaning only in the objects for which it was defined. Elsewhere a receiver will skip it."""
    holder, homes = tlv.enclosing_object, _TLV_HOMES[tlv.type]
    if tlv.parent is holder and holder.name not in homes and tlv.name and not holder.layer.vendor:
        text = f"{called(tlv)} has no meaning in {called(holder)}; it belongs in {' or '.join(homes)}"
        yield Fault(text, refs=cited(tlv, "RFC 5440 §7.1"))
