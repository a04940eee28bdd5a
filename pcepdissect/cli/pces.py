"""pcepdissect pces"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from pcepdissect.cli import complain, options, running
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.pces import pces_json, pces_text

_NONE = "No PCE is advertised in OSPF or IS-IS in this input."
_MAY_HIDE_A_PCE = ("capture-snap-length", "capture-damaged-file", "capture-unknown-link", "capture-limit")


def add_arguments(parser: ArgumentParser) -> None:
    options.add_files(parser, help="a capture with OSPF or IS-IS in it; - is standard input")
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect pces igp.pcap
  pcepdissect pces --profile leroux-of-01 --format json igp.pcap"""


def run(arguments: Namespace) -> int:
    analysis = running.analyze(arguments, needs_pcep=False)
    pces, start = pces_json(analysis.analyzer.discovery), analysis.source.start_time
    running.print_result(arguments, {"schema": SCHEMA, "pces": pces}, lambda: pces_text(pces, start) if pces else _NONE)
    if gap := next((finding for finding in analysis.report.findings if finding.rule in _MAY_HIDE_A_PCE), None):
        complain(f"the list may be incomplete: frame {gap.frame}: {gap.text}")
    return running.problem_status(analysis.report.problems)
