"""pcepdissect pces"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pcepdissect.analysis.run import Run
from pcepdissect.cli import complain, options
from pcepdissect.output.findings import SCHEMA
from pcepdissect.output.pces import pces_json, pces_text
from pcepdissect.output.terminal import Progress

_MAY_HIDE_A_PCE = ("capture-snap-length", "capture-damaged-file", "capture-unknown-link", "capture-limit")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a capture with OSPF or IS-IS in it; - is standard input")
    options.add_format(parser)
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect pces igp.pcap
  pcepdissect pces --profile leroux-of-01 --format json igp.pcap"""


def run(arguments: Namespace) -> int:
    analysis = Run(options.standard_of(arguments), [arguments.file], needs_pcep=False)
    with Progress() as progress:
        for _ in analysis.steps():
            progress.show(analysis.name, analysis.source.progress())
    pces = pces_json(analysis.analyzer.discovery)
    if arguments.format == "json":
        print(json.dumps({"schema": SCHEMA, "pces": pces}))
    elif pces:
        print(pces_text(pces, analysis.source.start_time))
    else:
        print("No PCE is advertised in OSPF or IS-IS in this input.")
    if gap := next((finding for finding in analysis.report.findings if finding.rule in _MAY_HIDE_A_PCE), None):
        complain(f"the list may be incomplete: frame {gap.frame}: {gap.text}")
    for problem in analysis.report.problems:
        complain(problem)
    return 2 if analysis.report.problems else 0
