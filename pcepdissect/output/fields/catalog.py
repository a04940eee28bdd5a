"""Every name that a filter or a field list may use."""

from __future__ import annotations

import difflib
import ipaddress
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from pcepdissect.analysis.standard import Standard
from pcepdissect.decode.node import Node
from pcepdissect.errors import Error
from pcepdissect.findings import CATEGORIES
from pcepdissect.layers.base import PCEP
from pcepdissect.layers.element import Element
from pcepdissect.output.fields.kinds import ADDRESS, INTEGER, PRESENCE, TEXT, FieldType, Kind, type_of
from pcepdissect.output.fields.places import (
    PREFIX,
    Place,
    Reader,
    WiresharkNames,
    field_readers,
    own_fields,
    presence_readers,
)
from pcepdissect.output.messages.info import info

Values = Callable[[Any], Sequence[Any]]

_FINDING, _INFO = "pcep.finding", "_ws.col.Info"
_SEVERITIES = {1: "note", 2: "warning", 3: "error"}
_RANKS = {name: rank for rank, name in _SEVERITIES.items()}
# A float holds a time of day to the microsecond, and tshark prints nine places.
_SECONDS = FieldType(Kind.FLOAT, "{:.6f}000".format)


class Field(NamedTuple):
    name: str
    type: FieldType
    values: Values  # each occurrence in a message, in wire order


class Catalog:
    """`start_time` gives the time of the input's first frame."""

    start_time: Callable[[], float | None] = staticmethod(lambda: None)

    def __init__(self, standard: Standard) -> None:
        declared: list[type[Element]] = [PCEP, *standard.registry.declared]
        layers = {base for layer in declared for base in layer.__mro__ if issubclass(base, Element)}
        layers |= {x.unknown for x in layers if hasattr(x, "unknown")}
        self._layers = {x.__name__: x for x in layers - {Element} if not x.__name__.startswith("_")}
        self.wireshark = WiresharkNames(standard.registry, sorted(layers, key=lambda x: (bool(x.vendor), x.__name__)))
        self._around = {field.name: field for field in [*self._frame_fields(), *_finding_fields(standard)]}
        self.needs_rules = False  # whether a field was asked for that only the rules or the state can give

    def field(self, name: str) -> Field:
        """Raises Error, with the nearest names, if there is none of this name."""
        if found := self.find(name):
            return found
        names = {known.lower(): known for known, _ in sorted(self.listing(), key=lambda pair: pair[0])}
        near = difflib.get_close_matches(name.lower(), names, 2, 0.75)
        near = near or [known for known in names if known.endswith(f".{name.lower().rpartition('.')[2]}")][:2]
        hint = f"did you mean {' or '.join(names[x] for x in near)}?" if near else "`pcepdissect show -G` lists them"
        raise Error(f"no field is called {name!r}; {hint}")

    def find(self, name: str) -> Field | None:
        self.needs_rules |= name.startswith((_FINDING, _INFO))
        if name in self._around:
            return self._around[name]
        if name in self.wireshark.types:
            held = _protocol(name) if name == PCEP.wireshark else self.wireshark.types[name]
            return Field(name, held, _in_nodes(name, lambda layer: self.wireshark.places(layer).get(name, ())))
        layer_name, dot, field_name = name.removeprefix(PREFIX).partition(".")
        if not name.startswith(PREFIX) or (base := self._layers.get(layer_name)) is None:
            return None
        if not dot:
            return Field(name, PRESENCE, _in_nodes(name, lambda layer: [presence_readers] * issubclass(layer, base)))
        declared = self._fields_under(base).get(field_name)
        if declared is None:
            return None
        held = type_of(declared)

        def places(layer: type[Element]) -> list[Place]:
            same = (f for f in own_fields(layer) if f.name == field_name and type_of(f).kind is held.kind)
            return [partial(field_readers, field) for field in same] if issubclass(layer, base) else []

        return Field(name, held, _in_nodes(name, places))

    def listing(self) -> Iterator[tuple[str, FieldType]]:
        yield from ((field.name, field.type) for field in self._around.values())
        yield from sorted(self.wireshark.types.items())
        for name, layer in sorted(self._layers.items()):
            yield PREFIX + name, PRESENCE
            yield from ((f"{PREFIX}{name}.{f.name}", type_of(f)) for f in self._fields_under(layer).values())

    def _fields_under(self, base: type[Element]) -> dict[str, Any]:
        """A base class without fields, such as EndPoints, has those of its kinds. The root of a space does not."""
        layers = [base]
        if not base.body and base.title:
            layers += [layer for _, layer in sorted(self._layers.items()) if issubclass(layer, base)]
        fields: dict[str, Any] = {}
        for field in (field for layer in layers for field in own_fields(layer)):
            fields.setdefault(field.name, field)
        return fields

    def _frame_fields(self) -> Iterator[Field]:
        yield Field("frame.number", INTEGER, lambda m: (m.frame,))
        yield Field("frame.time", TEXT, lambda m: () if m.time is None else (_date(m.time),))
        yield Field("frame.time_epoch", _SECONDS, lambda m: () if m.time is None else (round(m.time, 6),))
        yield Field("frame.time_relative", _SECONDS, self._elapsed)
        for name, version in (("ip", 4), ("ipv6", 6)):
            source, destination = _address("src", version), _address("dst", version)
            yield Field(name, _protocol(name), partial(_present, source))
            yield Field(f"{name}.src", ADDRESS, source)
            yield Field(f"{name}.dst", ADDRESS, destination)
            yield Field(f"{name}.addr", ADDRESS, partial(_both, source, destination))
        source, destination = _port("sport"), _port("dport")
        yield Field("tcp", _protocol("tcp"), partial(_present, source))
        yield Field("tcp.srcport", INTEGER, source)
        yield Field("tcp.dstport", INTEGER, destination)
        yield Field("tcp.port", INTEGER, partial(_both, source, destination))
        yield Field(_INFO, TEXT, lambda m: (f"{m.type} {info(m)}".rstrip(),) if m.root else ())
        yield Field("_ws.malformed", PRESENCE, lambda m: (m.data,) if m.root and m.root.damaged else ())

    def _elapsed(self, message: Any) -> Sequence[float]:
        return () if message.time is None else (round(message.time - (self.start_time() or 0), 6),)


def _finding_fields(standard: Standard) -> Iterator[Field]:
    def each(read: Callable[[Any], Any]) -> Values:
        return lambda message: [value for value in map(read, message.findings) if value is not None]

    severity = FieldType(Kind.INTEGER, _SEVERITIES.__getitem__, _SEVERITIES)
    yield Field(_FINDING, PRESENCE, each(lambda _: b""))
    yield Field(f"{_FINDING}.rule", replace(TEXT, choices=[r.id for r in standard.rules]), each(lambda f: f.rule))
    yield Field(f"{_FINDING}.severity", severity, each(lambda f: _RANKS[f.severity.value]))
    yield Field(f"{_FINDING}.category", replace(TEXT, choices=CATEGORIES), each(lambda f: f.category))
    yield Field(f"{_FINDING}.text", TEXT, each(lambda f: f.text))
    yield Field(f"{_FINDING}.expected_pcerr", TEXT, each(lambda f: f.expected_pcerr))


def _in_nodes(name: str, places: Callable[[type[Element]], Sequence[Place]]) -> Values:
    """The nodes that hold a field are found once for each message object, which stands for a whole shape."""
    key, by_layer = f"readers of {name}", dict[type[Element], Sequence[Place]]()

    def locate(root: Node | None) -> Iterator[Reader]:
        for node in root.walk() if root else ():
            if node.layer not in by_layer:
                by_layer[node.layer] = places(node.layer)
            for place in by_layer[node.layer]:
                yield from place(node)

    def values(message: Any) -> Sequence[Any]:
        memo = message.__dict__
        readers = memo.get(key)
        if readers is None:
            readers = memo[key] = list(locate(message.root))
        return [read() for read in readers] if readers else ()

    return values


def _protocol(name: str) -> FieldType:
    return replace(PRESENCE, show=lambda _: name)


def _address(end: str, version: int) -> Values:
    return lambda message: (address,) if _version(address := getattr(message, end)) == version else ()


@lru_cache(4096)
def _version(address: str | None) -> int | None:
    """None for what is no IP address, such as an IS-IS system ID."""
    try:
        return ipaddress.ip_address(address or "").version
    except ValueError:
        return None


def _port(end: str) -> Values:
    return lambda message: () if (port := getattr(message.flow, end)) is None else (port,)


def _present(values: Values, message: Any) -> Sequence[bytes]:
    return (b"",) if values(message) else ()


def _both(first: Values, second: Values, message: Any) -> Sequence[Any]:
    return (*first(message), *second(message))


def _date(seconds: float) -> str:
    whole, microseconds = divmod(round(seconds * 1e6), 10**6)
    try:
        moment = time.localtime(whole)
    except (OverflowError, OSError):
        return "Not representable"
    return time.strftime(f"%b {moment.tm_mday:2}, %Y %H:%M:%S.{microseconds:06}000 %Z", moment)
