"""The names that a grammar may use without defining them."""

from __future__ import annotations

from pcepdissect.layers.names import MESSAGE_TYPES

MESSAGES = tuple(MESSAGE_TYPES.values())

OBJECTS = (
    *("OPEN", "RP", "NO-PATH", "END-POINTS", "BANDWIDTH", "METRIC", "ERO", "RRO", "LSPA", "IRO", "SVEC"),
    *("NOTIFICATION", "PCEP-ERROR", "LOAD-BALANCING", "CLOSE", "PATH-KEY", "XRO", "MONITORING", "PCC-ID-REQ", "OF"),
    *("CLASSTYPE", "GC", "PCE-ID", "PROC-TIME", "OVERLOAD", "UNREACH-DESTINATION", "SERO", "SRRO", "BNC", "LSP"),
    *("SRP", "VENDOR-INFORMATION", "BU", "INTER-LAYER", "SWITCH-LAYER", "REQ-ADAP-CAP", "SERVER-INDICATION"),
    *("ASSOCIATION", "S2LS", "WA", "FLOWSPEC", "CCI", "BPI", "EPR", "PPA"),
)

_SEPARATORS = str.maketrans("", "", " -_")


def key(name: str) -> str:
    """The RFCs vary in case and punctuation: <SVEC-list>, <svec_list>, <ENDPOINTS>."""
    return name.translate(_SEPARATORS).lower()


NOTHING = frozenset({key("Common Header"), key("empty")})
OTHER_OBJECT = key("other object")
REGISTRY_SPELLINGS = {
    key("PCC-REQ-ID"): "PCC-ID-REQ",
    key("GLOBAL-CONSTRAINTS"): "GC",
    key("BRANCH-NODE-CAPABILITY"): "BNC",
}


def message_named(name: str) -> str | None:
    """Such as "PCReq" for "PCReq Message", and None for the name of a mere construct."""
    stem, _, last = name.rpartition(" ")
    if last.lower() != "message" or not stem:
        return None
    return next((message for message in MESSAGES if key(message) == key(stem)), stem)
