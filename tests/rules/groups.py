"""Builds ASSOCIATION objects, and sessions that use them, from `struct` alone."""

from struct import pack

from tests import wire as w
from tests.support import Capture, in_session

HEADEND = "198.51.100.1"
STATEFUL_SR = (w.stateful_capability(), w.sr_capability(1, 0))  # with no limit on SIDs, it suits either side


def word(kind, value):
    return w.tlv(kind, pack("!I", value))


def types(*kinds):
    return w.tlv(35, pack(f"!{len(kinds)}H", *kinds))


def ranges(*entries):
    return w.tlv(29, b"".join(pack("!4H", 0, *entry) for entry in entries))


def association(kind, *tlvs, id=1, remove=False):
    return w.obj(40, pack("!HHHH", 0, remove, kind, id) + w.ip(HEADEND) + b"".join(tlvs))


def policy_id(color=100):
    return w.tlv(31, pack("!I", color) + w.ip("198.51.100.9"))


def candidate_path(discriminator=1, origin=10):
    return w.tlv(57, pack("!B3xI16xI", origin, 64500, discriminator))


def policy(*tlvs, color=100, discriminator=1, origin=10, **header):
    return association(6, policy_id(color), candidate_path(discriminator, origin), *tlvs, **header)


def protection(kind=0x10, protecting=False, **header):
    return association(1, word(38, kind << 26 | protecting), **header)


def disjoint(flags=1, *tlvs, **header):
    return association(2, word(46, flags), *tlvs, **header)


def bidirectional(flags=0, kind=4, **header):
    return association(kind, word(54, flags), **header)


def network(name=b"tenant", **header):
    return association(7, w.tlv(65, name), **header)


def path(sr):
    return w.ero(w.segment() if sr else w.hop())


def srp(srp_id, sr):
    return w.srp(srp_id, w.setup_type(1)) if sr else w.srp(srp_id)


def report(*associations, plsp=1, flags=0, sr=False, tlvs=(), srp_id=0, **identifiers):
    named = w.name(f"lsp-{plsp}"), w.lsp_identifiers(**identifiers)
    return srp(srp_id, sr), w.lsp(plsp, w.LSP_D | w.LSP_A | flags, *named, *tlvs), *associations, path(sr)


def initiation(*after_path, sr=False, tlvs=(), srp_id=1):
    return srp(srp_id, sr), w.lsp(0, w.LSP_A, w.name("new"), *tlvs), w.endpoints(p=False), path(sr), *after_path


def update(*associations, plsp=1, sr=False):
    return srp(1, sr), w.lsp(plsp, w.LSP_D | w.LSP_A), *associations, path(sr)


ALL_TYPES = (*STATEFUL_SR, types(1, 2, 3, 4, 5, 6, 7), word(71, 0x17))


def opening(*tlvs):
    capture = Capture().connect()
    capture.pcc(w.OPEN, w.open_object(*tlvs))
    return capture


def after_sync(kind, *objects, pcc=ALL_TYPES, pce=ALL_TYPES):
    capture = Capture().open(pcc, pce).synchronize()
    capture.pcc(kind, *objects)
    return capture


def reported(*associations, pcc=ALL_TYPES, pce=ALL_TYPES, flags=0, **options):
    send = in_session if flags & w.LSP_S else after_sync
    return send(w.PCRPT, *report(*associations, flags=flags, **options), pcc=pcc, pce=pce)


def initiated(*objects, pcc=ALL_TYPES, pce=ALL_TYPES, **options):
    return in_session(w.PCINITIATE, *initiation(*objects, **options), pcc=pcc, pce=pce)


def history(*reports):
    """A synchronized session, and then these reports, from frame 9 on."""
    capture = Capture().open(ALL_TYPES, ALL_TYPES).synchronize()
    for objects in reports:
        capture.pcc(w.PCRPT, *objects)
    return capture
