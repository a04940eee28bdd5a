"""Routing and wavelength assignment: RFC 8780, with the encodings of RFCs 6205, 7579, 7581 and 7699."""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.application_codes import spelled
from pcepdissect.layers.base import TLV, Exclusion, Hop, Object, TLVs
from pcepdissect.layers.element import Record
from pcepdissect.layers.fields import (
    Address,
    Bytes,
    Computed,
    Flag,
    Hex,
    Many,
    Padding,
    Reserved,
    Total,
    UInt,
    optional,
    when,
)
from pcepdissect.layers.gmpls_names import LABEL_SET_ACTIONS, payload_name
from pcepdissect.layers.lists import Elements
from pcepdissect.layers.routes import IRO
from pcepdissect.layers.subobject_fields import attribute

GRIDS = {1: "DWDM", 2: "CWDM", 3: "Flexible"}
LINK_TYPES = {1: "IPv4", 2: "IPv6", 3: "Unnumbered"}
LINK_ACTIONS = {0: "Inclusive list", 1: "Inclusive range"}
WAVELENGTH_ACTIONS = {**LABEL_SET_ACTIONS, 4: "Bitmap"}
APPLICATION_CODES = {1: "G.698.1", 2: "G.698.2", 3: "G.959.1", 4: "G.695"}
_CWDM, _FLEXIBLE, _BITMAP = 2, 3, 4
_GIGAHERTZ = {1: 100, 2: 50, 3: 25, 4: 12.5, 5: 6.25}


def _signed(n: int) -> int:
    return n - 0x10000 if n >> 15 else n


class Wavelength(Record, name="Wavelength label", ref="RFC 6205 §3.2"):
    """One channel of an ITU-T grid, or one slot of the flexible grid."""

    fields_desc = [
        UInt("grid", 3, 1, GRIDS),
        UInt("channel_spacing", 4, 1),
        UInt("identifier", 9),
        UInt("n", 16, label="n", show=lambda n: str(_signed(n))),
        *when(lambda label: label.grid == _FLEXIBLE, UInt("m", 16, 1, label="m"), Reserved("reserved", 16)),
    ]

    @property
    def brief(self) -> str:
        n = _signed(self.n)
        if self.grid == _CWDM and self.channel_spacing == 1:
            return f"{1471 + 20 * n} nm"
        if self.grid not in (1, _FLEXIBLE) or self.channel_spacing not in _GIGAHERTZ:
            return f"channel {n}"
        centre = f"{193.1 + n * _GIGAHERTZ[self.channel_spacing] / 1000:.8g} THz"
        return centre if self.m is None else f"{centre}, {12.5 * self.m:g} GHz wide"


def _bitmap_size(labels: Any) -> int:
    base = sum(8 if getattr(label, "grid", None) == _FLEXIBLE else 4 for label in labels.wavelengths)
    return int(labels.length - 4 - base)


class WavelengthSet(Record, name="Label Set Field", ref="RFC 7579 §2.6"):
    """Wavelengths as a list, as a range, or as a bitmap that counts from a first one."""

    fields_desc = [
        UInt("action", 4, 0, WAVELENGTH_ACTIONS),
        Computed("label_count", 12, count_of="wavelengths", label="Num Labels"),
        Total("length", 16, "wavelengths", "bitmap", plus=4),
        Elements(
            "wavelengths",
            Wavelength,
            [Wavelength()],
            size=lambda labels: labels.length - 4,
            count=lambda labels: 1 if labels.action == _BITMAP else None,  # type: ignore[arg-type,return-value]
        ),
        *when(lambda labels: labels.action == _BITMAP, Bytes("bitmap", size=_bitmap_size)),
    ]


def _address_size(link: Any) -> int:
    """No size for an unknown type, since nothing after it can be located."""
    return {1: 4, 2: 16, 3: 4}.get(link.link_type, 0)


class LinkIdentifier(Record, name="Link Identifier", ref="RFC 8780 §4.3.1"):
    """A link, by its address or by its node and interface."""

    fields_desc = [
        UInt("link_type", 8, 1, LINK_TYPES),
        Reserved("reserved", 24),
        Address("address", _address_size),
        *when(lambda link: link.link_type == 3, UInt("interface_id", 32, label="Interface ID")),
    ]


def _one(name: str, record: type[Record]) -> Elements:
    return Elements(name, record, [record()], count=lambda _: 1)


class LinkRestriction(Record, name="Link restriction", ref="RFC 8780 §4.3"):
    """The wavelengths that some links can use, or all links if it names none."""

    fields_desc = [
        UInt("action", 8, 0, LINK_ACTIONS),
        Computed("link_count", 8, count_of="links", label="Count"),
        Reserved("reserved", 16),
        Elements("links", LinkIdentifier, count=lambda restriction: restriction.link_count),
        _one("constraint", WavelengthSet),
    ]


class WavelengthRestriction(TLV, name="Wavelength Restriction", type=9, ref="RFC 8780 §4.3", pcerr="27/3"):
    """Which wavelengths can be used on which links."""

    fields_desc = [Elements("restrictions", LinkRestriction, [LinkRestriction()])]


class WavelengthSelection(TLV, name="Wavelength Selection", type=8, ref="RFC 8780 §4.2", opaque=True):
    """How the PCE is to pick among the free wavelengths, laid out as in RFC 7689."""

    fields_desc = [Bytes("data", size=4)]


_MODE = [Reserved("reserved", 16), Reserved("flags", 15), Flag("explicit_labels", "M", label="Explicit label control")]


class WA(Object, name="WA", object_class=42, ref="RFC 8780 §4.1"):
    """Asks for wavelengths along with the route."""

    fields_desc = [*_MODE, TLVs(default=[WavelengthRestriction()])]


class WavelengthAllocation(TLV, name="Wavelength Allocation", type=10, ref="RFC 8780 §5.1"):
    """The wavelengths that the PCE gave to one link."""

    fields_desc = [*_MODE, _one("link", LinkIdentifier), _one("allocated", WavelengthSet)]


class InterfaceClass(Record, name="Optical Interface Class", ref="RFC 7581 §4.1"):
    """One application code of an optical interface."""

    fields_desc = [
        Flag("standard", "S", 1, label="ITU application code"),
        Reserved("reserved", 15),
        UInt("code_point", 16, 1, APPLICATION_CODES),
        Hex("application_code", 64),
    ]

    @property
    def brief(self) -> str:
        name = spelled(self.code_point, self.application_code) if self.standard else None
        return name or f"0x{self.application_code:016x}"


_CLASSES = [
    Reserved("flags", 30),
    Flag("input", "I", 1),
    Flag("output", "O", 1),
    Elements("classes", InterfaceClass),
]
_SIGNALS = [
    Reserved("list_reserved", 16, label="Reserved"),
    Computed("gpid_count", 16, count_of="gpids", label="Number of G-PIDs"),
    Many("gpids", UInt("gpid", 16, label="G-PID", show=payload_name), [0], count=lambda holder: holder.gpid_count),
]
_SCOPE = [Reserved("reserved", 8), attribute()]


def _classes_brief(holder: Any) -> str:
    return f"{len(holder.classes)} optical interface class{'' if len(holder.classes) == 1 else 'es'}"


def _signals_brief(holder: Any) -> str:
    return f"client signal {', '.join(map(payload_name, holder.gpids))}"


class InterfaceClassList(TLV, name="Optical Interface Class List", type=11, ref="RFC 8780 §4.4"):
    """The optical interfaces that an endpoint can work with."""

    fields_desc = _CLASSES


class ClientSignals(TLV, name="Client Signal Information", type=12, ref="RFC 8780 §4.4"):
    """The payloads that an endpoint accepts."""

    fields_desc = [*_SIGNALS, *optional(Reserved("filler", 16))]


class IncludedInterfaceClasses(Hop, name="Optical Interface Class List", type=8, ref="RFC 8780 §4.4.2", parents=(IRO,)):
    """Optical interfaces that the path must use."""

    fields_desc = [*_SCOPE, *_CLASSES]
    brief = property(_classes_brief)


class IncludedClientSignals(Hop, name="Client Signal Information", type=9, ref="RFC 8780 §4.4.2", parents=(IRO,)):
    """Payloads that the path must be able to process."""

    fields_desc = [*_SCOPE, *_SIGNALS, Padding()]
    brief = property(_signals_brief)


class ExcludedInterfaceClasses(Exclusion, name="Optical Interface Class List", type=8, ref="RFC 8780 §4.4.1"):
    """Optical interfaces of some classes."""

    fields_desc = [*_SCOPE, *_CLASSES]
    brief = property(_classes_brief)


class ExcludedClientSignals(Exclusion, name="Client Signal Information", type=9, ref="RFC 8780 §4.4.1"):
    """Resources that process some payloads."""

    fields_desc = [*_SCOPE, *_SIGNALS, Padding()]
    brief = property(_signals_brief)
