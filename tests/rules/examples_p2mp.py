import struct

from tests import wire as w
from tests.rules.examples import Example
from tests.support import alone, in_session

LSP_N, LSP_F, LSP_E = 0x100, 0x200, 0x400
ROOT, A, B = "198.51.100.1", "198.51.100.8", "198.51.100.9"
IDENTIFIERS = w.tlv(32, w.ip(ROOT) + struct.pack("!HH", 1, 1) + w.ip(ROOT) + struct.pack("!I", 1))
PATH, RECORDED, BRANCH = w.ero(w.hop()), w.rro(w.hop()), w.obj(29, w.hop())


def leaves(kind, *destinations, root=ROOT):
    return w.obj(4, struct.pack("!I", kind) + b"".join(map(w.ip, (root, *destinations))), kind=3, p=True)


def request(*objects, flags=0):
    return alone(w.PCREQ, w.rp(flags=w.RP_N | flags), *objects)


def report(*tlvs, flags=w.LSP_UP, state=1):
    lsp = w.lsp(1, LSP_N | flags, w.name("tree"), *tlvs)
    return w.PCRPT, lsp, leaves(4, A), w.obj(41, struct.pack("!I", state)), PATH


def order(kind, *tlvs):
    lsp = w.lsp(int(kind == w.PCUPD), LSP_N | w.LSP_D, w.name("tree"), *tlvs)
    return kind, w.srp(1), lsp, leaves(1, A), PATH


def capability(message, flag, pcerr):
    offered, lacking = [w.stateful_capability(0x1C5)], [w.stateful_capability(0x1C5 ^ flag)]
    receiver = "pce" if message[0] == w.PCRPT else "pcc"
    fires = in_session(*message, **{"pcc": offered, "pce": offered, receiver: lacking})
    near_miss = in_session(*message, pcc=offered, pce=offered)
    return Example("stateful-p2mp-not-offered", fires, near_miss, pcerr, says="the receiver's Open")


def unreachable(*destinations):
    return alone(w.PCREP, w.rp(flags=w.RP_N), w.obj(3, bytes(4)), w.obj(28, b"".join(map(w.ip, destinations))))


EXAMPLES = [
    Example("leaf-type", request(leaves(5, A)), request(leaves(1, A)), says="leaf type 5"),
    Example("leaves-missing", request(leaves(1)), request(leaves(1, A))),
    Example("leaves-missing", unreachable(), unreachable(A), severity="warning"),
    Example(
        "leaves-conflict",
        request(leaves(1, A), leaves(4, A), RECORDED),
        request(leaves(1, A), leaves(4, B), RECORDED),
        "17/4",
        says=A,
    ),
    Example(
        "leaves-conflict",
        request(leaves(1, A), leaves(1, B, root=A)),
        request(leaves(1, A), leaves(1, B)),
        "17/4",
        says="root",
    ),
    Example(
        "old-leaves-without-path",
        request(leaves(3, A), leaves(4, B), RECORDED, flags=w.RP_R),
        request(leaves(1, A), leaves(4, B), RECORDED, flags=w.RP_R),
        "6/2",
        says="leaf type 3",
    ),
    Example("old-leaves-without-path", request(leaves(2, A)), request(leaves(2, A), w.lsp(1, 0))),
    Example(
        "tree-flag-without-p2mp",
        alone(w.PCREQ, w.rp(flags=0x2000), w.endpoints()),
        request(leaves(1, A), flags=0x2000),
        says="F (fragmentation)",
    ),
    Example(
        "tree-flag-without-p2mp",
        alone(w.PCRPT, w.lsp(1, LSP_F), PATH),
        alone(*report(IDENTIFIERS, flags=w.LSP_UP | LSP_F | LSP_E)),
    ),
    Example(
        "compressed-route-without-flag",
        alone(w.PCREP, w.rp(flags=w.RP_N), PATH, BRANCH),
        alone(w.PCREP, w.rp(flags=w.RP_N | w.RP_E), PATH, BRANCH),
    ),
    Example(
        "p2mp-not-offered",
        in_session(w.PCREQ, w.rp(flags=w.RP_N), leaves(1, A), pcc=[], pce=[]),
        in_session(w.PCREQ, w.rp(flags=w.RP_N), leaves(1, A), pcc=[], pce=[w.tlv(6, bytes(2))]),
    ),
    capability(report(IDENTIFIERS), 0x40, "19/11"),
    capability(order(w.PCUPD), 0x80, "19/12"),
    capability(order(w.PCINITIATE), 0x100, "19/13"),
    Example("p2mp-identifiers-missing", alone(*report(w.lsp_identifiers())), alone(*report(IDENTIFIERS)), "6/14"),
    Example("p2mp-identifiers-in-initiate", alone(*order(w.PCINITIATE, IDENTIFIERS)), alone(*order(w.PCINITIATE))),
    Example("leaf-state-mismatch", alone(*report(IDENTIFIERS, flags=0)), alone(*report(IDENTIFIERS, state=0)), "10/22"),
]
