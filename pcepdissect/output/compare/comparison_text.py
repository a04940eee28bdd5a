"""A comparison with Wireshark as tables, and as JSON."""

from __future__ import annotations

from collections import Counter
from typing import Any

from pcepdissect.output.compare.comparison import (
    AGREE,
    DIFFER,
    ONLY_OURS,
    ONLY_THEIRS,
    OUTCOMES,
    Comparison,
    Difference,
)
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.tables import table
from pcepdissect.output.terminal import Style
from pcepdissect.output.wording import shortened
from pcepdissect.text import counted, printable

_LONGEST_VALUE = 49


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    messages = comparison.messages
    return {
        "schema": SCHEMA,
        "tshark": comparison.version,
        "messages": {"both": messages[AGREE], ONLY_OURS: messages[ONLY_OURS], ONLY_THEIRS: messages[ONLY_THEIRS]},
        "unexplained": comparison.unexplained,
        "fields": [
            {"field": name, **{outcome: counts[outcome] for outcome in OUTCOMES}}
            for name, counts in sorted(comparison.fields.items())
        ],
        "differences": [
            {
                **{"field": x.field, "count": x.count, "file": x.file, "frame": x.frame},
                **{"pcepdissect": x.ours, "wireshark": x.theirs},
                **{"reason": x.reason and x.reason.text, "refs": [x.reason.ref] if x.reason else []},
            }
            for x in comparison.differences.values()
        ],
    }


def comparison_text(comparison: Comparison, style: Style, name_files: bool) -> str:
    """Wireshark's names come first, and what differs comes last, where it stays on the screen."""
    fields = sorted(comparison.fields.items(), key=lambda item: (item[0][5].isupper(), item[0]))
    rows = [[name, *(counts[outcome] or None for outcome in OUTCOMES)] for name, counts in fields]
    parts = [table(rows, ["Field", "Agree", "Differ", "Only pcepdissect", "Only Wireshark"])] if rows else []
    for reason in dict.fromkeys(difference.reason for difference in comparison.differences.values()):
        heading = f"{style('bold', reason.text)} ({reason.ref})" if reason else style("error", "Unexplained")
        lines = (_line(x, name_files) for x in comparison.differences.values() if x.reason == reason)
        parts.append("\n".join([heading, *lines]))
    return "\n\n".join([*parts, _summary(comparison)])


def _line(difference: Difference, name_file: bool) -> str:
    ours = "nothing" if difference.ours is None else shortened(difference.ours, _LONGEST_VALUE)
    where = f"{difference.file}, " * name_file + f"frame {difference.frame}"
    more = f" and {difference.count - 1:,} more" if difference.count > 1 else ""
    theirs = shortened(difference.theirs, _LONGEST_VALUE) or "present"
    return printable(f"  {difference.field}: we read {ours}, Wireshark {theirs} ({where}{more})")


def _summary(comparison: Comparison) -> str:
    messages, totals = comparison.messages, sum(comparison.fields.values(), Counter[str]())
    lines = [
        f"{counted(messages[outcome], 'message')} found only by {who}, and not compared"
        for outcome, who in ((ONLY_OURS, "pcepdissect"), (ONLY_THEIRS, "Wireshark"))
        if messages[outcome]
    ]
    lines.append(
        f"{counted(messages[AGREE], 'message')} against tshark {comparison.version}: {totals[AGREE]:,} values agree, "
        f"{totals[DIFFER]:,} differ, {totals[ONLY_OURS]:,} only pcepdissect, {totals[ONLY_THEIRS]:,} only Wireshark; "
        f"{comparison.unexplained:,} unexplained"
    )
    return "\n".join(lines)
