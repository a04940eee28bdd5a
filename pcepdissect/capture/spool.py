"""Inputs for those who must read them twice."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import tempfile

from pcepdissect.capture.opening import reason
from pcepdissect.errors import InputError


def rereadable(name: str, folder: str) -> str:
    """The path of a regular file, or of a pipe's copy in `folder`. Raises InputError if it cannot be read."""
    if name != "-" and os.path.isfile(name):
        return name
    if name == "-" and sys.stdin is None:
        raise InputError("-: standard input is closed")
    try:
        with (
            contextlib.nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as pipe,
            tempfile.NamedTemporaryFile(dir=folder, delete=False) as copy,
        ):
            shutil.copyfileobj(pipe, copy)
    except OSError as error:
        raise InputError(f"{name}: {reason(error)}") from None
    return copy.name
