import struct

from tests import wire as w
from tests.rules.examples import Example
from tests.state.lsp_scenes import (
    NEW,
    NO_PATH,
    OLD,
    SEGMENTS,
    SR,
    notification,
    required,
    stateless,
    svec,
    synced,
)

BOUND, COMPUTED, RP_F = 1, 2, 0x2000
OF_LIST = w.tlv(4, struct.pack("!HH", 1, 2))
ORDER = w.tlv(5, struct.pack("!II", 0, 1))
LOOSE = w.ero(w.hop(loose=True), w.hop("198.51.100.9"))
LEAVES = w.obj(4, struct.pack("!I", 1) + w.ip("198.51.100.1") + w.ip("198.51.100.9"), kind=3, p=True)
PCC_ID, PCE_ID = w.obj(20, w.ip("192.0.2.1")), w.obj(25, w.ip("192.0.2.2"))
LIVENESS, GENERAL, INCOMPLETE = 0x01, 0x02, 0x10


def asked(*objects, **options):
    return stateless().request(1, *objects, **options)


def overloaded(*tlvs):
    return stateless().sends(1, w.PCNTF, notification(2, 1, *tlvs)).wait()


def half_a_set():
    return stateless().sends(0, w.PCREQ, svec(1, 2), w.rp(1), w.endpoints())


def set_with(objective):
    return stateless().sends(0, w.PCREQ, svec(1), objective, w.rp(1), w.endpoints())


def monitoring(flags):
    return w.obj(19, struct.pack("!II", flags, 7)) + PCC_ID


def probed(flags, *answer):
    return stateless().sends(0, w.PCMONREQ, monitoring(flags)).sends(1, w.PCMONREP, *answer)


def probed_in_band(*answer):
    scene = stateless().sends(0, w.PCREQ, monitoring(LIVENESS), w.rp(1), w.endpoints())
    return scene.sends(1, w.PCREP, w.rp(1), *answer)


def tree(**reply):
    return fragment(stateless(), 0).reply(**reply)


def fragment(scene, flags):
    return scene.sends(0, w.PCREQ, w.rp(1, w.RP_N | flags), LEAVES)


def split(most, least):
    return asked(w.bandwidth(2e6), required(w.obj(14, struct.pack("!HBBf", 0, 0, most, least))))


def monitored(answered_id):
    monitoring = [w.obj(19, struct.pack("!II", 0, number)) for number in (7, answered_id)]
    scene = stateless().sends(0, w.PCREQ, monitoring[0], PCC_ID, w.rp(1), w.endpoints())
    return scene.sends(1, w.PCREP, w.rp(1), monitoring[1], PCC_ID, OLD)


def depth(most):
    return synced().request(1, w.metric(11, most, BOUND), tlvs=[SR]).reply(tlvs=[SR], path=SEGMENTS)


EXAMPLES = [
    Example("reply-without-request", asked().reply(7), asked().reply(1), pcerr="8/0"),
    Example("reply-to-closed-request", asked().reply().reply(), asked().request().reply().reply(), says="answered"),
    Example("reply-to-closed-request", asked().cancel().wait().reply(), asked().cancel().reply(), says="cancelled"),
    Example("request-id-reused", asked().request(to="198.51.100.8"), asked().request()),
    Example("request-id-reused", asked().reply().request(to="192.0.2.8"), asked().reply().request(), severity="note"),
    Example(
        "request-retried", asked().reply(path=NO_PATH).request(2), asked().reply().request(2),
        says="try 2 for the same path since frame 10: 1 answered with NO-PATH",
    ),
    Example("request-retried", asked().idle(30).request(), asked().request(2), says="1 met with silence"),
    Example("request-unanswered", asked().idle(130), asked().idle(50).reply().idle(20), says="no answer for 12"),
    Example(
        "request-unanswered", asked().idle(30).cancel(), asked().cancel(),
        severity="note", says="cancelled after 30 s with no answer",
    ),
    Example("request-during-overload", overloaded().request(), overloaded(w.tlv(2, struct.pack("!I", 1))).request()),
    Example("svec-member-missing", half_a_set().idle(70), half_a_set().idle(20).request(2).idle(70), pcerr="7/0"),
    Example("svec-member-missing", half_a_set().idle(70), half_a_set().cancel(1).idle(70), pcerr="7/0"),
    Example("svec-member-missing", half_a_set(), half_a_set().request(2), severity="note", says="lists request 2"),
    Example(
        "last-fragment-missing", fragment(stateless(), RP_F).idle(70),
        fragment(fragment(stateless(), RP_F), 0).idle(70), pcerr="18/1",
    ),
    Example("objective-not-supplied", asked(flags=w.RP_S).reply(), asked(flags=w.RP_S).reply(path=NO_PATH)),
    Example(
        "objective-not-supplied", stateless(OF_LIST).request(flags=w.RP_S).reply(),
        stateless(OF_LIST).request(flags=w.RP_S).reply(1, w.objective()), severity="error",
    ),
    Example(
        "objective-not-supplied", asked(flags=0x200).reply(), asked(flags=0x200).reply(1, w.objective()),
        profile="pce-of-01",
    ),
    Example(
        "objective-replaced", asked(required(w.objective(2))).reply(1, w.objective(1)),
        asked(w.objective(2)).reply(1, w.objective(1)),
    ),
    Example(
        "objective-replaced",
        set_with(required(w.objective(4))).sends(1, w.PCREP, svec(1), w.objective(5), w.rp(1), OLD),
        set_with(required(w.objective(4))).sends(1, w.PCREP, svec(1), w.objective(4), w.rp(1), OLD),
    ),
    Example(
        "objective-not-offered", stateless(OF_LIST).request(1, required(w.objective(3))),
        asked(required(w.objective(3))), pcerr="4/4",
    ),
    Example("order-not-reported", asked(flags=w.RP_D).reply(), asked(flags=w.RP_D).reply(tlvs=[ORDER])),
    Example(
        "order-breaks-before-make", asked(flags=w.RP_R | w.RP_M).reply(tlvs=[w.tlv(5, struct.pack("!II", 1, 2))]),
        asked(flags=w.RP_R | w.RP_M).reply(tlvs=[w.tlv(5, struct.pack("!II", 2, 1))]), says="deleted at step 1",
    ),
    Example("order-not-reported", asked(flags=0x400).reply(), asked(flags=0x400).reply(tlvs=[ORDER]), profile="gco-04"),
    Example(
        "metric-not-supplied", asked(w.metric(2, 0, COMPUTED)).reply(1, w.metric(1, 20)),
        asked(w.metric(2, 0, COMPUTED)).reply(1, w.metric(2, 20)),
    ),
    Example(
        "bound-exceeded", asked(required(w.metric(2, 10, BOUND))).reply(1, w.metric(2, 11)),
        asked(required(w.metric(2, 10, BOUND))).reply(1, w.metric(2, 10)), says="has 11 for metric 2",
    ),
    Example("bound-exceeded", depth(1), depth(2), says="bounds it at 1"),
    Example(
        "loose-path-unwanted", asked().reply(flags=w.RP_O, path=LOOSE),
        asked(flags=w.RP_O).reply(flags=w.RP_O, path=LOOSE),
    ),
    Example("reply-direction", asked(flags=w.RP_B).reply(), asked(flags=w.RP_B).reply(flags=w.RP_B)),
    Example("reply-setup-type", synced().request(tlvs=[SR]).reply(), depth(2), pcerr="21/2"),
    Example("load-balancing-exceeded", split(1, 0).reply(1, NEW), split(2, 0).reply(1, NEW), says="2 paths"),
    Example(
        "load-balancing-exceeded", split(2, 1e6).reply(1, w.bandwidth(1.5e6), NEW, w.bandwidth(5e5)),
        split(2, 1e6).reply(1, w.bandwidth(1e6), NEW, w.bandwidth(1e6)), says="4 Mbit/s",
    ),
    Example(
        "lsp-in-reply-unasked", synced().request().reply(path=w.lsp(2, 0) + OLD),
        synced().request(1, w.lsp(2, 0)).reply(path=w.lsp(2, 0) + OLD),
    ),
    Example("monitoring-id-unknown", monitored(8), monitored(7)),
    Example("liveness-without-pce-id", probed(LIVENESS, monitoring(0)), probed(LIVENESS, monitoring(0), PCE_ID)),
    Example("liveness-without-pce-id", probed(LIVENESS, monitoring(0)), probed(LIVENESS, monitoring(INCOMPLETE))),
    Example("liveness-without-pce-id", probed(LIVENESS | GENERAL, monitoring(0)), probed(GENERAL, monitoring(0))),
    Example("liveness-without-pce-id", probed_in_band(monitoring(0), OLD), probed_in_band(monitoring(0), OLD, PCE_ID)),
    Example(
        "liveness-without-pce-id", probed_in_band(OLD), probed_in_band(monitoring(0), OLD, PCE_ID), severity="note",
    ),
    Example("reply-p2mp-flag", tree(), tree(flags=w.RP_N), says="clear in the reply"),
    Example("reply-p2mp-flag", asked().reply(flags=w.RP_N), asked().reply(), says="set in the reply"),
    Example("reply-p2mp-flag", tree(path=NO_PATH), tree(flags=w.RP_N, path=NO_PATH), severity="note"),
]  # fmt: skip
