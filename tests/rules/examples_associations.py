"""Associations of every type, and SR Policy."""

from struct import pack

from tests import wire as w
from tests.rules import groups as g
from tests.rules.examples import Example
from tests.rules.groups import STATEFUL_SR, association, history, initiated, opening, policy, report, reported, word
from tests.support import alone

BACKWARDS = {"source": "198.51.100.9", "destination": "198.51.100.1"}
SR_ONLY = (*STATEFUL_SR, g.types(6), word(71, 0))


def request(*associations, pce=g.ALL_TYPES):
    return g.after_sync(w.PCREQ, w.rp(), w.endpoints(), *associations, pce=pce)


def cisco_color(color):
    return w.obj(34, pack("!I", 9) + word(1, color))


def objectives(*codes):
    return reported(g.disjoint(1, w.tlv(4, pack(f"!{len(codes)}H", *codes))))


def offered(kind, group):
    lacking = (*STATEFUL_SR, g.types(1))
    return Example("association-type-not-offered", initiated(group, pcc=lacking), initiated(group), "26/1", says=kind)


def bad_range(entries, near_miss, says):
    return Example("association-range", opening(g.ranges(*entries)), opening(g.ranges(*near_miss)), "1/1", says=says)


def joins(rule, pcerr, first, fires, near_miss, **options):
    return Example(rule, history(first, fires), history(first, near_miss), pcerr, frame=10, **options)


GENERIC = [
    Example("association-capability-repeated", opening(g.types(1), g.types(2)), opening(g.types(1, 2)), "1/1"),
    bad_range([(2, 0, 5)], [(2, 1, 5)], "reserved ID 0"),
    bad_range([(2, 5, 0)], [(2, 5, 1)], "Range 0"),
    bad_range([(2, 0xBFFE, 0x4002)], [(2, 0xBFFE, 0x4001)], "runs past"),
    bad_range([(2, 19, 5), (2, 10, 10)], [(2, 20, 5), (2, 10, 10), (4, 10, 10)], "10 to 19 and 19 to 23"),
    Example("association-range-unwanted", opening(g.ranges((1, 5, 5))), opening(g.ranges((2, 5, 5)))),
    Example("association-range-missing", opening(g.types(2)), opening(g.types(1, 2), g.ranges((2, 5, 5)))),
    offered("type 2", g.disjoint()),
    offered("type 3", association(3)),
    offered("type 5", g.bidirectional(kind=5)),
    offered("type 7", g.network()),
    offered("its colour, 100, is carried nowhere else", policy()),
    Example(
        "association-type-not-offered",
        initiated(policy(), cisco_color(100), pcc=STATEFUL_SR),
        alone(w.PCINITIATE, *g.initiation(policy())),
        "26/1",
        says="also in VENDOR-INFORMATION",
    ),
    Example(
        "association-type-not-offered",
        reported(g.disjoint(), pcc=STATEFUL_SR),
        reported(g.protection(), pcc=STATEFUL_SR),
        says="the sender's own Open lists no types",
    ),
    Example(
        "association-type-not-offered",
        reported(g.protection(), pce=SR_ONLY),
        reported(g.protection(), pce=STATEFUL_SR),
        severity="note",
    ),
    Example("association-reserved-value", reported(association(0)), reported(association(65505, id=0)), "26/1"),
    Example("association-reserved-value", reported(association(1, id=0)), reported(association(1, id=0xFFFE))),
    Example(
        "association-reserved-value",
        reported(association(1, id=0xFFFF)),
        reported(association(1, id=0xFFFF, remove=True)),
    ),
    Example("association-remove-flag", request(association(1, remove=True)), reported(association(1, remove=True))),
    Example(
        "association-remove-flag", initiated(association(1, remove=True)), initiated(association(1)), severity="note"
    ),
    Example(
        "association-tlv-repeated",
        reported(policy(word(59, 1), word(59, 2))),
        reported(policy(word(59, 1), w.tlv(56, b"a"))),
    ),
    Example(
        "color-carrier",
        initiated(cisco_color(7), pcc=STATEFUL_SR),
        initiated(policy(color=7), cisco_color(7)),
        says="does not list the standard carrier",
    ),
    Example(
        "color-carrier", initiated(policy(), cisco_color(7)), initiated(policy()), says="100 in association type 6"
    ),
]

TYPES = [
    Example(
        "lsp-in-two-groups",
        reported(policy(), policy(color=200)),
        reported(policy(remove=True), policy(color=200)),
        "26/7",
    ),
    Example(
        "lsp-in-two-groups",
        reported(g.bidirectional(), g.bidirectional(kind=5)),
        reported(g.bidirectional(), g.disjoint(), g.disjoint(id=2)),
        "26/14",
    ),
    Example("lsp-in-two-groups", reported(g.network(), g.network(id=2)), reported(g.network()), severity="warning"),
    Example(
        "protection-identifiers-missing",
        alone(w.PCRPT, g.srp(0, True), w.lsp(1, 0), g.protection(), g.path(True)),
        reported(g.protection(), policy(), sr=True),
    ),
    Example("disjointness-configuration-missing", reported(association(2)), reported(g.disjoint()), "6/15"),
    Example("disjointness-status", initiated(g.disjoint(1, word(47, 0x11))), initiated(g.disjoint(1, word(47, 1)))),
    Example("disjointness-status", reported(g.disjoint(1, word(47, 1))), reported(g.disjoint()), severity="note"),
    Example(
        "strict-disjointness-relaxed",
        initiated(g.disjoint(0x13, word(47, 1))),
        initiated(g.disjoint(0x03, word(47, 1))),
        says="misses N",
    ),
    Example("disjointness-objective", objectives(1), objectives(15), "10/32"),
    Example("disjointness-objective", objectives(16, 17), objectives(17), severity="warning"),
    Example(
        "bidirectional-setup-type", reported(g.bidirectional(), policy(), sr=True), reported(g.bidirectional()), "26/16"
    ),
    Example("virtual-network-tlv-missing", reported(association(7)), reported(g.network()), "6/18"),
    Example("virtual-network-name", reported(g.network(b"")), reported(g.network(b"a")), "10/11"),
    Example("virtual-network-name", reported(g.network(b"a\0")), reported(g.network(b"a ~")), severity="warning"),
]

SR_POLICY = [
    Example("sr-policy-half-offered", opening(g.types(1), word(71, 0)), opening(*SR_ONLY)),
    Example("sr-policy-half-offered", opening(g.types(6)), opening(g.types(1)), severity="note"),
    Example("sr-policy-not-offered", initiated(policy(), pcc=SR_ONLY[:-1]), initiated(policy(), pcc=SR_ONLY), "10/44"),
    Example("sr-policy-request-not-offered", request(policy(), pce=SR_ONLY), request(policy())),
    *(
        Example(
            "sr-policy-tlv-not-offered",
            reported(policy(), tlvs=[word(kind, 0)], pce=(*SR_ONLY[:-1], word(71, 7 ^ flag))),
            reported(policy(), tlvs=[word(kind, 0)], pce=(*SR_ONLY[:-1], word(71, flag)), pcc=SR_ONLY),
        )
        for kind, flag in ((68, 1), (69, 2), (70, 4))
    ),
    Example("sr-policy-association-missing", initiated(sr=True), initiated(sr=True, pcc=STATEFUL_SR), "6/22"),
    Example("sr-policy-association-missing", reported(sr=True, flags=w.LSP_S), reported(flags=w.LSP_S), "6/22"),
    joins("sr-policy-association-missing", "6/22", report(policy(), sr=True), report(sr=True, plsp=2), report(sr=True)),
    Example("sr-policy-tlv-missing", reported(association(6, g.policy_id())), reported(policy()), "6/21"),
    Example(
        "sr-policy-tlv-missing",
        reported(association(6, g.candidate_path())),
        reported(association(6, id=0xFFFF, remove=True)),
        "6/21",
    ),
    Example("sr-policy-identifier", reported(policy(id=2)), reported(policy()), "26/20", says="ID 2"),
    Example("sr-policy-identifier", reported(policy(color=0)), reported(policy(color=1)), "26/20", says="colour 0"),
    Example(
        "sr-policy-identifier",
        reported(association(6, word(31, 5), g.candidate_path())),
        reported(association(6, w.tlv(31, b"\1" * 20), g.candidate_path())),
        "26/20",
    ),
    Example("sr-policy-name", reported(policy(w.tlv(56, b""))), reported(policy(w.tlv(56, b"a")))),
    Example("sr-policy-name", reported(policy(w.tlv(58, b"a\0"))), reported(policy(w.tlv(58, b"a"))), says="NUL"),
    Example("sr-policy-name", reported(policy(w.tlv(58, b"a" * 256))), reported(policy(w.tlv(58, b"a" * 255)))),
    Example("candidate-path-origin", initiated(policy(origin=30)), reported(policy(origin=30))),
    Example("candidate-path-origin", reported(policy(origin=1)), initiated(policy(origin=10))),
    Example("invalidation-state-from-pce", initiated(tlvs=[word(70, 1 << 24)]), reported(tlvs=[word(70, 1 << 24)])),
    Example("sr-policy-tlv-repeated", reported(tlvs=[word(68, 0)] * 2), reported(tlvs=[word(68, 0), word(70, 0)])),
]

ACROSS_MESSAGES = [
    joins(
        "sr-policy-changed",
        "26/20",
        report(policy()),
        report(policy(color=200)),
        report(policy(color=200), plsp=2),
        says="frame 9",
    ),
    joins(
        "candidate-path-changed",
        "26/21",
        report(policy()),
        report(policy(discriminator=2)),
        report(policy(word(59, 5))),
    ),
    joins(
        "lsp-joins-second-group",
        "26/14",
        report(g.bidirectional()),
        report(g.bidirectional(id=2)),
        report(g.bidirectional(id=2), lsp_id=2),
    ),
    joins(
        "lsp-joins-second-group",
        None,
        report(g.network()),
        report(g.network(id=2)),
        report(g.network(id=0xFFFF, remove=True), g.network(id=2)),
        severity="warning",
    ),
    joins(
        "association-role-taken",
        "26/21",
        report(policy()),
        report(policy(), plsp=2),
        report(policy(discriminator=2), plsp=2),
    ),
    joins(
        "association-role-taken",
        "26/10",
        report(g.protection()),
        report(g.protection(), plsp=2),
        report(g.protection(protecting=True), plsp=2),
        says="the working LSP, which LSP 1 (frame 9)",
    ),
    joins(
        "association-role-taken",
        "26/10",
        report(g.protection(4, True)),
        report(g.protection(4, True), plsp=2),
        report(g.protection(4, True), lsp_id=2),
    ),
    joins(
        "association-role-taken",
        "26/17",
        report(g.bidirectional()),
        report(g.bidirectional(), plsp=2),
        report(g.bidirectional(1), plsp=2, **BACKWARDS),
    ),
    joins(
        "association-mismatch",
        "26/6",
        report(g.disjoint(1)),
        report(g.disjoint(2), plsp=2),
        report(g.disjoint(9), plsp=2),
        says="with disjointness N, but LSP 1 (frame 9) has L",
    ),
    joins(
        "association-mismatch",
        "26/6",
        report(g.protection(4)),
        report(g.protection(8, True), plsp=2),
        report(g.protection(4), plsp=2),
    ),
    joins(
        "association-mismatch",
        "26/9",
        report(g.protection()),
        report(g.protection(protecting=True), plsp=2, tunnel=2),
        report(g.protection(id=2), plsp=2, tunnel=2),
    ),
    joins(
        "association-mismatch",
        "26/15",
        report(g.bidirectional(), g.disjoint()),
        report(g.bidirectional(1), plsp=2, tunnel=2, **BACKWARDS),
        report(g.disjoint(), plsp=2, tunnel=2),
    ),
    joins(
        "association-mismatch",
        "26/18",
        report(g.bidirectional(2)),
        report(g.bidirectional(1), plsp=2, **BACKWARDS),
        report(g.bidirectional(3), plsp=2, **BACKWARDS),
    ),
    joins(
        "association-mismatch",
        "26/19",
        report(g.bidirectional(kind=5)),
        report(g.bidirectional(1, 5), plsp=2),
        report(g.bidirectional(1, 5), plsp=2, tunnel=2, **BACKWARDS),
    ),
]

EXAMPLES = [*GENERIC, *TYPES, *SR_POLICY, *ACROSS_MESSAGES]
