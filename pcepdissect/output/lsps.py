"""The LSPs of a session, as plain data and as tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from pcepdissect.layers.core import EndPoints, PCEPError
from pcepdissect.layers.names import LSP_ERROR_CODES, SETUP_TYPES, error_name
from pcepdissect.layers.stateful import OPERATIONAL_STATES, LSPErrorCode, LSPIdentifiers
from pcepdissect.model.message import Message
from pcepdissect.model.units import Unit
from pcepdissect.output.rereading import Rereader
from pcepdissect.output.tables import table
from pcepdissect.rules.color import color_carriers
from pcepdissect.state.lsps.forms import Kind
from pcepdissect.state.lsps.stories import Entry, Story
from pcepdissect.state.sessions.session import Session
from pcepdissect.text import counted, printable

Json = dict[str, Any]

_HEADERS = ("LSP", "Name", "Source", "Destination", "Colour", "State", "Delegation", "Origin", "Path")
_HISTORY_HEADERS = ("Frame", "Message", "SRP-ID", "Event", "State", "Delegated", "Path")
_REQUESTS = {
    Kind.UPDATE: "update requested",
    Kind.CREATION: "creation requested",
    Kind.DELETION: "deletion requested",
    Kind.TAKEOVER: "takeover requested",
    Kind.CONTROL: "control requested",
    Kind.TRIGGER: "resynchronization requested",
}


def lsps_json(session: Session, reread: Rereader) -> list[Json]:
    """Each LSP in order of appearance, removed ones too. The analysis must have run with `keep` or `keep_history`.

    An LSP whose creation was refused or never answered has no `plsp_id`. None always means that no message tells.
    """
    database = session.lsps
    stories, flow = database.stories, database.pcc
    if stories is None or flow is None:
        return []
    ends = {"pcc": flow.src, "pce": flow.dst, "session_frame": session.start.frame}
    return [{**ends, **_lsp(story, reread)} for story in stories.all]


def lsps_text(lsps: Iterable[Json]) -> str:
    """A table for each session, followed by the history of each LSP that has one. Errors go below their table."""
    blocks = []
    for (pcc, pce, frame), group in groupby(lsps, lambda lsp: (lsp["pcc"], lsp["pce"], lsp["session_frame"])):
        members = list(group)
        title = f"PCC {pcc} with PCE {pce}, from frame {frame}: " if pcc else ""
        errors = [f"{_heading(lsp)}: {lsp['error']}" for lsp in members if lsp["error"]]
        blocks.append(f"{title}{counted(len(members), 'LSP')}")
        blocks.append("\n".join([table(map(_row, members), _HEADERS), *errors]))
        for lsp in members:
            if steps := lsp.get("history"):
                errors = [f"Frame {step['frame']}: {step['error']}" for step in steps if step["error"]]
                blocks += [_heading(lsp), "\n".join([table(map(_history_row, steps), _HISTORY_HEADERS), *errors])]
    return "\n\n".join(blocks)


def _heading(lsp: Json) -> str:
    return ", ".join(filter(None, (lsp["plsp_id"] and f"LSP {lsp['plsp_id']}", lsp["name"]))) or "Unnamed LSP"


def _row(lsp: Json) -> Sequence[object]:
    state = lsp["state"]
    if len(lsp["lsp_ids"]) > 1:
        state += f", {len(lsp['lsp_ids'])} instances"
    before = (lsp[key] for key in ("plsp_id", "name", "source", "destination", "color"))
    return *before, state, lsp["delegation"], lsp["origin"], " ".join(lsp["path"] or ())


def _history_row(step: Json) -> Sequence[object]:
    delegated = {True: "yes", False: "no"}.get(step["delegated"])
    path = " ".join(step["path"] or ())
    return step["frame"], step["type"], step["srp_id"] or None, step["event"], step["state"], delegated, path


def _lsp(story: Story, reread: Rereader) -> Json:
    lsp, reports = story.lsp, story.reports
    newest = (reports.get(lsp.instance) if lsp else None) or next(reversed(reports.values()), None)
    entries = dict.fromkeys(entry for entry in (newest, story.tagged, story.first, story.asked) if entry)
    messages = reread(entry.raw for entry in (*entries, story.refusal) if entry)
    units = [unit for message in messages[: len(entries)] for unit in message.units[:1]]
    report = units[0] if newest and units else None
    source, destination = _ends(units)
    if report is not None:
        state, error = "removed" if story.removed else _state(report), _lsp_error(report)
    elif story.plsp_id is None:
        state, error = ("refused", _errors(messages[-1])) if story.refusal else ("requested", None)
    else:
        state, error = "not reported", None
    created = report.lsp.create if report and report.lsp else None
    if story.asked and story.asked.kind is Kind.CREATION:
        created = True
    found: Json = {
        "plsp_id": story.plsp_id,
        "name": printable(story.name) or None,
        "source": source,
        "destination": destination,
        "color": next((node.color for unit in units for node in color_carriers(unit)), None),
        "setup_type": SETUP_TYPES.get(code := units[0].setup_type or 0, str(code)) if units else None,
        "state": state,
        "error": error,
        "delegation": lsp.delegation.value if lsp and not story.removed else None,
        "origin": None if created is None else "PCE" if created else "PCC",
        "path": _path(units[0]) if units and (report or story.plsp_id is None) else None,
        "lsp_ids": [] if lsp is None or story.removed else [each for each in (*lsp.older, lsp.instance) if each],
        "first_frame": min(entry.frame for entry in entries),
        "last_frame": story.last_frame,
    }
    if story.history:
        found["history"] = [_step(entry, *reread([entry.raw])) for entry in story.history]
    return found


def _ends(units: list[Unit]) -> tuple[str | None, str | None]:
    """From END-POINTS or LSP-IDENTIFIERS, in which an address of all zeros names nobody."""
    sources, destinations = [], []
    for unit in units:
        if unit.lsp and (identifiers := unit.lsp.tlv(LSPIdentifiers)):
            sources.append(identifiers.sender)
            destinations.append(identifiers.endpoint)
        if ends := unit.first(EndPoints):
            leaves = getattr(ends, "destinations", None) or [getattr(ends, "destination", None)]
            sources.append(ends.source)
            destinations.append(leaves[0] if len(leaves) == 1 else f"{len(leaves)} leaves")
    source, destination = (
        next((str(each) for each in found if each not in (None, "0.0.0.0", "::")), None)
        for found in (sources, destinations)
    )
    return source, destination


def _step(entry: Entry, message: Message) -> Json:
    step: Json = {"frame": entry.frame, "time": entry.time, "type": message.type, "srp_id": None, "event": "refused"}
    step |= {"state": None, "delegated": None, "path": None, "error": None}
    unit = next(iter(message.units), None)
    if entry.kind is None:
        step["error"] = _errors(message)
    if entry.kind is None or unit is None or unit.lsp is None:
        return step
    lsp = unit.lsp
    step |= {"srp_id": unit.srp.srp_id if unit.srp else None, "path": _path(unit)}
    if entry.kind is not Kind.REPORT:
        returned = entry.kind is Kind.UPDATE and not lsp.delegate
        return step | {"event": "delegation returned" if returned else _REQUESTS[entry.kind]}
    event = "removed" if lsp.remove else "synchronized" if lsp.sync else "reported"
    if (identifiers := lsp.tlv(LSPIdentifiers)) and identifiers.lsp_id:
        event = f"instance {identifiers.lsp_id} {event}"
    return step | {"event": event, "state": _state(unit), "delegated": bool(lsp.delegate), "error": _lsp_error(unit)}


def _state(report: Unit) -> str:
    code = report.lsp.operational if report.lsp else 0
    return OPERATIONAL_STATES.get(code, f"reserved {code}").lower()


def _path(unit: Unit) -> list[str] | None:
    if unit.ero is None:
        return None
    return [printable(str(getattr(hop, "brief", hop.name or "?"))) for hop in unit.ero.subobjects]


def _lsp_error(report: Unit) -> str | None:
    tlv = report.lsp.tlv(LSPErrorCode) if report.lsp else None
    return LSP_ERROR_CODES.get(tlv.error_code, f"LSP error {tlv.error_code}") if tlv else None


def _errors(message: Message) -> str:
    return "; ".join(error_name(error.error_type, error.error_value) for error in message.all(PCEPError))
