"""A PCE's sessions against its advertisement. All are notes: policy may give one PCC less than the PCE can do.

A capability flag says something only if PCE-CAP-FLAGS is advertised.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from pcepdissect.layers.objectives import abbreviated
from pcepdissect.rules.declare import NOTE, Fault, rule
from pcepdissect.state.discovery import conduct as deeds
from pcepdissect.state.discovery.conduct import APPLIES, OPENS, REFUSES, SECURES
from pcepdissect.state.discovery.events import Compared

# What each flag claims, and what an Open then holds.
_STATEFUL = {
    "active_stateful": ("active stateful operation", "the U flag of STATEFUL-PCE-CAPABILITY"),
    "passive_stateful": ("passive stateful operation", "STATEFUL-PCE-CAPABILITY"),
}
_STATEFUL_P2MP = {
    "active_stateful_p2mp": ("active stateful P2MP", "the M flag of STATEFUL-PCE-CAPABILITY"),
    "passive_stateful_p2mp": ("passive stateful P2MP", "the N flag of STATEFUL-PCE-CAPABILITY"),
    "p2mp_initiation": ("P2MP initiation", "the P flag of STATEFUL-PCE-CAPABILITY"),
}
_FLOWSPEC = {"flowspec": ("FlowSpec", "PCE-FLOWSPEC-CAPABILITY")}


def _flags_against(*acts: str) -> Callable[[Compared], bool]:
    return lambda event: event.deed.act in acts and event.told.capabilities is not None


def _claims(event: Compared, capability: str) -> bool:
    return capability in (event.told.capabilities or ())


def _sentence(event: Compared, claim: str, deed: str) -> str:
    return f"PCE {event.address} is advertised {claim} (frame {event.told_in}), but {deed} (frame {event.deed.frame})"


def _against_open(event: Compared, flags: dict[str, tuple[str, str]]) -> Iterator[str]:
    """The first flag that the Open does not bear out; failing that, the first that the Open goes beyond."""
    offered = event.deed.detail.capabilities
    for name, (claim, sign) in flags.items():
        if _claims(event, name) and name not in offered:
            yield _sentence(event, f"with {claim}", f"its Open lacks {sign}")
            return
    for name, (claim, sign) in flags.items():
        implied = _claims(event, name.replace("passive", "active"))
        if name in offered and not (_claims(event, name) or implied):
            yield _sentence(event, f"without {claim}", f"its Open has {sign}")
            return


def _listed(codes: Iterable[int]) -> str:
    return ", ".join(map(abbreviated, sorted(set(codes)))) or "none"


@rule("advertised-stateful", NOTE, "discovery", "RFC 8231 §5.5", on=Compared, when=_flags_against(OPENS))
def _(event: Compared) -> Iterator[str]:
    """A PCE's Open offers the stateful operation that is advertised for it."""
    return _against_open(event, _STATEFUL)


@rule("advertised-flowspec", NOTE, "discovery", "RFC 9168 §3.2.1.2", on=Compared, when=_flags_against(OPENS))
def _(event: Compared) -> Iterator[str]:
    """A PCE's Open offers FlowSpec if, and only if, that is advertised for it."""
    return _against_open(event, _FLOWSPEC)


@rule("advertised-p2mp", NOTE, "discovery", "RFC 8306 §3.1", on=Compared, when=_flags_against(OPENS, REFUSES))
def _(event: Compared) -> Iterator[str | Fault]:
    """A PCE supports the P2MP that is advertised for it. Its Open need not repeat plain P2MP."""
    if event.deed.act == REFUSES:
        if event.deed.detail == deeds.NO_P2MP and _claims(event, "p2mp"):
            yield _sentence(event, "with P2MP", "it sends PCErr 16/2, not capable of P2MP computation")
    elif "p2mp" in event.deed.detail.capabilities and not _claims(event, "p2mp"):
        yield _sentence(event, "without P2MP", "its Open has the P2MP capable TLV")
    else:
        yield from (Fault(text, refs=["RFC 8623 §5.3"]) for text in _against_open(event, _STATEFUL_P2MP))


@rule("advertised-global-optimization", NOTE, "discovery", "RFC 5557 §6.5", on=Compared, when=_flags_against(REFUSES))
def _(event: Compared) -> Iterator[str]:
    """A PCE that is advertised with global concurrent optimization does not answer that it lacks it."""
    if event.deed.detail == deeds.NO_GCO and _claims(event, "global_optimization"):
        yield _sentence(event, "with global concurrent optimization", "it sends PCErr 15/2, not supported")


@rule("advertised-tls", NOTE, "discovery", "RFC 9353 §3.1", on=Compared, when=lambda event: event.deed.act != APPLIES)
def _(event: Compared) -> Iterator[str]:
    """A PCE that speaks TLS should be advertised with it, and one that is so advertised is expected to use it."""
    act, detail = event.deed.act, event.deed.detail
    if not _claims(event, "tls"):
        if act == SECURES:
            yield _sentence(event, "without PCEP over TLS", "it starts TLS")
    elif act == OPENS:
        yield _sentence(event, "with PCEP over TLS", "it opens a session in the clear")
    elif act == REFUSES and detail in (deeds.NO_TLS, deeds.NO_STARTTLS):
        yield _sentence(event, "with PCEP over TLS", f"it refuses StartTLS with PCErr {detail[0]}/{detail[1]}")


@rule(
    "advertised-objectives", NOTE, "discovery", "draft-leroux-pce-of-01 §3", "RFC 5541 §2.2",
    on=Compared, when=lambda event: event.deed.act in (OPENS, APPLIES),
)  # fmt: skip
def _(event: Compared) -> Iterator[str | Fault]:
    """A PCE lists in its Open, and applies in its replies, the objective functions that are advertised for it."""
    advertised, detail = event.told.objective_functions, event.deed.detail
    claim = f"with the objective functions {_listed(advertised or ())}"
    if event.deed.act == APPLIES:
        if advertised is not None and detail not in advertised:
            yield _sentence(event, claim, f"a reply applies {abbreviated(detail)}")
        return
    if (offered := detail.objective_functions) is None:
        return
    deed, several = f"its Open lists {_listed(offered)}", _claims(event, "multiple_objectives")
    if advertised is not None:
        if set(advertised) != set(offered):
            yield _sentence(event, claim, deed)
    elif event.told.capabilities is not None and several != (len(set(offered)) > 1):
        text = _sentence(event, f"{'with' if several else 'without'} multiple objective functions", deed)
        yield Fault(text, refs=["RFC 5088 §4.5", "RFC 5541 §2.2"])
