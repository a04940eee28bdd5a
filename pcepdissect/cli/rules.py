"""pcepdissect rules"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options, running
from pcepdissect.output.reference.listings import rule_entries, rules_table
from pcepdissect.output.terminal import Style


def add_arguments(parser: ArgumentParser) -> None:
    options.add_format(parser)
    options.add_profile(parser)
    parser.epilog = "examples:\n  pcepdissect rules | grep 8664\n  pcepdissect explain rp-p-flag"


def run(arguments: Namespace) -> int:
    entries = rule_entries(options.standard_of(arguments).rules)
    running.print_result(arguments, entries, lambda: rules_table(entries, Style(sys.stdout)))
    return 0
