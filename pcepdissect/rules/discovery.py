"""What a PCE advertisement must hold, and how far it is flooded (RFC 5088, RFC 5089)."""

from __future__ import annotations

from collections.abc import Iterator
from ipaddress import ip_address

from pcepdissect.layers.discovery import ADDRESS_TYPES, AREA, AS, DEFAULTS, DOMAIN_TYPES, PREFERENCES, SCOPES
from pcepdissect.model.discovery import AREA_SCOPE, DOMAIN_SCOPE, Advertisement
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.discovery_encoding import both, cite, has
from pcepdissect.state.discovery.events import Withdrawn

_NEIGHBOUR = "NEIG-PCE-DOMAIN"
_ONCE = ("PCE-ADDRESS", "PATH-SCOPE", "PCE-CAP-FLAGS", "OF-List")
_REACHES = (("inter_area", "default_inter_area", AREA, "area"), ("inter_as", "default_inter_as", AS, "AS"))


def _bit(name: str) -> str:
    letter, label = SCOPES[name]
    return f"{letter} ({label[0].lower()}{label[1:]})"


def _sound(advertisement: Advertisement) -> bool:
    """Past a wrong length, a sub-TLV that seems to be missing may only be out of reach."""
    return not advertisement.description.malformed


def _crosses_domains(advertisement: Advertisement) -> bool:
    return _sound(advertisement) and not {"inter_area", "inter_as"}.isdisjoint(advertisement.description.scope)


def _flooded_everywhere(advertisement: Advertisement) -> str:
    if advertisement.is_isis:
        return "the Router Capability TLV sets S"
    return "the LSA is of type 11" if advertisement.carrier.protocol == "OSPFv2" else "the LSA sets S2"


@rule("pced-sub-tlv-missing", ERROR, "discovery", *both("4.1"), *both("4.2"), on=Advertisement, when=_sound)
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """Every PCED holds a PCE-ADDRESS and a PATH-SCOPE."""
    sections = {"PCE-ADDRESS": "4.1", "PATH-SCOPE": "4.2"}
    if missing := [name for name in sections if name not in advertisement.names]:
        text = f"PCED has no {' and no '.join(missing)}, which {'are' if len(missing) > 1 else 'is'} mandatory"
        yield Fault(text, refs=cite(advertisement, *(sections[name] for name in missing)))


@rule(
    "pced-sub-tlv-repeated", WARNING, "discovery", *both("4.1"), *both("4.2"), *both("4.5"),
    on=Advertisement, even_damaged=True,
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """A PCED holds at most one address of each family, one PATH-SCOPE, one PCE-CAP-FLAGS and one OF-List."""
    seen: dict[str, int] = {}
    for node in advertisement.named(*_ONCE):
        what = str(node.name)
        if what == "PCE-ADDRESS":
            if node.address_type not in ADDRESS_TYPES:
                continue
            what = f"{ADDRESS_TYPES[node.address_type]} {what}"
        seen[what] = seen.get(what, 0) + 1
        if seen[what] == 2:
            text = f"a second {what} follows the first; only one is allowed, and receivers ignore the others"
            yield Fault(text, node, refs=[node.layer.ref])


@rule("pced-address-unusable", WARNING, "discovery", *both("4.1"), on=Advertisement, when=has("PCE-ADDRESS"))
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """The advertised address is one at which another router can reach the PCE."""
    for node in advertisement.named("PCE-ADDRESS"):
        address = ip_address(node.address)
        unusable = address.is_unspecified or address.is_multicast or address.is_loopback
        if node.address_type in ADDRESS_TYPES and (unusable or node.address == "255.255.255.255"):
            text = f"PCE-ADDRESS is {node.address}, to which no PCC can connect"
            yield Fault(text, node, "address", refs=[node.layer.ref])


@rule("pced-default-without-scope", WARNING, "discovery", *both("4.2"), on=Advertisement, when=has("PATH-SCOPE"))
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """Rd should be set only with R, and Sd only with S."""
    scope = advertisement.in_force("PATH-SCOPE")
    for default, base in DEFAULTS.items():
        if scope and getattr(scope, default) and not getattr(scope, base):
            text = f"PATH-SCOPE sets {_bit(default)} without {_bit(base)}; it should be clear, and receivers ignore it"
            yield Fault(text, scope, default, refs=[scope.layer.ref])


@rule("pced-preference-without-scope", WARNING, "discovery", *both("4.2"), on=Advertisement, when=has("PATH-SCOPE"))
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """The preference for a scope that the PCE does not serve should be 0."""
    scope = advertisement.in_force("PATH-SCOPE")
    for name, field in PREFERENCES.items():
        if scope and getattr(scope, field) and not getattr(scope, name):
            text = f"Pref{SCOPES[name][0]} is {getattr(scope, field)} while {_bit(name)} is clear; it should be 0"
            yield Fault(text, scope, field, refs=[scope.layer.ref])


@rule("pced-neighbour-missing", ERROR, "discovery", *both("4.4"), on=Advertisement, when=_crosses_domains)
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """An inter-area or inter-AS PCE that is not a default one names a neighbouring area or AS."""
    scope, kinds = advertisement.description.scope, {node.domain_type for node in advertisement.named(_NEIGHBOUR)}
    for base, default, kind, noun in _REACHES:
        if base in scope and default not in scope and kind not in kinds and kinds <= DOMAIN_TYPES.keys():
            text = f"PATH-SCOPE sets {_bit(base)} without {SCOPES[default][0]}, so a {_NEIGHBOUR} must name an {noun}"
            node = advertisement.in_force("PATH-SCOPE")
            yield Fault(f"{text}; none does", node, base, refs=cite(advertisement, "4.4"))


@rule(
    "pced-default-with-neighbour", ERROR, "discovery", *both("4.2"),
    on=Advertisement, when=lambda advertisement: DEFAULTS.keys() & advertisement.description.scope,
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """A PCE that is the default towards every area and every AS names no neighbouring domain.

    The RFCs forbid it when Rd and Sd are set. With only one of them, a neighbour of that kind gets a note.
    """
    scope, refs = advertisement.description.scope, cite(advertisement, "4.2")
    neighbours = advertisement.named(_NEIGHBOUR)
    if neighbours and all(default in scope for default in DEFAULTS):
        yield Fault(f"PATH-SCOPE sets Rd and Sd, so the PCED must hold no {_NEIGHBOUR}", neighbours[0], refs=refs)
        return
    for _, default, kind, noun in _REACHES:
        if default in scope and (node := next((each for each in neighbours if each.domain_type == kind), None)):
            text = f"{_NEIGHBOUR} names {node.brief}, though {SCOPES[default][0]} already claims every {noun}"
            yield Fault(text, node, severity=NOTE, refs=refs)


@rule(
    "pced-domain-missing", WARNING, "discovery", *both("4.3"), on=Advertisement,
    when=lambda advertisement: _crosses_domains(advertisement) and advertisement.enclosure.scope == DOMAIN_SCOPE,
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """An inter-domain PCE that is advertised to the whole routing domain should say which domains it sees."""
    if "PCE-DOMAIN" not in advertisement.names:
        text = f"an inter-domain PCE is flooded to the whole routing domain ({_flooded_everywhere(advertisement)})"
        yield Fault(f"{text}, so it should have a PCE-DOMAIN; it has none", refs=cite(advertisement, "4.3"))


@rule("pced-flooding-scope", ERROR, "discovery", *both("5"), on=Advertisement, even_damaged=True)
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """A PCED is flooded in one area or in the whole domain, and only in its area if the PCE is just intra-area."""
    scope, refs = advertisement.enclosure.scope, cite(advertisement, "5")
    if scope not in (AREA_SCOPE, DOMAIN_SCOPE):
        due = "type 10 or 11" if advertisement.carrier.protocol == "OSPFv2" else "just one of S1 and S2 set"
        yield Fault(f"PCED is in an LSA of {scope} scope; the LSA must have {due}", refs=refs)
    elif scope == DOMAIN_SCOPE and advertisement.description.scope == ("intra_area",):
        text = f"PATH-SCOPE has only {_bit('intra_area')}, so flooding must stay in the area"
        node = advertisement.in_force("PATH-SCOPE")
        yield Fault(f"{text}, but {_flooded_everywhere(advertisement)}", node, "intra_area", refs=refs)


@rule("pced-in-later-instance", NOTE, "discovery", "RFC 5088 §5", "RFC 7770 §3", on=Advertisement, messages="OSPF PCED")
def _(advertisement: Advertisement) -> Iterator[str]:
    """A PCED belongs in the first Router Information LSA, the only one that older routers read."""
    if number := advertisement.carrier.number:
        yield f"PCED is in instance {number} of the Router Information LSA; older routers read only instance 0"


@rule("pced-down-flag", ERROR, "discovery", "RFC 7981 §2", "RFC 5089 §5", on=Advertisement, messages="IS-IS PCED")
def _(advertisement: Advertisement) -> Iterator[str]:
    """The Router Capability TLV around a PCED sets D only once it is leaked from level 2 into level 1."""
    if advertisement.wrongly_down:
        why = "it is in a level 2 LSP" if advertisement.carrier.level == 2 else "without S it must not be leaked"
        yield f"the Router Capability TLV sets D (leaked into level 1), but {why}"


@rule(
    "pced-router-id-missing", ERROR, "discovery", "RFC 7981 §3", "RFC 5089 §5", on=Advertisement, messages="IS-IS PCED"
)
def _(advertisement: Advertisement) -> Iterator[str]:
    """The Router Capability TLV around a PCED names its router, by an IPv4 or an IPv6 router ID."""
    if advertisement.enclosure.nameless:
        yield "the Router Capability TLV has router ID 0.0.0.0 and no IPv6 TE Router ID, so receivers must not use it"


@rule("pce-withdrawn", NOTE, "discovery", *both("5"), on=Withdrawn)
def _(event: Withdrawn) -> Iterator[Fault]:
    """A router has stopped advertising a PCE, so PCCs that discovered it may turn to another."""
    carrier, removed = ("LSP", "purged") if event.is_isis else ("LSA", "flushed")
    how = f"its {carrier} is {removed}" if event.flushed else f"a newer {carrier} leaves it out"
    pce = " and ".join(event.told.addresses) or "without an address"
    text = f"PCE {pce}, advertised in frame {event.told_in}, is withdrawn: {how}"
    yield Fault(text, refs=[both("5")[event.is_isis]])
