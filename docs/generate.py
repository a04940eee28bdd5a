"""Writes the pages that are made from the code: `python docs/generate.py`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from pcepdissect.analysis.standard import Settings, Standard
from pcepdissect.findings import CATEGORIES
from pcepdissect.output.reference.listings import layer_entries, rule_entries

NOTICE = "`python docs/generate.py` writes this page."


def _table(headers: list[str], rows: list[list[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join(
        f"| {' | '.join(cell.replace('|', '&#124;').replace('<', '&lt;') for cell in line)} |" for line in lines
    )


def _rules(standard: Standard) -> str:
    entries = rule_entries(standard.rules)
    parts = [
        "# Rules",
        f"There are {len(entries)}. `pcepdissect explain RULE` says more about one, and [judging.md](judging.md) "
        f"explains\nthe severities. A finding can differ from its rule in severity and in PCErr where the case calls "
        f"for it.\n{NOTICE}",
    ]
    for category in CATEGORIES:
        rows = [
            [f"`{e['rule']}`", e["severity"], e["summary"], ", ".join(e["refs"]), e["expected_pcerr"] or ""]
            for e in entries
            if e["category"] == category
        ]
        parts += [f"## {category.capitalize()}", _table(["Rule", "Severity", "What is due", "Source", "PCErr"], rows)]
    return "\n\n".join(parts) + "\n"


def _coverage(standard: Standard) -> str:
    entries = layer_entries(standard)
    counts = Counter(entry["kind"] for entry in entries)
    parts = [
        "# Coverage of the registry",
        "Every code point that an RFC assigned in the IANA PCEP registry of 2026-08-06 has a layer, which a test\n"
        'checks against the registry itself. "Name and bytes only" marks what a draft alone defines, and RSVP\n'
        "subobjects whose layout is not decoded. \"Dialect\" marks a vendor's or an early draft's code point.\n"
        f"{NOTICE}",
    ]
    for kind, count in counts.items():
        rows = [
            [e["code"], e["name"], f"`{e['layer']}`", ", ".join(e["refs"]), e["scope"]]
            for e in entries
            if e["kind"] == kind
        ]
        parts += [f"## Kind `{kind}` ({count})", _table(["Code", "Name", "Scapy layer", "Source", "Where"], rows)]
    return "\n\n".join(parts) + "\n"


def pages() -> dict[Path, str]:
    standard, folder = Standard(Settings()), Path(__file__).parent
    return {folder / "rules.md": _rules(standard), folder / "coverage.md": _coverage(standard)}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
