"""Objective functions (RFC 5541)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.core import Open
from pcepdissect.layers.early_drafts import LEROUX_DRAFT, OF_PROFILES, LerouxDraftOF
from pcepdissect.layers.names import OBJECTIVE_FUNCTIONS
from pcepdissect.layers.objective_names import OBJECTIVES, PATH, PRIVATE_OBJECTIVES, SET, TREE
from pcepdissect.layers.objectives import OF, OFList, abbreviated
from pcepdissect.model.units import SyncSet
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import under_profile
from pcepdissect.rules.subjects import (
    COMPUTATION_MESSAGES,
)


@rule(
    "objective-scope", WARNING, "flags", "RFC 5541 §4", "RFC 5541 §3.2",
    on=OF, messages=COMPUTATION_MESSAGES, field="of_code", when=lambda node: node.of_code in OBJECTIVES,
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """An objective function is defined for one path, for one tree or for a synchronized set, and is used for that."""
    unit, objective = node.message.unit_of(node), OBJECTIVES[node.of_code]
    if unit is None or node.message.reading.departures:  # then it is unsure what the OF belongs to
        return
    if isinstance(unit, SyncSet):
        wrong, place = objective.scope == PATH, "it follows an SVEC"
    elif unit.rp is None:
        return
    elif objective.scope == TREE:
        wrong, place = not unit.rp.p2mp, "RP does not set N (P2MP)"
    else:
        wrong, place = objective.scope == SET and not unit.has("ASSOCIATION"), "it does not follow an SVEC"
    if wrong:
        text = f"OF {OBJECTIVE_FUNCTIONS[node.of_code]} is for {objective.scope}, but {place}"
        yield Fault(text, refs=tuple(dict.fromkeys((*under_profile(node, objective.ref), "RFC 5541 §3.2"))))


def _swapped(code: int) -> int:
    return (code & 0xFF) << 8 | code >> 8


@rule("objective-unassigned", ERROR, "encoding", "RFC 5541 §3.1.1", on=OF, pcerr="4/4", field="of_code")
def _(node: Node) -> Iterator[Fault]:
    """A request that makes its objective function mandatory names an assigned one, or the PCE must refuse it.

    With P clear, in other messages, and in the private range, an unknown code gets a note.
    """
    code = node.of_code
    if code in OBJECTIVES:
        return
    text = f"OF code {code} is {'for private use' if code in PRIVATE_OBJECTIVES else 'not assigned'}"
    hint = f" (with its bytes swapped it would be {abbreviated(_swapped(code))})" * (_swapped(code) in OBJECTIVES)
    refs = under_profile(node, "RFC 5541 §3.1.1")
    if node.p and node.message.type == "PCReq" and code not in PRIVATE_OBJECTIVES:
        pcerr = "14/1" if node.registry.profile in OF_PROFILES else "4/4"
        yield Fault(f"{text}{hint}, and P makes it mandatory", refs=refs, pcerr=pcerr)
    else:
        yield Fault(text + hint, severity=NOTE, refs=refs, pcerr=None)


@rule(
    "objective-object-class", WARNING, "encoding", f"{LEROUX_DRAFT} §4.1", "RFC 5440 §7.2",
    on=OF, pcerr="3/1", field="object_class", profiles="leroux-of-01",
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """A speaker built on the individual draft knows OF only as class 18. With P clear, class 21 gets a note."""
    if not node.is_a(LerouxDraftOF):
        text = "OF has class 21, as in RFC 5541; a peer built on this draft knows it only as class 18"
        yield Fault(text) if node.p else Fault(text, severity=NOTE, pcerr=None)


@rule(
    "objective-list-repeated", ERROR, "encoding", "RFC 5541 §2.2",
    on=Open, messages="Open", pcerr="1/1", when=lambda node: node.tlv(OFList),
)  # fmt: skip
def _(node: Node) -> Iterator[Fault]:
    """An OPEN object has at most one OF-List TLV, or the session is refused."""
    lists = node.all_tlvs(OFList)
    if len(lists) > 1:
        text = f"OPEN has {len(lists)} OF-List TLVs; at most one is allowed"
        yield Fault(text, lists[1], refs=under_profile(node, "RFC 5541 §2.2"))


@rule("objective-list-codes", WARNING, "encoding", "RFC 5541 §2.1", "RFC 5541 §2.2", on=OFList, field="of_codes")
def _(tlv: Node) -> Iterator[str | Fault]:
    """An OF-List has one or more codes. Codes that are not assigned get a note, with the likely cause."""
    codes = tlv.of_codes
    unknown = [code for code in codes if code not in OBJECTIVES and code not in PRIVATE_OBJECTIVES]
    if not codes:
        yield "the OF-List TLV is empty; one or more codes are due"
    elif unknown:
        text = f"the OF-List TLV has codes that are not assigned: {', '.join(map(str, unknown[:8]))}"
        if all(_swapped(code) in OBJECTIVES for code in unknown):
            text += f"; read as little-endian they are {', '.join(abbreviated(_swapped(x)) for x in unknown[:8])}"
        elif unknown == codes[-1:] == [0] and len(codes) % 2 == 0:
            text += "; its Length probably counts the padding"
        yield Fault(text, severity=NOTE)
