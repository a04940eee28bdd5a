"""Auto-bandwidth, scheduling, central control and flow specifications."""

from struct import pack

from tests import wire as w
from tests.rules.examples import Example
from tests.rules.groups import STATEFUL_SR, initiated, opening, word
from tests.support import alone, in_session

AUTO = (*STATEFUL_SR, word(36, 0))
FLOWS = (*STATEFUL_SR, w.tlv(51, bytes(2)))
B, PD = 0x200, 0x400


def auto(*settings, pcc=AUTO, pce=AUTO):
    return initiated(w.obj(9, pack("!12xBB2x", 7, 7) + w.tlv(37, b"".join(settings))), pcc=pcc, pce=pce)


def rate(kind, value, *first_word):
    return w.tlv(kind, pack(f"!{len(first_word)}If", *first_word, value))


AUTO_BANDWIDTH = [
    Example("auto-bandwidth-not-offered", auto(pcc=STATEFUL_SR), auto(), "19/14"),
    Example("auto-bandwidth-not-offered", auto(pce=STATEFUL_SR), auto(), says="sender's own"),
    Example("auto-bandwidth-value", auto(word(1, 0)), auto(word(1, 1))),
    Example("auto-bandwidth-value", auto(word(2, 604801)), auto(word(2, 604800)), says="from 1 to 604800"),
    Example("auto-bandwidth-value", auto(rate(5, 0, 101)), auto(rate(5, 0, 100)), says="percentage to 101"),
    Example("auto-bandwidth-value", auto(rate(10, 5, 0)), auto(rate(10, 5, 1)), says="count to 0"),
    Example("auto-bandwidth-value", auto(rate(8, float("nan"))), auto(rate(8, 0), word(99, 0))),
    Example("auto-bandwidth-conflict", auto(word(1, 61), word(3, 60)), auto(word(1, 60), word(3, 60))),
    Example("auto-bandwidth-conflict", auto(rate(8, 2), rate(9, 1)), auto(rate(8, 2), rate(9, 2))),
    Example("auto-bandwidth-setting-repeated", auto(word(1, 5), word(1, 6)), auto(word(1, 5), word(2, 6))),
]


def once(duration=600):
    return w.tlv(49, pack("!B3xII4x", 8, 60, duration))


def periodic(option=1, every=0):
    return w.tlv(50, pack("!BHxIII4x", 8, option << 12 | 4, 60, 600, every))


def scheduled(*tlvs, flags=B | PD):
    return initiated(tlvs=tlvs, pcc=[w.stateful_capability(5 | flags)], pce=[w.stateful_capability(5 | B | PD)])


SCHEDULING = [
    Example("periodic-scheduling-half-offered", opening(word(16, PD)), opening(word(16, B | PD))),
    Example("scheduling-not-offered", scheduled(once(), flags=0), scheduled(once(), flags=B), "19/15"),
    Example("scheduling-not-offered", scheduled(periodic(), flags=B), scheduled(periodic()), "19/15", says="PD ("),
    Example("schedule-tlv-repeated", scheduled(once(), periodic()), scheduled(periodic())),
    Example("schedule-tlv-repeated", scheduled(once(), once()), scheduled(once()), severity="warning"),
    Example("schedule-duration", scheduled(once(0)), scheduled(once(6))),
    Example("schedule-duration", scheduled(once(5)), scheduled(once(6)), severity="warning"),
    Example("schedule-period", scheduled(periodic(4)), scheduled(periodic(2)), "4/4"),
    Example("schedule-period", scheduled(periodic(3)), scheduled(periodic(3, 86400)), severity="warning"),
]


def controller(kinds=(2, 4), flags=3, stateful=5):
    listed = bytes([0, 0, 0, len(kinds), *kinds])
    return w.stateful_capability(stateful), w.tlv(34, listed if flags is None else w.pad(listed) + word(1, flags))


def label(cc_id=1, out=False, *tlvs):
    return w.obj(44, pack("!IHHI", cc_id, 0, out, 24001 << 12) + b"".join(tlvs))


def native(*tlvs):
    return w.obj(44, pack("!II", 1, 0) + b"".join(tlvs), 2)


def bpi(peer="192.0.2.7"):
    return w.obj(46, pack("!I4x", 64500) + w.ip("192.0.2.1") + w.ip(peer))


def ppa(length):
    return w.obj(48, w.ip("192.0.2.7") + pack("!B3x", 1) + w.ip("203.0.113.0") + pack("!B3x", length))


def instructed(*objects, kind=2, pcc=(), identified=True, remove=False):
    lsp = w.lsp(1, 0, w.name("a"), w.lsp_identifiers() if identified else b"")
    srp = w.srp(1, w.setup_type(kind), remove=remove)
    return in_session(w.PCINITIATE, srp, lsp, *objects, pcc=pcc or controller(), pce=controller())


def native_ip(instruction, kind=4, **options):
    return instructed(native(w.name("a")), instruction, kind=kind, **options)


CENTRAL_CONTROL = [
    Example("pcecc-capability-missing", opening(*controller([2], None)), opening(*controller([0], None)), "10/33"),
    Example("pcecc-capability-missing", opening(*controller([4], 1)), opening(*controller([2], 1)), "10/39"),
    Example("pcecc-capability-unused", opening(*controller([0])), opening(*controller([4]))),
    Example("pcecc-without-instantiation", opening(*controller(stateful=1)), opening(*controller()), "19/17"),
    Example("pcecc-not-offered", instructed(label(), pcc=controller(flags=2)), instructed(label()), "19/16"),
    Example("pcecc-not-offered", instructed(label(), pcc=controller([4], 2)), instructed(label()), "19/16"),
    Example("native-ip-not-offered", native_ip(bpi(), pcc=controller([2], 1)), native_ip(bpi()), "19/29"),
    Example("cci-setup-type", instructed(label(), kind=4), instructed(label())),
    Example("cci-setup-type", native_ip(bpi(), kind=2), native_ip(bpi()), severity="warning"),
    Example("pcecc-identifiers-missing", instructed(label(), identified=False), native_ip(bpi(), identified=False)),
    Example("cci-id", instructed(label(0xFFFFFFFF)), instructed(label(0xFFFFFFFE))),
    Example("cci-id", instructed(label(5), label(5)), instructed(label(5), label(6)), severity="warning"),
    Example(
        "cci-next-hop-missing",
        instructed(label(1, True)),
        instructed(label(1, True, w.tlv(39, w.ip("192.0.2.7")))),
        "31/5",
    ),
    Example("cci-next-hop-missing", instructed(label(1, True)), instructed(label(1, True), remove=True), "31/5"),
    Example("native-ip-name-missing", instructed(native(), bpi(), kind=4), native_ip(bpi())),
    Example("native-ip-peer-address", native_ip(bpi("224.0.0.5")), native_ip(bpi())),
    Example("native-ip-prefix-length", native_ip(ppa(33)), native_ip(ppa(32))),
]

SPEAKER, PREFIX = w.tlv(24, b"pce"), w.tlv(1, b"\x18\xcb\x00\x71")


def flow_filter(*components):
    return w.tlv(52, b"".join(components))


def flowspec(*tlvs, fs_id=1, afi=1, remove=False):
    return w.obj(43, pack("!IHBB", fs_id, afi, 0, remove) + b"".join(tlvs or (SPEAKER, flow_filter(PREFIX))))


def flow(*tlvs, pcc=FLOWS, **fields):
    return initiated(flowspec(*tlvs, **fields), pcc=pcc, pce=FLOWS)


def matching(*components, **fields):
    return flow(SPEAKER, flow_filter(*components), **fields)


def multicast(flags, source_length=32):
    return matching(w.tlv(257, pack("!HBB", flags, source_length, 32) + w.ip("192.0.2.7") + w.ip("233.252.0.1")))


FLOWSPEC = [
    Example("flowspec-not-offered", flow(pcc=STATEFUL_SR), flow(), "4/1"),
    Example("flowspec-id-reserved", flow(fs_id=0), alone(w.PCERR, w.error(30, 2), flowspec(fs_id=0))),
    Example("flowspec-family", flow(afi=0), flow(afi=2), "30/2"),
    Example("flowspec-tlv-missing", flow(flow_filter(PREFIX)), flow(), "30/2", says="SPEAKER-ENTITY-ID"),
    Example("flowspec-tlv-missing", flow(SPEAKER), flow(SPEAKER, remove=True), "30/2", says="Flow Filter"),
    Example("flow-filter-repeated", flow(SPEAKER, flow_filter(PREFIX), flow_filter(PREFIX)), flow()),
    Example("flow-filter-components", matching(), matching(remove=True), "30/2"),
    Example("flow-filter-components", matching(PREFIX, PREFIX), matching(PREFIX, w.tlv(256, bytes(8))), "30/2"),
    Example("unknown-flow-component", matching(word(259, 0)), matching(word(255, 0), word(65532, 0)), "30/1"),
    Example("multicast-flow-form", multicast(1), multicast(3), "30/2"),
    Example("multicast-flow-form", multicast(0, 33), multicast(2, 33), severity="warning"),
]

EXAMPLES = [*AUTO_BANDWIDTH, *SCHEDULING, *CENTRAL_CONTROL, *FLOWSPEC]
