"""Finds and imports plugins."""

from __future__ import annotations

import contextlib
import importlib
import os
import sys
import traceback
import zlib
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from pcepdissect.errors import PluginError
from pcepdissect.layers.registry import DIALECTS
from pcepdissect.text import printable

ENTRY_POINT_GROUP = "pcepdissect.plugins"
_FILE_PREFIX = "pcepdissect_plugin_"


def load_plugins(paths: Iterable[str]) -> list[ModuleType]:
    """The built-in dialects, the installed plugins, and the files at `paths`."""
    modules = [importlib.import_module(name) for name in DIALECTS]
    for name in _installed():
        try:
            modules.append(importlib.import_module(name))
        except (Exception, SystemExit) as error:
            raise PluginError(f"plugin {name}: {describe(error)}") from error
    return list(dict.fromkeys([*modules, *map(_load_file, paths)]))


def describe(error: BaseException) -> str:
    return printable(f"{type(error).__name__}: {error}")


def blame(error: BaseException) -> str:
    """One line on an unforeseen failure: in whose code, and where."""
    frames = list(traceback.walk_tb(error.__traceback__))
    plugins = {*_installed(), *(name for name in sys.modules if name.startswith(_FILE_PREFIX))}
    foreign = [(frame, line) for frame, line in frames if frame.f_globals.get("__name__") in plugins]
    frame, line = (foreign or frames)[-1]
    return f"{'plugin' if foreign else 'internal error in'} {frame.f_code.co_filename}, line {line}: {describe(error)}"


def _installed() -> list[str]:
    if not any(map(_may_list_plugins, sys.path)):
        return []
    from importlib.metadata import entry_points

    return sorted(entry.module for entry in entry_points(group=ENTRY_POINT_GROUP))


def _may_list_plugins(entry: str) -> bool:
    """A quick look at one entry of sys.path, since asking importlib.metadata takes 5% of a short check."""
    if not os.path.isdir(entry or "."):
        return os.path.exists(entry)
    with contextlib.suppress(OSError):
        for name in os.listdir(entry or "."):
            if name.lower().endswith(("dist-info", "egg-info")):
                with contextlib.suppress(OSError):
                    if ENTRY_POINT_GROUP.encode() in Path(entry, name, "entry_points.txt").read_bytes():
                        return True
    return False


def _load_file(path: str) -> ModuleType:
    file = Path(path).resolve()
    try:
        source = file.read_bytes()
    except OSError as error:
        raise PluginError(f"plugin {path}: {error.strerror}") from error
    name = f"{_FILE_PREFIX}{zlib.crc32(os.fsencode(file) + source):08x}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(file)
        try:
            exec(compile(source, file, "exec", dont_inherit=True), vars(module))
        except (Exception, SystemExit) as error:
            del sys.modules[name]
            lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
            raise PluginError(f"plugin {path}{f', line {lines[-1]}' if lines else ''}: {describe(error)}") from error
    return sys.modules[name]
