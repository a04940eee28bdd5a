"""Stateful exchanges in a few words each, built from `struct` alone."""

import struct

from tests import wire as w
from tests.support import Capture

D, S, R, C = w.LSP_D, w.LSP_S, w.LSP_R, w.LSP_C
OLD, NEW, OTHER = (w.ero(w.hop(f"198.51.100.{via}"), w.hop("198.51.100.9")) for via in (5, 6, 7))
SEGMENTS = w.ero(w.segment(16010), w.segment(16020))
SR = w.setup_type(1)
NO_PATH = w.obj(3, bytes(4))
UPDATE, VERSIONS, INITIATE, RESYNC, DELTA, TRIGGER = 0x01, 0x02, 0x04, 0x08, 0x10, 0x20


def version(number):
    return w.tlv(23, struct.pack("!Q", number))


def notification(kind, value, *tlvs):
    return w.obj(12, bytes([0, 0, kind, value]) + b"".join(tlvs))


def svec(*request_ids):
    return w.obj(11, struct.pack(f"!I{len(request_ids)}I", 0, *request_ids))


def required(node):
    """The same object with its P flag set."""
    return node[:1] + bytes([node[1] | 2]) + node[2:]


class Scene(Capture):
    """Each step returns the scene, and leaves the number of its frame in `last`."""

    last = 0

    def sends(self, side, kind, *objects):
        self.last = self.send(side, w.message(kind, *objects))
        return self

    def report(self, plsp_id, flags=D, name=None, srp=None, path=OLD, instance=1, tlvs=()):
        if isinstance(srp, int):
            srp = w.srp(srp)
        identifiers = w.lsp_identifiers(lsp_id=instance, tunnel=plsp_id)
        lsp = w.lsp(plsp_id, flags | w.LSP_A | w.LSP_UP, identifiers, w.name(name) if name else b"", *tlvs)
        return self.sends(0, w.PCRPT, srp or b"", lsp, path)

    def marker(self, *tlvs):
        return self.sends(0, w.PCRPT, w.lsp(0, 0, w.tlv(18, bytes(16)), *tlvs), w.ero())

    def update(self, srp_id, plsp_id=1, flags=D, path=NEW, tlvs=()):
        return self.sends(1, w.PCUPD, w.srp(srp_id, *tlvs), w.lsp(plsp_id, flags | w.LSP_A), path)

    def ask_control(self, srp_id, plsp_id):
        return self.sends(1, w.PCUPD, w.obj(33, struct.pack("!II", 2, srp_id)), w.lsp(plsp_id, 0), w.ero())

    def create(self, srp_id, name="three"):
        return self.sends(1, w.PCINITIATE, w.srp(srp_id), w.lsp(0, D | w.LSP_A, w.name(name)), w.endpoints(), NEW)

    def created(self, srp_id=1):
        """LSP 3, "three"."""
        return self.create(srp_id).report(3, C | D, "three", srp_id, NEW).wait()

    def delete(self, srp_id, plsp_id=3):
        return self.sends(1, w.PCINITIATE, w.srp(srp_id, remove=True), w.lsp(plsp_id, D))

    def request(self, request_id=1, *objects, flags=0, tlvs=(), to="198.51.100.9"):
        return self.sends(0, w.PCREQ, w.rp(request_id, flags, *tlvs), w.endpoints(destination=to), *objects)

    def reply(self, request_id=1, *objects, flags=0, tlvs=(), path=OLD):
        return self.sends(1, w.PCREP, w.rp(request_id, flags, *tlvs), path, *objects)

    def cancel(self, request_id=1):
        return self.sends(0, w.PCNTF, w.rp(request_id, p=False), notification(1, 1))

    def idle(self, seconds):
        """Keepalives, every ten seconds."""
        for _ in range(seconds // 10):
            self.wait(10).sends(0, w.KEEPALIVE).sends(1, w.KEEPALIVE)
        return self


def stateless(*pce_tlvs):
    return Scene().open((), pce_tlvs).wait()


def opened(flags=UPDATE | INITIATE, pcc=(), pce=()):
    offer = w.stateful_capability(flags), w.sr_capability(0, 10)
    return Scene().open((*offer, *pcc), (offer[0], w.sr_capability(1, 0), *pce)).wait()


def synced(flags=UPDATE | INITIATE):
    """LSP 1, "one", is delegated. LSP 2, "two", is not."""
    return opened(flags).report(1, D | S, "one").report(2, S, "two").marker().wait()
