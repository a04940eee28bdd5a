"""The command line. Each command is a module with `add_arguments(parser)` and `run(arguments)`."""

from __future__ import annotations

import argparse
import difflib
import gc
import importlib
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from pcepdissect.errors import Error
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
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = _parser(argv[0] if argv else None).parse_args(argv)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # The reader has what it wanted; keep the interpreter's last flush from complaining.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (Error, OSError) as error:
        complain(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from pcepdissect.analysis.plugins import blame

        if os.environ.get("PCEPDISSECT_DEBUG"):
            raise
        complain(f"{blame(error)} (PCEPDISSECT_DEBUG=1 shows the traceback)")
        return 2


def complain(text: str) -> None:
    print(f"pcepdissect: {printable(text)}", file=sys.stderr)


def _parser(called: str | None) -> argparse.ArgumentParser:
    if called and called not in COMMANDS and not called.startswith("-"):
        near = difflib.get_close_matches(called, COMMANDS, 1)
        hint = f"check {called}" if os.path.exists(called) else near[0] if near else "--help"
        raise Error(f"{called!r} is not a command; try `pcepdissect {hint}`")
    parser = argparse.ArgumentParser(
        prog="pcepdissect",
        description="A dissector and conformance analyzer for PCEP.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pcepdissect {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, job in COMMANDS.items():
        command = commands.add_parser(
            name, help=job, description=f"{job[0].upper()}{job[1:]}.", formatter_class=parser.formatter_class
        )
        if name == called:
            module = importlib.import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
