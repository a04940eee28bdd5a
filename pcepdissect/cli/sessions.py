"""pcepdissect sessions"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options, running
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.sessions import session_json, sessions_text

_NONE = "No PCEP session; `pcepdissect check` says if any attempt failed."


def add_arguments(parser: ArgumentParser) -> None:
    options.add_files(parser)
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect sessions session.pcap
  pcepdissect sessions --format json session.pcap"""


def run(arguments: Namespace) -> int:
    analysis = running.analyze(arguments, keep=True)
    sessions = [session_json(session) for session in analysis.analyzer.tracker.sessions]
    data = {"schema": SCHEMA, "sessions": sessions}
    running.print_result(arguments, data, lambda: sessions_text(sessions) if sessions else _NONE)
    return running.problem_status(analysis.report.problems)
