"""H-PCE, inter-layer, GMPLS and WSON."""

import struct

from tests import wire as w
from tests.rules.examples import Example
from tests.support import Capture, alone, in_session

h = bytes.fromhex
LOOSE, OLD, UPSTREAM = 0x10000, 0x8000, 0x4000
SOURCE, DESTINATION = w.tlv(39, w.ip("198.51.100.1")), w.tlv(39, w.ip("198.51.100.9"))
LABEL_REQUEST, GMPLS_LSP = w.tlv(42, h("08960000")), w.tlv(64, h("80000000"))
LINK, OTHER_LINK, CHANNEL = h("01000000 c0000201"), h("03000000 c0000201 00000007"), h("24000001")
ONE_CHANNEL = h("00010008") + CHANNEL


def word(kind, value):
    return w.tlv(kind, struct.pack("!I", value))


def request(*objects, flags=0):
    return alone(w.PCREQ, w.rp(flags=flags), *objects)


def plain_request(*objects, flags=0):
    return request(w.endpoints(), *objects, flags=flags)


def objectives(outer, inner):
    return plain_request(w.obj(21, struct.pack("!HH", outer, 0) + w.tlv(4, struct.pack("!H", inner))))


def hierarchical(*pce):
    return in_session(w.PCREQ, w.rp(1, 0, word(15, 0)), w.endpoints(), pcc=[word(13, 1)], pce=pce)


def ends(*tlvs, kind=0):
    return w.obj(4, struct.pack("!I", kind) + b"".join(tlvs), kind=5, p=True)


def labels(flags, *values, action=0):
    return w.tlv(43, struct.pack(f"!I{len(values)}I", action << 24 | flags | 2, *values))


def restricted(*sets, flags=w.RP_R):
    return request(ends(SOURCE, LABEL_REQUEST, *sets, DESTINATION), w.rro(w.hop()), flags=flags)


def sonet(multiplier=1, kind=3):
    return w.obj(5, h("00100000 04000000 06000000") + struct.pack("!HHII", 0, multiplier, 0, 0), kind=kind)


GMPLS_ENDS = ends(SOURCE, LABEL_REQUEST, DESTINATION)


def stateful(kind, *objects, tlv=GMPLS_LSP):
    lsp = w.lsp(int(kind != w.PCINITIATE), w.LSP_D, w.name("lambda"), tlv)
    return kind, w.srp(int(kind != w.PCRPT)), lsp, *objects, w.ero(w.hop())


def capability(kind, flag, pcerr):
    offered, lacking = ([w.stateful_capability(), word(45, flags)] for flags in (7, 7 ^ flag))
    fires = in_session(*stateful(kind, GMPLS_ENDS), pcc=lacking, pce=lacking)
    near_miss = in_session(*stateful(kind, GMPLS_ENDS), pcc=offered, pce=offered)
    return Example("stateful-gmpls-not-offered", fires, near_miss, pcerr)


def assignment(*tlvs, explicit=1):
    return request(GMPLS_ENDS, w.obj(42, struct.pack("!I", explicit) + b"".join(tlvs)))


def restriction(action, *links, wavelengths=ONE_CHANNEL):
    return assignment(w.tlv(9, bytes([action, len(links), 0, 0]) + b"".join(links) + wavelengths))


def wavelengths(bad, good, says):
    fires, near_miss = (restriction(0, wavelengths=data) for data in (bad, good))
    return Example("wavelength-set-form", fires, near_miss, "27/3", says=says)


TWO_LAYERS = w.obj(37, h("08960001 05640001"))
GOOD_UPDATE = alone(*stateful(w.PCUPD, GMPLS_ENDS))

EXAMPLES = [
    Example(
        "hierarchy-parent-conflict",
        Capture().open([word(13, 1)], [word(13, 1)]),
        Capture().open([word(13, 1)], [word(13, 0)]),
        frame=5,
    ),
    Example("hierarchy-not-offered", hierarchical(), hierarchical(word(13, 0)), "28/1"),
    Example("hierarchy-objectives", objectives(1, 2), objectives(12, 2), "10/23", says="not 1"),
    Example("hierarchy-objectives", objectives(12, 13), objectives(13, 1), "10/23", says="MBN"),
    Example(
        "layers-without-inter-layer", plain_request(TWO_LAYERS), plain_request(w.obj(36, h("00000001")), TWO_LAYERS)
    ),
    Example("inter-layer-flags-ignored", *(plain_request(w.obj(36, struct.pack("!I", flags))) for flags in (6, 7))),
    Example(
        "gmpls-not-offered",
        in_session(w.PCREQ, w.rp(), GMPLS_ENDS, pcc=[word(45, 0)], pce=[]),
        in_session(w.PCREQ, w.rp(), GMPLS_ENDS, pcc=[word(45, 0)], pce=[word(45, 0)]),
        "10/31",
    ),
    capability(w.PCRPT, 1, "19/26"),
    capability(w.PCUPD, 2, "19/25"),
    capability(w.PCINITIATE, 4, "19/27"),
    Example("gmpls-lsp-without-endpoints", alone(*stateful(w.PCUPD)), GOOD_UPDATE, "6/3"),
    Example("gmpls-lsp-without-endpoints", alone(*stateful(w.PCUPD, w.endpoints())), GOOD_UPDATE, says="type 5"),
    Example(
        "generalized-endpoints-without-gmpls", alone(*stateful(w.PCUPD, GMPLS_ENDS, tlv=b"")), GOOD_UPDATE, "19/28"
    ),
    Example("label-request-missing", alone(*stateful(w.PCUPD, ends(SOURCE, DESTINATION))), GOOD_UPDATE, "6/20"),
    Example("generalized-endpoints-form", request(ends(SOURCE)), request(GMPLS_ENDS), says="1 endpoint TLV"),
    Example(
        "generalized-endpoints-form",
        request(ends(SOURCE, DESTINATION, DESTINATION)),
        request(ends(SOURCE, DESTINATION, DESTINATION, kind=1), flags=w.RP_N),
    ),
    Example("generalized-endpoints-form", request(ends(LABEL_REQUEST, SOURCE, DESTINATION)), request(GMPLS_ENDS)),
    Example("generalized-endpoints-form", request(ends(kind=244)), request(ends(kind=245)), "4/7", "warning"),
    Example("old-label-form", restricted(labels(OLD, 1), flags=0), restricted(labels(OLD, 1)), "10/28"),
    Example("old-label-form", restricted(labels(OLD | LOOSE, 1)), restricted(labels(LOOSE, 1)), "10/29"),
    Example("old-label-form", restricted(labels(OLD, 1, 2)), restricted(labels(OLD, 0x6A00FFF8, 0x40000)), "10/30"),
    Example(
        "old-label-repeated",
        restricted(labels(OLD, 1), labels(OLD, 2)),
        restricted(labels(OLD, 1), labels(OLD | UPSTREAM, 2)),
    ),
    Example("label-set-action", restricted(labels(0, 1, action=2)), restricted(labels(0, 1, 9, action=2))),
    Example("label-set-action", restricted(labels(0, 1, action=4)), restricted(labels(0, 1, action=1))),
    Example("label-set-action", restricted(labels(0)), restricted(labels(0, 1))),
    Example(
        "bandwidth-spec-empty", plain_request(w.obj(5, h("00000000 04000000"), 3)), plain_request(sonet()), "10/24"
    ),
    Example("sonet-multiplier-zero", plain_request(sonet(0)), plain_request(sonet())),
    Example(
        "existing-bandwidth-type",
        plain_request(w.bandwidth(), w.rro(w.hop()), sonet(kind=4), flags=w.RP_R),
        plain_request(sonet(2), w.rro(w.hop()), sonet(kind=4), flags=w.RP_R),
    ),
    Example("wavelength-assignment-empty", assignment(), restriction(0)),
    Example("wavelength-selection-flag", assignment(word(8, 0), explicit=0), assignment(word(8, 0))),
    Example("wavelength-links-form", restriction(2, LINK), restriction(0, LINK), "27/3", says="Action 2"),
    Example("wavelength-links-form", restriction(1, LINK), restriction(1, LINK, LINK), "27/3", says="range"),
    Example(
        "wavelength-links-form", restriction(0, LINK, OTHER_LINK), restriction(0, OTHER_LINK), "27/3", says="mixes"
    ),
    Example("wavelength-links-form", restriction(0, b"\x09" + LINK[1:]), restriction(0), "27/3", says="type 9"),
    wavelengths(h("50010008") + CHANNEL, ONE_CHANNEL, "Action 5"),
    wavelengths(h("00020008") + CHANNEL, ONE_CHANNEL, "holds 1"),
    wavelengths(h("20010008") + CHANNEL, h("2002000c") + CHANNEL * 2, "range"),
    wavelengths(h("4021000c") + CHANNEL + bytes(4), h("4020000c") + CHANNEL + bytes(4), "64 are due"),
    Example("signal-restriction-empty", restricted(word(11, 0)), restricted(word(11, 1)), says="neither"),
    Example(
        "signal-restriction-empty", restricted(word(12, 0)), restricted(w.tlv(12, h("00000001 0021"))), says="G-PID"
    ),
]
