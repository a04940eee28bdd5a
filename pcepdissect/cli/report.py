"""pcepdissect report"""

from __future__ import annotations

import importlib
import os
import sys
import tempfile
from argparse import ArgumentParser, Namespace

from pcepdissect.analysis.report import Report
from pcepdissect.cli import options, running
from pcepdissect.errors import Error
from pcepdissect.output.findings import summary_lines
from pcepdissect.output.report import files
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.html.journal import Journal
from pcepdissect.output.terminal import Progress, Style
from pcepdissect.text import printable

_FORMATS = {".html": "html", ".md": "markdown", ".json": "json", ".xml": "junit", ".csv": "csv", ".pcapng": "pcapng"}


def add_arguments(parser: ArgumentParser) -> None:
    options.add_files(parser)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="the report; its suffix picks the format")
    options.add_judging(parser)
    parser.epilog = """formats:
  .html    one page with the verdicts, the findings, the messages and their bytes
  .md      Markdown, for a ticket
  .json    everything, for a program
  .xml     JUnit, for CI: a test case for each speaker and rule
  .csv     every finding, for a spreadsheet
  .pcapng  the packets with every finding as a comment, for Wireshark

examples:
  pcepdissect report session.pcap -o report.html
  pcepdissect report --merge ring-*.pcap -o commented.pcapng
  pcepdissect report --fail-on warning interop/*.pcap -o junit.xml"""


def run(arguments: Namespace) -> int:
    out: str = arguments.output
    kind = _FORMATS.get(os.path.splitext(out)[1].lower())
    if kind is None:
        raise Error(f"{out}: the suffix picks the format, and must be one of {', '.join(_FORMATS)}")
    files.check_destination(out, [*arguments.files, *arguments.plugin, *filter(None, [arguments.grammar])])
    arguments.all |= kind in ("csv", "pcapng")  # these have no place to say that findings were left out
    standard = options.standard_of(arguments)
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as messages:
        evidence = Evidence(standard, Report(arguments.profile), Journal(messages) if kind == "html" else None)
        with Progress() as progress:
            for names in options.inputs(arguments):
                evidence.add(names, scratch, progress.show)
        status = running.verdict_status(evidence.report, arguments)
        if evidence.inputs:
            with files.replacing(out) as file:
                importlib.import_module(f"pcepdissect.output.report.as_{kind}").write(evidence, file)
            print(summary_lines(evidence.report, Style(sys.stdout))[-1], f"wrote {printable(out)}", sep="\n")
    return status
