"""Setup types, SR and SRv6 capabilities and subobjects, and their early forms."""

from functools import partial
from struct import pack

from tests import wire as w
from tests.rules.examples import Example
from tests.support import Capture, alone, in_session

M, C, S, F, A = w.SR_M, w.SR_C, w.SR_S, w.SR_F, 0x10
S6, F6, T6 = 1, 2, 4
X, N, ALGORITHM = 1, 2, 4
NODE, ADJACENCY, NODE6 = w.ip("198.51.100.5"), w.ip("198.51.100.5") * 2, w.ip("2001:db8::5")
STATEFUL, LABEL, EARLY_HOP = w.stateful_capability(), w.segment(), bytes.fromhex("05080009 03e8a000")
PCC_SR, PCE_SR = w.sr_capability(0, 10), w.sr_capability(X, 0)


def listing(*kinds, more=b"", length=None):
    value = bytes([0, 0, 0, len(kinds), *kinds])
    value = w.pad(value) + more if more else value
    return w.pad(pack("!HH", 34, length or len(value)) + value)


def early(msd=10, flags=0):
    return w.tlv(26, bytes([0, 0, flags, msd]))


def srv6(*depths, flags=0, counts_padding=False):
    value = pack("!HH", 0, flags) + bytes(depths)
    length = 12 + len(w.pad(value) if counts_padding else value)
    return listing(3, more=w.tlv(27, value), length=length)


def sid6(flags=F6, nai_type=0, more=b""):
    body = pack("!I", 1) + (b"" if flags & S6 else w.ip("2001:db8::100")) + more
    return pack("!BBH", 40, len(body) + 4, nai_type << 12 | flags) + body


def index(number, nai_type=0, nai=b"", loose=False):
    return pack("!BBHI", 36 | loose << 7, 8 + len(nai), nai_type << 12 | (0 if nai else F), number) + nai


def opens(pcc=PCC_SR, pce=PCE_SR):
    return Capture().open((STATEFUL, pcc), (STATEFUL, pce))


def after(pcc=PCC_SR, pce=PCE_SR):
    return partial(in_session, pcc=(STATEFUL, pcc), pce=(STATEFUL, pce))


def update(*hops, kind=1, more=b"", send=alone):
    return send(w.PCUPD, w.srp(1, b"" if kind is None else w.setup_type(kind)), w.lsp(1, 1), w.ero(*hops), more)


def recorded(*hops, kind=1, send=alone):
    return send(w.PCRPT, w.srp(0, w.setup_type(kind)), w.lsp(1, 1), w.ero(), w.rro(*hops))


def request(*objects, send=alone):
    return send(w.PCREQ, w.rp(1, 0, w.setup_type(1)), w.endpoints(), *objects)


def constraint(algorithm, strict=1):
    return w.obj(9, bytes(12) + bytes([7, 7, 0, 0]) + w.tlv(66, bytes([0, 0, strict, algorithm])))


def with_algorithm(algorithm):
    return w.segment(flags=F | M | A, nai=pack("!I", algorithm))


def structure(block):
    return sid6(F6 | T6, more=bytes([block, 16, 16, 0, 0, 0, 0, 0]))


update6 = partial(update, kind=3)
NAI_ONLY, WITH_NAI = w.segment(flags=S, nai_type=1, nai=NODE), w.segment(flags=M, nai_type=1, nai=NODE)
ALGORITHMS = after(w.sr_capability(ALGORITHM, 10), w.sr_capability(ALGORITHM | X, 0))

SETUP_TYPES = [
    Example("setup-type-list-form", opens(listing(0, length=8)), opens(listing(0)), "10/11", says="where 5 is due"),
    Example("setup-type-list-form", opens(srv6(44, 5, counts_padding=True)), opens(srv6(44, 5)), "10/11", says="18 is"),
    Example("setup-type-list-form", opens(listing()), opens(), "10/11", says="at least one"),
    Example("sr-capability-missing", opens(listing(0, 1)), opens(listing(0)), "10/12", frame=4),
    Example("sr-capability-missing", opens(listing(0, 3)), opens(srv6()), "10/34"),
    Example("setup-type-sub-tlv-ignored", opens(listing(0, more=early())), opens()),
    Example("setup-type-sub-tlv-ignored", opens(listing(0, more=w.tlv(99, bytes(4)))), opens(), severity="warning"),
    Example("no-common-setup-type", opens(srv6()), opens(listing(0)), "21/2", frame=5),
    Example(
        "no-common-setup-type",
        opens(w.sr_capability(0, 4, [1]), b""),
        opens(w.sr_capability(0, 4, [1]), early()),
        "21/2",
        "warning",
    ),
    Example("setup-type-not-offered", update(LABEL, send=after(b"")), update(LABEL, send=after(early())), "21/1"),
    Example(
        "setup-type-not-offered",
        update(w.hop(), kind=None, send=after(w.sr_capability(0, 4, [1]))),
        opens(w.sr_capability(0, 4, [1]), w.sr_capability(X, 0, [1])).synchronize(),
        "21/1",
        says="no PATH-SETUP-TYPE TLV",
    ),
    Example("setup-type-not-offered", recorded(LABEL, send=after(pce=b"")), recorded(LABEL), severity="warning"),
    Example("setup-type-against-path", update(LABEL, kind=None), update(LABEL), says="means RSVP-TE"),
    Example(
        "setup-type-against-path",
        alone(w.PCRPT, w.lsp(1, 1), w.ero(LABEL)),
        alone(w.PCRPT, w.srp(0, w.tlv(27, pack("!I", 1))), w.lsp(1, 1), w.ero(EARLY_HOP)),
        says="no SRP",
    ),
    Example(
        "setup-type-against-path",
        alone(w.PCREP, w.rp(), w.ero(LABEL)),
        alone(w.PCREP, w.rp(1, 0, w.setup_type(1)), w.ero(LABEL)),
    ),
    Example("setup-type-against-path", update(sid6()), update6(sid6()), "19/19"),
    Example("setup-type-against-path", update(w.hop()), update(), says="IPv4"),
]

SEGMENTS = [
    Example("segment-empty", update(w.segment(flags=S | F)), update(NAI_ONLY), "10/6"),
    Example("segment-empty", recorded(w.segment(flags=S | F)), recorded(LABEL), "10/7"),
    Example("segment-empty", update6(sid6(S6 | F6)), update6(sid6(S6, 2, NODE6)), "10/42"),
    Example("segment-empty", recorded(sid6(S6 | F6), kind=3), recorded(sid6(), kind=3), "10/35"),
    Example("segment-nai-type", update(w.segment(flags=M, nai_type=7, nai=NODE)), update(WITH_NAI), "10/13"),
    Example("segment-nai-type", update6(sid6(0, 1, NODE)), update6(sid6(0, 2, NODE6)), "10/41"),
    Example("segment-flags", update(w.segment(flags=M)), update(LABEL), "10/11", says="F set and Length 8"),
    Example("segment-flags", update(w.segment(nai_type=1)), update(WITH_NAI), "10/11", says="F clear and Length 12"),
    Example("segment-flags", update(w.segment(0, S | M, 1, NODE)), update(NAI_ONLY), "10/11", says="sets M"),
    Example("segment-flags", update(w.segment(flags=F | C)), update(w.segment(flags=F | C | M)), "10/11"),
    Example("segment-flags", update6(sid6(S6 | T6, 2, NODE6)), update6(structure(32)), "10/11", says="sets T"),
    Example(
        "segment-length",
        update(w.segment(1, M, 3, NODE)),
        update(w.segment(1, M, 3, ADJACENCY)),
        "10/11",
        says="take 16",
    ),
    Example("segment-length", update(w.segment(nai=NODE)), update(with_algorithm(1)), "10/11", says="take 8"),
    Example("segment-length", update(w.segment(flags=F | M | A)), update(LABEL), "10/11", says="take 12"),
    Example("segment-length", update6(sid6(F6 | T6)), update6(structure(32)), "10/11", says="take 32"),
    Example("segments-mixed", update(w.hop(), LABEL), update(LABEL, LABEL), "10/5", says="hop 1"),
    Example("segments-mixed", recorded(LABEL, w.hop()), recorded(w.hop(), kind=0), "10/10"),
    Example("segments-mixed", update6(sid6(), LABEL), update6(sid6(), sid6()), "10/43"),
    Example("segments-mixed", recorded(sid6(), w.hop(), kind=3), recorded(sid6(), kind=3), "10/36"),
    Example("sid-kinds-mixed", update(LABEL, index(5)), update(LABEL, WITH_NAI), "10/20"),
    Example("sid-kinds-mixed", recorded(LABEL, NAI_ONLY), recorded(NAI_ONLY, NAI_ONLY), "10/20"),
    Example("loose-adjacency-sid", update(index(5, 3, ADJACENCY, True)), update(index(5, 1, NODE, True)), "10/11"),
    Example("label-sent-as-index", update(w.segment(flags=F)), update(index(4096)), says="label 16010"),
    Example("implicit-null-segment", update(LABEL, w.segment(3)), update(w.segment(0), w.segment(4)), "10/2"),
    Example("srv6-sid-structure", update6(structure(97)), update6(structure(96)), "10/37", says="129 bits"),
]

CAPABILITIES = [
    Example("msd-zero", opens(w.sr_capability(0, 0)), opens(w.sr_capability(X, 0)), "10/21", frame=4),
    Example("msd-zero", opens(pce=early(0)), opens(early(0) + PCC_SR), severity="warning", frame=5),
    Example(
        "msd-zero", w.message(w.OPEN, w.open_object(early(0))), opens(listing(0, more=early(0))), severity="warning"
    ),
    Example("msd-with-no-limit", opens(w.sr_capability(X, 5)), opens(w.sr_capability(X, 0))),
    Example("sr-limits-from-pce", opens(pce=PCC_SR), opens(), frame=5, says="MSD 10"),
    Example("sr-limits-from-pce", opens(srv6(44, 5), srv6(44, 5)), opens(srv6(flags=N), srv6(flags=ALGORITHM))),
    Example("sr-limits-from-pce", opens(srv6(), srv6(44, 5)), opens(srv6(), srv6()), severity="note"),
    Example("srv6-msd-type", opens(srv6(1, 5), srv6()), opens(srv6(41, 5), srv6()), "1/1"),
    Example(
        "sid-depth-exceeded",
        update(LABEL * 11, send=after()),
        update(LABEL * 10, send=after()),
        "10/3",
        says="11 SIDs, but the PCC's Open gives a maximum SID depth (MSD) of 10",
    ),
    Example(
        "sid-depth-exceeded",
        update(EARLY_HOP * 3, send=after(early(2))),
        update(LABEL * 30, send=after(w.sr_capability(X, 0))),
        "10/3",
    ),
    Example(
        "sid-depth-exceeded",
        update6(sid6() * 4, send=after(srv6(44, 2), srv6())),
        update6(sid6() * 4, send=after(srv6(42, 2, 44, 4), srv6())),
        "10/40",
    ),
    Example(
        "nai-not-resolvable", update(NAI_ONLY, send=after()), update(NAI_ONLY, send=after(w.sr_capability(N, 5))), "4/4"
    ),
    Example(
        "sid-depth-metric",
        request(w.metric(11, 11, 1), send=after()),
        request(w.metric(11, 10, 1), send=after()),
        "10/9",
    ),
    Example(
        "sid-depth-metric",
        request(w.metric(11), send=after()),
        request(w.metric(11), send=after(w.sr_capability(X, 0))),
    ),
    Example(
        "sid-depth-above-bound", update(LABEL * 3, more=w.metric(11, 2, 1)), update(LABEL * 3, more=w.metric(11, 3, 1))
    ),
    Example("srv6-not-offered", update6(sid6(), send=after()), update6(sid6(), send=after(srv6(), srv6())), "19/19"),
    Example(
        "sr-algorithm-not-offered",
        update(with_algorithm(128), send=after()),
        update(with_algorithm(128), send=ALGORITHMS),
        "19/33",
    ),
    Example("sr-algorithm-not-offered", request(constraint(128), send=after()), request(constraint(128)), "19/33"),
    Example("sr-algorithm-constraint", update(w.hop(), kind=0, more=constraint(1)), update(LABEL, more=constraint(1))),
    Example(
        "sr-algorithm-constraint",
        update(with_algorithm(129), more=constraint(128)),
        update(with_algorithm(129), more=constraint(128, strict=0)),
    ),
]

EARLY_FORMS = [
    Example("sr-capability-form", opens(pce=early()), opens(PCC_SR + early()), frame=5, says="the PCE offers SR only"),
    Example("sr-capability-form", opens(early(), early()), opens(), frame=4, says="setup types 0 and 1"),
    Example("sr-subobject-number", update(EARLY_HOP, send=after()), update(LABEL), says="receiver's Open follows"),
    Example(
        "sr-subobject-unrecognized",
        after(early())(w.PCERR, w.srp(1), w.error(3, 2)),
        after()(w.PCERR, w.srp(1), w.error(3, 2)),
    ),
    Example("vendor-association-type", opens(w.tlv(35, pack("!HH", 6, 20))), opens(w.tlv(35, pack("!H", 6)))),
]

EXAMPLES = SETUP_TYPES + SEGMENTS + CAPABILITIES + EARLY_FORMS
