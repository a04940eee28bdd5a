"""pcepdissect lsps"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pcepdissect.analysis.run import Run
from pcepdissect.cli import complain, options
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.lsps import lsps_json, lsps_text
from pcepdissect.output.terminal import Progress


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=options.FILE_HELP)
    parser.add_argument("--history", action="store_true", help="also show the life of each LSP, frame by frame")
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect lsps session.pcap
  pcepdissect lsps --history --format json session.pcap"""


def run(arguments: Namespace) -> int:
    analysis = Run(options.standard_of(arguments), [arguments.file], keep=True, keep_history=arguments.history)
    with Progress() as progress:
        for _ in analysis.steps():
            progress.show(analysis.name, analysis.source.progress())
    lsps = [lsp for session in analysis.analyzer.tracker.sessions for lsp in lsps_json(session)]
    if arguments.format == "json":
        print(json.dumps({"schema": SCHEMA, "lsps": lsps}))
    else:
        print(lsps_text(lsps) or "No LSP: the input has no PCRpt, PCUpd or PCInitiate that names one.")
    for problem in analysis.report.problems:
        complain(problem)
    return 2 if analysis.report.problems else 0
