"""Options that several commands share, and what they mean."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from pcepdissect.analysis.standard import Settings, Standard
from pcepdissect.layers.registry import PROFILES

FILE_HELP = "a capture, raw PCEP bytes or pasted hex; - is standard input"


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise ArgumentTypeError(f"{text!r} is not a TCP port")
    return int(text)


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")


def add_profile(parser: ArgumentParser) -> None:
    """For every command: which code points, grammar and rules are meant."""
    parser.add_argument("--profile", choices=PROFILES, default="rfc", help="grammar and code points (default: rfc)")
    parser.add_argument("--plugin", action="append", default=[], metavar="PATH", help="load a plugin (repeatable)")


def add_reading(parser: ArgumentParser) -> None:
    """For commands that read traffic."""
    add_profile(parser)
    parser.add_argument("--port", action="append", default=[], type=_port, metavar="N", help="a PCEP port besides 4189")


def add_judging(parser: ArgumentParser, lists_findings: bool = True) -> None:
    """For commands whose exit status is a verdict."""
    add_reading(parser)
    parser.add_argument("--grammar", metavar="FILE", help="check against your own RBNF")
    parser.add_argument("--ignore", action="append", default=[], metavar="RULE", help="drop a rule (repeatable)")
    if lists_findings:
        parser.add_argument("--all", action="store_true", help="keep all findings, not 100 a rule and sender")
    parser.add_argument("--fail-on", choices=("error", "warning"), default="error", help="what makes the exit status 1")


def add_files(parser: ArgumentParser, nargs: str = "+", help: str = FILE_HELP) -> None:
    parser.add_argument("files", nargs=nargs, metavar="FILE", help=help)
    parser.add_argument("--merge", action="store_true", help="read the files as one capture, such as a ring buffer")


def inputs(arguments: Namespace) -> list[list[str]]:
    """The files, in groups that are each one capture."""
    return [arguments.files] if arguments.merge else [[file] for file in arguments.files]


def standard_of(arguments: Namespace) -> Standard:
    given = vars(arguments)
    ignored = tuple(id for ids in given.get("ignore", ()) for id in ids.split(","))
    ports, plugins = tuple(given.get("port", ())), tuple(arguments.plugin)
    return Standard(Settings(arguments.profile, ports, plugins, given.get("grammar"), ignored, given.get("all", False)))
