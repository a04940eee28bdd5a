"""How a PCED TLV and its sub-TLVs are laid out (RFC 5088, RFC 5089, RFC 9353)."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.discovery import ADDRESS_TYPES, AREA, DOMAIN_TYPES
from pcepdissect.layers.element import Debris
from pcepdissect.layers.fields import Reserved
from pcepdissect.model.discovery import Advertisement, missized
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.text import counted, printable

_DOMAINS = ("PCE-DOMAIN", "NEIG-PCE-DOMAIN")
_KEYS = ("KEY-ID", "KEY-CHAIN-NAME")
_ON_FORM = ("pced-length", "pced-type-undefined", "pced-reserved-bits", "pced-key-chain-name", "pced-sub-tlv-repeated")

# In OSPF, and in IS-IS.
_LENGTHS = {
    "PCE-ADDRESS": ("8 for IPv4 or 20 for IPv6", "5 for IPv4 or 17 for IPv6"),
    "PATH-SCOPE": ("4", "3"),
    **dict.fromkeys(_DOMAINS, ("8", "2 to 14 for an area or 5 for an AS")),
    "PCE-CAP-FLAGS": ("a multiple of 4",) * 2,
    "KEY-ID": ("4", "1"),
    "KEY-CHAIN-NAME": ("1 to 255",) * 2,
    "OF-List": ("a multiple of 2",) * 2,
}


def both(section: str) -> tuple[str, str]:
    """The two RFCs number their sections alike."""
    return f"RFC 5088 §{section}", f"RFC 5089 §{section}"


def cite(advertisement: Advertisement, *sections: str) -> list[str]:
    return [both(section)[advertisement.is_isis] for section in sections]


def has(*names: str) -> Callable[[Advertisement], bool]:
    return lambda advertisement: bool(advertisement.named(*names))


def _on(node: Node, text: str, field: str | None = None) -> Fault:
    return Fault(text, node, field, refs=[(node.intended or node.layer).ref])


def _other_profile(advertisement: Advertisement, node: Node) -> str:
    """Sub-TLV 6 has had two meanings."""
    if node.name == "KEY-ID" and node.length and node.length % 2 == 0:
        return "; if it is the OF-List of draft-leroux-pce-of-01, check with --profile leroux-of-01"
    if node.name == "OF-List" and advertisement.is_isis and node.length == 1:
        return "; if it is the KEY-ID of RFC 9353, check with --profile rfc"
    return ""


def _too_long(name: str, tlv: bytes, width: int, holder: str) -> str:
    length, left = int.from_bytes(tlv[width : 2 * width], "big"), len(tlv) - 2 * width
    return f"{name} has length {length}, but the {holder} has only {counted(left, 'byte')} left"


@rule("pced-overrun", ERROR, "discovery", *both("4"), on=Advertisement, even_damaged=True, explains=_ON_FORM)
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """A PCED TLV fits in what carries it, with its padding in OSPF, and its sub-TLVs fill it exactly.

    A PCED that overruns may have swallowed the TLVs after it, so its sub-TLVs are shown but their form is not judged.
    """
    data, objects, refs = advertisement.data, advertisement.objects, cite(advertisement, "4")
    width, holder = (1, "Router Capability TLV") if advertisement.is_isis else (2, "LSA")
    if spill := advertisement.enclosure.spill:
        yield Fault(spill, refs=["RFC 7981 §2" if advertisement.is_isis else "RFC 7770 §2", *cite(advertisement, "5")])
    elif advertisement.overruns:
        yield Fault(_too_long("PCED", data, width, holder), refs=refs)
    elif objects and objects[-1].layer is Debris:
        rest = objects[-1].raw
        if len(rest) < 2 * width:
            text = f"PCED ends with {counted(len(rest), 'byte')}, too few for a sub-TLV's header"
        else:
            text = _too_long(f"sub-TLV {int.from_bytes(rest[:width], 'big')}", rest, width, "PCED")
        if not any(map(missized, objects)):
            yield Fault(text, objects[-1], refs=refs)
    elif not advertisement.is_isis and len(data) % 4 and not any(map(missized, objects)):
        text = f"PCED has length {advertisement.root.length}, and the LSA ends before its padding to 4 bytes"
        yield Fault(text, refs=refs)


@rule("pced-length", ERROR, "discovery", *both("4"), "RFC 9353 §3", on=Advertisement, even_damaged=True)
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """Each sub-TLV of a PCED has the length that its type and its content call for."""
    for node in filter(missized, advertisement.objects):
        name = str(node.name)
        family = ADDRESS_TYPES.get(node.address_type) if name == "PCE-ADDRESS" and not node.intended else None
        seen = f"{name}{f' of type {family}' if family else ''} has length {node.length}"
        due = f"it must be {_LENGTHS[name][advertisement.is_isis]}" if name in _LENGTHS else "its layout needs another"
        yield _on(node, f"{seen}; {due}{_other_profile(advertisement, node)}", "length")


@rule(
    "pced-type-undefined", WARNING, "discovery", *both("4.1"), *both("4.3"), *both("4.4"),
    on=Advertisement, even_damaged=True, when=has("PCE-ADDRESS", *_DOMAINS),
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """An advertised address is IPv4 or IPv6, and a domain is an area or an AS.

    It is an error if the PCE is left with no address that a receiver can read.
    """
    for node in advertisement.named("PCE-ADDRESS"):
        if node.address_type not in ADDRESS_TYPES:
            text = f"PCE-ADDRESS has address-type {node.address_type}; only 1 (IPv4) and 2 (IPv6) are defined"
            fault = _on(node, text, "address_type")
            fault.severity = WARNING if advertisement.description.addresses else ERROR
            yield fault
    for node in advertisement.named(*_DOMAINS):
        if node.domain_type not in DOMAIN_TYPES:
            text = f"{node.name} has domain-type {node.domain_type}; only {AREA} (area) and 2 (AS) are defined"
            yield _on(node, text, "domain_type")


@rule(
    "pced-reserved-bits", WARNING, "discovery", *both("4.2"), *both("4.5"), "RFC 5088 §4.1", "RFC 9353 §3.2.2",
    on=Advertisement, even_damaged=True,
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """Reserved fields and unassigned capability flags of a PCED are sent as zeros.

    RFC 5088 does not say so of the reserved field of a domain, so that gets a note.
    """
    for node in advertisement.objects:
        if missized(node):
            continue
        if node.name == "PCE-CAP-FLAGS":
            words = enumerate([node.flags, *node.more_flags])
            bits = [str(32 * n + bit) for n, word in words if word for bit in range(32) if word << bit >> 31 & 1]
            if bits:
                listed = f"bit{'s' * (len(bits) > 1)} {', '.join(bits[:8] + ['...'] * (len(bits) > 8))}"
                yield _on(node, f"PCE-CAP-FLAGS sets the unassigned {listed}, which should be clear", "flags")
            continue
        for field in node.layer.body:
            if isinstance(field, Reserved) and (value := getattr(node, field.name)):
                due = "must" if node.name == "KEY-ID" else "should"
                text = f"{node.name} has {field.plain(value)} in its reserved bits, which {due} be zero"
                fault = _on(node, text + _other_profile(advertisement, node), field.name)
                fault.severity = NOTE if node.name in _DOMAINS else WARNING
                yield fault


@rule(
    "pced-key-chain-name", WARNING, "discovery", "RFC 9353 §3.3",
    on=Advertisement, even_damaged=True, when=has("KEY-CHAIN-NAME"),
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """A key chain's name is UTF-8 in its shortest form, with no NUL at its end, and in OSPF is padded with zeros."""
    for node in advertisement.named("KEY-CHAIN-NAME"):
        name = node.key_chain_name
        seen = f'KEY-CHAIN-NAME "{printable(name)}"'
        if name.decode("utf-8", "ignore").encode() != name:
            yield _on(node, f"{seen} is not valid UTF-8, so receivers ignore it", "key_chain_name")
        elif name.endswith(b"\0"):
            yield _on(node, f"{seen} ends with a NUL; the length counts no terminator or padding", "key_chain_name")
        if not advertisement.is_isis and any(
            padding := advertisement.data[node.start + 4 + len(name) :][: -len(name) % 4]
        ):
            yield _on(node, f"{seen} is padded with {padding.hex(' ')}; the padding must be zeros", "padding")


@rule(
    "pced-objective-list-empty", WARNING, "discovery", "draft-leroux-pce-of-01 §3.1.2", "draft-leroux-pce-of-01 §3.2.2",
    on=Advertisement, when=has("OF-List"), profiles="leroux-of-01",
)  # fmt: skip
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """An advertised OF-List has one or more codes. A PCE that does not tell its objective functions leaves it out."""
    if (node := advertisement.in_force("OF-List")) and not node.of_codes:
        section = "3.1.2" if advertisement.is_isis else "3.2.2"
        yield Fault("OF-List is empty; one or more codes are due", node, refs=[f"draft-leroux-pce-of-01 §{section}"])


@rule(
    "pced-key-without-tcp-ao", NOTE, "discovery", "RFC 9353 §3.2", "RFC 9353 §3.3", on=Advertisement, when=has(*_KEYS)
)
def _(advertisement: Advertisement) -> Iterator[Fault]:
    """KEY-ID and KEY-CHAIN-NAME are meant for a PCE that advertises TCP-AO."""
    told, key = advertisement.description, advertisement.named(*_KEYS)[0]
    if not told.malformed and "tcp_ao" not in (told.capabilities or ()):
        yield _on(key, f"{key.name} is present, but the TCP-AO capability flag (bit 17) is not set")
