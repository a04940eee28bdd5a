"""A new object with its place in the grammar: a request may end with a limit on the power that its path draws.

pcepdissect check --plugin plugins/new_object.py plugins/examples.hex
"""

from pcepdissect.plugin import Float, Object, TLVs


class PowerBudget(Object, name="POWER-BUDGET", object_class=248, ref="RFC 8356 §3"):
    """The most that the path may draw. The class is from the range for experiments."""

    fields_desc = [Float("watts"), TLVs()]


GRAMMAR = """
-- RFC 8356 §3
<request> += [<POWER-BUDGET>]
"""
