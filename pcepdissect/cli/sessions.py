"""pcepdissect sessions"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pcepdissect.analysis.run import Run
from pcepdissect.cli import complain, options
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.sessions import session_json, sessions_text
from pcepdissect.output.terminal import Progress


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=options.FILE_HELP)
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect sessions session.pcap
  pcepdissect sessions --format json session.pcap"""


def run(arguments: Namespace) -> int:
    analysis = Run(options.standard_of(arguments), [arguments.file], keep=True)
    with Progress() as progress:
        for _ in analysis.steps():
            progress.show(analysis.name, analysis.source.progress())
    sessions = [session_json(session) for session in analysis.analyzer.tracker.sessions]
    if arguments.format == "json":
        print(json.dumps({"schema": SCHEMA, "sessions": sessions}))
    else:
        print(
            sessions_text(sessions) if sessions else "No PCEP session; `pcepdissect check` says if any attempt failed."
        )
    for problem in analysis.report.problems:
        complain(problem)
    return 2 if analysis.report.problems else 0
