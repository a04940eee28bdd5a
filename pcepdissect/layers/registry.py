"""Which layer a code point means, under one profile and one set of plugins."""

from __future__ import annotations

import importlib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from pcepdissect.errors import Error
from pcepdissect.layers.element import Element, declared_in

PROFILES = ("rfc", "grammar-draft", "pce-of-01", "leroux-of-01", "gco-04")

FAMILIES = (
    "core",
    "routes",
    "exclusions",
    "p2mp",
    "hierarchy",
    "inter_layer",
    "gmpls",
    "wson",
    "objectives",
    "constraints",
    "monitoring",
    "early_drafts",
    "stateful",
    "setup_types",
    "segment_routing",
    "srv6",
    "binding_sids",
    "rsvp_errors",
    "vendor_information",
    "provisional",
    "associations",
    "sr_policy",
    "auto_bandwidth",
    "scheduling",
    "central_control",
    "flowspec",
    "discovery_ospf",
    "discovery_isis",
)

# Plugins that are always on.
DIALECTS: tuple[str, ...] = ("pcepdissect.layers.dialects",)


class Registry:
    """Finds a layer by its code space, its code and its parent."""

    def __init__(self, profile: str, layers: Iterable[type[Element]]) -> None:
        self.profile = profile
        self.declared = list(layers)  # those of other profiles too
        self.layers = [x for x in self.declared if x.code is not None and (not x.profiles or profile in x.profiles)]
        self._candidates: dict[tuple[type[Element], Any], list[type[Element]]] = defaultdict(list)
        for layer in sorted(self.layers, key=_precedence, reverse=True):
            self._candidates[layer.root, layer.code].insert(0, layer)
        self.told_by_content = {(x.root, x.code) for x in self.layers if x.holds}
        self.object_names = {x.code[0]: x.title for x in reversed(self.layers) if x.root.space == "object"}

    def find(self, root: type[Element], code: Any, parent: Any, size: int, value: bytes = b"") -> type[Element]:
        """`parent` is a packet or a node, and `size` the length of the value."""
        for layer in self._candidates.get((root, code), ()):
            if layer.parents and not issubclass(getattr(type(parent), "layer", type(parent)), layer.parents):
                continue
            if layer.holds is not None and not layer.holds(value):
                continue
            if layer.fits is None or (parent is not None and layer.fits(parent, size)):
                return layer
        return root.unknown


def _precedence(layer: type[Element]) -> tuple[bool, ...]:
    """The narrowest claim to a code comes first; among equals a standard one, then the last declared."""
    return not layer.profiles, not layer.parents, not (layer.fits or layer.holds), layer.opaque, bool(layer.vendor)


def builtin_layers() -> list[type[Element]]:
    modules = [f"{__package__}.{family}" for family in FAMILIES] + list(DIALECTS)
    return [layer for module in modules for layer in declared_in(importlib.import_module(module).__name__)]


def registry_for(profile: str = "rfc", plugins: tuple[str, ...] = ()) -> Registry:
    """`plugins` are the names of imported modules."""
    return _registry(profile, plugins)


@cache
def _registry(profile: str, plugins: tuple[str, ...]) -> Registry:
    if profile not in PROFILES:
        raise Error(f"no profile is called {profile!r}; choose from {', '.join(PROFILES)}")
    return Registry(profile, builtin_layers() + [layer for plugin in plugins for layer in declared_in(plugin)])
