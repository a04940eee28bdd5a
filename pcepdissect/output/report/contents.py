"""The sentences and tables that the page and the Markdown report have in common."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime, timezone
from itertools import islice
from typing import NamedTuple

from pcepdissect.findings import Finding
from pcepdissect.output.pces import pce_addresses, pce_details, pce_state
from pcepdissect.output.report.evidence import Data, Evidence
from pcepdissect.output.report.verdicts import FAILED, NOT_EXERCISED, OUTCOMES, PASSED, Verdict
from pcepdissect.output.sessions import comparison_rows, end_words, sides, state_words
from pcepdissect.output.wording import about, answer_due, shortened
from pcepdissect.rules.declare import Rule
from pcepdissect.state.sessions.session import Session
from pcepdissect.text import counted, printable, seconds
from pcepdissect.version import VERSION

TITLE = "PCEP conformance report"
SILENCE = "A rule is passed only if the capture put it to the test. Silence is not conformance."
FEW_SPEAKERS = 4  # up to so many get a column each

_LONGEST_TEXT, _LONGEST_CELL = 600, 300


class Table(NamedTuple):
    headers: Sequence[str]
    rows: list[list[str]]
    omission: str = ""  # a sentence, if rows were left out


def clipped(value: object, longest: int = _LONGEST_TEXT) -> str:
    return "" if value is None else shortened(printable(str(value)), longest)


def headline(evidence: Evidence) -> str:
    verdicts = evidence.verdicts

    def who(grade: str) -> tuple[str, bool]:
        some = [verdict.title for verdict in verdicts if verdict.grade == grade]
        share = "all" if len(some) == len(verdicts) else f"{len(some):,} of"
        words = " and ".join(some) if len(some) < 3 else f"{share} {len(verdicts):,} speakers"
        return words.replace("unknown sender", "the sender"), len(some) > 1

    (failing, several), (warned, _) = who("errors"), who("warnings")
    if failing:
        text = f"{failing} {'do' if several else 'does'} not conform"
    elif warned:
        text = f"No errors, but warnings for {warned}"
    elif any(verdict.exercised for verdict in verdicts):
        text = "No fault found in what the capture exercised"
    else:
        text = "Nothing in the capture could be tested"
    return text[0].upper() + text[1:]


def subject(evidence: Evidence) -> str:
    """What the report is about, in a few words."""
    names = [file.name for each in evidence.inputs for file in each.files]
    first = "standard input" if names[0] == "-" else clipped(names[0])
    return first if len(names) == 1 else f"{first} and {counted(len(names) - 1, 'other file')}"


def caveats(evidence: Evidence) -> list[str]:
    """What a reader must know before trusting the verdicts."""
    report, ignored = evidence.report, evidence.standard.settings.ignore
    lines = [f"Not checked: {clipped(problem)}" for problem in report.problems]
    if ignored:
        lines.append(f"Ignored on request, and so in no verdict: {', '.join(ignored)}.")
    if gaps := sorted({finding.rule for finding in report.findings if finding.rule.startswith("capture-")}):
        lines.append(f"The capture is incomplete ({', '.join(gaps)}). What it lacks is held against nobody.")
    return lines


def columns(verdicts: list[Verdict]) -> list[tuple[str, list[Verdict]]]:
    """The columns of the table of rules: one for each speaker, or for each role if there are many."""
    if len(verdicts) <= FEW_SPEAKERS:
        return [(each.title, [each]) for each in sorted(verdicts, key=lambda each: each.title)]
    roles = {role: [each for each in verdicts if each.role == role] for role in sorted({v.role for v in verdicts})}
    return [
        (some[0].title if len(some) == 1 else f"{role or 'Role unknown'} ({len(some):,} speakers)", some)
        for role, some in roles.items()
    ]


def outcomes(rule: Rule, verdicts: list[Verdict]) -> list[tuple[str, str]]:
    """One cell of that table: each outcome that occurs, with words for it."""
    counts = Counter(verdict.outcome(rule.id) for verdict in verdicts)
    return [(each, each if len(verdicts) == 1 else f"{counts[each]:,} {each}") for each in OUTCOMES if counts[each]]


def rules_by_outcome(evidence: Evidence) -> dict[str, list[Rule]]:
    """Failed by anybody, or else passed by anybody, or else exercised by nobody."""
    failed = dict.fromkeys(rule for verdict in evidence.verdicts for rule in verdict.failed)
    exercised = {rule for verdict in evidence.verdicts for rule in verdict.exercised}
    rules = {rule.id: rule for rule in evidence.rules}
    return {
        FAILED: [rules[id] for id in failed if id in rules],
        PASSED: [rule for id, rule in rules.items() if id in exercised and id not in failed],
        NOT_EXERCISED: [rule for id, rule in rules.items() if id not in exercised and id not in failed],
    }


def in_one_line(finding: Finding) -> str:
    where = " ".join(filter(None, (finding.src, about(finding))))
    text = f"{finding.severity.value} [{finding.rule}] {where}{': ' * bool(where)}{finding.text}"
    if finding.refs:
        text += f" ({', '.join(finding.refs)})"
    return printable(text + answer_due(finding, before="; "))


def sessions_shown(evidence: Evidence, most: int) -> tuple[list[Session], str]:
    """Those of the worst speakers first, and a sentence if there are too many."""
    ranks = {verdict.address: rank for rank, verdict in enumerate(evidence.verdicts)}
    worst_first = sorted(evidence.sessions, key=lambda session: sorted(ranks[s.flow.src] for s in session.speakers))
    return worst_first[:most], left_out(len(worst_first) - most, "session")


def left_out(count: int, noun: str) -> str:
    return f"Left out: {counted(count, f'more {noun}')}. The JSON report has them all." if count > 0 else ""


def untold(count: int) -> str:
    return f"Not listed: {counted(count, 'more finding')}. The CSV report has them all." if count else ""


def session_story(session: Data) -> str:
    parts = [f"Frames {session['first_frame']}–{session['last_frame']}"]
    if session["duration"] is not None:
        parts.append(seconds(session["duration"]))
    return f"{', '.join(parts)}. State: {state_words(session)}. End: {end_words(session)}."


def capabilities(session: Data) -> Table:
    bare = session["speakers"][0]["address"] is None  # so there is no other side
    headers = ("", "unknown sender") if bare else ("", *sides(session), "Agreed")
    return _table(headers, comparison_rows(session), 100, "capability")


def lsps(evidence: Evidence, most: int) -> Table:
    headers = ("Session", "LSP", "Name", "Source", "Destination", "Colour", "State", "Delegation", "Origin", "Path")
    rows = (
        [
            *(lsp[key] for key in ("session", "plsp_id", "name", "source", "destination", "color")),
            f"{lsp['state']} ({lsp['error']})" if lsp["error"] else lsp["state"],
            *(lsp["delegation"], lsp["origin"], " → ".join(lsp["path"] or ())),
        ]
        for lsp in evidence.lsps()
    )
    return _table(headers, rows, most, "LSP")


def pces(evidence: Evidence, most: int) -> Table:
    rows = (
        [
            pce_addresses(pce),
            pce["protocol"],
            pce["router"],
            ", ".join(pce["flooding"]),
            pce_state(pce),
            [f"{label}: {text}" for label, text in pce_details(pce)],
        ]
        for pce in evidence.pces()
    )
    return _table(("PCE", "Protocol", "Advertised by", "Flooded in", "State", "Details"), rows, most, "PCE")


def _table(headers: Sequence[str], rows: Iterable[Sequence[object]], most: int, noun: str) -> Table:
    """Without the columns that are blank throughout."""
    cells = [[_cell(cell) for cell in row] for row in islice(rows, most + 1)]
    omission = f"Only the first {most:,} are listed. The JSON report has every {noun}." if cells[most:] else ""
    used = [n for n in range(len(headers)) if any(row[n] for row in cells)]
    return Table([headers[n] for n in used], [[row[n] for n in used] for row in cells[:most]], omission)


def _cell(value: object) -> str:
    """A list becomes lines."""
    return "\n".join(map(_cell, value)) if isinstance(value, list) else clipped(value, _LONGEST_CELL)


def utc(time: float) -> str:
    return datetime.fromtimestamp(time, timezone.utc).strftime("%Y-%m-%d %H:%M:%S UTC")


def provenance(evidence: Evidence) -> list[tuple[str, str]]:
    """What it takes to repeat the check."""
    facts = []
    for each in evidence.inputs:
        for file in each.files:
            name = "standard input" if file.name == "-" else clipped(file.name)
            facts += [("Input", f"{name} ({counted(file.size, 'byte')})"), ("SHA-256", file.sha256)]
        start, last = each.run.source.start_time, each.run.source.last_time
        if start is not None and last is not None:
            facts.append(("Captured", utc(start) + f", lasting {seconds(last - start)}" * (last > start)))
    return facts + settings(evidence)


def settings(evidence: Evidence) -> list[tuple[str, str]]:
    chosen = evidence.standard.settings
    lists = {"Grammar": [chosen.grammar] if chosen.grammar else [], "Plugins": chosen.plugins}
    lists |= {"Other ports": [str(port) for port in chosen.ports], "Ignored rules": chosen.ignore}
    given = [(label, printable(", ".join(values))) for label, values in lists.items() if values]
    return [("Profile", chosen.profile), *given, ("Checked with", f"pcepdissect {VERSION}")]
