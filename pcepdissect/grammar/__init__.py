"""RBNF grammars over object names: reading them, matching messages, and explaining a mismatch."""
