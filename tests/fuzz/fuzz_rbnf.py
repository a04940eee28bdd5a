"""Fuzzes the RBNF reader: any text is a grammar that can judge messages, or a GrammarError that names its line.

python tests/fuzz/fuzz_rbnf.py -max_total_time=180 -max_len=600 -timeout=10 CORPUS_FOLDER
"""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import atheris

with atheris.instrument_imports(include=["pcepdissect.grammar"]):
    from pcepdissect.errors import GrammarError
    from pcepdissect.grammar import reader
    from pcepdissect.grammar.automaton import Automaton
    from pcepdissect.grammar.diagnosis import Diagnostician
    from pcepdissect.grammar.rulebook import Rulebook

BASE = reader.read("<Open Message> ::= <OPEN> [<list>]\n<list> ::= <METRIC> [<list>]", "base")
NAMES = ["RP", "ERO", "LSP", "METRIC", "SRP", "END-POINTS", "OPEN", None]
SEEDS = [
    "<PCReq Message> ::= <Common Header> <a>...\nwhere:\n<a> ::= <RP with p2mp=1 and i!=0,1> (<ERO> || <LSP>) [<a>]",
    "-- RFC 1 §2\n<PCRpt Message> ::= {<SRP> | <LSP>} {<ERO> <METRIC>} & [<b>]\n<b> ::= <empty> | <b> <RP>",
    "<PCErr Message> ::= <a> <other object>\n<a> ::= <RP> [<b>]\n<b> ::= <SRP> <a>\n<a> += <ERO>\n<list> |= <LSP>",
    "<list> &= [<RP>...]\n<PCRep Message> ::= (<RP> <ERO>) & (<ERO> <RP>) | <list>",
]


def one_input(data):
    rulebook = Rulebook()
    rulebook.add(BASE)
    try:
        rulebook.add(reader.read(data.decode("utf-8", "replace"), "fuzz"))
        automata = [Automaton(rulebook, message) for message in rulebook.messages]
    except GrammarError as error:
        assert re.fullmatch(r"(fuzz|base), line \d+: .+", str(error))
        return
    objects = [SimpleNamespace(name=NAMES[byte % len(NAMES)], p2mp=byte >> 3 & 1) for byte in data[-6:]]
    for automaton in automata[:3]:
        if not automaton.satisfiable:
            continue
        symbols = [automaton.symbol_of(one) for one in objects]
        reading = Diagnostician(automaton, lenient=True).read(symbols)
        assert automaton.accepts(filter(None, symbols)) == (not reading.departures)


if __name__ == "__main__":
    if (folder := Path(sys.argv[-1])).is_dir():
        for number, seed in enumerate(SEEDS):
            (folder / f"seed-{number}").write_text(seed, "utf-8")
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
