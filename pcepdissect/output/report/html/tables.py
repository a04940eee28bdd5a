"""The tables of the page: sessions, LSPs, advertised PCEs and the input."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pcepdissect.output.report import contents
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.html.markup import Content, Markup, joined, tag
from pcepdissect.output.sessions import endpoint, message_count, remarks, session_json, sides
from pcepdissect.state.sessions.session import Session
from pcepdissect.text import counted

_SESSIONS, _SESSIONS_LISTED, _SESSIONS_OPEN, _LSPS, _PCES = 300, 8, 2, 1000, 300


def notice(text: str) -> Markup:
    return tag("p.notice", text) if text else Markup()


def grid(headers: Sequence[str], rows: Iterable[Sequence[Content]]) -> Markup:
    head = tag("thead", tag("tr", [tag("th", header, scope="col") for header in headers]))
    body = tag("tbody", [tag("tr", [tag("td", cell) for cell in row]) for row in rows])
    return tag("div.grid", tag("table", head, body))


def _table(table: contents.Table, if_empty: str) -> Markup:
    return joined(grid(table.headers, table.rows), notice(table.omission)) if table.rows else tag("p.dim", if_empty)


def sessions(evidence: Evidence) -> Markup:
    shown, omission = contents.sessions_shown(evidence, _SESSIONS)
    blocks = [_session(evidence, session, n < _SESSIONS_OPEN) for n, session in enumerate(shown)]
    if others := blocks[_SESSIONS_LISTED:]:
        blocks[_SESSIONS_LISTED:] = [
            tag("details.others", tag("summary", counted(len(others), "more session")), others)
        ]
    return joined(blocks or tag("p.dim", "No PCEP session in the input."), notice(omission))


def _session(evidence: Evidence, session: Session, opened: bool) -> Markup:
    (number, origin), data = evidence.sessions[session], session_json(session)
    speakers, titles, offers = data["speakers"], sides(data), contents.capabilities(data)
    between = "raw or pasted messages" if session.bare else " ⇄ ".join(map(endpoint, speakers))
    story = contents.session_story(data) + f" In {contents.clipped(origin.name)}." * (len(evidence.inputs) > 1)
    diagram = tag(
        "div.sequence",
        tag("div.actors", [tag("span", side) for side in titles]),
        tag("div.steps"),
        data_session=number,
        data_address=speakers[0]["address"],
        data_port=speakers[0]["port"],
        data_messages=message_count(data),
    )
    rows = [[what, *(tag("b", c) if _differs(cells) else c for c in cells)] for what, *cells in offers.rows]
    compared = tag(
        "div.offers",
        grid(["Capability", *offers.headers[1:]], rows) if rows else None,
        notice(offers.omission),
        [tag("p.dim", contents.clipped(remark)) for remark in remarks(data)],
    )
    return tag(
        "details.session",
        tag("summary", tag("b", f"Session {number}"), f" {between} ", tag("span.dim", story)),
        tag("div.sides", None if session.bare else diagram, compared),
        open="" if opened else None,
    )


def _differs(cells: list[str]) -> bool:
    """Whether one side offers what the other does not."""
    return len(cells) == 3 and cells[2] in ("no", "none") and cells[0] != cells[1]


def lsps(evidence: Evidence) -> Markup:
    return _table(contents.lsps(evidence, _LSPS), "No message in the input names an LSP.")


def pces(evidence: Evidence) -> Markup:
    return _table(contents.pces(evidence, _PCES), "No PCE is advertised in OSPF or IS-IS in the input.")


def provenance(evidence: Evidence) -> Markup:
    facts = contents.provenance(evidence)
    return tag("dl", [(tag("dt", name), tag("dd", tag("code", v) if name == "SHA-256" else v)) for name, v in facts])
