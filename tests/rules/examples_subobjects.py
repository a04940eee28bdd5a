from tests import wire as w
from tests.rules.examples import Example
from tests.support import alone

h = bytes.fromhex
LABEL, UPSTREAM_LABEL, CHOSEN_LABEL = h("03080001 00000010"), h("03088001 00000011"), h("0a080001 00000010")
AS, ODD = h("2004fde8"), h("5a040000")


def reply(*hops):
    return alone(w.PCREP, w.rp(flags=w.RP_O), w.ero(*hops))


def request(*objects, flags=0):
    return alone(w.PCREQ, w.rp(flags=flags), w.endpoints(), *objects)


def including(*hops):
    return request(w.obj(10, b"".join(hops)))


def excluding(*hops):
    return request(w.obj(17, bytes(4) + b"".join(hops)))


def recorded(*hops):
    return request(w.rro(*hops), flags=w.RP_R)


def exrs(*hops, first=33):
    return bytes([first, 4 + sum(map(len, hops)), 0, 0]) + b"".join(hops)


def prefix(address, length, last=0):
    packed = w.ip(address)
    return bytes([1 if len(packed) == 4 else 2, len(packed) + 4]) + packed + bytes([length, last])


EXAMPLES = [
    Example("prefix-length", reply(prefix("192.0.2.1", 33)), reply(prefix("2001:db8::", 33)), says="192.0.2.1/33"),
    Example("prefix-length", excluding(prefix("2001:db8::1", 129)), excluding(prefix("2001:db8::1", 128))),
    Example("prefix-length", recorded(prefix("192.0.2.0", 24)), recorded(w.hop()), severity="warning"),
    Example("prefix-host-bits", reply(prefix("192.0.2.1", 24)), reply(prefix("192.0.2.0", 24)), says="192.0.2.0/24"),
    Example("subobject-alignment", reply(h("07060200 4900") * 2), reply(h("07080200 49000000")), says="8 is due"),
    Example("isis-area-length", reply(h("07140e00") + bytes(16)), reply(h("07140d00") + bytes(16))),
    Example("unknown-subobject", reply(ODD), reply(AS), says="type 90"),
    Example("unknown-subobject", reply(w.hop(), CHOSEN_LABEL), including(w.hop(), CHOSEN_LABEL), says="type 10"),
    Example("unknown-subobject", recorded(ODD), recorded(w.hop()), severity="note"),
    Example("unknown-subobject", including(exrs(ODD)), including(exrs(AS)), "11/90", "error"),
    Example("unknown-subobject", including(exrs(h("da040000"))), including(exrs(AS)), severity="note"),
    Example("unknown-subobject", excluding(h("030c") + bytes(10)), reply(exrs(LABEL)), None, "warning", says="erratum"),
    Example("branch-node-subobject", request(w.obj(31, AS)), request(w.obj(31, w.hop()))),
    Example("exclusion-empty", excluding(), excluding(AS)),
    Example("exclusion-empty", including(exrs()), including(exrs(AS)), says="EXRS"),
    Example("rro-empty", recorded(), recorded(w.hop())),
    Example(
        "rro-empty",
        alone(w.PCRPT, w.lsp(1, 0), w.ero(), w.rro()),
        alone(w.PCRPT, w.lsp(1, 0), w.ero()),
        severity="note",
    ),
    Example("subobject-loose-bit", including(exrs(AS, first=0xA1)), including(exrs(AS))),
    Example("subobject-loose-bit", reply(h("c0080001 c0000201")), reply(h("40080001 c0000201")), says="should"),
    Example("exclusion-attribute", excluding(prefix("192.0.2.1", 32, 3)), excluding(prefix("192.0.2.1", 32, 2))),
    Example("exclusion-attribute", excluding(h("22080000 00090000")), excluding(h("22080000 00090002")), says="SRLG"),
    Example("label-placement", including(CHOSEN_LABEL), including(w.hop(), CHOSEN_LABEL, CHOSEN_LABEL), says="first"),
    Example("label-placement", excluding(AS, CHOSEN_LABEL), excluding(w.hop(), CHOSEN_LABEL), says="follows"),
    Example("label-placement", reply(w.hop(loose=True), LABEL), reply(w.hop(), LABEL), severity="warning"),
    Example("label-placement", reply(w.hop(), LABEL, LABEL), reply(w.hop(), LABEL, UPSTREAM_LABEL), severity="warning"),
]
