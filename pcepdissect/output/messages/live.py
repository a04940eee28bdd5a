"""Messages and findings as they happen."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import TextIO

from pcepdissect.findings import Finding
from pcepdissect.model.message import Message
from pcepdissect.output.findings import finding_json, finding_lines
from pcepdissect.output.messages.info import Rows
from pcepdissect.output.messages.jsonl import message_json
from pcepdissect.output.terminal import Style


class LiveText:
    def __init__(self, out: TextIO, start_time: Callable[[], float | None]) -> None:
        self._out, self._start_time, self._style = out, start_time, Style(out)
        self._rows = Rows(self._style)

    def message(self, message: Message) -> None:
        print(self._rows.row(message, self._start_time()), file=self._out)
        for finding in message.findings:
            self.finding(finding)

    def finding(self, finding: Finding) -> None:
        print(*finding_lines(finding, self._style, margin="    "), sep="\n", file=self._out)


class LiveJson:
    """A line for each message. A finding without one, such as a silence, gets a line whose `type` is null."""

    def __init__(self, out: TextIO) -> None:
        self._out = out

    def message(self, message: Message) -> None:
        print(json.dumps(message_json(message)), file=self._out)

    def finding(self, finding: Finding) -> None:
        place = {"frame": finding.frame, "time": finding.time, "src": finding.src, "dst": finding.dst}
        entry = {**place, "type": None, "raw": "", "objects": [], "findings": [finding_json(finding)]}
        print(json.dumps(entry), file=self._out)
