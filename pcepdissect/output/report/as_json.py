"""The report as JSON. `report.schema.json` describes it."""

from __future__ import annotations

import json
from collections import Counter
from typing import BinaryIO

from pcepdissect.findings import Severity
from pcepdissect.output.findings import report_json
from pcepdissect.output.report.evidence import Data, Evidence, Input
from pcepdissect.output.report.verdicts import FAILED, NOT_EXERCISED, PASSED, Verdict
from pcepdissect.output.sessions import session_json
from pcepdissect.version import VERSION


def write(evidence: Evidence, out: BinaryIO) -> None:
    settings, ids = evidence.standard.settings, [rule.id for rule in evidence.rules]
    document = report_json(evidence.report) | {
        "version": VERSION,
        "settings": {key: getattr(settings, key) for key in ("grammar", "plugins", "ports", "ignore")},
        "inputs": [_input(each) for each in evidence.inputs],
        "speakers": [_speaker(verdict, ids) for verdict in evidence.verdicts],
        "rules": [
            {"rule": r.id, "severity": r.severity.value, "category": r.category, "summary": r.summary, "refs": r.refs}
            for r in evidence.rules
        ],
        "sessions": [
            {"file": each.name, "session": number, **session_json(session)}
            for session, (number, each) in evidence.sessions.items()
        ],
        "lsps": list(evidence.lsps()),
        "pces": list(evidence.pces()),
    }
    out.write(json.dumps(document).encode() + b"\n")


def _input(each: Input) -> Data:
    source = each.run.source
    files = [{"name": file.name, "bytes": file.size, "sha256": file.sha256} for file in each.files]
    return {"file": each.name, "kind": source.kind, "frames": source.frames, "time": source.start_time, "files": files}


def _speaker(verdict: Verdict, ids: list[str]) -> Data:
    keys = {FAILED: "failed", PASSED: "passed", NOT_EXERCISED: "not_exercised"}
    return {
        "address": verdict.address,
        "roles": sorted(verdict.roles),
        "verdict": verdict.grade,
        **_counts(verdict.totals),
        **{key: [id for id in ids if verdict.outcome(id) == outcome] for outcome, key in keys.items()},
        "counts": {rule: _counts(counts) for rule, counts in sorted(verdict.counts.items())},
    }


def _counts(counts: Counter[Severity]) -> dict[str, int]:
    return {f"{level.value}s": counts[level] for level in Severity}
