"""pcepdissect compare"""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options, running
from pcepdissect.errors import InputError
from pcepdissect.output.compare.comparison import Comparison
from pcepdissect.output.compare.comparison_text import comparison_json, comparison_text
from pcepdissect.output.terminal import Progress, Style


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=options.FILE_HELP)
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect compare session.pcap
  echo 2001000c01100008201e7800 | pcepdissect compare --format json -

exit status: 0, every difference has a known reason; 1, one has none; 2, no tshark, or an unusable input"""


def run(arguments: Namespace) -> int:
    comparison, problems = Comparison(options.standard_of(arguments)), []
    with Progress() as progress:
        for file in arguments.files:
            try:
                comparison.add(file, progress.show)
            except InputError as error:
                problems.append(str(error))
    if arguments.format == "json":
        print(json.dumps(comparison_json(comparison)))
    elif comparison.fields or not problems:
        print(comparison_text(comparison, Style(sys.stdout), len(arguments.files) > 1))
    return running.problem_status(problems) or int(bool(comparison.unexplained))
