"""The code points of the drafts that became RFCs 5541 and 5557, where they differ. A profile selects them.

The drafts' OF-List, GC, Order TLV and NO-PATH-VECTOR bits kept their numbers, so the RFCs' layers serve for those.
"""

from __future__ import annotations

from typing import Any

from pcepdissect.layers.core import RP, PCEPError
from pcepdissect.layers.error_names import DRAFT_ERROR_TYPES, ERROR_TYPES
from pcepdissect.layers.fields import Flag, Reserved, UInt
from pcepdissect.layers.objectives import OF

OF_PROFILES = ("pce-of-01", "leroux-of-01")
OF_DRAFT, LEROUX_DRAFT = "draft-ietf-pce-of-01", "draft-leroux-pce-of-01"
GCO_DRAFT = "draft-ietf-pce-global-concurrent-optimization-04"


def _replacing(fields: list[Any], **others: Any) -> list[Any]:
    """Each keyword names a field, and gives the one that takes its bits."""
    return [others.get(field.name, field) for field in fields]


class OFDraftRP(RP, object_type=1, profiles=OF_PROFILES, ref=f"{OF_DRAFT} §4.3"):
    """RP with "supply the objective function" at 0x200."""

    fields_desc = _replacing(
        RP.body,
        report_order=Flag("supply_of", "OF", label="Supply OF on response"),
        supply_of=Reserved("unassigned", 1),
    )


class GCODraftRP(RP, object_type=1, profiles=("gco-04",), ref=f"{GCO_DRAFT} §5.3"):
    """RP with D at 0x400 and M at 0x800."""

    fields_desc = _replacing(
        RP.body,
        ero_compression=Flag("make_before_break", "M", label="Make-before-break"),
        make_before_break=Flag("report_order", "D", label="Report the request order"),
        report_order=Reserved("unassigned", 1),
    )


class LerouxDraftOF(OF, object_class=18, profiles=("leroux-of-01",), ref=f"{LEROUX_DRAFT} §4.1", wireshark=""):
    """OF as the individual draft numbered it."""


class OFDraftError(PCEPError, object_type=1, profiles=OF_PROFILES, ref=f"{OF_DRAFT} §6.2.3"):
    """PCEP-ERROR with Error-Type 14 for objective functions."""

    fields_desc = _replacing(
        PCEPError.body,
        error_type=UInt(
            "error_type", 8, 1, ERROR_TYPES | DRAFT_ERROR_TYPES, label="Error-Type", wireshark="pcep.error.type"
        ),
    )
