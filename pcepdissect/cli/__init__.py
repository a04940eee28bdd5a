"""The command line. Each command is a module with `add_arguments(parser)` and `run(arguments)`."""

from __future__ import annotations

import argparse
import contextlib
import difflib
import gc
import importlib
import os
import sys
from collections.abc import Iterator, Sequence
from typing import NoReturn, TextIO

from pcepdissect.errors import Error
from pcepdissect.output.terminal import spare_encoding
from pcepdissect.text import printable
from pcepdissect.version import VERSION

# Only the command that is called gets imported.
COMMANDS = {
    "check": "find who is wrong, in which frame, and by which section of which RFC",
    "show": "list the messages, or their fields and bytes",
    "sessions": "tabulate the PCEP sessions",
    "lsps": "tabulate the LSPs",
    "pces": "tabulate the PCEs advertised in OSPF and IS-IS",
    "report": "write a conformance report",
    "sniff": "show and check a live interface",
    "compare": "put our fields beside Wireshark's",
    "rules": "list the rules",
    "layers": "list the objects, TLVs and subobjects",
    "grammar": "print a profile's grammar, or how two differ",
    "explain": "explain a rule, an error pair, an object, a TLV or a flag",
}

_EXAMPLES = """examples:
  pcepdissect check session.pcap
  pcepdissect show -V -Y 'pcep.msg == 6' session.pcap
  echo 2001000c01100008201e7800 | pcepdissect show -V -
  pcepdissect report session.pcap -o report.html
  pcepdissect explain 19/8

exit status: 0, no error found; 1, errors found; 2, the input or the call was unusable"""


def console() -> NoReturn:
    """The whole process. Start-up makes many objects that all last, so looking for garbage among them is time lost."""
    gc.set_threshold(100_000, 1, 1)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    argv = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        spare_encoding(stream)
    status = 0
    try:
        if sys.stdout is None:
            raise Error("standard output is closed")
        arguments = _parse(argv)
        with until_the_reader_leaves():
            status = int(arguments.run(arguments))
    except Error as error:
        complain(str(error))
        return 2
    except OSError as error:
        from pcepdissect.capture.opening import reason

        complain(f"{error.filename}: {reason(error)}" if error.filename else reason(error))
        try:
            sys.stdout.flush()
        except OSError:
            _silence(sys.stdout)
        return 2
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from pcepdissect.analysis.plugins import blame

        if os.environ.get("PCEPDISSECT_DEBUG"):
            raise
        complain(f"{blame(error)} (PCEPDISSECT_DEBUG=1 shows the traceback)")
        return 2
    return status


def complain(text: str) -> None:
    if sys.stderr is None:  # `print` would take standard output instead
        return
    try:
        print(f"pcepdissect: {printable(text)}", file=sys.stderr)
    except OSError:
        _silence(sys.stderr)


@contextlib.contextmanager
def until_the_reader_leaves() -> Iterator[None]:
    """Ends the block quietly once the reader of standard output, such as `head`, has what it wanted."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        _silence(sys.stdout)


def _silence(stream: TextIO) -> None:
    """Or the interpreter's last flush would complain, and change the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _parse(argv: list[str]) -> argparse.Namespace:
    if not argv:
        raise Error(f"a command is needed, one of {', '.join(COMMANDS)}; try `pcepdissect --help`")
    called, *rest = argv
    if called.startswith("-"):
        _overview().parse_args(argv)  # exits, with the help, the version or a complaint
    if called not in COMMANDS:
        near = difflib.get_close_matches(called, COMMANDS, 1)
        hint = f"check {called}" if os.path.exists(called) else near[0] if near else "--help"
        raise Error(f"{called!r} is not a command; try `pcepdissect {hint}`")
    job, module = COMMANDS[called], importlib.import_module(f"{__name__}.{called}")
    parser = _parser(f"pcepdissect {called}", f"{job[0].upper()}{job[1:]}.")
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    arguments, left = parser.parse_known_args(rest)
    # Files may stand between options. Only this second way allows that, but it mishandles `--`.
    return parser.parse_intermixed_args(rest) if left else arguments


def _parser(name: str, description: str) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(name, description=description, formatter_class=argparse.RawDescriptionHelpFormatter)


def _overview() -> argparse.ArgumentParser:
    parser = _parser("pcepdissect", "A dissector and conformance analyzer for PCEP.")
    parser.epilog = _EXAMPLES
    parser.add_argument("--version", action="version", version=f"pcepdissect {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, job in COMMANDS.items():
        commands.add_parser(name, help=job)
    return parser
