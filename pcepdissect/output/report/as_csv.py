"""The findings as CSV, for a spreadsheet."""

from __future__ import annotations

import codecs
import csv
from typing import BinaryIO

from pcepdissect.output.findings import finding_json
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.text import printable

_COLUMNS = (
    *("file", "frame", "time", "src", "dst", "severity", "category", "rule"),
    *("message_type", "subject", "text", "refs", "expected_pcerr"),
)


def write(evidence: Evidence, out: BinaryIO) -> None:
    # Quoted, so that a spreadsheet that splits at semicolons does not start a cell in the middle of a name.
    rows = csv.writer(codecs.getwriter("utf-8")(out), quoting=csv.QUOTE_NONNUMERIC)
    out.write(",".join(_COLUMNS).encode() + b"\r\n")
    for finding in evidence.report.findings:
        values = finding_json(finding) | {"refs": ", ".join(finding.refs)}
        rows.writerow([_inert(values[column]) for column in _COLUMNS])


def _inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
