"""Flow specifications (RFC 9168)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.flowspec import (
    ADDRESS_FAMILIES,
    BGP_COMPONENTS,
    FlowComponent,
    FlowFilter,
    FlowSpec,
    FlowSpecCapability,
    IPv4MulticastFlow,
    MulticastFlow,
)
from pcepdissect.layers.stateful import SpeakerEntityID
from pcepdissect.rules.declare import ERROR, WARNING, Fault, rule
from pcepdissect.rules.offers import opens_seen, receiver_lacks
from pcepdissect.rules.subjects import (
    IN_USE,
    RESERVED_IDS,
    repeats,
)

_FIRST_EXPERIMENTAL = 65532


def _installed(node: Node) -> bool:
    """A receiver may ignore the filter of a flow that is being removed."""
    flow = node.enclosing_object
    return flow.is_a(FlowSpec) and not flow.remove


@rule(
    "flowspec-not-offered", ERROR, "session", "RFC 9168 §3.2.1.1", "RFC 9168 §3.2.1.2",
    on=FlowSpec, messages=IN_USE, when=opens_seen, pcerr="4/1",
)  # fmt: skip
def _(flow: Node) -> Iterator[Fault]:
    """FLOWSPEC is sent only if both Opens have the PCE-FLOWSPEC-CAPABILITY TLV.

    A receiver that does not know the object at all answers 3/1 instead.
    """
    if opens := flow.message.terms.lacking(FlowSpecCapability):
        text = f"FLOWSPEC is sent, but PCE-FLOWSPEC-CAPABILITY is missing from {opens}"
        yield Fault(text, pcerr="4/1" if receiver_lacks(flow, FlowSpecCapability) else None)


@rule("flowspec-id-reserved", ERROR, "encoding", "RFC 9168 §5", on=FlowSpec, messages=IN_USE, field="fs_id")
def _(flow: Node) -> Iterator[str]:
    """An FS-ID is neither 0 nor 0xFFFFFFFF."""
    if flow.fs_id in RESERVED_IDS:
        yield f"FLOWSPEC has the reserved FS-ID {flow.fs_id}"


@rule("flowspec-family", WARNING, "encoding", "RFC 9168 §5", on=FlowSpec, messages=IN_USE, pcerr="30/2", field="afi")
def _(flow: Node) -> Iterator[str]:
    """A flow's address family is IPv4 (1) or IPv6 (2). A receiver refuses one that it does not know."""
    if flow.afi not in ADDRESS_FAMILIES:
        yield f"FLOWSPEC has AFI {flow.afi}; only 1 (IPv4) and 2 (IPv6) are defined for it"


@rule("flowspec-tlv-missing", ERROR, "encoding", "RFC 9168 §5", on=FlowSpec, messages=IN_USE, pcerr="30/2")
def _(flow: Node) -> Iterator[str]:
    """FLOWSPEC names its originator in a SPEAKER-ENTITY-ID TLV, and has a Flow Filter TLV unless R is set."""
    if not flow.tlv(SpeakerEntityID):
        yield "FLOWSPEC lacks its SPEAKER-ENTITY-ID TLV"
    if not flow.remove and not flow.tlv(FlowFilter):
        yield "FLOWSPEC has R (remove) clear but no Flow Filter TLV"


@rule(
    "flow-filter-repeated",
    ERROR,
    "encoding",
    "RFC 9168 §5",
    "RFC 9168 §6",
    on=FlowSpec,
    messages=IN_USE,
    when=_installed,
)
def _(flow: Node) -> Iterator[Fault]:
    """FLOWSPEC has one Flow Filter TLV. A further flow takes an object of its own."""
    for tlv, count in repeats(flow, FlowFilter):
        yield Fault(f"FLOWSPEC has {count} Flow Filter TLVs; it may have one", tlv)


@rule(
    "flow-filter-components", ERROR, "encoding", "RFC 9168 §6", "RFC 9168 §7",
    on=FlowFilter, messages=IN_USE, when=_installed, pcerr="30/2",
)  # fmt: skip
def _(tlv: Node) -> Iterator[str | Fault]:
    """A Flow Filter has at least one component, and no two of one type."""
    if not tlv.tlvs:
        yield "the Flow Filter is empty; it must have at least one component"
    for component, count in repeats(tlv, FlowComponent):
        yield Fault(f"the Flow Filter has {count} components of type {component.type}; it may have one", component)


@rule(
    "unknown-flow-component", ERROR, "encoding", "RFC 9168 §7",
    on=FlowComponent, messages=IN_USE, when=_installed, pcerr="30/1", field="type",
)  # fmt: skip
def _(component: Node) -> Iterator[str]:
    """A flow component has an assigned type: unlike other TLVs, an unknown one is refused."""
    kind = component.type
    if component.layer is FlowComponent.unknown and kind not in BGP_COMPONENTS and kind < _FIRST_EXPERIMENTAL:
        yield f"flow component type {kind} is not assigned"


@rule(
    "multicast-flow-form",
    ERROR,
    "flags",
    "RFC 9168 §7",
    on=MulticastFlow,
    messages=IN_USE,
    when=_installed,
    pcerr="30/2",
)
def _(flow: Node) -> Iterator[Fault]:
    """A multicast flow matches any group only if it matches any source. A mask beyond its address is a warning."""
    if flow.any_group and not flow.any_source:
        yield Fault(f"{flow.name} sets G (any group) but not S (any source)", field="any_group")
    bits = 32 if flow.is_a(IPv4MulticastFlow) else 128
    for part, wild, length in (
        ("source", flow.any_source, flow.source_length),
        ("group", flow.any_group, flow.group_length),
    ):
        if not wild and length > bits:
            text = f"{flow.name} has a {part} mask of {length} bits; the address has {bits}"
            yield Fault(text, field=f"{part}_length", severity=WARNING, pcerr=None)
