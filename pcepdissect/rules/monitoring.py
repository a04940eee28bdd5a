"""Monitoring requests and the figures in their replies (RFC 5886)."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.monitoring import Monitoring, ProcessingTime
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule

_REQUESTS = ("PCReq", "PCMonReq")


@rule(
    "monitoring-general-flag", WARNING, "flags", "RFC 5886 §4.1", "RFC 5886 §4.4",
    on=Monitoring, messages=_REQUESTS, field="general",
    when=lambda node: node.general or node.message.type == "PCReq" or "RP" in node.message.names,
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """G asks about a PCE in general. A request about particular computations, as every PCReq is, has it clear."""
    if not node.general:
        return
    if node.message.type == "PCReq":
        yield "MONITORING sets G (general) in a PCReq; only a PCMonReq can make a general request"
    elif "RP" in node.message.names:
        yield "MONITORING sets G (general), but the message goes on to describe a specific path request"


@rule(
    "monitoring-incomplete-flag", NOTE, "flags", "RFC 5886 §4.1", on=Monitoring, messages=_REQUESTS, field="incomplete"
)
def _(node: Node) -> Iterator[str]:
    """The Incomplete flag is how a PCE says that it could not measure. In a request it is ignored."""
    if node.incomplete:
        yield f"MONITORING sets I (incomplete), which has no meaning in a {node.message.type}"


@rule("monitoring-id-zero", NOTE, "encoding", "RFC 5886 §4.1", on=Monitoring, messages=_REQUESTS, field="monitoring_id")
def _(node: Node) -> Iterator[str]:
    """Monitoring-id-numbers start above 0. They may wrap round to it, so 0 is no proof of a fault."""
    if node.monitoring_id == 0:
        yield "MONITORING has Monitoring-id-number 0, which is right only once the numbers have wrapped round"


@rule(
    "processing-time-estimated", ERROR, "flags", "RFC 5886 §4.4", on=ProcessingTime, messages="PCRep", field="estimated"
)
def _(node: Node) -> Iterator[str]:
    """A PCRep reports the time that its computation really took, so E is clear."""
    if node.estimated:
        yield "PROC-TIME sets E (estimated); in a PCRep it must give the actual time, with E clear"


@rule("processing-time-figures", WARNING, "encoding", "RFC 5886 §4.4", on=ProcessingTime)
def _(node: Node) -> Iterator[str | Fault]:
    """PROC-TIME gives either the time of one computation or general statistics, and leaves the other at 0.

    The average lies between the minimum and the maximum. Figures of the other kind than the reply seems to be, by
    its RP, get a note. A current time in a reply that has no RP and repeats the G flag of its request is a warning.
    """
    message = node.message
    specific = "RP" in message.names
    if not (node.minimum or node.maximum or node.average or node.variance):
        if not specific and message.type == "PCMonRep" and node.current:
            general = any(monitoring.general for monitoring in message.all(Monitoring)[:1])
            text = f"PROC-TIME has a current time of {node.current} ms, but no RP names a computation"
            text += "; in the answer to a general request it must be 0"
            yield Fault(text, field="current", severity=WARNING if general else NOTE)
    elif node.current:
        text = f"PROC-TIME has both a current time of {node.current} ms and general statistics; one of them must be 0"
        yield Fault(text, field="current")
    elif node.maximum and node.minimum > node.maximum:
        yield f"PROC-TIME has a minimum of {node.minimum} ms, above its maximum of {node.maximum} ms"
    elif node.maximum and node.average and not node.minimum <= node.average <= node.maximum:
        yield f"PROC-TIME has an average of {node.average} ms, outside its range of {node.minimum} to {node.maximum} ms"
    elif specific:
        text = "PROC-TIME has general statistics; a reply about one request is to give only the time of that request"
        yield Fault(text, severity=NOTE)
