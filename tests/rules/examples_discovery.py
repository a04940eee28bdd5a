from tests import wire as w
from tests.discovery import igp
from tests.discovery.igp import ISIS, OSPF, RD, SD, L, R, S, Y, advertised, capability, flood, lsa, lsp, update
from tests.rules.examples import Example

LEROUX = "leroux-of-01"
PASSIVE_OPEN, ACTIVE_OPEN = (w.stateful_capability(0),), (w.stateful_capability(1),)
STARTTLS = 13


def in_both_protocols(f):
    def holding(*tlvs, everywhere=False):
        return flood(f.frame(f.pced(*tlvs), everywhere))

    def scoped(flags, *more, everywhere=False, **options):
        return holding(f.address(), f.scope(flags, **options), *more, everywhere=everywhere)

    def adding(*more):
        return advertised(*more, form=f)

    good, ao = adding(), f.flags(igp.TCP_AO)
    near_area, near_as, defaults = f.area(4), f.system(4), R | RD | S | SD
    return [
        Example("pced-overrun", adding(f.tlv(9, bytes(8))[:-4]), adding(f.tlv(9, bytes(8))), says="only 4 bytes left"),
        Example("pced-overrun", flood(f.frame(f.plain()[:-4])), good, says="PCED has length"),
        Example("pced-overrun", adding(b"\0"), good, says="1 byte, too few"),
        Example("pced-length", holding(f.address(), f.tlv(2, bytes(2))), good, says="PATH-SCOPE has length 2"),
        Example("pced-length", holding(f.address(), f.tlv(2, bytes(8))), good, says="PATH-SCOPE has length 8"),
        Example("pced-length", holding(f.address(kind=2), f.scope()), adding(f.address("2001:db8::2")), says="IPv6"),
        Example("pced-length", adding(f.address("2001:db8::2", kind=1)), good, says="of type IPv4"),
        Example("pced-length", adding(f.tlv(5, bytes(6))), adding(f.tlv(5, bytes(8))), says="multiple of 4"),
        Example("pced-length", adding(f.tlv(5, bytes(2))), adding(f.tlv(5, b""))),
        Example("pced-length", adding(f.tlv(3, b"\x02\0\1" if f.isis else b"\0\2\0\0")), adding(f.system())),
        Example("pced-length", adding(f.tlv(4, b"\x01" if f.isis else b"\0\1" + bytes(10))), adding(f.area(4))),
        Example("pced-length", adding(f.tlv(7, b"")), adding(f.tlv(7, b"k")), says="1 to 255"),
        Example("pced-length", adding(f.objectives(1, 2, 3)), adding(f.key()), says="--profile leroux-of-01"),
        Example("pced-length", adding(f.tlv(6, bytes(3))), adding(f.objectives(1, 2, 3)), profile=LEROUX),
        Example("pced-objective-list-empty", adding(f.objectives()), adding(f.objectives(1)), profile=LEROUX),
        Example("pced-type-undefined", adding(f.system(kind=3)), adding(f.system()), says="domain-type 3"),
        Example("pced-type-undefined", holding(f.address(kind=3), f.scope()), good, severity="error"),
        Example("pced-reserved-bits", scoped(L, reserved=1), scoped(L | Y, preferences=(0, 0, 0, 1))),
        Example("pced-reserved-bits", scoped(L | 2), scoped(L | Y)),
        Example("pced-reserved-bits", adding(f.flags(19, 33, words=2)), adding(f.flags(18, words=2)), says="19, 33"),
        Example("pced-key-chain-name", adding(ao, f.tlv(7, b"\xc0\xaf")), adding(ao, f.tlv(7, "clé".encode()))),
        Example("pced-key-chain-name", adding(ao, f.tlv(7, b"key\0")), adding(ao, f.tlv(7, b"key")), says="NUL"),
        Example("pced-key-without-tcp-ao", adding(f.flags(igp.TLS), f.key()), adding(ao, f.key())),
        Example("pced-sub-tlv-missing", holding(f.scope()), holding(f.scope(), f.address()), says="no PCE-ADDRESS"),
        Example("pced-sub-tlv-missing", holding(f.address()), holding(f.address(), f.tlv(2, b"")), says="PATH-SCOPE"),
        Example("pced-sub-tlv-missing", holding(), good, says="no PCE-ADDRESS and no PATH-SCOPE"),
        Example("pced-sub-tlv-repeated", adding(f.address("192.0.2.9")), adding(f.address("2001:db8::2")), says="IPv4"),
        Example("pced-sub-tlv-repeated", adding(f.scope()), adding(f.area(), f.area(number=2))),
        Example("pced-sub-tlv-repeated", adding(ao, ao), adding(ao)),
        Example("pced-sub-tlv-repeated", adding(f.objectives(1) * 2), adding(f.objectives(1, 2)), profile=LEROUX),
        Example("pced-address-unusable", holding(f.address("0.0.0.0"), f.scope()), good),
        Example("pced-default-without-scope", scoped(L | RD), scoped(R | RD), says="Rd"),
        Example("pced-default-without-scope", scoped(L | SD), scoped(S | SD), says="Sd"),
        Example(
            "pced-preference-without-scope",
            scoped(L, preferences=(7, 0, 0, 2)),
            scoped(L | Y, preferences=(7, 0, 0, 2)),
            says="PrefY is 2",
        ),
        Example("pced-neighbour-missing", scoped(R, near_as, f.area()), scoped(R, near_area), says="an area"),
        Example("pced-neighbour-missing", scoped(R | RD | S), scoped(defaults), says="an AS"),
        Example("pced-default-with-neighbour", scoped(defaults, near_as), scoped(R | RD | S, near_as)),
        Example("pced-default-with-neighbour", scoped(R | RD, near_area), scoped(R | RD, f.area()), severity="note"),
        Example("pced-domain-missing", scoped(R | RD, everywhere=True), scoped(R | RD, f.area(), everywhere=True)),
        Example("pced-domain-missing", scoped(S | SD, everywhere=True), scoped(S | SD)),
        Example("pced-flooding-scope", scoped(L, everywhere=True), scoped(L | Y, everywhere=True), says="only L"),
    ]


def in_ospfv3(kind):
    return flood(update(lsa(OSPF.plain(), kind=kind), version=3))


def in_isis(*tlvs, level=2, **options):
    return flood(lsp(capability(*tlvs, ISIS.pced(ISIS.address(), ISIS.scope(L | Y)), **options), level=level))


def opening(tlv, *offer):
    return advertised(tlv).open(pce=offer)


def refusing(tlv, *pair):
    capture = opening(tlv)
    capture.pce(w.PCERR, w.error(*pair))
    return capture


def applying(tlv, code):
    capture = opening(tlv)
    capture.pce(w.PCREP, w.rp(), w.ero(w.hop()), w.objective(code, object_class=18))
    return capture


def asked_for_tls(tlv, *answer):
    capture = advertised(tlv).connect()
    capture.pcc(STARTTLS)
    capture.pce(*answer)
    return capture


def of_list(*codes):
    return w.tlv(4, b"".join(code.to_bytes(2, "big") for code in codes))


flags, PLAIN, P2MP_CAPABLE = OSPF.flags, update(lsa(OSPF.plain())), w.tlv(6, bytes(2))

EXAMPLES = [
    *in_both_protocols(OSPF),
    *in_both_protocols(ISIS),
    Example(
        "pced-overrun", flood(update(lsa(w.tlv(6, OSPF.scope() + b"\0\7\0\1k")[:-3]))), advertised(), says="padding"
    ),
    Example("pced-reserved-bits", advertised(w.tlv(6, b"\7\0\0\1")), advertised(OSPF.key()), says="must be zero"),
    Example(
        "pced-reserved-bits", advertised(w.tlv(3, b"\0\1\0\1" + bytes(4))), advertised(OSPF.area()), severity="note"
    ),
    Example("pced-key-chain-name", advertised(b"\0\7\0\3key!"), advertised(b"\0\x63\0\3key!"), says="padded with 21"),
    Example("pced-flooding-scope", flood(update(lsa(OSPF.plain(), kind=9))), advertised(), says="link scope"),
    Example("pced-flooding-scope", in_ospfv3(0x800C), in_ospfv3(0xA00C), says="link scope"),
    Example("pced-flooding-scope", in_ospfv3(0xC00C), in_ospfv3(0xA00C), says="sets S2"),
    Example("pced-in-later-instance", flood(update(lsa(OSPF.plain(), instance=2))), advertised(), says="instance 2"),
    Example("pced-down-flag", in_isis(flags=3), in_isis(flags=3, level=1), says="level 2"),
    Example("pced-down-flag", in_isis(flags=2, level=1), in_isis(flags=1), says="without S"),
    Example(
        "pced-router-id-missing", in_isis(router="0.0.0.0"), in_isis(ISIS.tlv(12, bytes(range(16))), router="0.0.0.0")
    ),
    Example("pce-withdrawn", flood(PLAIN, update(lsa(sequence=igp.FIRST + 1))), flood(PLAIN, PLAIN), frame=2),
    Example(
        "advertised-stateful",
        opening(flags(igp.ACTIVE), *PASSIVE_OPEN),
        opening(flags(igp.ACTIVE), *ACTIVE_OPEN),
        frame=6,
        says="lacks the U flag",
    ),
    Example("advertised-stateful", opening(flags(igp.PASSIVE)), opening(flags(igp.PASSIVE), *PASSIVE_OPEN)),
    Example("advertised-stateful", opening(flags(), *ACTIVE_OPEN), opening(b"", *ACTIVE_OPEN), says="without active"),
    Example("advertised-flowspec", opening(flags(igp.FLOWSPEC)), opening(flags(igp.FLOWSPEC), w.tlv(51, bytes(2)))),
    Example("advertised-p2mp", refusing(flags(igp.P2MP), 16, 2), refusing(flags(igp.P2MP), 16, 1), says="16/2"),
    Example("advertised-p2mp", opening(flags(), P2MP_CAPABLE), opening(flags(igp.P2MP), P2MP_CAPABLE)),
    Example(
        "advertised-p2mp",
        opening(flags(igp.ACTIVE_P2MP), *ACTIVE_OPEN),
        opening(flags(igp.ACTIVE_P2MP), w.stateful_capability(0xC1)),
        says="M flag",
    ),
    Example("advertised-global-optimization", refusing(flags(igp.GCO), 15, 2), refusing(flags(), 15, 2)),
    Example("advertised-tls", asked_for_tls(flags(), STARTTLS), asked_for_tls(flags(igp.TLS), STARTTLS)),
    Example("advertised-tls", opening(flags(igp.TLS)), opening(flags()), says="in the clear"),
    Example(
        "advertised-tls",
        asked_for_tls(flags(igp.TLS), w.PCERR, w.error(1, 1)),
        asked_for_tls(flags(), w.PCERR, w.error(1, 1)),
        says="refuses StartTLS",
    ),
    Example(
        "advertised-objectives",
        opening(OSPF.objectives(1, 2), of_list(1)),
        opening(OSPF.objectives(1, 2), of_list(2, 1)),
        says="MCP, MLP (frame 1), but its Open lists MCP (frame 6)",
        profile=LEROUX,
    ),
    Example("advertised-objectives", applying(OSPF.objectives(1), 2), applying(OSPF.objectives(1), 1), profile=LEROUX),
    Example("advertised-objectives", opening(flags(), of_list(1, 2)), opening(flags(igp.MULTIPLE_OF), of_list(1, 2))),
]
