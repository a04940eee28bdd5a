"""Flags and values within one message of RFC 5440 and its stateless extensions."""

import struct
from math import inf, nan

from tests import wire as w
from tests.rules.examples import Example, flagged
from tests.support import alone, in_session

VSPT, BOUND, COMPUTED, GENERAL = 0x40, 1, 2, 2
RRO, ERO = w.rro(w.hop()), w.ero(w.hop())
EXISTING = w.bandwidth(5e5, kind=2)
PCC_ID, PCE_ID = w.obj(20, w.ip("192.0.2.1")), w.obj(25, w.ip("192.0.2.2"))
RELAX = (w.stateful_capability(0x4005),)


def request(*objects, flags=0, tlv=b""):
    return alone(w.PCREQ, w.rp(1, flags, tlv), w.endpoints(), *objects)


def reply(*objects, flags=0, tlv=b""):
    return alone(w.PCREP, w.rp(1, flags, tlv), *objects)


def svec(*ids):
    return w.obj(11, struct.pack(f"!{len(ids) + 1}I", 0, *ids))


def synchronized(*shared, own=b"", ids=(1, 2)):
    return alone(w.PCREQ, svec(*ids), *shared, w.rp(1), w.endpoints(), w.rp(2), w.endpoints(), own)


def opening(*tlvs, **timers):
    return alone(w.OPEN, w.open_object(*tlvs, **timers))


def lsp(p=False):
    return w.lsp(1, w.LSP_A | w.LSP_S, w.lsp_identifiers(), w.name("blue"), p=p)


def report(*objects):
    return alone(w.PCRPT, lsp(), ERO, *objects)


def class_type(value, p=True):
    return w.obj(22, struct.pack("!I", value), p=p)


def xro(fail):
    return w.obj(17, struct.pack("!I", fail) + w.hop())


def affinities(exclude_any, include_any, include_all):
    return w.obj(9, struct.pack("!IIIBBH", exclude_any, include_any, include_all, 7, 7, 0))


def balancing(count, least=1e5):
    return w.obj(14, struct.pack("!If", count, least))


def no_path(c=False, issue=0):
    return w.obj(3, bytes([issue, c << 7, 0, 0]))


def of_list(*codes):
    return w.tlv(4, struct.pack(f"!{len(codes)}H", *codes))


def gc(high, low):
    return w.obj(24, bytes([10, high, low, 0]))


def order(delete, setup):
    return w.tlv(5, struct.pack("!II", delete, setup))


def bu(kind=1, value=80.0):
    return w.obj(35, struct.pack("!If", kind, value))


def unnumbered(interface):
    return w.ero(b"\4\x0c\0\0" + w.ip("192.0.2.5") + interface)


def monitoring(flags=4, id=1):
    return w.obj(19, struct.pack("!II", flags, id))


def times(current=0, low=0, high=0, average=0, estimated=0):
    return w.obj(26, struct.pack("!6I", estimated, current, low, high, average, 0))


def monitored(head, *objects):
    return alone(w.PCMONREQ, head, PCC_ID, *objects)


def measured(figures):
    return alone(w.PCMONREP, monitoring(), PCC_ID, PCE_ID, figures)


def in_band(head):
    return alone(w.PCREQ, head, PCC_ID, w.rp(), w.endpoints())


def timed_reply(figures):
    return reply(monitoring(), PCC_ID, ERO, PCE_ID, figures)


def notification(kind, value):
    return w.obj(12, bytes([0, 0, kind, value]))


def refusal(*objects):
    return alone(w.PCERR, *objects)


PLAIN, REFERENCE = request(), w.rp(p=False)
MANDATORY_99 = flagged(w.objective(99), p=True)

PROCESSING_FLAGS = [
    Example("rp-p-flag", alone(w.PCREQ, REFERENCE, w.endpoints()), PLAIN, "10/1"),
    Example("rp-p-flag", refusal(w.rp(), w.error(5, 2)), refusal(REFERENCE, w.error(5, 2)), "10/1"),
    Example("required-p-flag", alone(w.PCREQ, w.rp(), w.endpoints(p=False)),
            alone(w.PCINITIATE, w.srp(1), w.lsp(0, w.LSP_D, w.name("a")), w.endpoints(p=False), ERO), "10/1"),
    Example("required-p-flag", request(class_type(1, p=False)), request(class_type(1)), "10/1", says="CLASSTYPE"),
    Example("stateful-p-flag", in_session(w.PCRPT, lsp(p=True), ERO),
            in_session(w.PCRPT, lsp(p=True), flagged(ERO, p=True), pcc=RELAX, pce=RELAX)),
    Example("stateful-p-flag", alone(w.PCRPT, lsp(p=True), ERO), report(), severity="note"),
    Example("stateful-i-flag", alone(w.PCRPT, flagged(lsp(), i=True), ERO), report(flagged(w.lspa(), i=True))),
    Example("monitoring-p-i-flags", in_band(flagged(monitoring(), p=True)), in_band(monitoring())),
    Example("monitoring-p-i-flags", measured(flagged(times(5), i=True)), measured(times(5)), says="I flag"),
    Example("monitoring-p-i-flags", monitored(monitoring(), w.rp(), w.endpoints()),
            monitored(monitoring(), REFERENCE, w.endpoints(p=False)), severity="note"),
    Example("i-flag-without-meaning", request(flagged(w.lspa(), i=True)), reply(ERO, flagged(w.lspa(), i=True))),
]  # fmt: skip

REQUESTS = [
    Example("request-id-zero", alone(w.PCREQ, w.rp(0), w.endpoints()), refusal(w.rp(0, p=False), w.error(8, 0)), "8/0"),
    Example("reoptimization-without-rro", request(w.bandwidth(), flags=w.RP_R),
            request(w.bandwidth(0), flags=w.RP_R), "6/2"),
    Example("reoptimization-without-rro", request(EXISTING, flags=w.RP_R),
            request(w.bandwidth(), RRO, EXISTING, flags=w.RP_R), "6/2"),
    Example("existing-path-without-reoptimization", request(RRO, EXISTING), request(RRO, EXISTING, flags=w.RP_R)),
    Example("existing-path-without-reoptimization", request(RRO), request(RRO, xro(1)), severity="note"),
    Example("bandwidth-type-repeated", request(w.bandwidth(), RRO, w.bandwidth(5), flags=w.RP_R),
            request(w.bandwidth(), RRO, EXISTING, flags=w.RP_R)),
    Example("make-before-break-without-reoptimization", request(flags=w.RP_M), request(flags=w.RP_M | w.RP_R)),
    Example("make-before-break-without-reoptimization", request(flags=0x800), request(flags=0x400), profile="gco-04"),
    Example("vspt-without-cost", request(w.metric(), flags=VSPT), request(w.metric(flags=COMPUTED), flags=VSPT)),
    Example("vspt-without-cost", request(flags=VSPT), PLAIN, severity="warning"),
    Example("failed-path-without-rro", request(xro(1)), request(xro(0))),
    Example("path-key-missing", alone(w.PCREQ, w.rp(1, w.RP_PATH_KEY), w.obj(16)),
            alone(w.PCREQ, w.rp(1, w.RP_PATH_KEY), w.obj(16, bytes.fromhex("40080007c0000202")))),
    Example("class-type-zero", request(class_type(0)), request(class_type(7)), "12/2"),
    Example("priority-range", request(w.lspa(7, 8)), request(w.lspa(7, 7)), says="holding priority 8"),
    Example("priority-setup-above-holding", request(w.lspa(2, 3)), request(w.lspa(3, 2))),
    Example("affinities-conflict", request(affinities(6, 0, 3)), request(affinities(4, 0, 3)), says="0x00000002"),
    Example("affinities-conflict", request(affinities(7, 3, 0)), request(affinities(1, 3, 0))),
    Example("load-balancing-value", request(w.bandwidth(), balancing(0)), request(w.bandwidth(), balancing(1))),
    Example("load-balancing-value", request(w.bandwidth(), balancing(2, 2e6)),
            request(w.bandwidth(), balancing(2, 1e6)), severity="note", says="16 Mbit/s"),
]  # fmt: skip

REPLIES = [
    Example("loose-flag-against-path", reply(w.ero(w.hop(loose=True))), reply(w.ero(w.hop(loose=True)), flags=w.RP_O)),
    Example("loose-flag-against-path", reply(ERO, flags=w.RP_O), reply(ERO), severity="note"),
    Example("objective-flag-without-objective", reply(ERO, flags=w.RP_S), reply(ERO, w.objective(), flags=w.RP_S)),
    Example("objective-flag-without-objective", reply(ERO, flags=0x200), reply(no_path(), flags=0x200),
            profile="pce-of-01"),
    Example("no-path-constraints-flag", reply(no_path(c=True)), reply(no_path(c=True), w.bandwidth())),
    Example("no-path-constraints-flag", reply(no_path(), w.bandwidth()), reply(no_path(True, issue=1)),
            severity="note"),
    Example("class-type-in-reply", reply(ERO, class_type(1)), reply(ERO)),
    Example("class-type-in-reply", reply(no_path(c=True), class_type(1)), request(class_type(1))),
]  # fmt: skip

OBJECTIVES = [
    Example("objective-repeated-in-set", synchronized(w.objective(5), own=w.objective(5)),
            synchronized(w.objective(5), own=w.objective(1), ids=(1, 3))),
    Example("objective-repeated-in-set", synchronized(w.objective(5), own=w.objective(1)),
            synchronized(own=w.objective(1)), severity="warning"),
    Example("metric-repeated-in-set", synchronized(w.metric(7), own=w.metric(7)),
            synchronized(w.metric(7), own=w.metric(2))),
    Example("objective-scope", synchronized(w.objective(1)), synchronized(w.objective(6)), says="one path"),
    Example("objective-scope", request(w.objective(4)), request(w.objective(3)), says="synchronized set"),
    Example("objective-scope", request(w.objective(7)), request(w.objective(9)), says="P2MP"),
    Example("objective-scope", request(w.objective(4, 18)), request(w.objective(1, 18)), profile="leroux-of-01"),
    Example("objectives-without-inter-layer", request(w.objective(1), w.objective(2)),
            request(w.objective(1), w.objective(2), w.obj(36, bytes([0, 0, 0, 7])))),
    Example("objective-unassigned", request(MANDATORY_99), request(flagged(w.objective(1), p=True)), "4/4"),
    Example("objective-unassigned", request(MANDATORY_99), PLAIN, "14/1", profile="pce-of-01"),
    Example("objective-unassigned", request(w.objective(0x0100)), PLAIN, severity="note", says="would be MCP"),
    Example("objective-object-class", request(flagged(w.objective(), p=True)),
            request(flagged(w.objective(1, 18), p=True)), "3/1", profile="leroux-of-01"),
    Example("objective-list-repeated", opening(of_list(1), of_list(2)), opening(of_list(1, 2)), "1/1"),
    Example("objective-list-codes", opening(of_list()), opening(of_list(1))),
    Example("objective-list-codes", opening(of_list(0x100, 0x200)), opening(of_list(1, 40000)), severity="note",
            says="little-endian they are MCP, MLP"),
    Example("svec-members", synchronized(ids=()), synchronized(), says="no request"),
    Example("svec-members", synchronized(ids=(1, 2, 2)), synchronized(), says="request 2 more than once"),
    Example("svec-members", synchronized(ids=(0, 1, 2)), synchronized(), says="Request-ID 0"),
    Example("global-constraints-range", synchronized(gc(101, 0)), synchronized(gc(100, 100)), says="101"),
    Example("global-constraints-range", synchronized(gc(40, 50)), synchronized(gc(50, 40)), profile="gco-04"),
    Example("order-in-request", request(tlv=order(1, 1)), reply(ERO, tlv=order(1, 2))),
    Example("order-steps-equal", reply(ERO, tlv=order(2, 2)), reply(ERO, tlv=order(0, 2))),
]  # fmt: skip

METRICS = [
    Example("metric-repeated", request(w.metric(), w.metric()), request(w.metric(), w.metric(2, 9, BOUND))),
    Example("metric-repeated", reply(ERO, w.metric(), w.metric()), reply(ERO, w.metric(), ERO, w.metric())),
    Example("metric-repeated", report(RRO, w.metric(), w.metric()), report(w.metric(), RRO, w.metric())),
    Example("utilization-repeated", request(bu(), bu()), request(bu(1), bu(2))),
    Example("metric-scope", request(w.metric(6)), synchronized(w.metric(6))),
    Example("metric-scope", report(w.metric(4, 10, BOUND)), report(w.metric(11, 10, BOUND)), severity="note",
            says="SID depth"),
    Example("constraint-type-unassigned", request(flagged(w.metric(99), p=True)),
            request(flagged(w.metric(128), p=True)), "4/4"),
    Example("constraint-type-unassigned", request(bu(3)), request(bu(2)), severity="note"),
    Example("float-range", request(w.bandwidth(nan)), request(w.bandwidth(0)), says="not a number"),
    Example("float-range", request(w.bandwidth(inf)), request(w.metric(2, inf, BOUND))),
    Example("float-range", request(w.metric(2, -1, BOUND)), request(w.metric(2, -1)), says="negative"),
    Example("float-range", request(w.metric(14, 101, BOUND)), request(w.metric(12, 101, BOUND)), says="percentage"),
    Example("float-range", request(bu(1, 150)), request(bu(1, 100))),
    Example("float-sent-as-integer", reply(ERO, w.obj(6, struct.pack("!II", 2, 30))), reply(ERO, w.metric(2, 30)),
            says="as an integer its bytes are 30"),
    Example("float-sent-as-integer", request(w.obj(5, struct.pack("<f", 1000))), request(w.bandwidth(1)),
            says="little-endian float 1000"),
    Example("interface-id-byte-order", reply(unnumbered(b"\7\0\0\0")), reply(unnumbered(b"\0\0\0\7")), says="it is 7"),
]  # fmt: skip

MONITORING = [
    Example("monitoring-general-flag", in_band(monitoring(GENERAL)), monitored(monitoring(GENERAL))),
    Example("monitoring-general-flag", monitored(monitoring(GENERAL), REFERENCE, w.endpoints(p=False)),
            monitored(monitoring(), REFERENCE, w.endpoints(p=False))),
    Example("monitoring-incomplete-flag", monitored(monitoring(0x14)), alone(w.PCMONREP, monitoring(0x10), PCC_ID)),
    Example("monitoring-id-zero", monitored(monitoring(id=0)), monitored(monitoring())),
    Example("processing-time-estimated", timed_reply(times(5, estimated=1)), measured(times(5, estimated=1))),
    Example("processing-time-figures", measured(times(5, 1, 9, 4)), measured(times(0, 1, 9, 4)), says="both"),
    Example("processing-time-figures", measured(times(0, 9, 1, 4)), measured(times(0, 4, 4, 4)), says="above"),
    Example("processing-time-figures", measured(times(0, 1, 9, 12)), measured(times(0, 1, 9, 9)), says="outside"),
    Example("processing-time-figures", measured(times(5)), timed_reply(times(5)), severity="note", says="no RP"),
]  # fmt: skip

SESSION_OBJECTS = [
    Example("dead-timer-without-keepalive", opening(keepalive=0), opening(keepalive=0, dead=0)),
    Example("dead-timer-too-short", opening(dead=20), opening(dead=31)),
    Example("dead-timer-too-short", opening(dead=0), opening(keepalive=0, dead=0), severity="note"),
    Example("cancellation-without-rp", alone(w.PCNTF, notification(1, 1)),
            alone(w.PCNTF, REFERENCE, notification(1, 1))),
    Example("error-without-rp", refusal(w.error(8, 0)), refusal(REFERENCE, w.error(8, 0))),
    Example("error-without-rp", refusal(w.error(6, 2)), refusal(w.error(6, 1)), severity="note"),
    Example("error-without-proposal", refusal(w.error(1, 4)), refusal(w.error(1, 4), w.open_object())),
    Example("error-without-missing-requests", refusal(REFERENCE, w.error(7, 0)),
            refusal(REFERENCE, w.obj(13, b"\0\0\7\0" + w.tlv(3, b"\0\0\0\2")))),
    Example("value-unassigned", refusal(w.error(99, 1)), refusal(w.error(9, 1))),
    Example("value-unassigned", refusal(w.error(3, 9)), refusal(w.error(11, 99))),
    Example("value-unassigned", alone(w.CLOSE, w.close(99)), alone(w.CLOSE, w.close(0))),
    Example("value-unassigned", alone(w.PCNTF, notification(2, 3)), alone(w.PCNTF, notification(2, 2))),
    Example("value-unassigned", reply(no_path(issue=2)), reply(no_path(issue=1))),
]  # fmt: skip

EXAMPLES = [*PROCESSING_FLAGS, *REQUESTS, *REPLIES, *OBJECTIVES, *METRICS, *MONITORING, *SESSION_OBJECTS]
