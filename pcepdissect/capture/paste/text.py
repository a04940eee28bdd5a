"""Tell text from binary, decode it, and undo what editors, terminals and web pages do to it."""

from __future__ import annotations

import codecs
import re

from pcepdissect.capture import limits
from pcepdissect.errors import InputError

_SAMPLE = 4096
_LONGEST_LINE = 1 << 19
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = bytes((*range(8), *range(14, 26), *range(28, 32)))
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]{0,32}[A-Za-z]")
_LOOKALIKES = {
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\0\x1a"), None),
    **dict.fromkeys((0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000), " "),
    **dict.fromkeys(map(ord, "‘’"), "'"),
    **dict.fromkeys(map(ord, "“”"), '"'),
    **dict.fromkeys(map(ord, "‐‑–−"), "-"),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width forms
    ord("×"): "x",  # word processors turn 0x20 into 0×20
}


def encoding_of(head: bytes) -> str | None:
    """The encoding of text that begins so, or None if it is binary."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:_SAMPLE]
    if _is_plain(sample):
        return "utf-8"
    for encoding, letters, zeros in (
        ("utf-16-le", sample[::2], sample[1::2]),
        ("utf-16-be", sample[1::2], sample[::2]),
    ):
        if len(sample) >= 8 and zeros.count(0) >= 0.8 * len(zeros) and _is_plain(letters.replace(b"\0", b"\1"), 10):
            return encoding
    return None


def _is_plain(sample: bytes, one_in: int = 100) -> bool:
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    return controls <= len(sample) // one_in + (len(sample) >= 16)  # a stray one, such as the NUL that ends a C string


def lines_of(data: bytes, encoding: str) -> list[str]:
    """The lines of a paste. Raises InputError if it is past the limits."""
    if len(data) > limits.PASTE_BYTES:
        raise InputError(f"not a capture, and text is read only up to {limits.PASTE_BYTES // limits.MIB} MiB")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Only the remarks can be in a legacy code page, so any that keeps ASCII will do.
        text = data.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")
    lines = _TERMINAL_CODES.sub("", text).translate(_LOOKALIKES).splitlines()
    if len(lines) > limits.PASTE_LINES:
        raise InputError(f"not a capture, and text is read only up to {limits.PASTE_LINES:,} lines")
    # A line may break anywhere, so breaking a huge one does no harm, and it bounds the work on any one.
    return [line[at : at + _LONGEST_LINE] for line in lines for at in range(0, len(line) or 1, _LONGEST_LINE)]


def depicts(column: str, data: bytes) -> bool:
    """Whether `column` is the text column that a hex dump would print beside `data`."""
    shown = "".join(column.split())
    letters = "".join(chr(byte) for byte in data if byte < 0x80 and chr(byte).isalnum())
    visible = len(data) - data.count(b" ")
    # Some dumps put bars around the column.
    return visible <= len(shown) <= len(data) + 2 and "".join(filter(str.isalnum, shown)) == letters
