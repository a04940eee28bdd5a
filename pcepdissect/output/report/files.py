"""The files of a report: inputs that can be read again, and an output that is written whole or not at all."""

from __future__ import annotations

import contextlib
import hashlib
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pcepdissect.capture.opening import reason
from pcepdissect.capture.spool import rereadable
from pcepdissect.errors import Error, InputError

_CHUNK = 1 << 20


class InputFile(NamedTuple):
    name: str  # as the user gave it
    path: str  # where it can be read again
    size: int
    sha256: str


def held(name: str, scratch: str) -> InputFile:
    """A pipe can be read only once, so it is copied into the folder `scratch`."""
    path = rereadable(name, scratch)
    try:
        digest, size = hashlib.sha256(), 0
        with open(path, "rb") as file:
            while chunk := file.read(_CHUNK):
                digest.update(chunk)
                size += len(chunk)
    except OSError as error:
        raise InputError(f"{name}: {reason(error)}") from None
    return InputFile(name, path, size, digest.hexdigest())


def check_destination(out: str, inputs: Iterable[str]) -> None:
    """Refuse, before any work is done, a path that cannot or must not be written."""
    if not os.path.exists(out):
        if not Path(os.path.realpath(out)).parent.is_dir():
            raise Error(f"{out}: its folder does not exist")
        return
    if not os.path.isfile(out):
        raise Error(f"{out}: not a regular file")
    for name in inputs:
        with contextlib.suppress(OSError, AttributeError):  # an input that is not there cannot be overwritten
            if os.path.samestat(os.stat(out), os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name)):
                raise Error(f"{out}: it is an input, and a report is never written over its input")


@contextlib.contextmanager
def replacing(out: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `out` only once it is complete."""
    target = Path(os.path.realpath(out))
    draft = target.with_name(f".pcepdissect-{secrets.token_hex(6)}.part")
    try:
        with open(draft, "xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
        os.replace(draft, target)
    except OSError as error:
        raise Error(f"{out}: cannot write the report: {reason(error)}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
