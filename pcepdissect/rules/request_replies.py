"""A reply against the request that it answers."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import Order
from pcepdissect.layers.core import Bandwidth, Metric
from pcepdissect.layers.monitoring import Monitoring
from pcepdissect.layers.names import METRIC_TYPES, OBJECTIVE_FUNCTIONS
from pcepdissect.layers.objective_names import SID_DEPTH
from pcepdissect.layers.objectives import OF, OFList
from pcepdissect.layers.routes import ERO
from pcepdissect.layers.stateful import LSP
from pcepdissect.model.units import Unit
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import under_profile
from pcepdissect.rules.lsp_answers import setup_type_name
from pcepdissect.rules.segments import segments_of
from pcepdissect.state.requests.events import LivenessAnswered, MonitoringReplyToNothing, Replied
from pcepdissect.text import bit_rate, number


def _has_path(event: Replied) -> bool:
    return event.unit.ero is not None and not event.unit.has("NO-PATH")


def _request(event: Replied) -> str:
    return f"the request in frame {event.asked_in}"


def _rp(unit: Unit) -> Node:
    assert unit.rp is not None
    return unit.rp


def _metric(code: int) -> str:
    return f"metric {code} ({METRIC_TYPES.get(code, 'unassigned')})"


def _objective(code: int) -> str:
    return f"{code} ({OBJECTIVE_FUNCTIONS[code]})" if code in OBJECTIVE_FUNCTIONS else str(code)


@rule(
    "objective-not-supplied", WARNING, "flags", "RFC 5541 §3.3", "RFC 5541 §3.3.1",
    on=Replied, when=lambda event: event.demands.supply_of and _has_path(event),
    explains="objective-flag-without-objective",
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """If a request sets S, a reply with a path has an OF object that names the objective function used.

    A PCE that predates the flag ignores it, so this is an error only if its Open has an OF-List.
    """
    unit, offer = event.unit, event.unit.message.terms.sender
    if not unit.has("OF") and event.set_objective is None:
        text = f"{_request(event)} asks for the objective function that was used, but the reply has no OF object"
        severity = ERROR if offer and offer.has(OFList) else WARNING
        yield Fault(text, severity=severity, refs=under_profile(_rp(unit), "RFC 5541 §3.3"))


@rule(
    "objective-replaced", ERROR, "flags", "RFC 5541 §3.1.1",
    on=Replied, when=lambda event: (event.demands.objective or event.demands.set_objective) and _has_path(event),
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """An objective function that a request requires, by the P flag of its OF object, is applied or refused."""
    demands, used = event.demands, event.unit.first(OF)
    of_set = event.set_objective if event.speaks_for_set else None
    for required, node, scope in (demands.set_objective, of_set, " for the set"), (demands.objective, used, ""):
        if required and node and node.of_code not in (demands.objective, demands.set_objective):
            text = f"the reply used objective function {_objective(node.of_code)}{scope}, but {_request(event)}"
            text += f" requires {_objective(required)}; a PCE that cannot apply it must answer with a PCErr"
            yield Fault(text, node)


def _listed_objectives(node: Node) -> list[int]:
    offer = node.message.terms.receiver
    listed = offer.tlv(OFList) if offer else None
    return list(listed.of_codes) if listed else []


@rule(
    "objective-not-offered", WARNING, "session", "RFC 5541 §2.2", "RFC 5541 §3.1.1",
    on=OF, messages="PCReq", when=_listed_objectives, field="of_code",
)  # fmt: skip
def _(objective: Node) -> Iterator[Fault]:
    """A PCC requires only an objective function that the PCE's OF-List has, if the PCE sent one.

    With P clear the PCE may just apply another, so that is only a note.
    """
    listed = _listed_objectives(objective)
    if objective.of_code not in listed:
        text = f"objective function {_objective(objective.of_code)} is not in the PCE's OF-List, which has "
        text += ", ".join(map(str, listed[:16]))
        yield Fault(text, pcerr="4/4") if objective.p else Fault(text, severity=NOTE)


@rule(
    "order-not-reported", ERROR, "flags", "RFC 5557 §5.4",
    on=Replied, when=lambda event: event.demands.report_order and _has_path(event),
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """If a request sets D, the RP of a reply with a path carries an Order TLV."""
    rp = _rp(event.unit)
    if rp.tlv(Order) is None:
        text = f"{_request(event)} sets D (report the order), but the reply's RP has no Order TLV"
        yield Fault(text, rp, refs=under_profile(rp, "RFC 5557 §5.4"))


@rule(
    "order-breaks-before-make", WARNING, "flags", "RFC 5557 §5.3", "RFC 5557 §5.4",
    on=Replied, when=lambda event: event.demands.make_before_break and _has_path(event),
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """If a request sets M, the order in its reply sets the new path up before it deletes the old one."""
    order = _rp(event.unit).tlv(Order)
    if order and 0 < order.delete_order < order.setup_order:
        text = f"the old path is deleted at step {order.delete_order} and the new one set up at {order.setup_order}"
        yield Fault(f"{text}, but {_request(event)} sets M, which requires make-before-break", order)


@rule(
    "metric-not-supplied", WARNING, "flags", "RFC 5440 §7.8",
    on=Replied, when=lambda event: event.demands.computed and _has_path(event),
)  # fmt: skip
def _(event: Replied) -> Iterator[str]:
    """If a METRIC in a request sets C, a reply with a path gives its value, unless the PCE's policy forbids that."""
    given = {metric.metric_type for metric in event.unit.all(Metric)}
    if missing := [_metric(code) for code in event.demands.computed if code not in given]:
        yield f"{_request(event)} sets C on {' and '.join(missing)}, but the reply has no METRIC of that type"


@rule(
    "bound-exceeded", ERROR, "flags", "RFC 5440 §7.8",
    on=Replied, when=lambda event: event.demands.bounds and _has_path(event), explains="sid-depth-above-bound",
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """A path keeps within each bound of its request. If no path does, the answer is NO-PATH.

    A bound without the P flag is one that the PCE may ignore: that gives a warning, unless the reply says so with I.
    """
    unit = event.unit
    for code, (bound, required) in event.demands.bounds.items():
        metrics = [metric for metric in unit.all(Metric) if metric.metric_type == code]
        if not required and any(metric.i for metric in metrics):
            continue
        costs = [(metric.value, metric) for metric in metrics]
        if code == SID_DEPTH and bound > 0:
            costs += [(len(segments_of(ero)), ero) for ero in unit.all(ERO)]
        for cost, node in [each for each in costs if each[0] > bound][:1]:
            text = (
                f"the path has {number(cost)} for {_metric(code)}, but {_request(event)} bounds it at {number(bound)}"
            )
            refs = ("RFC 5440 §7.8", "RFC 8664 §4.5") if code == SID_DEPTH else ()
            yield Fault(text, node, severity=ERROR if required or node.is_a(ERO) else WARNING, refs=refs)


@rule(
    "loose-path-unwanted", ERROR, "flags", "RFC 5440 §7.4.1",
    on=Replied, when=lambda event: not event.demands.loose and _has_path(event), explains="loose-flag-against-path",
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """A request with O clear gets a path of strict hops.

    Node segments of an SR path are often marked loose whatever was asked, so those give a warning.
    """
    for ero in event.unit.all(ERO):
        if hop := next((hop for hop in ero.subobjects if hop.loose), None):
            text = f"the hop {getattr(hop, 'brief', hop.name)} is loose, but {_request(event)} has O clear"
            severity = WARNING if event.demands.setup_type else ERROR
            yield Fault(f"{text}, which requires a strict path", hop, "loose", severity)
            return


@rule("reply-direction", NOTE, "flags", "RFC 5440 §7.4.1", on=Replied, when=_has_path, field="bidirectional")
def _(event: Replied) -> Iterator[Fault]:
    """B says whether a path is bidirectional. No RFC makes a reply repeat it, so a difference is only a note."""
    rp = _rp(event.unit)
    if bool(rp.bidirectional) != event.demands.bidirectional:
        seen, asked = ("set", "clear") if rp.bidirectional else ("clear", "set")
        yield Fault(f"B (bidirectional) is {seen} in the reply, but {asked} in {_request(event)}", rp)


@rule(
    "reply-p2mp-flag", WARNING, "flags", "RFC 8306 §3.3.1",
    on=Replied, when=lambda event: event.demands.p2mp or _rp(event.unit).p2mp, field="p2mp",
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """N says whether a reply is for P2MP, so it is as in the request. Without a path, a difference is only a note."""
    rp = _rp(event.unit)
    # Objects that contradict the flag are the grammar's to report.
    if bool(rp.p2mp) != event.demands.p2mp and not rp.message.reading.departures:
        seen, asked = ("set", "clear") if rp.p2mp else ("clear", "set")
        text = f"N (P2MP) is {seen} in the reply, but {asked} in {_request(event)}"
        yield Fault(text, rp, severity=WARNING if _has_path(event) else NOTE)


@rule(
    "reply-setup-type", ERROR, "session", "RFC 8408 §5",
    on=Replied, when=lambda event: event.demands.setup_type or event.unit.setup_type, pcerr="21/2",
    explains="setup-type-against-path",
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """A reply has the setup type of its request. NO-PATH without the TLV, which sets nothing up, is only a note."""
    unit, due = event.unit, event.demands.setup_type
    if (unit.setup_type or 0) != due:
        text = f"the reply has {setup_type_name(unit.setup_type)}, but {_request(event)} has {setup_type_name(due)}"
        harmless = unit.setup_type is None and not _has_path(event)
        yield Fault(text, unit.rp, severity=NOTE, pcerr=None) if harmless else Fault(text, unit.rp)


@rule(
    "load-balancing-exceeded", ERROR, "flags", "RFC 5440 §7.16",
    on=Replied, when=lambda event: event.demands.split and _has_path(event),
)  # fmt: skip
def _(event: Replied) -> Iterator[Fault]:
    """The bandwidth is split over no more paths than LOAD-BALANCING allows, each with at least its minimum.

    Without the P flag the PCE may ignore that object, which gives a warning.
    """
    assert event.demands.split is not None
    (most, least, required), paths = event.demands.split, event.unit.inner("path")
    severity = ERROR if required else WARNING
    thin = [node for path in paths if (node := path.first(Bandwidth)) and node.bandwidth < least]
    if len(paths) > most > 0:
        yield Fault(f"the reply has {len(paths)} paths, but {_request(event)} allows {most}", severity=severity)
    elif thin and len(paths) > 1:
        text = f"a path has {bit_rate(thin[0].bandwidth)}, but {_request(event)} wants at least {bit_rate(least)} each"
        yield Fault(text, thin[0], severity=severity)


@rule("lsp-in-reply-unasked", NOTE, "session", "RFC 8231 §6.5", on=Replied, when=lambda event: event.unit.has("LSP"))
def _(event: Replied) -> Iterator[Fault]:
    """A reply may carry an LSP object if its request did."""
    if not event.demands.has_lsp:
        yield Fault(f"the reply has an LSP object, but {_request(event)} has none", event.unit.first(LSP))


@rule(
    "monitoring-id-unknown", WARNING, "session", "RFC 5886 §4.1",
    on=(Replied, MonitoringReplyToNothing),
    when=lambda event: not isinstance(event, Replied) or (event.demands.monitoring_id and event.unit.has("MONITORING")),
)  # fmt: skip
def _(event: Replied | MonitoringReplyToNothing) -> Iterator[str | Fault]:
    """Monitoring data carries the Monitoring-id-number of the request for it."""
    if not isinstance(event, Replied):
        yield f"no PCMonReq in this session had Monitoring-id-number {event.number}"
    elif (node := event.unit.first(Monitoring)) and node.monitoring_id != event.demands.monitoring_id:
        text = f"Monitoring-id-number is {node.monitoring_id}, but {_request(event)} has {event.demands.monitoring_id}"
        yield Fault(text, node)


@rule(
    "liveness-without-pce-id", WARNING, "flags", "RFC 5886 §4.1", "RFC 5886 §6",
    on=(Replied, LivenessAnswered), when=lambda event: not isinstance(event, Replied) or event.demands.liveness,
)  # fmt: skip
def _(event: Replied | LivenessAnswered) -> Iterator[Fault]:
    """A monitoring request with L (liveness) is answered with a PCE-ID, unless the reply sets I (incomplete).

    Policy may let a PCE leave data out, so this is no error. A PCRep with no MONITORING at all gets a note, since its
    sender may not know of monitoring.
    """
    message = event.message
    assert message is not None
    monitoring = message.first(Monitoring)
    if "PCE-ID" not in message.names and not (monitoring and monitoring.incomplete):
        text = f"the request in frame {event.asked_in} sets L (liveness), so the reply must have a PCE-ID; it has none"
        yield Fault(text, monitoring, severity=WARNING if monitoring else NOTE)
