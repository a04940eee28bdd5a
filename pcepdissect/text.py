"""Values from the wire as an operator reads them."""

from __future__ import annotations

import math


def printable(value: bytes | str) -> str:
    """Text that is safe to print: control characters and broken UTF-8 become escapes."""
    text = value.decode("utf-8", "backslashreplace") if isinstance(value, bytes) else value
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def number(value: float) -> str:
    """A 32-bit float without the digits that it cannot hold."""
    return str(int(value)) if math.isfinite(value) and value == int(value) and abs(value) < 1e15 else f"{value:.7g}"


def bit_rate(bytes_per_second: float) -> str:
    """PCEP counts bytes a second, and operators count bits."""
    rate = bytes_per_second * 8
    for unit in ("bit/s", "kbit/s", "Mbit/s", "Gbit/s"):
        if not abs(rate) >= 1000:
            return f"{rate:.6g} {unit}"
        rate /= 1000
    return f"{rate:.6g} Tbit/s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def seconds(value: float) -> str:
    """A length of time, to three figures or to the second."""
    return f"{value * 1000:.3g} ms" if abs(value) < 0.9995 else f"{value:.3g} s" if value < 100 else f"{value:,.0f} s"
