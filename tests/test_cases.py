"""The model-labelled verdicts of tests/cases/expected.tsv."""

import csv

import pytest

from tests.support import ROOT, alarms, findings_in

CASES = ROOT / "tests" / "cases"
WANTED = {"noted": {"note"}, "warning": {"warning"}, "error": {"error"}}

with (CASES / "expected.tsv").open(newline="") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']}-{row['profile']}")
def test_verdict(row):
    findings = findings_in((CASES / row["file"]).read_bytes(), row["profile"])
    verdict, frame = row["verdict"], int(row["frame"] or 0)
    if verdict in ("clean", "noted"):
        assert alarms(findings) == []
    elif verdict != "somewhere":
        assert [finding for finding in alarms(findings) if finding.frame < frame] == []
    if verdict == "warning":
        assert all(finding.severity != "error" for finding in findings)
    if verdict == "clean":
        return
    severities = WANTED.get(verdict, {"warning", "error"})
    hits = [f for f in findings if f.severity.value in severities and (verdict == "somewhere" or f.frame == frame)]
    assert any(cited in ref for f in hits for ref in f.refs for cited in row["cites"].split("|")), row["why"]
    assert not row["pcerr"] or row["pcerr"] in [finding.expected_pcerr for finding in hits]
