"""Objective functions, synchronized sets and global concurrent optimization."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import GlobalConstraints, Order
from pcepdissect.layers.core import SVEC, Metric, Open
from pcepdissect.layers.early_drafts import LEROUX_DRAFT, OF_PROFILES, LerouxDraftOF
from pcepdissect.layers.names import METRIC_TYPES, OBJECTIVE_FUNCTIONS
from pcepdissect.layers.objective_names import OBJECTIVES, PATH, PRIVATE_OBJECTIVES, SET, TREE
from pcepdissect.layers.objectives import OF, OFList, abbreviated
from pcepdissect.model.message import Message
from pcepdissect.model.units import Request, SyncSet, Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import sets_of, under_profile

_COMPUTATION = ("PCReq", "PCRep", "PCMonReq")


def _sets_with(message: Message, name: str) -> list[Unit]:
    return [unit for unit in sets_of(message) if unit.whole and unit.has(name)]


def _members(message: Message, name: str) -> Iterator[tuple[Unit, Unit]]:
    """Each request or reply that has an object of this name, with the first set of its that has one too."""
    set_of: dict[int, Unit] = {}
    for group in _sets_with(message, name):
        for svec in group.all(SVEC):
            for request_id in svec.request_ids:
                set_of.setdefault(request_id, group)
    for unit in message.units:
        if unit.rp is not None and unit.has(name) and unit.rp.request_id in set_of:
            yield unit, set_of[unit.rp.request_id]


@rule(
    "objective-repeated-in-set", ERROR, "grammar", "RFC 5541 §3.2",
    on=Message, messages=_COMPUTATION, when=lambda message: _sets_with(message, "OF"), explains="objective-scope",
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """The objective function of a synchronized set follows its SVEC, and is not repeated in the set's requests.

    A different one in a request gets a warning, since nothing says which of the two would hold.
    """
    for unit, group in _members(message, "OF"):
        own, shared = unit.first(OF), group.first(OF)
        if own is None or shared is None:
            continue
        refs, name = under_profile(own, "RFC 5541 §3.2"), abbreviated(shared.of_code)
        if own.of_code == shared.of_code:
            yield Fault(f"OF repeats {name}, which its SVEC already gives for the whole set", own, refs=refs)
        else:
            text = f"OF names {abbreviated(own.of_code)} for one member of a set whose objective is {name}"
            yield Fault(text, own, severity=WARNING, refs=refs)


@rule(
    "metric-repeated-in-set", ERROR, "grammar", "RFC 5541 §3.2",
    on=Message, messages=_COMPUTATION, when=lambda message: _sets_with(message, "METRIC"), explains="metric-scope",
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """A metric that applies to a synchronized set follows its SVEC, and is not repeated in the set's requests."""
    shared: dict[Unit, set[tuple[int, int]]] = {}
    for unit, group in _members(message, "METRIC"):
        if group not in shared:
            shared[group] = {(metric.metric_type, metric.bound) for metric in group.all(Metric)}
        for metric in unit.all(Metric):
            if (metric.metric_type, metric.bound) in shared[group]:
                name = METRIC_TYPES.get(metric.metric_type, f"type {metric.metric_type}")
                yield Fault(f"METRIC repeats {name}, which its SVEC already gives for the whole set", metric)


@rule(
    "objective-scope", WARNING, "flags", "RFC 5541 §4", "RFC 5541 §3.2",
    on=OF, messages=_COMPUTATION, field="of_code", when=lambda node: node.of_code in OBJECTIVES,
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


@rule(
    "objectives-without-inter-layer", NOTE, "grammar", "RFC 8282 §4.1", "RFC 5541 §3.2",
    on=Request, when=lambda request: len(request.all(OF)) > 1 and not request.message.reading.departures,
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A request has several OF objects only to give one for each layer, and INTER-LAYER is what allows layers.

    The grammar of RFC 8282 does not tie the two together, so this is only a note.
    """
    if not request.has("INTER-LAYER"):
        objectives = request.all(OF)
        text = f"the request has {len(objectives)} OF objects but no INTER-LAYER; the later ones are for lower layers"
        yield Fault(f"{text}, and a PCE that knows only RFC 5541 expects one", objectives[1])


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


@rule("svec-members", WARNING, "encoding", "RFC 5440 §7.13.2", on=SVEC, field="request_ids")
def _(svec: Node) -> Iterator[str | Fault]:
    """An SVEC lists the requests of its set: at least one, each once, and each by a valid Request-ID."""
    counts = Counter(svec.request_ids)
    if not counts:
        yield "SVEC lists no request"
    elif 0 in counts:
        yield Fault("SVEC lists Request-ID 0, which is invalid", refs=("RFC 5440 §7.13.2", "RFC 5440 §7.4.1"))
    elif len(counts) < len(svec.request_ids):
        yield f"SVEC lists request {counts.most_common(1)[0][0]} more than once"


@rule("global-constraints-range", WARNING, "encoding", "RFC 5557 §5.5", on=GlobalConstraints)
def _(node: Node) -> Iterator[Fault]:
    """The utilization bounds in GC are percentages from 0 to 100, and the lower is not above the upper."""
    low, high, refs = node.min_utilization, node.max_utilization, under_profile(node, "RFC 5557 §5.5")
    if high > 100:
        text, field = f"GC has a maximum utilization of {high} %; the range is 0 to 100", "max_utilization"
    elif low > 100:
        text, field = f"GC has a minimum utilization of {low} %; the range is 0 to 100", "min_utilization"
    elif low > high:
        text, field = f"GC has a minimum utilization of {low} %, above its maximum of {high} %", "min_utilization"
    else:
        return
    yield Fault(text, field=field, refs=refs)


@rule(
    "order-in-request", WARNING, "encoding", "RFC 5557 §5.4", on=Order, messages="PCReq", explains="order-steps-equal"
)
def _(tlv: Node) -> Iterator[Fault]:
    """The Order TLV is the PCE's answer. A request asks for it with the D flag."""
    text = "the Order TLV belongs in a PCRep; a request asks for one by setting D in RP"
    yield Fault(text, refs=under_profile(tlv, "RFC 5557 §5.4"))


@rule("order-steps-equal", WARNING, "encoding", "RFC 5557 §5.4", on=Order, field="setup_order")
def _(tlv: Node) -> Iterator[Fault]:
    """The old path is removed and the new one set up in different steps."""
    if tlv.delete_order == tlv.setup_order:
        text = f"the Order TLV gives {tlv.setup_order} as both the delete order and the setup order; they should differ"
        yield Fault(text, refs=under_profile(tlv, "RFC 5557 §5.4"))
