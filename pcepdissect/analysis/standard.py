"""What a capture is held to: a profile's code points, grammar and rules, with those of any plugins."""

from __future__ import annotations

import difflib
import importlib
from collections import Counter, defaultdict
from dataclasses import dataclass

from pcepdissect import grammar, rules
from pcepdissect.analysis.plugins import load_plugins
from pcepdissect.decode.decoder import Decoder
from pcepdissect.errors import Error, PluginError
from pcepdissect.layers.base import Object
from pcepdissect.layers.registry import DIALECTS, registry_for
from pcepdissect.rules.declare import Rule, declared_in


@dataclass(frozen=True)
class Settings:
    """What the user chose."""

    profile: str = "rfc"
    ports: tuple[int, ...] = ()
    plugins: tuple[str, ...] = ()
    grammar: str | None = None
    ignore: tuple[str, ...] = ()
    keep_all: bool = False


class Standard:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        plugins = load_plugins(settings.plugins)
        self.registry = registry_for(settings.profile, tuple(p.__name__ for p in plugins if p.__name__ not in DIALECTS))
        self.decoder = Decoder(self.registry)
        productions = [(f"plugin {p.__file__}", p.GRAMMAR) for p in plugins if hasattr(p, "GRAMMAR")]
        self.grammar = grammar.load(settings.profile, productions, settings.grammar, self._object_fields())
        modules = [importlib.import_module(f"{rules.__name__}.{name}") for name in rules.MODULES]
        self.rules = [rule for module in modules + plugins for rule in declared_in(module.__name__)]
        self._check_ids()
        self._ids: dict[type, frozenset[str]] = {}
        self._dispatch: dict[tuple[type, str | None], tuple[Rule, ...]] = {}

    def rules_on(self, kind: type, message_type: str | None) -> tuple[Rule, ...]:
        """The rules that look at this layer, or this class of unit, event or message."""
        try:
            return self._dispatch[kind, message_type]
        except KeyError:
            found = self._dispatch[kind, message_type] = tuple(
                rule
                for rule in self.rules
                if issubclass(kind, rule.on)
                and (not rule.messages or message_type in rule.messages)
                and (not rule.profiles or self.settings.profile in rule.profiles)
            )
            return found

    def ids_on(self, event: type) -> frozenset[str]:
        """The rules that look at this class of event, in any message."""
        if event not in self._ids:
            self._ids[event] = frozenset(rule.id for rule in self.rules if issubclass(event, rule.on))
        return self._ids[event]

    def _object_fields(self) -> dict[str, set[str]]:
        """What the conditions of a grammar may name, for each object."""
        fields: dict[str, set[str]] = defaultdict(set)
        for layer in self.registry.layers:
            if layer.root is Object:
                fields[layer.title].update(field.name for field in layer.fields_desc)
        return fields

    def _check_ids(self) -> None:
        ids = Counter(rule.id for rule in self.rules)
        for id, count in ids.items():
            if count > 1:
                raise PluginError(f"rule {id} is declared {count} times; a plugin's rule needs an id of its own")
        for id in self.settings.ignore:
            if id not in ids:
                hint = "".join(f"; did you mean {near}?" for near in difflib.get_close_matches(id, ids, 1))
                raise Error(f"no rule is called {id!r}{hint or '; `pcepdissect rules` lists them'}")
