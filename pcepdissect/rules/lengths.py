"""The lengths and the padding of objects, TLVs and subobjects."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any

from pcepdissect.decode.compiler import integer_bits
from pcepdissect.decode.node import Node
from pcepdissect.layers.base import PCEP, TLV, Object, Subobject
from pcepdissect.layers.constraints import Order
from pcepdissect.layers.element import MAX_NESTING, Debris, Element, depth_of
from pcepdissect.layers.fields import Chunk, Padding
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import called, cited, layer_of, placed
from pcepdissect.rules.subjects import (
    ANY_ELEMENT,
    in_pcep,
)
from pcepdissect.text import counted

_OBJECT, _TLV, _SUBOBJECT = "RFC 5440 §7.2", "RFC 5440 §7.1", "RFC 3209 §4.3.3"
# RFC 5440 asks for padding but not for zeros. These ask for zeros.
_ZERO_PADDED = ("RFC 8231 ", "RFC 8408 ", "RFC 8685 ", "RFC 9168 ", "RFC 9604 ", "RFC 9862 ")


def _owed(node: Node) -> str | None:
    """The PCErr for a wrong length. Once a session is up, RFC 5440 names none."""
    return layer_of(node).pcerr or ("1/1" if node.message.type == "Open" else None)


def _aligned(node: Node) -> bool:
    """Within an object whose own length is wrong, nothing else can be measured."""
    return in_pcep(node) and node.enclosing_object.is_a(Object) and node.enclosing_object.length % 4 == 0


def _list_of(debris: Node) -> tuple[Any, Node | None]:
    """The field that it ends, and the member before it."""
    parent: Any = debris.parent
    name = next(name for name in parent.list_names if debris in (getattr(parent, name) or ()))
    field = next(field for field in parent.layer.body if field.name == name)
    members = getattr(parent, name)
    return getattr(field, "fld", field), members[-2] if len(members) > 1 else None


def _missized(node: Node | None) -> bool:
    """Whether its length is reported as wrong, in which case what follows it is read from the wrong place."""
    return node is not None and not layer_of(node).vendor and bool(node.damaged or node.cut_short or node.trailer)


@cache
def _least_size(layer: type[Element]) -> tuple[int, bool]:
    """The bytes that a body always needs, and whether it never has more."""
    sizes = [
        field.size * 8 if isinstance(field, Chunk) and isinstance(field.size, int) else integer_bits(field)
        for field in layer.body
    ]
    return sum(sizes) // 8, all(sizes)


@rule(
    "object-length", ERROR, "encoding", _OBJECT,
    on=PCEP, field="length", even_damaged=True, when=lambda header: header.objects,
)  # fmt: skip
def _(header: Node) -> Iterator[Fault]:
    """An Object Length is a multiple of 4 and at least 4, and the objects fill their message exactly.

    Nothing says where the next object starts after a wrong length, so checking goes on with the next message.
    """
    message = header.message
    if message.intact:
        return
    node, refs = message.trusted[-1], [_OBJECT]
    if node.is_a(Debris):
        if _missized(_list_of(node)[1]):
            return
        text = _unframed_object(node, header)
        refs.append("RFC 5440 §6.1")
    else:
        text = f"{called(node)} at offset {node.start} has Object Length {node.length}, which is not a multiple of 4"
        if node.tlvs and node.tlvs[-1].is_a(TLV) and node.tlvs[-1].padding is not None:
            text += f": {called(node.tlvs[-1])} lacks {counted(-node.length % 4, 'byte')} of padding"
            refs.append(_TLV)
    yield Fault(text, node, refs=refs, pcerr=_owed(header))


def _unframed_object(debris: Node, header: Node) -> str:
    data, left = debris.data, debris.end - debris.start
    if left < 4:
        return (
            f"Message-Length {header.length} leaves {counted(left, 'byte')} at offset {debris.start}, "
            "too few for the 4 of an object header"
        )
    name = header.registry.object_names.get(data[0], f"the object of class {data[0]}")
    length = int.from_bytes(data[2:4], "big")
    seen = f"{name} at offset {debris.start} has Object Length {length}"
    if length < 4:
        return f"{seen}; it includes the header, so it is at least 4 ({left} bytes of the message remain)"
    return f"{seen}, but only {left} bytes of the message remain"


@rule(
    "element-overrun", ERROR, "encoding", _TLV, _SUBOBJECT,
    on=(Debris, TLV, Subobject), even_damaged=True, when=_aligned,
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """TLVs and subobjects fill what holds them exactly: none is shorter than its header or runs past the end.

    What a plugin's layers nest too deeply to be decoded gets a note: that limit is the analyzer's own.
    """
    if node.is_a(Debris):
        yield from _overrun(node)


def _overrun(debris: Node) -> Iterator[Fault]:
    parent: Any = debris.parent
    if depth_of(parent) > MAX_NESTING:
        yield Fault(
            f"what starts at offset {debris.start} is over {MAX_NESTING} levels deep, and was not checked",
            severity=NOTE,
        )
        return
    field, before = _list_of(debris)
    if _missized(before):
        return
    member, left = field.member, debris.end - debris.start
    framing, where = member.framing, f"at offset {debris.start}"
    if framing is None or left < framing.size:
        text = f"{placed(parent)} ends with {counted(left, 'byte')} {where}, too few for one {member.noun or 'entry'}"
    else:
        code, span = framing.code(debris.data, 0), framing.span(debris.data, 0)
        hidden = 0 if framing.counts_header else framing.size
        layer = debris.registry.find(member, code, parent, span - framing.size)
        name = "" if layer is member.unknown else f" ({layer.title})"
        text = f"{member.noun} {code}{name} {where} has Length {span - hidden}"
        if span < framing.size:
            text += ", less than its own header"
        else:
            text += f", but {called(parent)} has room for only {left - hidden}"
        least, fixed = _least_size(layer)
        if fixed:
            text += f"; its layout takes {least + framing.size - hidden}"
        if before is not None and before.is_a(TLV) and before.padding:
            text += f"; {called(before)} before it seems to lack its padding"
    general = _SUBOBJECT if issubclass(member, Subobject) else _TLV if issubclass(member, TLV) else _OBJECT
    if parent.layer.vendor:
        yield Fault(text, severity=NOTE, refs=cited(parent, general))
    else:
        yield Fault(text, refs=cited(parent, general, _OBJECT), pcerr=_owed(parent))


@rule(
    "element-length", ERROR, "encoding", _OBJECT, _TLV,
    on=ANY_ELEMENT, field="length", even_damaged=True, when=_aligned,
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """An object, TLV or subobject is as long as its layout: it has room for every field, and no bytes to spare."""
    due = _length_due(node)
    if due is None:
        return
    layer = layer_of(node)
    size = f"has Length {node.length}" if layer.framing else f"is {counted(node.end - node.start, 'byte')} long"
    text = f"{placed(node)} at offset {node.start} {size}; {due}"
    if node.is_a(TLV) and node.length == node.type:
        text += " (the Length repeats the Type)"
    refs = cited(node, _TLV if node.is_a(TLV) else _OBJECT if node.is_a(Object) else "RFC 5440 §7.9")
    if node.is_a(Order):
        yield Fault(f"{text}, though its RFC calls the Length variable", severity=NOTE, refs=refs)
    elif layer.vendor:
        yield Fault(f"{text}, if it means what it does to {layer.vendor}", severity=NOTE, refs=refs)
    else:
        yield Fault(text, refs=refs, pcerr=_owed(node))


def _length_due(node: Node) -> str | None:
    if node.intended is not None:
        least, fixed = _least_size(node.intended)
        framing: Any = node.intended.framing
        least += framing.size if framing.counts_header else 0
        if node.length < least:
            return f"its layout takes {'' if fixed else 'at least '}{least}"
        return "that does not suit the fields that it announces"
    if node.cut_short:
        return "that leaves no room for the fields that its flags or its type announce"
    if spare := len(node.trailer):
        padding = node.is_a(TLV) and spare < 4 and node.length % 4 == 0 and not any(node.trailer)
        return f"its fields take {node.length - spare}" + (", and a Length leaves the padding out" if padding else "")
    if node.is_a(Subobject) and node.length % 4 and node.layer.opaque:
        return "that of a subobject is a multiple of 4"
    return None


@cache
def _inner_padding(layer: type[Element]) -> tuple[str, ...]:
    return tuple(field.name for field in layer.body if isinstance(getattr(field, "fld", field), Padding))


def _padded(node: Node) -> bool:
    return bool(_inner_padding(node.layer) or (node.is_a(TLV) and node.length % 4)) and _aligned(node)


@rule("padding-not-zero", WARNING, "encoding", _TLV, on=ANY_ELEMENT, when=_padded)
def _(node: Node) -> Iterator[Fault]:
    """Padding is made of zeros. Where the element's own RFC does not say so, other bytes get only a note.

    They often mean that the Length is too small, or that the sender leaks its memory.
    """
    names = (*_inner_padding(node.layer), *(("padding",) if node.is_a(TLV) else ()))
    for name in names:
        padding = getattr(node, name)
        if padding and any(padding) and not (node.parent and node.parent.damaged):
            required = node.layer.ref.startswith(_ZERO_PADDED)
            text = f"{placed(node)} is padded with {padding.hex(' ')}; zeros are {'due' if required else 'usual'}"
            yield Fault(text, field=name, severity=WARNING if required else NOTE, refs=cited(node, _TLV))
