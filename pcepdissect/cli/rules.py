"""pcepdissect rules"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options
from pcepdissect.output.reference.listings import rule_entries, rules_table


def add_arguments(parser: ArgumentParser) -> None:
    options.add_format(parser)
    options.add_profile(parser)
    parser.epilog = "examples:\n  pcepdissect rules | grep 8664\n  pcepdissect explain rp-p-flag"


def run(arguments: Namespace) -> int:
    entries = rule_entries(options.standard_of(arguments).rules)
    print(json.dumps(entries) if arguments.format == "json" else rules_table(entries))
    return 0
