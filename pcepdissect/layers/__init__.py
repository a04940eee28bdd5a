"""Scapy layers for PCEP. Importing this package binds them to TCP port 4189.

Every layer that `pcepdissect layers` lists can be imported from here by its class name.
"""

from typing import TYPE_CHECKING, Any

from pcepdissect.layers import binding, registry
from pcepdissect.layers.base import PCEP, TLV, Exclusion, Hop, Object, RecordedHop
from pcepdissect.layers.element import Debris

_roots: list[Any] = [PCEP, Object, TLV, Hop, RecordedHop, Exclusion]
_layers = [*_roots, *(root.unknown for root in _roots[1:]), Debris, *registry.builtin_layers()]
_public = {layer.__name__: layer for layer in _layers if not layer.__name__.startswith("_")}
globals().update(_public)
__all__ = list(_public)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...


binding.bind()
