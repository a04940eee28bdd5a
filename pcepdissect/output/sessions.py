"""Sessions as plain data, and as text made from that data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pcepdissect.decode.node import Node
from pcepdissect.layers.associations import AssociationTypeList
from pcepdissect.layers.fields import Flag, Reserved
from pcepdissect.layers.names import ASSOCIATION_TYPES, CLOSE_REASONS, MESSAGE_TYPES, OBJECTIVE_FUNCTIONS, SETUP_TYPES
from pcepdissect.layers.objectives import OFList
from pcepdissect.layers.segment_routing import EarlySRCapability
from pcepdissect.layers.setup_types import SetupTypeCapability
from pcepdissect.layers.stateful import DatabaseVersion, StatefulCapability
from pcepdissect.model.terms import PCE
from pcepdissect.output.tables import table
from pcepdissect.state.exchanges.response_times import ResponseTimes
from pcepdissect.state.sessions.session import Proposal, Session, Speaker
from pcepdissect.text import counted, printable, seconds

Data = dict[str, Any]

_LISTS = {
    "setup_types": "Setup types",
    "association_types": "Association types",
    "objective_functions": "Objective functions",
}
_TYPE_ORDER = {name: number for number, name in MESSAGE_TYPES.items()}


def session_json(session: Session) -> Data:
    """The PCC comes first among the speakers. None stands for what the capture does not show."""
    speakers = sorted(session.speakers, key=lambda speaker: speaker.role == PCE)
    ending, timed = session.ending, not session.bare
    last = max(session.latest, *((each.frame, each.time) for each in speakers))
    last_frame, last_time = (ending.frame, ending.time) if ending else last
    capabilities = [_capabilities(speaker) for speaker in speakers]
    return {
        "first_frame": session.start.frame,
        "last_frame": last_frame,
        "time": session.start.time if timed else None,
        "duration": round(last_time - session.start.time, 6) if timed else None,
        "established": session.up,
        "encrypted": session.encrypted,
        "speakers": [_speaker(*pair) for pair in zip(speakers, capabilities, strict=True)],
        "agreed": _agreed(*capabilities),
        "response_times": {
            "requests": _times(session.requests.response_times),
            "updates": _times(session.lsps.response_times),
        },
        "end": ending
        and {
            "how": ending.how,
            "by": ending.by.flow.src,
            "frame": ending.frame,
            "reason": ending.reason,
            "cause": session.trouble,
        },
    }


def _speaker(speaker: Speaker, capabilities: Data | None) -> Data:
    proposal, initiator = speaker.proposal, speaker.session.initiator
    return {
        "address": speaker.flow.src,
        "port": speaker.flow.sport,
        "role": speaker.role,
        "initiator": initiator and speaker is initiator,
        "open": proposal
        and {
            "frame": proposal.frame,
            "keepalive": proposal.keepalive,
            "dead_timer": proposal.dead_timer,
            "session_id": proposal.session_id,
        },
        "capabilities": capabilities,
        "messages": dict(sorted(speaker.counts.items(), key=lambda item: _TYPE_ORDER.get(item[0], 256))),
    }


def _capabilities(speaker: Speaker) -> Data | None:
    """`tlvs` has every TLV and sub-TLV that the other keys do not cover, with its flags and values in words."""
    offer, proposal = speaker.offer, speaker.proposal
    if offer is None or proposal is None:
        return None
    stateful, associations, objectives = map(offer.tlv, (StatefulCapability, AssociationTypeList, OFList))
    covered = (StatefulCapability, SetupTypeCapability, AssociationTypeList, OFList)
    nodes = (node for tlv in offer.tlvs for node in tlv.walk() if hasattr(node, "type") and not node.is_a(covered))
    sr = offer.sr_capability
    return {
        "stateful": _flags(stateful) if stateful else None,
        "setup_types": [SETUP_TYPES.get(n, str(n)) for n in offer.setup_types],
        "msd": sr.msd if sr and not sr.unlimited else None,
        "association_types": associations
        and [ASSOCIATION_TYPES.get(n, str(n)).removesuffix(" Association") for n in associations.association_types],
        "objective_functions": objectives and [OBJECTIVE_FUNCTIONS.get(n, str(n)) for n in objectives.of_codes],
        "tlvs": {_name(node): _content(node, proposal) for node in nodes},
    }


def _name(node: Node) -> str:
    if node.is_a(EarlySRCapability):
        return "SR-PCE-CAPABILITY (draft form)"
    return node.name or f"TLV {node.type}"


def _content(node: Node, proposal: Proposal) -> list[str]:
    if node.is_a(DatabaseVersion):
        return [f"Version {proposal.db_version}"]
    no_depth = getattr(node, "unlimited", False) and getattr(node, "msd", None) == 0  # as it must be then
    return _flags(node) if no_depth else _flags(node) + _values(node)


def _flags(node: Node) -> list[str]:
    fields = reversed(node.layer.fields_desc)
    return [field.label for field in fields if isinstance(field, Flag) and getattr(node, field.name)]


def _values(node: Node) -> list[str]:
    body = node.layer.fields_desc[len(node.layer.header) :]
    fields = (field for field in body if not isinstance(field, Flag | Reserved))
    numbers = (field for field in fields if hasattr(field, "label") and isinstance(getattr(node, field.name), int))
    return [f"{field.label} {field.i2repr(None, getattr(node, field.name))}" for field in numbers]


def _agreed(one: Data | None, other: Data | None) -> Data | None:
    if one is None or other is None:
        return None
    agreed: Data = {
        key: None if None in (one[key], other[key]) else [item for item in one[key] if item in other[key]]
        for key in ("stateful", *_LISTS)
    }
    return agreed | {"tlvs": [name for name in one["tlvs"] if name in other["tlvs"]]}


def _times(times: ResponseTimes) -> Data | None:
    if not times.count:
        return None
    figures = {"least": times.least, "mean": times.total / times.count, "most": times.most}
    return {"count": times.count} | {key: round(value, 6) for key, value in figures.items()}


def endpoint(speaker: Data) -> str:
    address = speaker["address"]
    if address is None:
        return "unknown"
    return f"[{address}]:{speaker['port']}" if ":" in address else f"{address}:{speaker['port']}"


def sides(session: Data) -> list[str]:
    return [" ".join(filter(None, (each["role"], each["address"]))) or "unknown" for each in session["speakers"]]


def message_count(session: Data) -> int:
    return sum(sum(each["messages"].values()) for each in session["speakers"])


def state_words(session: Data) -> str:
    if session["encrypted"]:
        return "encrypted"
    return {True: "up", False: "never up" if session["end"] else "opening", None: "unknown"}[session["established"]]


def end_words(session: Data) -> str:
    end = session["end"]
    if end is None:
        return "not in the capture"
    reason = "" if end["reason"] is None else f" ({CLOSE_REASONS.get(end['reason'], end['reason'])})"
    return f"{end['how']}{reason} from {end['by']}, frame {end['frame']}"


def _overview(sessions: Sequence[Data]) -> str:
    rows = [
        [
            number,
            *(" ".join(filter(None, (each["role"], endpoint(each)))) for each in session["speakers"]),
            f"{session['first_frame']}-{session['last_frame']}",
            None if session["duration"] is None else seconds(session["duration"]),
            f"{message_count(session):,}",
            state_words(session),
            end_words(session),
        ]
        for number, session in enumerate(sessions, 1)
    ]
    return table(rows, ("#", "Speaker", "Peer", "Frames", "Duration", "Messages", "State", "End"))


def comparison_rows(session: Data) -> list[list[str]]:
    """Rows of: what, the first speaker's, the second's, and what was agreed."""
    speakers, agreed = session["speakers"], session["agreed"]
    opens, offers = [each["open"] for each in speakers], [each["capabilities"] for each in speakers]
    rows = []
    if speakers[0]["address"]:
        rows.append(["Open", *(f"frame {each['frame']}" if each else "not seen" for each in opens), ""])
    if any(opens):
        for key, label in (("keepalive", "Keepalive"), ("dead_timer", "DeadTimer")):
            rows.append([label, *(f"{each[key]} s" if each else "" for each in opens), ""])
        rows.append(["Session ID", *(str(each["session_id"]) if each else "" for each in opens), ""])
    known = [offer for offer in offers if offer]
    if known:
        columns = [*offers, agreed]
        rows.append(["Stateful", *(_yes(each and each["stateful"] is not None, each) for each in columns)])
        for flag in dict.fromkeys(flag for offer in known for flag in offer["stateful"] or ()):
            rows.append(
                [f"Stateful: {flag}", *(_yes(each and flag in (each["stateful"] or ()), each) for each in columns)]
            )
        for key, label in _LISTS.items():
            if any(offer[key] is not None for offer in known):
                rows.append([label, *(_listed(each[key]) if each else "" for each in columns)])
        for name in dict.fromkeys(name for offer in known for name in offer["tlvs"]):
            cells = [", ".join(each["tlvs"].get(name, ["no"])) or "yes" if each else "" for each in offers]
            rows.append([name, *cells, _yes(agreed and name in agreed["tlvs"], agreed)])
    kinds = sorted({kind for each in speakers for kind in each["messages"]}, key=lambda k: (_TYPE_ORDER.get(k, 256), k))
    return rows + [[f"{kind} sent", *(f"{each['messages'].get(kind, 0):,}" for each in speakers), ""] for kind in kinds]


def _yes(value: object, known: object) -> str:
    return "" if not known else "yes" if value else "no"


def _listed(items: list[str] | None) -> str:
    return "not listed" if items is None else ", ".join(items) or "none"


def remarks(session: Data) -> list[str]:
    """Sentences on the response times and on the end."""
    lines = []
    for key, label in (("requests", "PCReq"), ("updates", "PCUpd and PCInitiate")):
        if times := session["response_times"][key]:
            least, mean, most = (seconds(times[name]) for name in ("least", "mean", "most"))
            figures = mean if least == most else f"{least} to {most}, {mean} on average"
            lines.append(f"{counted(times['count'], 'answer')} to {label}, after {figures}")
    if session["end"] and session["end"]["cause"]:
        lines.append(f"Why it may have ended: {session['end']['cause']}")
    return lines


def sessions_text(sessions: Sequence[Data]) -> str:
    """An overview, and then each session's two sides."""
    parts = [_overview(sessions)]
    for number, session in enumerate(sessions, 1):
        compared = table(comparison_rows(session), (f"Session {number}", *sides(session), "Agreed"))
        parts.append("\n".join([compared, *map(printable, remarks(session))]))
    return "\n\n".join(parts)
