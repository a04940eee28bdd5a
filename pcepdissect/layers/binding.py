"""Binds PCEP to TCP port 4189 as soon as Scapy's TCP layer is loaded.

Loading that layer here would double Scapy's import time, and the analyzer never needs it.
"""

from __future__ import annotations

import importlib.util
import sys
from importlib.machinery import ModuleSpec
from typing import Any

from scapy.packet import bind_bottom_up, bind_layers

from pcepdissect.layers.base import PCEP

_INET = "scapy.layers.inet"


def bind() -> None:
    if _INET in sys.modules:
        _bind(sys.modules[_INET])
    else:
        sys.meta_path.insert(0, _AfterImport())


def _bind(inet: Any) -> None:
    bind_bottom_up(inet.TCP, PCEP, sport=4189)
    bind_layers(inet.TCP, PCEP, dport=4189)


class _AfterImport:
    """An import finder that lets the usual ones do the work, and binds once the module has run."""

    def __init__(self) -> None:
        self._asking = False

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != _INET or self._asking:
            return None
        self._asking = True
        try:
            spec: Any = importlib.util.find_spec(name)
        finally:
            self._asking = False
        execute = spec.loader.exec_module

        def execute_and_bind(module: Any) -> None:
            execute(module)
            _bind(module)

        spec.loader.exec_module = execute_and_bind
        return spec  # type: ignore[no-any-return]
