"""pcepdissect explain"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options
from pcepdissect.output.reference.explain import explain


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("what", nargs="+", metavar="WHAT", help="a rule id, an error pair, or a name")
    options.add_profile(parser)
    parser.epilog = """examples:
  pcepdissect explain rp-p-flag
  pcepdissect explain 19/8
  pcepdissect explain LSPA
  pcepdissect explain tlv 65505
  pcepdissect explain LSP D"""


def run(arguments: Namespace) -> int:
    print(explain(options.standard_of(arguments), " ".join(arguments.what)))
    return 0
