"""The messages, units and TLVs that several families of rules look at."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from pcepdissect.decode.node import Layers, Node
from pcepdissect.layers.base import PCEP, TLV, Object, Subobject
from pcepdissect.layers.element import Record
from pcepdissect.model.message import Message
from pcepdissect.model.units import Initiation, Reply, Request, StateReport, SyncSet, Unit, Update

STATEFUL_MESSAGES = ("PCRpt", "PCUpd", "PCInitiate")
COMPUTATION_MESSAGES = ("PCReq", "PCRep", "PCMonReq")
FROM_PCE = ("PCRep", "PCUpd", "PCInitiate")
# A PCErr may quote an object that it refuses, which is not to use it.
IN_USE = ("PCReq", "PCRep", *STATEFUL_MESSAGES)

STATEFUL_UNITS = (StateReport, Update, Initiation)
ABOUT_A_PATH = (Request, Reply, *STATEFUL_UNITS)

ANY_ELEMENT = (Object, TLV, Subobject, Record)
MONITORING_OBJECTS = ("MONITORING", "PCC-ID-REQ", "PCE-ID", "PROC-TIME", "OVERLOAD")
RESERVED_IDS = (0, 0xFFFFFFFF)


def in_pcep(node: Node) -> bool:
    """OSPF and IS-IS advertisements are made of elements too."""
    return bool(node.message.root.is_a(PCEP))


def sets_of(message: Message) -> Iterator[Unit]:
    """The synchronized sets, which come before the requests or replies."""
    return takewhile(lambda unit: isinstance(unit, SyncSet), message.units)


def repeats(holder: Node, layers: Layers) -> Iterator[tuple[Node, int]]:
    """For each type of TLV that comes more than once, its second instance and its count."""
    by_type: dict[int, list[Node]] = {}
    for tlv in holder.all_tlvs(layers):
        by_type.setdefault(tlv.type, []).append(tlv)
    return ((same[1], len(same)) for same in by_type.values() if len(same) > 1)
