"""Spells the 64 bits of an optical interface class as the ITU-T application code for which they stand."""

from __future__ import annotations

_G698_1, _G698_2, _G959_1, _G695 = 1, 2, 3, 4
_SPACINGS = {1: "100", 2: "50", 3: "25", 4: "12.5"}  # RFC 6205 §3.2
_REACHES = {1: "I", 2: "S", 3: "L", 4: "V", 5: "U"}
_DISPERSION = {10: "C", 11: "U"}
_AMPLIFIERS = {1: "A", 2: "B", 3: "C", 4: "D"}
_BANDS = {1: "S", 2: "C", 3: "L"}
_PREFIXES = {_G959_1: {0: "", 1: "B"}, _G695: {0: "", 1: "B-", 2: "S-"}}
_KINDS = {0: "", 2: "P", 3: "C"}


def spelled(code_point: int, bits: int) -> str | None:
    """Such as "DN100C-2A2(C)F". None if the bits use a value that RFC 7581 §4.1 does not define."""
    try:
        if code_point in (_G698_1, _G698_2):
            return _dense(bits, _REACHES if code_point == _G698_1 else _DISPERSION)
        return _plural(bits, _PREFIXES[code_point])
    except KeyError:
        return None


def _split(bits: int, *widths: int) -> list[int]:
    return [bits >> (64 - sum(widths[: at + 1])) & (1 << width) - 1 for at, width in enumerate(widths)]


def _dense(bits: int, spans: dict[int, str]) -> str:
    """RFC 7581 §4.1.1 and §4.1.2."""
    two_way, _, wide, spacing, span, rate, amplifier, fibre, band, fec = _split(bits, 1, 3, 1, 4, 4, 4, 4, 4, 3, 4)
    head = f"{'B-' * two_way}D{'NW'[wide]}{_SPACINGS[spacing]}{spans[span]}"
    return f"{head}-{rate}{_AMPLIFIERS[amplifier]}{fibre}({_BANDS[band]}){'F' * bool(fec)}"


def _plural(bits: int, prefixes: dict[int, str]) -> str:
    """RFC 7581 §4.1.3 and §4.1.4."""
    prefix, kind, channels, reach, spans, _, rate, amplifier, fibre, suffixes = _split(
        bits, 2, 3, 10, 4, 6, 7, 4, 4, 4, 6
    )
    suffix = "".join(letter for at, letter in enumerate("FDErab") if suffixes & 0x20 >> at)
    head = f"{prefixes[prefix]}{_KINDS[kind]}{channels}{_REACHES[reach]}{spans}"
    return f"{head}-{rate}{_AMPLIFIERS[amplifier]}{fibre}{suffix}"
