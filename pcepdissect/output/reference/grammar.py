"""A grammar's productions, and how two grammars differ."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TextIO

from pcepdissect.grammar import Grammar
from pcepdissect.grammar.difference import Witness, witnesses
from pcepdissect.grammar.syntax import Production
from pcepdissect.output.terminal import Style
from pcepdissect.text import printable

_WITNESSES_IN_OVERVIEW = 8


def write_productions(grammar: Grammar, messages: Sequence[str], out: TextIO, style: Style) -> None:
    """Each message with all that it uses, as RBNF that `--grammar` can read."""
    shown: set[Production] = set()
    gap = ""
    for message in messages:
        for production in grammar.rulebook.reach([grammar.rulebook.messages[message]]):
            if production not in shown:
                shown.add(production)
                look = "bold" if production is grammar.rulebook.messages[message] else None
                lines = [style("dim", printable(line)) for line in production.comment.splitlines()]
                for line in production.text.expandtabs().split("\n"):
                    lines.append(style(look, printable(line)) if look else printable(line))
                print(gap + "\n".join(lines), file=out)
                gap = "\n"
        gap = "\n\n"


def write_difference(
    sides: Sequence[tuple[str, Grammar]], messages: Sequence[str], out: TextIO, style: Style, whole: bool
) -> None:
    """`sides` are the two grammars, each with its name. Without `whole`, long lists are cut."""
    alike = []
    for message in messages:
        definers = [name for name, grammar in sides if message in grammar.messages]
        if len(definers) == 1:
            print(f"{style('bold', printable(message))}: only {printable(definers[0])} defines it\n", file=out)
            continue
        differs = False
        for (name, grammar), (other_name, other) in (sides, sides[::-1]):
            if found := witnesses(grammar, other, message):
                differs = True
                heading = f"{message}: {name} accepts, {other_name} refuses"
                shown = found if whole else found[:_WITNESSES_IN_OVERVIEW]
                print(style("bold", printable(heading)), *_table(shown, style), sep="\n", file=out)
                if len(shown) < len(found):
                    print(f"  and {len(found) - len(shown)} more; name {printable(message)} to see them all", file=out)
                print(file=out)
        if not differs:
            alike.append(message)
    if alike:
        print(printable(f"No difference: {', '.join(alike)}"), file=out)


def _table(found: Sequence[Witness], style: Style) -> list[str]:
    sequences = [printable(" ".join(witness.objects)) or "(no objects)" for witness in found]
    width = max(map(len, sequences))
    return [
        f"  {sequence:<{width}}  {style('dim', printable(witness.departure.text))}"
        for sequence, witness in zip(sequences, found, strict=True)
    ]
