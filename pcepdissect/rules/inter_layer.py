"""Paths that cross switching layers (RFC 8282)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.inter_layer import InterLayer, SwitchLayer
from pcepdissect.layers.objectives import OF
from pcepdissect.model.units import Request
from pcepdissect.rules.declare import ERROR, NOTE, Fault, rule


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
