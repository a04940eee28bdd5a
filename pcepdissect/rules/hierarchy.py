"""Hierarchical PCE (RFC 8685)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.hierarchy import HPCECapability, HPCEFlags
from pcepdissect.layers.objectives import OF, OFList, abbreviated
from pcepdissect.rules.declare import ERROR, Fault, rule
from pcepdissect.rules.offers import opens_seen

_HIERARCHICAL_OBJECTIVES = (12, 13, 14)


def _peer_asks_for_parent(tlv: Node) -> bool:
    return bool(tlv.message.terms.receiver.has(HPCECapability, "parent_request"))


@rule(
    "hierarchy-parent-conflict", ERROR, "session", "RFC 8685 §3.2.1",
    on=HPCECapability, messages="Open", field="parent_request",
    when=lambda tlv: tlv.message.terms.receiver and (tlv.parent_request or _peer_asks_for_parent(tlv)),
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """Only the child of two PCEs sets P in H-PCE-CAPABILITY. If both do, the session must fail."""
    if tlv.parent_request and _peer_asks_for_parent(tlv):
        yield "both Opens set P in H-PCE-CAPABILITY, so each asks the other to be its parent; a PCErr of type 1 is due"


@rule(
    "hierarchy-not-offered", ERROR, "session", "RFC 8685 §3.2.1", "RFC 8685 §4.1",
    on=HPCEFlags, messages="PCReq", pcerr="28/1", when=opens_seen,
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """A hierarchical computation is asked for only if both Opens carry H-PCE-CAPABILITY."""
    if lacking := tlv.message.terms.lacking(HPCECapability):
        yield f"H-PCE-FLAG asks for a hierarchical computation, but H-PCE-CAPABILITY is missing from {lacking}"


@rule(
    "hierarchy-objectives", ERROR, "encoding", "RFC 8685 §3.4.2",
    on=OF, messages="PCReq", pcerr="10/23", when=lambda objective: objective.tlv(OFList),
)  # fmt: skip
def _(objective: Node) -> Iterator[str | Fault]:
    """An OF object with an OF-List names an objective for the parent PCE, and the list one for its children."""
    inner = objective.all_tlvs(OFList)[0]
    if objective.of_code not in _HIERARCHICAL_OBJECTIVES:
        yield f"OF has an OF-List, so its own code must be an H-PCE objective (12 to 14), not {objective.of_code}"
    elif inner.of_codes and (code := inner.of_codes[0]) in _HIERARCHICAL_OBJECTIVES:
        text = f"the OF-List in OF starts with the H-PCE objective {abbreviated(code)} ({code})"
        yield Fault(f"{text}; one for use within a domain is due", inner)
