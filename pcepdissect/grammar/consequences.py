"""What the prose of the RFCs says about a departure, beyond what their RBNF does."""

from __future__ import annotations

from typing import NamedTuple


class Consequence(NamedTuple):
    refs: tuple[str, ...] = ()
    pcerr: str | None = None
    tolerated: bool = False


GRAMMAR_DRAFT = "draft-cmfg-pce-pcep-grammar-02"
_EITHER_OR = f"{GRAMMAR_DRAFT} §2.3"
_NATIVE_IP = ("BPI", "EPR", "PPA")
_REQUESTS, _STATEFUL = ("PCReq", "PCMonReq"), ("PCRpt", "PCUpd", "PCInitiate")

# The kind of departure, the objects, the messages (none for all), and what follows. The first match holds.
_TABLE: tuple[tuple[str, tuple[str, ...], tuple[str, ...], Consequence], ...] = (
    ("missing", ("RP",), _REQUESTS, Consequence(("RFC 5440 §7.4.2",), "6/1")),
    ("missing", ("RP",), ("PCRep",), Consequence(("RFC 5440 §7.15",), "6/1")),
    ("missing", ("END-POINTS",), _REQUESTS, Consequence(("RFC 5440 §7.15",), "6/3")),
    ("missing", ("END-POINTS",), _STATEFUL, Consequence((), "6/3")),
    ("missing", ("MONITORING",), ("PCMonReq", "PCMonRep"), Consequence(("RFC 5886 §4.1",), "6/4")),
    ("missing", ("PCC-ID-REQ",), _REQUESTS, Consequence(("RFC 5886 §4.2",))),
    ("missing", ("LSP",), _STATEFUL, Consequence((), "6/8")),
    ("missing", ("ERO",), ("PCInitiate",), Consequence(("RFC 8281 §5.3",), "6/9")),
    ("missing", ("ERO",), _STATEFUL, Consequence((), "6/9")),
    ("missing", ("ERO", "NO-PATH"), ("PCRep",), Consequence(("RFC 5440 §7.5", _EITHER_OR))),
    ("missing", ("SRP",), _STATEFUL, Consequence((), "6/10")),
    ("missing", ("S2LS",), _STATEFUL, Consequence((), "6/13")),
    ("missing", ("CCI",), _STATEFUL, Consequence((), "6/17")),
    ("missing", _NATIVE_IP, _STATEFUL, Consequence((), "6/19")),
    ("repeated", _NATIVE_IP, _STATEFUL, Consequence((), "19/22")),
    ("exclusive", _NATIVE_IP, _STATEFUL, Consequence((), "19/22")),
    ("exclusive", ("ERO", "SERO", "NO-PATH"), ("PCRep",), Consequence(("RFC 5440 §7.5",))),
    ("unexpected", _NATIVE_IP, ("PCRpt", "PCInitiate"), Consequence(tolerated=True)),
    ("unexpected", ("BNC",), (), Consequence(("RFC 8306 §3.11.1",))),
    ("repeated", ("BNC",), (), Consequence(("RFC 8306 §3.11.1",))),
    ("repeated", ("UNREACH-DESTINATION",), (), Consequence(("RFC 8306 §3.14",))),
    ("repeated", ("END-POINTS",), (), Consequence(("RFC 5440 §7.6",), tolerated=True)),
    ("repeated", ("CLOSE",), (), Consequence(("RFC 5440 §7.17",), tolerated=True)),
    ("repeated", ("OPEN",), ("PCErr",), Consequence(("RFC 5440 §7.3",))),
    ("repeated", ("CLASSTYPE",), (), Consequence(("RFC 5455 §3.3",), tolerated=True)),
    ("repeated", ("XRO",), (), Consequence(("RFC 5521 §2.1.2",), tolerated=True)),
    ("repeated", ("MONITORING",), (), Consequence(("RFC 5886 §4.1",), tolerated=True)),
    ("flag", ("path_key",), (), Consequence(("RFC 5520 §3.2.1",))),
    ("flag", ("p2mp",), _STATEFUL, Consequence(("RFC 8623 §7.1",))),
    ("flag", ("p2mp",), (), Consequence(("RFC 8306 §3.3.1",))),
    ("flag", ("remove",), (), Consequence(("RFC 8281 §5.4",), tolerated=True)),
)

# Objects of which a request or reply holds one kind or the other.
RIVALS = (
    ({"NO-PATH"}, {"ERO", "SERO"}),
    ({"PATH-KEY"}, {"END-POINTS"}),
    ({"IRO"}, {"BNC"}),
    ({"CCI"}, {"ERO"}),
    ({"BPI"}, {"EPR", "PPA"}),
    ({"EPR"}, {"PPA"}),
)


def consequence(message: str, kind: str, subject: str) -> Consequence:
    """`subject` is the name of an object, or for a flag, of its field."""
    if message == "Open":
        return Consequence(("RFC 5440 §7.15",), "1/1")
    for row_kind, subjects, messages, found in _TABLE:
        if row_kind == kind and subject in subjects and (not messages or message in messages):
            return found
    return Consequence()
