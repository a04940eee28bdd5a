"""An operator's own rule: priorities 0 and 1 are kept for emergencies, so the controller must not hand them out.

pcepdissect check --plugin plugins/operator_policy.py plugins/examples.hex
"""

from collections.abc import Iterator

from pcepdissect.layers import LSPA
from pcepdissect.plugin import Node, Severity, rule

BEST_ALLOWED = 2


@rule("policy-emergency-priority", Severity.WARNING, "flags", on=LSPA, messages=("PCUpd", "PCInitiate"))
def _(lspa: Node) -> Iterator[str]:
    """The controller leaves setup priorities 0 and 1 alone."""
    if lspa.setup_priority < BEST_ALLOWED:
        yield f"LSPA has setup priority {lspa.setup_priority}; our policy allows {BEST_ALLOWED} to 7"
