"""Which objects a message holds, and in what order. The grammar finds the departures; these rules report them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from pcepdissect.grammar.consequences import GRAMMAR_DRAFT, RIVALS
from pcepdissect.grammar.profile import BASE, DRAFT
from pcepdissect.grammar.reading import Departure
from pcepdissect.grammar.repair import FLAGS
from pcepdissect.grammar.wording import listed
from pcepdissect.layers.exclusions import XRO
from pcepdissect.layers.setup_types import NATIVE_IP, PCECC
from pcepdissect.model.message import Message
from pcepdissect.model.units import Initiation, Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule

_AMENDMENT = "draft-many-pce-stateful-amendment"
_CENTRAL_CONTROL = {PCECC: "RFC 9050 §6", NATIVE_IP: "RFC 9757 §5"}
_DRAFT_DIFFERS = ("PCReq", "PCRep", "PCNtf", "PCErr", "PCMonReq", "PCMonRep")


def _tested(kind: str, could_depart: Callable[[Message], object]) -> Callable[[Message], object]:
    """Whether a message departs in this way, or has the objects with which it might have.

    Past a broken length, nobody knows which objects were meant to follow.
    """

    def tested(message: Message) -> object:
        if not message.intact or message.type not in message.grammar.rulebook.messages:
            return False
        return could_depart(message) or any(departure.kind == kind for departure in message.reading.departures)

    return tested


def _known_objects(message: Message) -> int:
    return sum(node.name is not None for node in message.objects)


def _has_rival(message: Message) -> bool:
    return any(not message.classes.isdisjoint(side) for pair in RIVALS for side in pair)


def _has_selector(message: Message) -> bool:
    """Whether it has an object whose flags choose among its productions."""
    tested = message.grammar.automaton(message.type).tested
    return any(FLAGS & tested.get(name, {}).keys() for name in message.classes)


def _departures(message: Message, kind: str) -> Iterator[tuple[Departure, Fault]]:
    units: dict[int, Unit] = {}
    for departure in message.reading.departures:
        if departure.kind == kind:
            units = units or {id(unit.part): unit for unit in message.units}
            yield departure, _fault(message, departure, units.get(id(departure.part)))


def _faults(message: Message, kind: str) -> Iterator[Fault]:
    return (fault for _, fault in _departures(message, kind))


def _fault(message: Message, departure: Departure, unit: Unit | None) -> Fault:
    return Fault(
        departure.text,
        at=None if departure.kind == "missing" else message.objects[departure.index],
        severity=WARNING if departure.tolerated else None,
        refs=departure.refs,
        pcerr=departure.pcerr,
        unit=unit,
        object_index=departure.index,
        production=departure.production,
    )


@rule(
    "object-order", ERROR, "grammar", "RFC 5440 §6",
    on=Message, when=_tested("order", lambda message: _known_objects(message) > 1), even_damaged=True,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """Objects come in the order that the message's grammar gives.

    Under the rfc profile, an order that any RFC allows is accepted. `pcepdissect grammar MESSAGE` prints the grammar.
    """
    return _faults(message, "order")


@rule(
    "object-missing", ERROR, "grammar", "RFC 5440 §6",
    on=Message, when=_tested("missing", _known_objects), even_damaged=True,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """A message holds every object that its grammar makes mandatory.

    For most such objects the receiver owes a PCErr of type 6. A reply has a path or NO-PATH: the RBNF of RFC 5440
    lets it have neither, but its prose does not.

    An empty message is one fault, with the PCErr for the first object that it lacks.
    """
    if len(message.reading.departures) > 1 and not _known_objects(message):
        yield _empty(message)
        return
    for departure, fault in _departures(message, "missing"):
        if departure.pcerr == "6/9" and fault.unit is not None and not message.grammar.is_own:
            fault = _without_ero(fault, fault.unit)
        yield fault
    if message.type == "PCInitiate" and not message.grammar.is_own:
        reported = {id(departure.part) for departure in message.reading.departures}
        for unit in message.units:
            if isinstance(unit, Initiation) and id(unit.part) not in reported and _creates_nothing(unit):
                text, refs = "ERO is missing; with PLSP-ID 0 and R clear this creates an LSP", ("RFC 8281 §5.3",)
                fault = Fault(text, refs=refs, pcerr="6/9", unit=unit, object_index=unit.part.members[-1] + 1)
                yield _without_ero(fault, unit)


def _empty(message: Message) -> Fault:
    first, *_ = departures = message.reading.departures
    due = listed([each.name for each in departures])
    state = "has no known object" if message.objects else "is empty"
    return replace(_fault(message, first, None), text=f"the {message.type} {state}; it must have at least {due}")


def _creates_nothing(unit: Initiation) -> bool:
    """The grammar lets SRP and LSP stand alone, but that is to delete an LSP or to take one over."""
    if not unit.whole or unit.srp.remove or any(node.name not in ("SRP", "LSP", None) for node in unit.objects):
        return False
    return bool(unit.lsp.plsp_id == 0)


def _without_ero(fault: Fault, unit: Unit) -> Fault:
    """What the grammar cannot see: the setup type, and the state of the LSP."""
    kind, lsp = unit.message.type, unit.lsp
    if not unit.whole or lsp is None or kind == "PCUpd":
        return fault
    bare = all(node.name in ("SRP", "LSP") for node in unit.objects)
    if bare and (section := _CENTRAL_CONTROL.get(unit.setup_type or 0)):
        refs = (f"{section}.{2 if kind == 'PCRpt' else 1}", *fault.refs)
        text = "neither CCI nor ERO follows LSP, though the setup type is central control"
        return replace(fault, text=text, refs=refs, pcerr="6/17", production=None)
    if kind == "PCRpt" and lsp.delegate and not lsp.operational and not lsp.remove and unit.rro is None and lsp.plsp_id:
        text = "ERO is missing; only a draft lets an LSP that is down be delegated without even an empty one"
        return replace(fault, text=text, severity=NOTE, refs=(*fault.refs, _AMENDMENT))
    return fault


@rule(
    "object-repeated", ERROR, "grammar", "RFC 5440 §6",
    on=Message, when=_tested("repeated", _known_objects), even_damaged=True,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """An object appears no more often than the message's grammar allows.

    It is a warning where receivers are told to use the first and ignore the rest: END-POINTS, CLASSTYPE, XRO,
    MONITORING and CLOSE.
    """
    several_rros = bool(message.reading.departures) and _recovers_a_set(message)
    for departure, fault in _departures(message, "repeated"):
        if not (several_rros and departure.name == "RRO"):
            yield fault


def _recovers_a_set(message: Message) -> bool:
    """RFC 5557 §5 allows several RROs in a request when the XRO of an SVEC has F set."""
    sets = [unit for unit in message.units if unit.part.kind == "svec"]
    return message.grammar.profile != DRAFT and any(xro.fail for unit in sets for xro in unit.all(XRO))


@rule(
    "object-unexpected", ERROR, "grammar", "RFC 5440 §6",
    on=Message, when=_tested("unexpected", _known_objects), even_damaged=True,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """A message holds only objects for which its grammar has a place.

    An object of unknown class is passed over.
    """
    return _faults(message, "unexpected")


@rule(
    "objects-exclusive", ERROR, "grammar", "RFC 5440 §7.5", f"{GRAMMAR_DRAFT} §2.3",
    on=Message, messages=("PCReq", "PCRep", "PCMonReq", "PCRpt", "PCInitiate"),
    when=_tested("exclusive", _has_rival), even_damaged=True,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """Objects that exclude each other, such as NO-PATH and a path, are not in one request or reply.

    Only a P2MP reply may have both paths and NO-PATH, for a tree that reaches some of its leaves.
    """
    return _faults(message, "exclusive")


@rule(
    "flag-against-objects", ERROR, "flags", "RFC 5520 §3.2.1", "RFC 8306 §3.3.1", "RFC 8281 §5.4", "RFC 8623 §7.1",
    on=Message, when=_tested("flag", _has_selector), even_damaged=True,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """A flag that says what kind of request this is agrees with the objects that follow.

    Path-Key in RP goes with a PATH-KEY object, and N in RP or LSP with the P2MP types of END-POINTS. R in the SRP of a
    PCInitiate asks for a deletion, which takes only SRP and LSP; more is a warning.
    """
    return _faults(message, "flag")


def _fits_the_rfcs(message: Message) -> bool:
    return message.intact and not message.reading.departures and not message.grammar.is_own


@rule(
    "grammar-draft-departure", NOTE, "grammar", f"{GRAMMAR_DRAFT} §4",
    on=Message, messages=_DRAFT_DIFFERS, when=_fits_the_rfcs, profiles=BASE,
)  # fmt: skip
def _(message: Message) -> Iterator[Fault]:
    """A message that the RFCs allow also fits the grammar draft.

    The draft never became an RFC, so this is no fault, but a receiver built on it may refuse the message.
    `--profile grammar-draft` makes it an error.
    """
    for departure in message.grammar.sibling(DRAFT).read(message.type, message.trusted).departures:
        unit = message.unit_of(message.objects[departure.part.members[0]]) if departure.part else None
        yield replace(
            _fault(message, departure, unit),
            text=f"the RFCs allow this, but by the grammar draft {departure.text}",
            refs=[ref for ref in departure.refs if ref.startswith(GRAMMAR_DRAFT)][:1],
            pcerr=None,
        )
