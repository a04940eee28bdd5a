"""Finds out whether a piece of code depends on a value, by hiding the value from it."""

from __future__ import annotations

from typing import Any, NoReturn


class Touched(BaseException):
    """A hidden value was used. It is no Exception, so that the code being probed does not catch it."""

    def __init__(self, what: Any) -> None:
        self.what = what


class Hidden:
    """Stands in for a value. Anything done with it, except passing it on or testing it for None, raises Touched."""

    __slots__ = ("_what",)

    def __init__(self, what: Any) -> None:
        self._what = what

    def __getattribute__(self, name: str) -> NoReturn:
        _touch(self)


def _touch(hidden: Hidden, *arguments: Any) -> NoReturn:
    raise Touched(object.__getattribute__(hidden, "_what"))


_ARITHMETIC = "add sub mul truediv floordiv mod divmod pow lshift rshift and or xor"
_OTHERS = "eq ne lt le gt ge hash bool str repr format bytes int float index round neg pos abs invert"
_CONTAINERS = "len iter reversed contains getitem"
for _name in [*f"{_ARITHMETIC} {_OTHERS} {_CONTAINERS}".split(), *(f"r{name}" for name in _ARITHMETIC.split())]:
    setattr(Hidden, f"__{_name}__", _touch)
