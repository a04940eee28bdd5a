"""Paths across domains and across layers: RFCs 8685 and 8282."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.hierarchy import HPCECapability, HPCEFlags
from pcepdissect.layers.inter_layer import InterLayer, SwitchLayer
from pcepdissect.layers.objectives import OF, OFList
from pcepdissect.model.units import Request
from pcepdissect.rules.declare import ERROR, NOTE, Fault, rule

_HIERARCHICAL_OBJECTIVES = {12: "MTD", 13: "MBN", 14: "MCTD"}


@rule(
    "hierarchy-parent-conflict", ERROR, "session", "RFC 8685 §3.2.1",
    on=HPCECapability, messages="Open", field="parent_request", when=lambda tlv: tlv.parent_request,
)  # fmt: skip
def _(tlv: Node) -> Iterator[str]:
    """Only the child of two PCEs sets P in H-PCE-CAPABILITY. If both do, the session must fail."""
    peer = tlv.message.terms.receiver
    if peer is not None and peer.has(HPCECapability, "parent_request"):
        yield "both Opens set P in H-PCE-CAPABILITY, so each asks the other to be its parent; a PCErr of type 1 is due"


@rule(
    "hierarchy-not-offered", ERROR, "session", "RFC 8685 §3.2.1", "RFC 8685 §4.1",
    on=HPCEFlags, messages="PCReq", pcerr="28/1",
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
    elif inner.of_codes and (name := _HIERARCHICAL_OBJECTIVES.get(inner.of_codes[0])):
        text = f"the OF-List in OF starts with the H-PCE objective {name} ({inner.of_codes[0]})"
        yield Fault(f"{text}; one for use within a domain is due", inner)


@rule(
    "layers-without-inter-layer", ERROR, "encoding", "RFC 8282 §3.2",
    on=Request, when=lambda request: request.first(SwitchLayer) and not request.has("INTER-LAYER"),
)  # fmt: skip
def _(request: Request) -> Iterator[Fault]:
    """A request without INTER-LAYER stays in one layer, so its SWITCH-LAYER requires at most one."""
    for node in request.all(SwitchLayer):
        required = {(layer.encoding, layer.switching_type) for layer in node.switching_layers if layer.include}
        if len(required) > 1:
            yield Fault(f"SWITCH-LAYER requires {len(required)} layers; without INTER-LAYER it may require one", node)


@rule(
    "inter-layer-flags-ignored", NOTE, "flags", "RFC 8282 §3.1",
    on=InterLayer, field="inter_layer", when=lambda node: node.multi_layer or node.triggered_signaling,
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """The M and T flags of INTER-LAYER have a meaning only with I."""
    if not node.inter_layer:
        flags = " and ".join(["M"] * node.multi_layer + ["T"] * node.triggered_signaling)
        yield f"INTER-LAYER sets {flags} but not I, so the receiver ignores that and keeps to one layer"
