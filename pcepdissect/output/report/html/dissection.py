"""A message as the page shows it."""

from __future__ import annotations

from typing import NamedTuple

from pcepdissect.model.message import Message
from pcepdissect.output.messages.info import info
from pcepdissect.output.messages.tree import item_for, tree


class Dissection(NamedTuple):
    type: str
    info: str
    lines: list[tuple[int, str, int, int]]  # the field tree: depth, text, and the range of bytes
    faults: list[int]  # for each of the message's findings, the line that it is about


def dissect(message: Message) -> Dissection:
    root = tree(message)
    items = list(root.walk())
    numbers = {id(item): number for number, (_, item) in enumerate(items)}
    lines = [(depth, item.text, item.start, item.end) for depth, item in items]
    faults = [numbers[id(item_for(finding, root))] for finding in message.findings]
    return Dissection(message.type, info(message), lines, faults)
