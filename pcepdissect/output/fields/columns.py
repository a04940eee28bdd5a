"""-T fields: the values of chosen fields, a line for each message."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pcepdissect.errors import Error
from pcepdissect.output.fields.catalog import Field

_CHOICES: dict[str, dict[str, Any]] = {
    "header": {"n": False, "y": True},
    "bom": {"n": "", "y": "\ufeff"},
    "occurrence": {"a": None, "f": slice(1), "l": slice(-1, None)},
    "quote": {"n": "", "d": '"', "s": "'"},
}
_CHARACTERS = {"separator": "\t", "aggregator": ","}
_SPELT = {"/t": "\t", "/s": " "}


class Columns:
    """`options` are tshark's -E options, each as "name=value"."""

    def __init__(self, fields: Sequence[Field], options: Sequence[str]) -> None:
        chosen: dict[str, Any] = {name: next(iter(values.values())) for name, values in _CHOICES.items()}
        chosen.update([*_CHARACTERS.items(), *map(_option, options)])
        self._columns = [(field.values, field.type.show) for field in fields]
        self._separator: str = chosen["separator"]
        self._aggregator, self._occurrence, self._quote = chosen["aggregator"], chosen["occurrence"], chosen["quote"]
        names = self._separator.join(field.name for field in fields)
        self.preamble: str = chosen["bom"] + (f"{names}\n" if chosen["header"] else "")

    def line(self, message: Any) -> str:
        cells, join, occurrence, quote = [], self._aggregator.join, self._occurrence, self._quote
        for values, show in self._columns:
            found = values(message)
            if not found:
                cells.append("")
                continue
            cell = show(found[0]) if len(found) == 1 else join(map(show, found[occurrence] if occurrence else found))
            # A quote within a name is doubled, so that it cannot end its cell.
            cells.append(quote + cell.replace(quote, quote * 2) + quote if quote else cell)
        return self._separator.join(cells)


def _option(text: str) -> tuple[str, Any]:
    name, _, value = text.partition("=")
    if name in _CHARACTERS:
        if not value:
            raise Error(f"-E {name} needs a character, or /t for a tab or /s for a space")
        return name, _SPELT.get(value, value)
    if name not in _CHOICES:
        raise Error(f"-E has no option {name!r}; choose from {', '.join([*_CHOICES, *_CHARACTERS])}")
    if value[:1] not in _CHOICES[name]:
        raise Error(f"-E {name} takes {' or '.join(_CHOICES[name])}, not {value!r}")
    return name, _CHOICES[name][value[0]]
