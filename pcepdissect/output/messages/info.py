"""A message in one line: the Info column, and the row that holds it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from pcepdissect.decode.node import Node
from pcepdissect.findings import Finding, Severity
from pcepdissect.layers import core, stateful
from pcepdissect.layers.associations import AssociationTypeList
from pcepdissect.layers.fields import Flag
from pcepdissect.layers.names import LSP_ERROR_CODES, SETUP_TYPES
from pcepdissect.layers.objectives import OFList
from pcepdissect.layers.setup_types import SetupTypeCapability
from pcepdissect.model.message import Message
from pcepdissect.model.units import Initiation, Reply, Request, StateReport, Unit, Update
from pcepdissect.output.terminal import Style
from pcepdissect.output.wording import shortened
from pcepdissect.text import counted, printable

_LONGEST, _LONGEST_NAME, _UNITS_TOLD, _HOPS_TOLD = 240, 64, 3, 8
_TOLD_APART = {"RP", "SRP", "LSP", "END-POINTS", "ERO", "RRO", "NO-PATH"}


def info(message: Message) -> str:
    """What the message says, without its type. Safe to print, and at most 240 characters."""
    text = getattr(message, "brief", None)
    if text is None:
        text = _open(message) if message.type == "Open" else _story(message)
        if message.root.damaged:
            text = f"[malformed] {text}".rstrip()
    return shortened(printable(text), _LONGEST)


def brief_of(node: Node) -> str:
    """Its layer's few words for it, if there are any. Safe to print."""
    try:
        return printable(str(getattr(node, "brief", "") or ""))
    except Exception:  # a plugin's layer, or one that was cut short, may lack what its words need
        return ""


def set_flags(node: Node) -> list[str]:
    """The labels of the flags that are set in its body."""
    return [f.label for f in node.layer.body if isinstance(f, Flag) and getattr(node, f.name)]


def route(node: Node) -> str:
    """The hops of a route object, without the middle of a long one."""
    hops = node.subobjects
    if len(hops) <= _HOPS_TOLD:
        return " → ".join([_hop(hop) for hop in hops]) or f"empty {node.name}"
    return " → ".join([*map(_hop, hops[:4]), f"({len(hops) - 6} more)", *map(_hop, hops[-2:])])


class Rows:
    """Formats messages as they come. The address columns widen when a longer address appears."""

    def __init__(self, style: Style) -> None:
        self._style, self._width = style, 15

    def row(self, message: Message, start_time: float | None) -> str:
        """Number, seconds since `start_time`, source, destination, type, Info, and a count of its findings."""
        line = f"{self._place(message, start_time)} {message.type:<10} {info(message)}".rstrip()
        return f"{line}  {self._marks(message.findings)}" if message.findings else line

    def aside(self, finding: Finding, start_time: float | None) -> str:
        """A row for a finding that belongs to no message."""
        severity = finding.severity.value
        text = f"{printable(finding.text)} {self._style('dim', f'[{finding.rule}]')}"
        return f"{self._place(finding, start_time)} {self._style(severity, f'[{severity}]'.ljust(10))} {text}"

    def _place(self, seen: Message | Finding, start_time: float | None) -> str:
        src, dst, time = seen.src, seen.dst, seen.time
        if time is None and src is None:
            return f"{seen.frame:5}"
        src, dst = src or "-", dst or "-"
        width = self._width = max(self._width, len(src), len(dst))
        clock = "" if time is None else f"{time - (start_time or 0):.6f}"
        return f"{seen.frame:5} {clock:>11} {src:>{width}} → {dst:<{width}}"

    def _marks(self, findings: list[Finding]) -> str:
        severities = [finding.severity for finding in findings]
        present = (level for level in Severity if level in severities)
        return f"[{', '.join(self._style(x.value, counted(severities.count(x), x.value)) for x in present)}]"


def _hop(hop: Node) -> str:
    words = brief_of(hop) or hop.name or f"type {getattr(hop, 'type', '?')}"
    return f"{words} (loose)" if getattr(hop, "loose", False) else words


def _open(message: Message) -> str:
    node = message.first(core.Open)
    if node is None:
        return _objects(message.objects)
    timers = f"keepalive {node.keepalive} s, dead timer {node.dead_timer} s, session {node.session_id}"
    offers = ", ".join(offer for tlv in node.tlvs for offer in _offers(tlv))
    return f"{timers}: {offers}" if offers else timers


def _offers(tlv: Node) -> Iterator[str]:
    if tlv.is_a(stateful.StatefulCapability):
        parts = ", ".join(label.lower() if label[1:].islower() else label for label in reversed(set_flags(tlv)))
        yield f"stateful ({parts})" if parts else "stateful"
    elif tlv.is_a(SetupTypeCapability):
        yield from (SETUP_TYPES.get(code, f"setup type {code}") for code in tlv.setup_types)
        yield from filter(None, map(_sid_depth, tlv.tlvs))
    elif depth := _sid_depth(tlv):
        yield f"SR, {depth}"
    elif tlv.is_a(AssociationTypeList):
        yield f"association types {' '.join(map(str, tlv.association_types))}"
    elif tlv.is_a(OFList):
        yield f"objectives {' '.join(map(str, tlv.of_codes))}"
    else:
        yield (tlv.name or f"TLV {getattr(tlv, 'type', '?')}").removesuffix("-CAPABILITY")


def _sid_depth(tlv: Node) -> str:
    if getattr(tlv, "msd", None) is None:
        return ""
    return "no MSD limit" if getattr(tlv, "unlimited", False) else f"MSD {tlv.msd}"


def _story(message: Message) -> str:
    units = message.units
    if not any(type(unit) in _TELLERS for unit in units):
        return _objects(message.objects)
    stories = [_TELLERS.get(type(unit), _other)(unit) for unit in units[:_UNITS_TOLD]]
    if len(units) > _UNITS_TOLD:
        stories.append(f"and {len(units) - _UNITS_TOLD} more")
    return "; ".join(stories)


def _other(unit: Unit) -> str:
    return _objects(unit.objects)


def _objects(nodes: Iterable[Node]) -> str:
    return ", ".join([_object(node) for node in islice(nodes, _LONGEST // 4)])


def _object(node: Node) -> str:
    if node.is_a(core.RP):
        return f"request {node.request_id}"
    if node.is_a(core.SVEC):
        return f"SVEC of requests {' '.join(map(str, node.request_ids))}"
    words = brief_of(node)
    if node.is_a((core.PCEPError, core.Notification, core.Close, core.Metric, core.Bandwidth)) and words:
        return words
    name = node.name or (f"class {node.object_class}" if hasattr(node, "object_class") else "unframed bytes")
    return f"{name} {words}" if words else name


def _sentence(subject: str, *clauses: str) -> str:
    told = ", ".join(filter(None, clauses))
    return f"{subject}: {told}" if subject and told else subject or told


def _attributes(nodes: Sequence[Node]) -> str:
    return _objects([node for node in nodes if node.name not in _TOLD_APART or node.intended])


def _ends(unit: Unit) -> str:
    node = unit.first(core.EndPoints)
    if node is None:
        return ""
    return f"{node.source} to {node.destination}" if getattr(node, "destination", None) else brief_of(node)


def _request(unit: Unit) -> str:
    kind = "reoptimize" if unit.rp is not None and unit.rp.reoptimization else ""
    return _sentence(unit.label or "", kind, _ends(unit), _attributes(unit.objects))


def _reply(unit: Unit) -> str:
    refusal, paths = unit.first(core.NoPath), unit.inner("path")
    if refusal is not None:
        reasons = ["PCE chain broken"] * (refusal.nature_of_issue == 1)
        reasons += [label for tlv in refusal.all_tlvs(core.NoPathVector) for label in reversed(set_flags(tlv))]
        unmet = _attributes(unit.objects) if refusal.unsatisfied_constraints else ""
        why = ", ".join(reasons + [f"cannot meet {unmet}"] * bool(unmet))
        return _sentence(unit.label or "", f"no path ({why})" if why else "no path")
    if len(paths) > 1 and unit.ero is not None:
        return _sentence(unit.label or "", f"{len(paths)} paths", f"first {route(unit.ero)}")
    return _sentence(unit.label or "", route(unit.ero) if unit.ero else "", _attributes(unit.objects))


def _named(unit: Unit, number: str = "") -> str:
    """The SRP and the LSP, with its name. `number` stands for a PLSP-ID of zero."""
    srp, lsp = unit.srp, unit.lsp
    words = f"SRP {srp.srp_id}" if srp is not None and srp.srp_id else ""
    if lsp is None:
        return words
    words = f"{words}{', ' if words else ''}{number if number and not lsp.plsp_id else f'LSP {lsp.plsp_id}'}"
    tlv = lsp.tlv(stateful.SymbolicPathName)
    name = tlv.path_name if tlv else _earlier_name(unit.message, lsp.plsp_id)
    return f'{words} "{shortened(printable(name), _LONGEST_NAME)}"' if name else words


def _earlier_name(message: Message, plsp_id: int) -> bytes:
    """Only the first report on an LSP has to name it."""
    speaker = message.flow.speaker
    known = speaker.session.lsps.live.get(plsp_id) if speaker else None
    return known.name if known else b""


def _path(unit: Unit) -> str:
    """The intended path, or the recorded one if that says more."""
    node = unit.rro if unit.rro is not None and not (unit.ero and unit.ero.subobjects) else unit.ero
    return route(node) if node else ""


def _report(unit: Unit) -> str:
    lsp = unit.lsp
    if lsp is None:
        return _other(unit)
    if not lsp.plsp_id and not lsp.sync:
        return "end of synchronization"
    state = "removed" if lsp.remove else stateful.OPERATIONAL_STATES.get(lsp.operational, f"state {lsp.operational}")
    failure = lsp.tlv(stateful.LSPErrorCode)
    why = LSP_ERROR_CODES.get(failure.error_code, f"error {failure.error_code}") if failure else ""
    subject = f"{_named(unit)} ({state}{', delegated' * lsp.delegate}{', sync' * lsp.sync})"
    return _sentence(subject, why, "" if lsp.remove else _path(unit))


def _update(unit: Unit) -> str:
    srp, lsp = unit.srp, unit.lsp
    if lsp is None:
        return _other(unit)
    if srp is not None and srp.control_request:
        return _sentence(_named(unit, "all LSPs"), "asks for control")
    if lsp.sync:
        return _sentence(_named(unit, "all LSPs"), "asks for synchronization")
    return _sentence(_named(unit), _path(unit) if lsp.delegate else "returns the delegation")


def _initiation(unit: Unit) -> str:
    if unit.lsp is None:
        return _other(unit)
    if unit.srp is not None and unit.srp.remove:
        return _sentence(_named(unit, "all initiated LSPs"), "delete", _attributes(unit.objects))
    if unit.lsp.plsp_id:
        return _sentence(_named(unit), _path(unit), _attributes(unit.objects))
    return _sentence(_named(unit, "new LSP"), _ends(unit), _path(unit), _attributes(unit.objects))


_TELLERS: dict[type[Unit], Callable[[Unit], str]] = {
    Request: _request,
    Reply: _reply,
    StateReport: _report,
    Update: _update,
    Initiation: _initiation,
}
