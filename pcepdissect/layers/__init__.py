"""Scapy layers for PCEP. Importing this package binds them to TCP port 4189.

It exports what a message is built of: PCEP, each layer that `pcepdissect layers` lists, the entries of their lists,
and for bytes that no layer reads, the unknown layers and Debris. The root of each code space dissects any member.
"""

from typing import TYPE_CHECKING, Any

from pcepdissect.layers import registry, scapy_hooks
from pcepdissect.layers.base import PCEP
from pcepdissect.layers.element import Debris, Record


def _exported() -> dict[str, Any]:
    """A base class that only holds what several layers share has no code, and cannot be sent."""
    declared = registry.builtin_layers()
    coded = [layer for layer in declared if layer.code is not None]
    roots = dict.fromkeys(layer.root for layer in coded)
    entries = [layer for layer in declared if issubclass(layer, Record)]
    layers: list[Any] = [PCEP, *coded, *entries, *roots, *(root.unknown for root in roots), Debris]
    return {layer.__name__: layer for layer in layers if not layer.__name__.startswith("_")}


_layers = _exported()
globals().update(_layers)
__all__ = list(_layers)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...


scapy_hooks.bind()
