"""RBNF grammars over object names: reading them, matching messages, and explaining a mismatch."""

from pcepdissect.grammar.profile import Grammar, load

__all__ = ["Grammar", "load"]
