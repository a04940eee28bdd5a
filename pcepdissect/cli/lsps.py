"""pcepdissect lsps"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options, running
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.lsps import lsps_json, lsps_text
from pcepdissect.output.rereading import Rereader

_NONE = "No LSP: the input has no PCRpt, PCUpd or PCInitiate that names one."


def add_arguments(parser: ArgumentParser) -> None:
    options.add_files(parser)
    parser.add_argument("--history", action="store_true", help="also show the life of each LSP, frame by frame")
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect lsps session.pcap
  pcepdissect lsps --history --format json session.pcap"""


def run(arguments: Namespace) -> int:
    analysis = running.analyze(arguments, keep=True, keep_history=arguments.history)
    reread = Rereader(analysis.analyzer.standard)
    lsps = [lsp for session in analysis.analyzer.tracker.sessions for lsp in lsps_json(session, reread)]
    running.print_result(arguments, {"schema": SCHEMA, "lsps": lsps}, lambda: lsps_text(lsps) or _NONE)
    return running.problem_status(analysis.report.problems)
