"""Binds PCEP to TCP port 4189, and PCE discovery to OSPF and IS-IS, as soon as Scapy's layer for each is loaded.

Loading those layers here would double Scapy's import time, and the analyzer never needs them.
"""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from typing import Any

from scapy.packet import bind_bottom_up, bind_layers

from pcepdissect.layers import discovery_isis
from pcepdissect.layers.base import PCEP


def bind() -> None:
    binders: dict[str, Callable[[Any], object]] = {
        "scapy.layers.inet": _bind_to_tcp,
        "scapy.contrib.ospf": lambda _: importlib.import_module("pcepdissect.layers.discovery_lsas"),
        "scapy.contrib.isis": discovery_isis.bind,
    }
    for name in [name for name in binders if name in sys.modules]:
        binders.pop(name)(sys.modules[name])
    if binders:
        sys.meta_path.insert(0, _AfterImport(binders))


def _bind_to_tcp(inet: Any) -> None:
    bind_bottom_up(inet.TCP, PCEP, sport=4189)
    bind_layers(inet.TCP, PCEP, dport=4189)


class _AfterImport:
    """An import finder that lets the usual ones do the work, and binds once the module has run."""

    def __init__(self, binders: dict[str, Callable[[Any], object]]) -> None:
        self._binders, self._asking = binders, False

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self._binders or self._asking:
            return None
        self._asking = True
        try:
            spec: Any = importlib.util.find_spec(name)
        finally:
            self._asking = False
        execute = spec.loader.exec_module

        def execute_and_bind(module: Any) -> None:
            execute(module)
            self._binders[name](module)

        spec.loader.exec_module = execute_and_bind
        return spec  # type: ignore[no-any-return]
