"""pcepdissect grammar"""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace

from pcepdissect.cli import options
from pcepdissect.errors import Error
from pcepdissect.grammar import Grammar
from pcepdissect.layers.registry import PROFILES
from pcepdissect.output.reference.grammar import write_difference, write_productions
from pcepdissect.output.terminal import Style


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("message", nargs="?", metavar="MESSAGE", help="such as PCReq (default: all)")
    options.add_profile(parser)
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--grammar", metavar="FILE", help="lay your own RBNF over the profile")
    source.add_argument(
        "--diff",
        nargs=2,
        metavar=("A", "B"),
        help="print shortest messages that one accepts and the other refuses; each is a profile or an RBNF file",
    )
    parser.epilog = """examples:
  pcepdissect grammar PCRpt
  pcepdissect grammar --profile grammar-draft
  pcepdissect grammar --diff rfc grammar-draft PCReq
  pcepdissect grammar --diff rfc mine.rbnf"""


def run(arguments: Namespace) -> int:
    style = Style(sys.stdout)
    if arguments.diff:
        sides = [(name, _side(name, arguments)) for name in arguments.diff]
        messages = _chosen(arguments.message, [message for _, grammar in sides for message in grammar.messages])
        write_difference(sides, messages, sys.stdout, style, whole=arguments.message is not None)
    else:
        grammar = options.standard_of(arguments).grammar
        write_productions(grammar, _chosen(arguments.message, grammar.messages), sys.stdout, style)
    return 0


def _side(name: str, arguments: Namespace) -> Grammar:
    if name not in PROFILES and not os.path.exists(name):
        raise Error(f"{name!r} is neither a file nor a profile ({', '.join(PROFILES)})")
    chosen = {"profile": name} if name in PROFILES else {"grammar": name}
    return options.standard_of(Namespace(**{**vars(arguments), **chosen})).grammar


def _chosen(wanted: str | None, messages: list[str]) -> list[str]:
    messages = list(dict.fromkeys(messages))
    chosen = [message for message in messages if wanted is None or message.lower() == wanted.lower()]
    if not chosen:
        raise Error(f"no message is called {wanted!r}; choose from {', '.join(messages)}")
    return chosen
