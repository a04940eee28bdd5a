"""Prints the messages of an input as they are read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any, TextIO

from pcepdissect.analysis.run import Run
from pcepdissect.analysis.standard import Standard
from pcepdissect.capture.events import Flow
from pcepdissect.findings import Finding
from pcepdissect.model.message import Message
from pcepdissect.output.messages.info import Rows
from pcepdissect.output.messages.tree_text import hex_dump, tree_text
from pcepdissect.output.terminal import Progress, Style
from pcepdissect.state.events import CaptureFault, Unframed
from pcepdissect.state.tracker import Tracker


class Viewer:
    """By default a row for each message. A finding that belongs to no message gets a row too.

    Those rows go to `errors` unless `out` is a terminal, so a script always gets a line for each message and no more.
    """

    line: Callable[[Message], str] | None = None  # another form, such as JSON
    wanted: Callable[[Any], bool] | None = None
    judges = True  # if not, only faults of the capture and of the framing are found, which is faster

    def __init__(self, out: TextIO, errors: TextIO, with_tree: bool = False, with_bytes: bool = False) -> None:
        self._out, self._errors, self._with_tree, self._with_bytes = out, errors, with_tree, with_bytes
        self._style = Style(out)
        self._rows = Rows(self._style)

    def view(self, standard: Standard, paths: Sequence[str]) -> list[str]:
        """Gives the rules that failed to run. Raises InputError if the input is unusable."""
        standard = standard if self.judges else _framing_only(standard)
        self._run = run = Run(standard, paths, on_message=self._message, on_finding=self._finding)
        if not self.judges:
            run.analyzer.tracker = _Indifferent(run.analyzer, False, False)
        try:
            with Progress(not self._out.isatty()) as progress:
                for _ in run.steps():
                    self._out.flush()
                    progress.show(run.name, run.source.progress())
        finally:
            self._out.flush()
        return run.report.problems

    def start_time(self) -> float | None:
        return self._run.source.start_time

    def _message(self, message: Message) -> None:
        if self.wanted is None or self.wanted(message):
            self._out.write(f"{self.line(message) if self.line else self._text(message)}\n")

    def _text(self, message: Message) -> str:
        text = self._rows.row(message, self.start_time())
        if self._with_tree:
            text = f"{text}\n{tree_text(message, self._style)}"
        return f"{text}\n{hex_dump(message.raw)}\n" if self._with_bytes else text

    def _finding(self, finding: Finding) -> None:
        if self.wanted is not None and not self.wanted(_stand_in(finding)):
            return
        if self.line is None and self._out.isatty():
            print(self._rows.aside(finding, self.start_time()), file=self._out)
        else:
            self._out.flush()
            print(Rows(Style(self._errors)).aside(finding, self.start_time()), file=self._errors)


class _Indifferent(Tracker):
    def follow(self, message: Message) -> None:
        """Keeps no state, since no rule will ask for it."""


def _framing_only(standard: Standard) -> Standard:
    lenient = Standard(standard.settings)
    lenient.rules = [
        rule for rule in lenient.rules if issubclass(CaptureFault, rule.on) or issubclass(Unframed, rule.on)
    ]
    return lenient


def _stand_in(finding: Finding) -> SimpleNamespace:
    """What a filter sees of a finding that has no message."""
    place = {name: getattr(finding, name) for name in ("frame", "time", "src", "dst")}
    return SimpleNamespace(**place, flow=Flow(finding.src, None, finding.dst, None), root=None, findings=[finding])
