"""Binding labels and SIDs (RFC 9604)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.binding_sids import BINDING_TYPES, EMPTY_BINDING, PathBinding
from pcepdissect.layers.central_control import PCECCCapability
from pcepdissect.layers.stateful import LSP
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import called
from pcepdissect.rules.subjects import (
    STATEFUL_MESSAGES,
)

_FIRST_ORDINARY_LABEL = 16


@rule("binding-misplaced", ERROR, "encoding", "RFC 9604 §5", on=PathBinding)
def _(tlv: Node) -> Iterator[str]:
    """TE-PATH-BINDING stands in the LSP object of a PCRpt, PCUpd or PCInitiate, or in a PCEP-ERROR object.

    Anywhere else, the receiver must close the session.
    """
    holder, kind = tlv.enclosing_object, tlv.message.type
    if kind != "PCErr" and not (holder.is_a(LSP) and kind in STATEFUL_MESSAGES):
        yield (
            f"TE-PATH-BINDING is in {called(holder)} of this {kind}; "
            "it belongs in the LSP object of a PCRpt, PCUpd or PCInitiate, and elsewhere closes the session"
        )


@rule("binding-value", ERROR, "encoding", "RFC 9604 §5", on=PathBinding, messages=STATEFUL_MESSAGES, pcerr="10/2")
def _(tlv: Node) -> Iterator[Fault]:
    """A binding label is not one of the reserved labels 0 to 15, and a removal says which value it removes.

    An SRv6 binding whose endpoint behaviour is 0 (unknown) gets a warning, and an unassigned binding type a note.
    """
    kind = tlv.message.type
    if tlv.binding_type not in BINDING_TYPES:
        text = f"TE-PATH-BINDING has binding type {tlv.binding_type}, which is not assigned"
        yield Fault(text, field="binding_type", severity=NOTE, refs=("RFC 9604 §4",), pcerr=None)
    elif tlv.length == EMPTY_BINDING:
        if tlv.remove and kind == "PCUpd":
            yield Fault("TE-PATH-BINDING sets R (removal) but has no value to remove", field="remove", pcerr="32/4")
    elif tlv.label is not None and tlv.label < _FIRST_ORDINARY_LABEL:
        text = f"the binding label is {tlv.label}; labels 0 to 15 are reserved"
        yield Fault(text, field="label", pcerr="10/2" if kind == "PCRpt" else "32/1")
    elif tlv.behavior == 0:
        text = "the binding SID has endpoint behaviour 0 (unknown), for which a receiver may take it as invalid"
        yield Fault(text, field="behavior", severity=WARNING, refs=("RFC 9604 §4.1",), pcerr="10/37")


@rule(
    "bindings-conflict", ERROR, "encoding", "RFC 9604 §5",
    on=LSP, messages=STATEFUL_MESSAGES, when=lambda lsp: len(lsp.all_tlvs(PathBinding)) > 1, pcerr="32/5",
)  # fmt: skip
def _(lsp: Node) -> Iterator[Fault]:
    """One label or SID is not given under two binding types. A second empty TLV of one type gets a warning."""
    asked: set[int] = set()
    given: dict[tuple[object, int], int] = {}
    for tlv in lsp.all_tlvs(PathBinding):
        value, kind = tlv.sid if tlv.label is None else tlv.label, tlv.binding_type
        if tlv.length == EMPTY_BINDING:
            if kind in asked:
                text = f"a second empty TE-PATH-BINDING has binding type {kind}; there should be one of each type"
                yield Fault(text, tlv, severity=WARNING, pcerr=None)
                return
            asked.add(kind)
        elif value is not None and (first := given.setdefault((value, tlv.remove), kind)) != kind:
            yield Fault(f"the binding {value} is given with binding type {first} and again with {kind}", tlv)
            return


@rule(
    "pce-allocation-flag", ERROR, "flags", "RFC 9604 §8",
    on=LSP, messages=STATEFUL_MESSAGES, when=lambda lsp: lsp.pce_allocation, pcerr="19/16", field="pce_allocation",
)  # fmt: skip
def _(lsp: Node) -> Iterator[str | Fault]:
    """The P flag in the body of LSP has the PCE allocate the binding, which needs the PCECC capability in both Opens.

    Without TE-PATH-BINDING the flag is ignored, and a PCC that asks must also delegate; those get a warning.
    """
    binding, seen = lsp.tlv(PathBinding), "LSP sets P (PCE allocation)"
    if binding is None:
        text = f"{seen} without a TE-PATH-BINDING TLV; it should be clear, and is ignored"
        yield Fault(text, severity=WARNING, refs=("RFC 9604 §8", "RFC 8231 §7.3"), pcerr=None)
    elif lacking := lsp.message.terms.lacking(PCECCCapability):
        yield f"{seen}, but PCECC-CAPABILITY is missing from {lacking}"
    elif lsp.message.type == "PCRpt" and binding.length == EMPTY_BINDING and not lsp.delegate:
        yield Fault(f"{seen} to ask for a binding, so it must also set D (delegate)", severity=WARNING, pcerr=None)
