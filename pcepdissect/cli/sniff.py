"""pcepdissect sniff"""

from __future__ import annotations

import math
import signal
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import ExitStack, closing

from pcepdissect.analysis.analyzer import Analyzer
from pcepdissect.capture.events import PCEP_PORT
from pcepdissect.capture.live.feed import Feed
from pcepdissect.capture.live.recorder import Recorder
from pcepdissect.capture.live.sockets import open_tap
from pcepdissect.capture.pipeline import Pipeline
from pcepdissect.cli import options, running
from pcepdissect.model.message import Message
from pcepdissect.output.findings import summary_lines
from pcepdissect.output.messages.live import LiveJson, LiveText
from pcepdissect.output.terminal import Style
from pcepdissect.text import counted


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-i", dest="interface", required=True, metavar="IFACE", help="an interface, or on Linux `any`")
    add("-w", dest="output", metavar="FILE", help="also write the frames to a pcap file")
    add("-c", dest="count", type=options.positive, metavar="MESSAGES", help="stop after this many messages")
    add("--duration", type=_seconds, metavar="SECONDS", help="stop after this long")
    add("--no-filter", action="store_true", help="take every frame, to see PCEP in tunnels, MPLS or stacked VLANs")
    options.add_format(parser)
    options.add_judging(parser, lists_findings=False)
    parser.epilog = """examples:
  sudo pcepdissect sniff -i eth0
  sudo pcepdissect sniff -i any -w session.pcap --duration 600
  sudo pcepdissect sniff -i eth0 --format json | jq -c '.findings[]'"""


def run(arguments: Namespace) -> int:
    standard, limit, as_json = options.standard_of(arguments), arguments.count or math.inf, arguments.format == "json"
    printer = LiveJson(sys.stdout) if as_json else LiveText(sys.stdout, lambda: pipeline.start_time)

    def within_limit(message: Message) -> None:
        if analyzer.messages <= limit:  # the last frame may hold more
            printer.message(message)

    source = arguments.output or arguments.interface
    analyzer: Analyzer = Analyzer(standard, source, within_limit, printer.finding, live=True)
    pipeline: Pipeline = Pipeline(analyzer, arguments.port)
    feed = Feed(arguments.duration, lambda: analyzer.messages >= limit)
    with ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            stack.callback(signal.signal, number, signal.signal(number, feed.stop))
        ports = None if arguments.no_filter else {PCEP_PORT, *arguments.port}
        tap = stack.enter_context(closing(open_tap(arguments.interface, ports)))
        recorder = stack.enter_context(closing(Recorder(arguments.output, tap.link_type))) if arguments.output else None
        print(f"listening on {arguments.interface}; Ctrl-C gives the summary", file=sys.stderr, flush=True)
        feed.run(tap, pipeline, recorder, sys.stdout.flush)
        dropped = tap.dropped()
    report = analyzer.finish(pipeline.frames)
    out = sys.stderr if as_json else sys.stdout
    print("", *summary_lines(report, Style(out)), sep="\n", file=out)
    if dropped is not None:
        print(f"{counted(dropped, 'frame')} dropped by the kernel", file=out)
    return running.verdict_status(report, arguments)
