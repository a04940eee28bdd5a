"""The field tree of a message, as plain data. `tree_text` renders it for a terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from pcepdissect.decode.compiler import integer_bits
from pcepdissect.decode.node import Node
from pcepdissect.decode.spans import Span, spans
from pcepdissect.decode.values import is_value
from pcepdissect.findings import Finding
from pcepdissect.layers.element import Debris, Element
from pcepdissect.layers.fields import Address, Flag, Many, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.model.message import Message
from pcepdissect.output.messages.info import brief_of, info, route
from pcepdissect.text import counted, printable

_WORD = 32


@dataclass(slots=True)
class Item:
    """One line of the tree. It covers `message.raw[start:end]`."""

    text: str  # the whole line, safe to print: ".... ..1. = Processing rule (P): Set"
    start: int
    end: int
    name: str | None = None  # the layer's name for the field; None for a heading
    value: Any = None  # a number, an address or bytes
    layer: type[Element] | None = None  # of a heading
    mark: str = ""  # on a heading: "malformed", "unknown" or "vendor"
    children: list[Item] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    reread: Callable[[], str] | None = None  # the text for the next message of this shape, if it may differ

    def walk(self, depth: int = 0) -> Iterator[tuple[int, Item]]:
        """This item and all below it, each with its depth."""
        yield depth, self
        for child in self.children:
            yield from child.walk(depth + 1)


def tree(message: Message) -> Item:
    """All but `reread` may be kept after the message has gone."""
    root = _element(message.root)

    def heading() -> str:
        words = info(message)
        return f"{message.type}: {words}" if words else message.type

    root.text, root.reread = heading(), heading
    for finding in message.findings:
        item_for(finding, root).findings.append(finding)
    return root


def item_for(finding: Finding, root: Item) -> Item:
    """The field that a finding names, or else the smallest part that it is about."""
    item, offset = root, finding.offset
    if offset is None and finding.object_index is not None:
        parts = [child for child in root.children if child.name is None]
        return parts[finding.object_index] if finding.object_index < len(parts) else root
    while offset is not None and item.start != offset:
        inner = next((x for x in item.children if x.name is None and x.start <= offset < x.end), None)
        if inner is None:
            break
        item = inner
    return next((child for child in item.children if finding.field and child.name == finding.field), item)


def label_of(field: Any) -> str:
    """A plugin may use Scapy's own fields, which have no label."""
    label: str = getattr(field, "label", "") or field.name.replace("_", " ").capitalize()
    return f"{label} ({field.letter})" if isinstance(field, Flag) and field.letter else label


def _element(node: Node) -> Item:
    title, mark = _title(node)
    is_route = "subobjects" in node.list_names and not hasattr(node.layer, "brief")

    def heading() -> str:
        words = route(node) if is_route else brief_of(node)
        return f"{title}: {words}" if words else title

    item = Item(title, node.start, node.end, layer=node.layer, mark=mark)
    if node.parent is not None and not node.layer.opaque and (is_route or hasattr(node.layer, "brief")):
        item.text, item.reread = heading(), heading
    for word in _words(node):
        for span in word:
            item.children += _items(node, span, word[0].bit, word[-1].bit + word[-1].bits)
    return item


def _title(node: Node) -> tuple[str, str]:
    layer = node.layer
    if layer is Debris:
        return f"[Malformed: {counted(node.end - node.start, 'byte')} that cannot be framed]", "malformed"
    noun = "subobject" if layer.noun.endswith("subobject") else layer.noun
    if node.name is None and layer.framing is not None:
        code = "/".join(str(getattr(node, name)) for name in layer.framing.code_fields)
        return f"Unknown {layer.noun} {code}", "unknown"
    title = node.name or layer.__name__
    if not title.endswith(noun):
        title = f"{title} {noun}"
    if node.intended is not None:
        return f"{title} [Malformed: its length does not suit its layout]", "malformed"
    if node.cut_short:
        return f"{title} [Malformed: too short for the fields that it announces]", "malformed"
    if layer is getattr(layer, "unknown", None):
        return f"{title} [Unknown type {node.object_type}]", "unknown"
    return (f"{title} [Vendor: {layer.vendor}]", "vendor") if layer.vendor else (title, "")


def _words(node: Node) -> Iterator[list[Span]]:
    """The fields, with those that share bytes grouped into the words in which their bits are drawn."""
    word: list[Span] = []
    for span in spans(node):
        aligned = span.bit % 8 == 0
        if word and aligned and (span.bits % 8 == 0 or (span.bit - node.start * 8) % _WORD == 0):
            yield word
            word = []
        if aligned and span.bits % 8 == 0:
            yield [span]
        else:
            word.append(span)
    if word:
        yield word


def _items(node: Node, span: Span, first: int, last: int) -> list[Item]:
    declared, start, end = span.field, span.bit // 8, (span.bit + span.bits + 7) // 8
    if isinstance(declared, Elements):
        return [_element(member) for member in span.value]
    if not span.bits:
        return []
    if isinstance(declared, Many):
        size = declared.unit
        lines = [_member_line(node, declared, n) for n in range(len(span.value))]
        return [
            Item(line(), start + n * size, start + (n + 1) * size, declared.name, span.value[n], reread=line)
            for n, line in enumerate(lines)
        ]
    line = _field_line(node, declared)
    if (span.bit | span.bits) % 8 and integer_bits(declared):
        line = _with_bits(line, node, span, first, last)
    varies = is_value(declared) and declared.name != "trailer" and declared not in node.layer.header
    return [Item(line(), start, end, declared.name, span.value, reread=line if varies else None)]


def _member_line(node: Node, many: Many, index: int) -> Callable[[], str]:
    label, name, show = label_of(many.item), many.name, many.item.i2repr
    return lambda: printable(f"{label}: {show(node, getattr(node, name)[index])}")


def _field_line(node: Node, declared: Any) -> Callable[[], str]:
    label, name, show = label_of(declared), declared.name, declared.i2repr
    if isinstance(declared, Flag):
        return lambda: f"{label}: {'Set' if getattr(node, name) else 'Not set'}"
    if getattr(node, name) is None:  # padding that is just zeros
        return lambda: f"{label}: zeros"
    if node.name and node.layer.framing and node.layer.framing.code_fields[:1] == (name,):
        return lambda: f"{label}: {node.name} ({getattr(node, name)})"
    if type(declared) in (UInt, Address) and not (declared.show or declared.names):
        return lambda: f"{label}: {getattr(node, name)}"
    return lambda: printable(f"{label}: {show(node, getattr(node, name))}")


def _with_bits(line: Callable[[], str], node: Node, span: Span, first: int, last: int) -> Callable[[], str]:
    """Puts the bits before the line, in fours, with dots for those of the word that are not the field's."""
    before, after = span.bit - first, last - span.bit - span.bits
    dots = " ".join(["...."] * ((last - first + 3) // 4))
    start, end = (bit + bit // 4 for bit in (before, before + span.bits - 1))
    left, right, name, binary = dots[:start], dots[end + 1 :], span.field.name, f"0{len(dots)}_b"

    def drawn() -> str:
        bits = format(getattr(node, name) << after, binary)[start : end + 1].replace("_", " ")
        return f"{left}{bits}{right} = {line()}"

    return drawn
