"""A message as strict JSON."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.element import Debris, Element
from pcepdissect.layers.fields import Address, Flag, Text, UInt
from pcepdissect.layers.lists import Elements
from pcepdissect.model.message import Message
from pcepdissect.output.findings import finding_json
from pcepdissect.output.messages.info import info

_KEYS = {"object_class": "class", "object_type": "type"}


def message_json(message: Message) -> dict[str, Any]:
    """Nothing in the result refers to the message, so it may be kept."""
    root, flow = message.root, message.flow
    return {
        "frame": message.frame,
        "time": message.time,
        "src": message.src,
        "dst": message.dst,
        "sport": flow.sport,
        "dport": flow.dport,
        "type": message.type,
        "info": info(message),
        "raw": message.raw.hex(),
        "header": _fields(root),
        "objects": [node_json(node) for node in root.children()],
        "findings": [finding_json(finding) for finding in message.findings],
    }


def node_json(node: Node) -> dict[str, Any]:
    """An object, a TLV or a subobject. `name` is null if it is unknown, and fields that it lacks are left out."""
    result = {"name": node.name, **_fields(node)}
    if node.layer.vendor:
        result["vendor"] = node.layer.vendor
    if node.intended or node.cut_short or node.layer is Debris:
        result["malformed"] = True
    return result


def _fields(node: Node) -> dict[str, Any]:
    """The root's lists are left out, since their members are the message's objects."""
    result = {}
    for key, name, convert in _conversions(node.layer):
        value = getattr(node, name)
        if value is not None and (node.parent is not None or name not in node.list_names):
            result[key] = convert(value) if convert else value
    if node.trailer:
        result["trailer"] = node.trailer.hex()
    return result


@cache
def _conversions(layer: type[Element]) -> list[tuple[str, str, Callable[[Any], Any] | None]]:
    return [(_KEYS.get(field.name, field.name), field.name, _conversion(field)) for field in layer.declared_fields()]


def _conversion(field: Any) -> Callable[[Any], Any] | None:
    if isinstance(field, Flag):
        return bool
    if isinstance(field, UInt | Address):
        return None
    if isinstance(field, Text):
        return lambda value: value.decode("utf-8", "backslashreplace")
    return (lambda nodes: [node_json(node) for node in nodes]) if isinstance(field, Elements) else _plain


def _plain(value: Any) -> Any:
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, list):
        return [_plain(member) for member in value]
    if isinstance(value, float):
        # JSON has no such numbers; JavaScript's Number() and Python's float() both read these words.
        return value if math.isfinite(value) else "NaN" if value != value else "Infinity" if value > 0 else "-Infinity"
    return value if isinstance(value, int | str) else str(value)
