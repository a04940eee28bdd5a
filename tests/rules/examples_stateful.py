"""The SRP and LSP objects, synchronization, binding SIDs and colour."""

from struct import pack

from tests import wire as w
from tests.rules.examples import Example, flagged
from tests.support import alone, in_session

IDS, ZEROS, NAME, SR = w.lsp_identifiers(), w.tlv(18, bytes(16)), w.name("red"), w.setup_type(1)
D, S, R, C, ALLOCATE = w.LSP_D, w.LSP_S, w.LSP_R, w.LSP_C, 0x800
HOPS, SEGMENTS = w.ero(w.hop()), w.ero(w.segment())
DB_VERSION, RESYNC, DELTA, INITIAL_SYNC, COLOR, RELAX = 0x02, 0x08, 0x10, 0x20, 0x800, 0x4000
SID = w.ip("2001:db8::100")


def offering(flags, *tlvs, pce=None):
    """Sends a message after Opens with these stateful flags besides U and I."""
    own, other = ((w.stateful_capability(5 | f), *tlvs) for f in (flags, flags if pce is None else pce))
    return lambda *message: in_session(*message, pcc=own, pce=other)


def update(flags=D, *tlvs, plsp_id=1, srp=None, ero=HOPS, send=alone):
    return send(w.PCUPD, srp or w.srp(1), w.lsp(plsp_id, flags, *tlvs), ero)


def report(flags=D, *tlvs, plsp_id=1, ero=HOPS, send=alone):
    return send(w.PCRPT, w.lsp(plsp_id, flags, IDS, *tlvs), ero)


def initiate(*objects):
    return alone(w.PCINITIATE, w.srp(1), *objects)


def marker(*tlvs, ero=None, more=b""):
    return alone(w.PCRPT, w.lsp(0, 0, *tlvs), ero or w.ero(), more)


def version(number):
    return w.tlv(23, pack("!Q", number))


def binding(kind, value=b"", remove=False):
    return w.tlv(55, bytes([kind, remove << 7, 0, 0]) + value)


def label(number, remove=False):
    return binding(0, pack("!I", number << 12)[:3], remove)


def entry(number):
    return binding(1, pack("!I", number << 12))


def structured(behavior=14, block=32):
    return binding(3, SID + pack("!HHBBBB", 0, behavior, block, 16, 16, 0))


CONTROL, LABEL_CCI = w.obj(33, pack("!II", 2, 1)), w.obj(44, pack("!IHHI", 1, 0, 0, 100 << 12))
PCECC = w.tlv(34, bytes([0, 0, 0, 2, 0, 2, 0, 0]) + w.tlv(1, pack("!I", 1)))
RED, SR_POLICY = w.tlv(67, pack("!I", 100)), w.tlv(35, pack("!H", 6))
POLICY = w.obj(40, pack("!HHHH", 0, 0, 6, 1) + w.ip("192.0.2.1"))

OBJECTS = [
    Example("srp-id-reserved", update(srp=w.srp(0)), alone(w.PCRPT, w.srp(0), w.lsp(1, D, IDS), HOPS)),
    Example("srp-id-reserved", update(srp=w.srp(2**32 - 1)), update(srp=w.srp(2**32 - 2)), says="0xFFFFFFFF"),
    Example("plsp-id-reserved", report(plsp_id=0xFFFFF), report(plsp_id=0xFFFFE)),
    Example("plsp-id-reserved", report(S, plsp_id=0), marker(ZEROS), says="SYNC"),
    Example("plsp-id-reserved", update(plsp_id=0), update(0, plsp_id=0, srp=CONTROL), "19/3"),
    Example("plsp-id-reserved", update(plsp_id=0), update(S, plsp_id=0), "19/3"),
    Example("update-remove-flag", update(D | R), report(D | R)),
    Example("update-remove-flag", update(srp=w.srp(1, remove=True)), update(), severity="warning"),
    Example("initiate-remove-flag", initiate(w.lsp(7, R)), alone(w.PCINITIATE, w.srp(1, remove=True), w.lsp(7, R))),
    Example(
        "vendor-inter-layer-objects",
        initiate(w.lsp(0, D, NAME), w.obj(36, pack("!I", 333)), w.obj(37, pack("!I", 100)), HOPS),
        initiate(w.lsp(0, D, NAME), w.obj(36, pack("!I", 1)), w.obj(37, pack("!I", 0x01010001)), HOPS),
        says="333 and 100",
    ),
    Example("operational-state", update(D | w.LSP_UP), report(D | w.LSP_UP), says="must be 0"),
    Example("operational-state", report(0x50), report(0x40), says="reserved"),
    Example("control-request-flag", update(D, srp=CONTROL), update(0, srp=CONTROL)),
    Example("control-request-flag", alone(w.PCRPT, CONTROL, w.lsp(1, 0, IDS), HOPS), report(), says="PCRpt"),
    Example("initiate-plsp-id", initiate(w.lsp(7, D, NAME), HOPS), initiate(w.lsp(7, D)), "19/8"),
    Example("initiate-plsp-id", initiate(w.lsp(7, D, NAME), HOPS), initiate(w.lsp(7, D, IDS), LABEL_CCI), "19/8"),
    Example("initiate-name-missing", initiate(w.lsp(0, D), HOPS), initiate(w.lsp(0, D, NAME), HOPS), "10/8"),
    Example(
        "initiate-name-missing",
        initiate(w.lsp(0, D), HOPS),
        alone(w.PCINITIATE, w.srp(1, remove=True), w.lsp(0, D)),
        "10/8",
    ),
    Example("name-empty", report(D, w.name("")), report(D, w.name("a"))),
    Example("name-not-printable", report(D, w.name("red\0")), report(D, w.name("red 1")), says="NUL"),
    Example(
        "lsp-identifiers-missing",
        alone(w.PCRPT, w.lsp(1, D), HOPS),
        alone(w.PCRPT, w.srp(0, SR), w.lsp(1, D), SEGMENTS),
        "6/11",
    ),
    Example(
        "lsp-identifiers-missing",
        in_session(w.PCRPT, w.lsp(1, D), w.ero()),
        in_session(w.PCRPT, w.srp(0, SR), w.lsp(1, D), w.ero()),
        severity="note",
    ),
    Example("speaker-id-without-create", report(D, w.tlv(24, b"pce")), report(D | C, w.tlv(24, b"pce")), "23/2"),
    Example("stateful-tlv-repeated", update(srp=w.srp(1, SR, SR)), update(srp=w.srp(1, SR))),
    Example("stateful-tlv-repeated", report(D, RED, RED), report(D, RED), severity="warning"),
    Example(
        "relax-p-flag",
        update(send=offering(RELAX)),
        update(send=offering(RELAX, pce=0)),
        "10/1",
        says="SRP, LSP and ERO",
    ),
    Example(
        "relax-p-flag",
        offering(RELAX)(w.PCRPT, w.lsp(1, D, IDS, p=True), HOPS),
        offering(RELAX)(w.PCRPT, w.srp(0), w.lsp(1, D, IDS, p=True), flagged(HOPS, p=True)),
        "10/1",
    ),
    Example(
        "relax-i-flag",
        initiate(w.lsp(0, D, NAME), HOPS, flagged(w.lspa(), i=True)),
        update(ero=HOPS + flagged(w.lspa(), i=True), send=offering(RELAX)),
    ),
]

SYNCHRONIZATION = [
    Example("sync-marker-form", marker(ZEROS, ero=HOPS), marker(ZEROS), severity="error"),
    Example("sync-marker-form", marker(ZEROS, NAME), marker(w.tlv(19, bytes(52))), says="SYMBOLIC-PATH-NAME"),
    Example("sync-marker-form", marker(ZEROS, more=w.rro(w.hop())), report(), says="RRO"),
    Example("sync-marker-form", marker(), marker(ZEROS), severity="note", says="no LSP-IDENTIFIERS"),
    Example("sync-marker-form", offering(0)(w.PCRPT, w.lsp(0, 0), w.ero()), marker(ZEROS), says="no LSP-IDENTIFIERS"),
    Example("sync-marker-form", marker(IDS), marker(ZEROS), says="all zeros"),
    Example(
        "sync-flag-in-request",
        alone(w.PCREQ, w.rp(), w.endpoints(), w.lsp(1, S)),
        alone(w.PCREQ, w.rp(), w.endpoints(), w.lsp(1, 0)),
    ),
    Example("sync-trigger-not-offered", update(S, send=offering(0)), update(S, send=offering(RESYNC)), "20/4"),
    Example("sync-trigger-not-offered", update(S, send=offering(RESYNC, pce=INITIAL_SYNC)), update(S), "20/4"),
    Example("sync-trigger-form", update(S, plsp_id=0), update(S, plsp_id=0, ero=w.ero())),
    Example("db-version-missing", report(send=offering(DB_VERSION)), report(send=offering(DB_VERSION, pce=0)), "6/12"),
    Example(
        "db-version-unexpected",
        report(D, version(1), send=offering(DB_VERSION, pce=0)),
        report(D, version(1), send=offering(DB_VERSION)),
    ),
    Example("db-version-unexpected", update(D, version(1)), report(D, version(1)), says="PCUpd"),
    Example("db-version-reserved", report(S, version(0)), report(S, version(1)), "20/6"),
    Example("db-version-reserved", report(D, version(2**64 - 1)), report(D, version(2**64 - 2)), severity="warning"),
    Example("delta-sync-without-version", report(send=offering(DELTA)), report(send=offering(DELTA | DB_VERSION))),
]

BINDINGS = [
    Example("binding-misplaced", update(srp=w.srp(1, label(100))), update(D, label(100)), says="SRP"),
    Example(
        "binding-misplaced",
        alone(w.PCREQ, w.rp(), w.endpoints(), w.lsp(1, 0, label(100))),
        alone(w.PCERR, w.obj(13, bytes([0, 0, 32, 1]) + label(100))),
    ),
    Example("binding-value", report(D, label(15)), report(D, label(16)), "10/2"),
    Example("binding-value", update(D, entry(3)), update(D, binding(1)), "32/1"),
    Example("binding-value", update(D, binding(0, remove=True)), update(D, label(100, remove=True)), "32/4"),
    Example("binding-value", report(D, structured(0)), report(D, structured()), "10/37", "warning"),
    Example("binding-value", report(D, binding(4, SID)), report(D, binding(2, SID)), severity="note"),
    Example("srv6-sid-structure", report(D, structured(block=97)), report(D, structured(block=96)), "10/37"),
    Example("bindings-conflict", report(D, label(100), entry(100)), report(D, label(100), entry(101)), "32/5"),
    Example(
        "bindings-conflict", report(D, binding(2, SID), structured()), report(D, label(99, True), entry(99)), "32/5"
    ),
    Example("bindings-conflict", update(D, binding(0) * 2), update(D, binding(0), binding(2)), severity="warning"),
    Example(
        "pce-allocation-flag",
        update(D | ALLOCATE, label(100), send=offering(0)),
        update(D | ALLOCATE, label(100), send=offering(0, PCECC)),
        "19/16",
    ),
    Example("pce-allocation-flag", update(D | ALLOCATE), update(D | ALLOCATE, label(100)), severity="warning"),
    Example("pce-allocation-flag", report(ALLOCATE, binding(0)), report(D | ALLOCATE, binding(0)), severity="warning"),
    Example("color-tlv-ignored", report(D, RED, send=offering(COLOR, pce=0)), report(D, RED, send=offering(COLOR))),
    Example(
        "color-tlv-ignored",
        update(D, RED, srp=w.srp(1, SR), ero=SEGMENTS, send=offering(COLOR, SR_POLICY)),
        update(D, RED, send=offering(COLOR, SR_POLICY)),
    ),
    Example("color-tlv-ignored", update(D, RED, ero=POLICY + HOPS), update(D, RED), severity="note"),
]

EXAMPLES = OBJECTS + SYNCHRONIZATION + BINDINGS
