"""The report as one page that needs no network. Its template, style and scripts are in `page/`."""

from __future__ import annotations

import base64
import hashlib
import json
from importlib import resources
from string import Template
from typing import BinaryIO

from pcepdissect.output.folding import folded
from pcepdissect.output.report import contents
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.html import findings, tables, verdicts
from pcepdissect.output.report.html.excerpt import Excerpt
from pcepdissect.output.report.html.markup import Markup, joined, tag

_GROUPS = 600
_STYLES = ("report.css", "messages.css", "print.css")
_SCRIPTS = ("data.js", "list.js", "detail.js", "sequence.js", "page.js")


def write(evidence: Evidence, out: BinaryIO) -> None:
    assert evidence.journal is not None
    groups, more = folded(evidence.report, _GROUPS)
    excerpt = Excerpt(evidence, evidence.journal, groups)
    style, script = "\n".join(map(_asset, _STYLES)), "\n".join(map(_asset, _SCRIPTS))
    page = Template(_asset("report.html")).substitute(
        title=joined(f"{contents.TITLE}: {contents.subject(evidence)}"),
        style=style,
        script=script,
        style_hash=_hash(style),
        script_hash=_hash(script),
        summary=verdicts.summary(evidence, groups, excerpt),
        rules=verdicts.rules(evidence, groups),
        findings=findings.findings(evidence, groups, more, excerpt),
        omitted=_omitted(evidence, excerpt),
        sessions=tables.sessions(evidence),
        lsps=tables.lsps(evidence),
        pces=tables.pces(evidence),
        provenance=tables.provenance(evidence),
        data=_data(evidence, excerpt),
    )
    out.write(page.encode(errors="backslashreplace"))


def _asset(name: str) -> str:
    return (resources.files(__package__) / "page" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    """By which the Content-Security-Policy admits our style and script, and no other."""
    return f"sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}"


def _omitted(evidence: Evidence, excerpt: Excerpt) -> Markup:
    kept, total = excerpt.messages, evidence.report.summary.messages
    if kept >= total:
        return Markup()
    which = "those around the findings, and the earliest if there was room" if evidence.report.findings else "the first"
    text = (
        f"This page holds {kept:,} of {total:,} messages: {which}. "
        f"The other {total - kept:,} were checked and counted, but are left out here."
    )
    return tag("p.notice", text, id="omitted")


def _data(evidence: Evidence, excerpt: Excerpt) -> str:
    data = {
        "inputs": [contents.clipped(each.name) for each in evidence.inputs],
        "rows": excerpt.in_order(),
        "texts": list(excerpt.texts),
        "links": excerpt.links,
    }
    # Without a "<", nothing from the wire can end the script element.
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
