"""pcepdissect show"""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace

from pcepdissect.analysis.standard import Standard
from pcepdissect.cli import options, running
from pcepdissect.errors import Error, InputError
from pcepdissect.output.fields import filters
from pcepdissect.output.fields.catalog import Catalog
from pcepdissect.output.fields.columns import Columns
from pcepdissect.output.messages.jsonl import message_json
from pcepdissect.output.messages.viewer import Viewer
from pcepdissect.text import printable


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    options.add_files(parser, nargs="*")
    add("-V", dest="tree", action="store_true", help="add the field tree, with each finding under its field")
    add("-x", dest="bytes", action="store_true", help="add the bytes")
    add("-Y", dest="filter", metavar="FILTER", help="only the messages that pass a Wireshark display filter")
    add("-T", dest="form", choices=("text", "fields", "jsonl"), default="text", help="default: text")
    add("-e", dest="fields", action="append", default=[], metavar="FIELD", help="a column of -T fields (repeatable)")
    add(
        "-E",
        dest="layout",
        action="append",
        default=[],
        metavar="OPTION=VALUE",
        help="as in tshark: header=y|n, separator=/t|/s|CHAR, occurrence=f|l|a, aggregator=/s|CHAR, quote=d|s|n",
    )
    add("-G", dest="glossary", action="store_true", help="list the fields that -Y and -e take, and read no file")
    options.add_reading(parser)
    parser.epilog = """examples:
  pcepdissect show session.pcap
  pcepdissect show -V -x -Y 'pcep.msg == PCErr' session.pcap
  pcepdissect show -Y 'ip.src == 192.0.2.0/24 and pcep.finding.severity >= warning' session.pcap
  pcepdissect show -T fields -e frame.number -e pcep.obj.lsp.plsp-id -e pcep.subobj.sr.sid.label session.pcap
  tcpdump -U -w - port 4189 | pcepdissect show -T jsonl -"""


def run(arguments: Namespace) -> int:
    standard = options.standard_of(arguments)
    if arguments.glossary:
        for name, type in Catalog(standard).listing():
            print(f"{name}\t{type.kind.name.lower()}")
        return 0
    _check_call(arguments)
    viewer, inputs, status = _viewer(arguments, standard), options.inputs(arguments), 0
    for paths in inputs:
        if len(inputs) > 1 and arguments.form == "text":
            print(printable(paths[0]))
        try:
            problems = viewer.view(standard, paths)
        except InputError as error:
            problems = [str(error)]
        status = running.problem_status(problems) or status
    return status


def _check_call(arguments: Namespace) -> None:
    if not arguments.files:
        raise Error(f"show needs a FILE: {options.FILE_HELP}")
    if arguments.form == "fields" and not arguments.fields:
        raise Error("-T fields needs at least one -e FIELD")
    if arguments.form != "fields" and (arguments.fields or arguments.layout):
        raise Error("-e and -E need -T fields")
    if arguments.form != "text" and (arguments.tree or arguments.bytes):
        raise Error(f"-V and -x do not go with -T {arguments.form}")


def _viewer(arguments: Namespace, standard: Standard) -> Viewer:
    viewer = Viewer(sys.stdout, sys.stderr, arguments.tree, arguments.bytes)
    if arguments.form == "jsonl":
        encode = json.JSONEncoder(check_circular=False, allow_nan=False).encode
        viewer.line = lambda message: encode(message_json(message))
    if arguments.filter or arguments.fields:
        catalog = Catalog(standard)
        catalog.start_time = viewer.start_time
        if arguments.filter:
            viewer.wanted = filters.parse(arguments.filter, catalog)
        if arguments.fields:
            columns = Columns([catalog.field(name) for name in arguments.fields], arguments.layout)
            viewer.line, viewer.judges = columns.line, catalog.needs_rules
            sys.stdout.write(columns.preamble)
    return viewer
