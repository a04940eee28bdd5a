"""Routing and wavelength assignment (RFC 8780)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers import wson
from pcepdissect.layers.element import Debris
from pcepdissect.layers.wson import WA, WavelengthRestriction, WavelengthSelection, WavelengthSet
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.rules.elements import placed
from pcepdissect.text import counted

_LINK_RANGE = 1
_LABEL_RANGES, _BITMAP = (2, 3), 4
_CLASS_LISTS = (wson.InterfaceClassList, wson.IncludedInterfaceClasses, wson.ExcludedInterfaceClasses)
_SIGNAL_LISTS = (wson.ClientSignals, wson.IncludedClientSignals, wson.ExcludedClientSignals)


@rule("wavelength-assignment-empty", ERROR, "encoding", "RFC 8780 §4.1", on=WA, messages="PCReq")
def _(assignment: Node) -> Iterator[str]:
    """A WA object carries at least one TLV."""
    if not assignment.tlvs:
        yield "WA has no TLV; a Wavelength Restriction or a Wavelength Selection is due"


@rule(
    "wavelength-selection-flag", ERROR, "flags", "RFC 8780 §4.2",
    on=WA, field="explicit_labels", when=lambda assignment: assignment.tlv(WavelengthSelection),
)  # fmt: skip
def _(assignment: Node) -> Iterator[str]:
    """A Wavelength Selection TLV is sent only with the M flag, which has the PCE choose the wavelength."""
    if not assignment.explicit_labels:
        yield "WA carries a Wavelength Selection TLV, which is not allowed while M (explicit label control) is clear"


def _owed(node: Node) -> str | None:
    return "27/3" if node.message.type == "PCReq" else None


@rule(
    "wavelength-links-form", ERROR, "encoding", "RFC 8780 §4.3", "RFC 8780 §5.2",
    on=WavelengthRestriction, even_damaged=True, explains="element-overrun",
)  # fmt: skip
def _(tlv: Node) -> Iterator[Fault]:
    """A wavelength restriction is for a list of links, or for a range between two, all of one known type."""
    for restriction in tlv.restrictions:
        if problem := _link_problem(restriction):
            yield Fault(f"the Wavelength Restriction TLV {problem}", restriction, pcerr=_owed(tlv))


def _link_problem(restriction: Node) -> str | None:
    if restriction.is_a(Debris):
        data = restriction.data
        unknown = len(data) > 4 and data[1] and data[4] not in wson.LINK_TYPES
        return f"has a link identifier of type {data[4]}; only 1 to 3 are defined" if unknown else None
    if restriction.action not in wson.LINK_ACTIONS:
        return f"has Action {restriction.action}; only 0 (list) and 1 (range) are defined"
    if restriction.action == _LINK_RANGE and restriction.link_count != 2:
        return f"gives a range by {counted(restriction.link_count, 'link identifier')}; exactly 2 are due"
    if not restriction.damaged and len({link.link_type for link in restriction.links}) > 1:
        return "mixes types of link identifier in one list; all must be of the same type"
    return None


@rule("wavelength-set-form", ERROR, "encoding", "RFC 8780 §4.3.2", "RFC 7579 §2.6", on=WavelengthSet)
def _(labels: Node) -> Iterator[Fault]:
    """A set of wavelengths has a known Action, and as many labels or bits as Num Labels says: two for a range."""
    count, present = labels.label_count, len(labels.wavelengths)
    if labels.action not in wson.WAVELENGTH_ACTIONS:
        problem = f"has Action {labels.action}; only 0 to 4 are defined"
    elif labels.action == _BITMAP:
        bits, due = len(labels.bitmap or b"") * 8, count + -count % 32
        problem = f"has Num Labels {count} and a bitmap of {bits} bits; {due} are due" if bits != due else ""
    elif count != present:
        problem = f"has Num Labels {count} but holds {present}"
    else:
        wrong = labels.action in _LABEL_RANGES and count != 2
        problem = f"is a range of {counted(count, 'label')}; its two ends are due" if wrong else ""
    if problem:
        yield Fault(f"a set of wavelengths in {labels.enclosing_object.name} {problem}", pcerr=_owed(labels))


@rule(
    "signal-restriction-empty", WARNING, "encoding", "RFC 7581 §4.1", "RFC 7581 §4.2", on=_CLASS_LISTS + _SIGNAL_LISTS
)
def _(node: Node) -> Iterator[Fault]:
    """Optical interface classes apply to the input, the output or both, and client signals number at least one."""
    if node.is_a(_CLASS_LISTS):
        if not (node.input or node.output):
            text = f"{placed(node)} sets neither I (input) nor O (output); at least one is due"
            yield Fault(text, refs=("RFC 7581 §4.1", node.layer.ref))
    elif node.gpid_count == 0:
        yield Fault(f"{placed(node)} lists no G-PID; at least one is due", refs=("RFC 7581 §4.2", node.layer.ref))
