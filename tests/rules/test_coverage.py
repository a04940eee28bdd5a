"""A rule counts as exercised if, and only if, the traffic put it to the test."""

import pytest

from tests import wire as w
from tests.support import FRR_SESSION, alone, in_session, run_on

REQUEST = w.rp(), w.endpoints()
SRV6_PATH = w.ero(bytes([40, 24, 0, 2, 0, 0, 0, 1]) + w.ip("2001:db8::1"))
SRV6_UPDATE = w.srp(1, w.setup_type(3)), w.lsp(1, w.LSP_D), SRV6_PATH


def exercised(capture):
    content = capture if isinstance(capture, bytes) else capture.pcap()
    return set().union(*run_on(content, coverage=True).analyzer.exercised.values())


def update(*hops):
    return alone(w.PCUPD, w.srp(1, w.setup_type(1)), w.lsp(1, w.LSP_D), w.ero(*hops))


def test_a_keepalive_tests_only_its_header():
    on_messages = {"message-framing", "reserved-bits", "unknown-message", "version-unsupported"}
    assert exercised(w.message(w.KEEPALIVE)) == on_messages


def test_clean_traffic_tests_the_rules_on_framing_and_code_points():
    due = {"message-framing", "element-overrun", "unknown-object", "unknown-subobject", "flag-against-objects"}
    assert due <= exercised(FRR_SESSION.read_bytes())


@pytest.mark.parametrize(
    ("rule", "tests", "does_not"),
    [
        ("flag-against-objects", alone(w.PCREQ, *REQUEST), alone(w.CLOSE, w.close())),
        ("object-order", alone(w.PCREQ, *REQUEST), alone(w.CLOSE, w.close())),
        ("element-overrun", update(w.segment()), alone(w.PCREQ, *REQUEST)),
        ("unknown-subobject", update(w.segment()), update()),
        ("segments-mixed", update(w.segment(), w.segment()), update(w.segment())),
        ("sid-kinds-mixed", update(w.segment(), w.segment()), update(w.segment())),
        ("padding-not-zero", alone(w.PCREQ, w.rp(1, 0, w.tlv(999, b"a"))), update(w.segment())),
        ("metric-scope", alone(w.PCREQ, w.obj(11, bytes(7) + b"\1"), w.metric(4), *REQUEST),
         alone(w.PCREQ, *REQUEST, w.metric(2))),
        ("error-without-rp", alone(w.PCERR, w.rp(p=False), w.error(8, 0)), alone(w.PCERR, w.error(1, 1))),
        ("class-type-in-reply", alone(w.PCREP, w.rp(), w.ero(w.hop())), alone(w.PCREQ, *REQUEST)),
        ("srv6-not-offered", in_session(w.PCUPD, *SRV6_UPDATE), alone(w.PCUPD, *SRV6_UPDATE)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_a_rule_needs_traffic_that_could_have_broken_it(rule, tests, does_not):
    assert rule in exercised(tests)
    assert rule not in exercised(does_not)
