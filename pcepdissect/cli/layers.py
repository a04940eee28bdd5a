"""pcepdissect layers"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options, running
from pcepdissect.output.reference.listings import layer_entries, layers_table


def add_arguments(parser: ArgumentParser) -> None:
    options.add_format(parser)
    options.add_profile(parser)
    parser.epilog = "examples:\n  pcepdissect layers | grep dialect\n  pcepdissect explain LSP"


def run(arguments: Namespace) -> int:
    entries = layer_entries(options.standard_of(arguments))
    running.print_result(arguments, entries, lambda: layers_table(entries))
    return 0
