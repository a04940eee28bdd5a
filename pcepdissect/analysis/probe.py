"""Finds out whether a piece of code depends on a value, by hiding the value from it."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, NoReturn


class Touched(BaseException):
    """A hidden value was used. It is no Exception, so that the code being probed does not catch it."""

    def __init__(self, what: Any) -> None:
        self.what = what


class Hidden:
    """Stands in for a value. Anything done with it, except passing it on or testing it for None, raises Touched.

    No two values may share one, since containers take an object to equal itself without asking it.
    """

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


class Sized(Hidden):
    """Stands in for bytes or a list, whose length is part of the shape."""

    __slots__ = ()

    def __len__(self) -> int:
        return len(object.__getattribute__(self, "_what"))

    def __bool__(self) -> bool:
        return len(self) > 0


class Watched(Hidden):
    """Stands in for a number that may be compared with constants.

    Each comparison narrows `bounds`, the closed range of numbers for which all so far would have come out the same.
    """

    __slots__ = ()

    def __init__(self, number: float, bounds: list[float]) -> None:
        super().__init__((number, bounds))


def _compare(test: Callable[[Any, Any], bool], watched: Watched, constant: Any) -> bool:
    if type(constant) not in (int, float) or constant != constant:
        _touch(watched)
    number, bounds = object.__getattribute__(watched, "_what")
    below: float
    above: float
    if isinstance(number, int) and isinstance(constant, int):
        below, above = constant - 1, constant + 1
    else:
        below, above = math.nextafter(constant, -math.inf), math.nextafter(constant, math.inf)
    # The outcome can change only on stepping onto the constant or off it.
    for low, high in ((below, constant), (constant, above)):
        if test(low, constant) != test(high, constant):
            if number <= low:
                bounds[1] = min(bounds[1], low)
            else:
                bounds[0] = max(bounds[0], min(number, high))
    return test(number, constant)


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[[Watched, Any], bool]:
    return lambda watched, constant: _compare(test, watched, constant)


for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    setattr(Watched, f"__{_name}__", _comparison(getattr(operator, _name)))
setattr(Watched, "__bool__", lambda watched: _compare(operator.ne, watched, 0))  # noqa: B010
