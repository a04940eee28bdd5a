"""One reply on its own: its flags against its objects."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.decode.node import Node
from pcepdissect.layers.constraints import ClassType
from pcepdissect.layers.core import RP, NoPath
from pcepdissect.layers.registry import PROFILES
from pcepdissect.model.units import Reply
from pcepdissect.rules.declare import NOTE, WARNING, Fault, rule
from pcepdissect.rules.elements import under_profile
from pcepdissect.rules.subjects import (
    MONITORING_OBJECTS,
    sets_of,
)

_NODES_AND_LINKS = (1, 2, 4, 5, 32, 36, 40)  # the subobjects in which L makes a hop loose
_NOT_CONSTRAINTS = ("RP", "NO-PATH", *MONITORING_OBJECTS)
_PLAIN_CONSTRAINTS = ("LSPA", "BANDWIDTH", "METRIC", "IRO", "XRO", "BU")


def _loose_hops(reply: Reply) -> list[Node]:
    routes = (node for node in reply.objects if node.name in ("ERO", "SERO") and node.object_type == 1)
    return [hop for route in routes for hop in route.subobjects if hop.loose and hop.type in _NODES_AND_LINKS]


@rule("loose-flag-against-path", WARNING, "flags", "RFC 5440 §7.4.1", on=Reply, when=lambda reply: reply.ero)
def _(reply: Reply) -> Iterator[Fault]:
    """In a reply, O says whether the path is loose: with O clear, every hop is strict.

    O on a path of strict hops gets a note, since many PCEs just return the flags of the request.
    """
    loose = _loose_hops(reply)
    if loose and not reply.rp.loose:
        hop = getattr(loose[0], "brief", loose[0].name)
        yield Fault(
            f"RP has O clear, which says that the path is strict, but the hop {hop} is loose", loose[0], "loose"
        )
    elif reply.rp.loose and not loose:
        yield Fault("RP sets O, which says that the path is loose, but every hop is strict", reply.rp, "loose", NOTE)


@rule(
    "objective-flag-without-objective", WARNING, "flags", "RFC 5541 §3.3",
    on=Reply, field="supply_of", when=lambda reply: reply.rp.supply_of and reply.ero,
)  # fmt: skip
def _(reply: Reply) -> Iterator[Fault]:
    """In a reply, the RP flag for supplying the objective function says that an OF object is included."""
    if not reply.has("OF") and not any(unit.has("OF") for unit in sets_of(reply.message)):
        text = "RP says that the objective function is supplied, but the reply has no OF object"
        yield Fault(text, reply.rp, refs=under_profile(reply.rp, "RFC 5541 §3.3"))


@rule(
    "no-path-constraints-flag", WARNING, "flags", "RFC 5440 §7.5",
    on=Reply, field="unsatisfied_constraints", when=lambda reply: reply.first(NoPath) and not reply.ero,
)  # fmt: skip
def _(reply: Reply) -> Iterator[Fault]:
    """C in NO-PATH says that the constraints that could not be met follow it.

    Constraints after a NO-PATH with C clear get a note. C counts only when the Nature of Issue is 0.
    """
    no_path = reply.all(NoPath)[0]
    if no_path.nature_of_issue:
        return
    if no_path.unsatisfied_constraints:
        if all(node.name in _NOT_CONSTRAINTS for node in reply.objects):
            yield Fault("NO-PATH sets C, which announces the unmet constraints, but none follows", no_path)
    elif listed := [node.name for node in reply.objects if node.name in _PLAIN_CONSTRAINTS and not node.i]:
        text = f"NO-PATH has C clear, which says that no unmet constraint is given, yet {listed[0]} follows"
        yield Fault(text, no_path, severity=NOTE)


@rule(
    "class-type-in-reply", WARNING, "grammar", "RFC 5455 §3.3", "RFC 5455 §3",
    on=(RP, ClassType), messages="PCRep", explains="object-unexpected",
    profiles=tuple(profile for profile in PROFILES if profile != "grammar-draft"),
)  # fmt: skip
def _(node: Node) -> Iterator[str]:
    """A reply has no CLASSTYPE object, not even as an unmet or ignored constraint. Receivers ignore it there."""
    if node.is_a(ClassType):
        yield "a PCRep must not include CLASSTYPE"
