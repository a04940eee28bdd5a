"""Each tests/rules/examples_*.py has EXAMPLES: for each rule, input that fires it and a near miss that does not."""

import importlib
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Example:
    rule: str
    fires: object  # a Capture, or the bytes of a file
    near_miss: object
    pcerr: str | None = None  # as the specification names it
    severity: str | None = None  # if not the rule's own
    frame: int | None = None
    says: str = ""
    profile: str = "rfc"


def flagged(data, p=False, i=False):
    return data[:1] + bytes([data[1] | p << 1 | i]) + data[2:]


def all_examples():
    files = sorted(Path(__file__).parent.glob("examples_*.py"))
    return [example for file in files for example in importlib.import_module(f"tests.rules.{file.stem}").EXAMPLES]
