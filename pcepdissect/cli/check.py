"""pcepdissect check"""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace

from pcepdissect.analysis.batch import check_all
from pcepdissect.cli import options, running, until_the_reader_leaves
from pcepdissect.output.findings import report_json, write_text
from pcepdissect.output.terminal import Progress, Style


def add_arguments(parser: ArgumentParser) -> None:
    options.add_files(parser)
    options.add_format(parser)
    options.add_judging(parser)
    parser.add_argument("--jobs", type=options.positive, default=1, metavar="N", help="work in N processes")
    parser.epilog = """examples:
  pcepdissect check session.pcap
  pcepdissect check --profile grammar-draft --format json *.pcap
  pcepdissect check --merge --ignore stateful-p-flag ring-*.pcap
  echo 2001000c01100008201e7800 | pcepdissect check -"""


def run(arguments: Namespace) -> int:
    with Progress() as progress:
        report = check_all(options.standard_of(arguments), options.inputs(arguments), arguments.jobs, progress.show)
    status = running.verdict_status(report, arguments)
    with until_the_reader_leaves():  # `check | head` keeps its verdict
        if arguments.format == "json":
            print(json.dumps(report_json(report)))
        elif report.summary.files:
            write_text(report, sys.stdout, Style(sys.stdout), fold=not arguments.all)
    return status
