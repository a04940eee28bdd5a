"""One fault gives one finding, of the severity that the evidence allows."""

import struct

import pytest

from tests import wire as w
from tests.support import Capture, alarms, alone, findings_in, in_session, standard

SR = w.setup_type(1)
PATH = w.ero(w.segment())


def request(number, destination="198.51.100.9", flags=0):
    return w.rp(number, flags) + w.endpoints(destination=destination)


def update(number, plsp_id):
    return w.srp(number, SR) + w.lsp(plsp_id, w.LSP_D) + PATH


def creation(number, name):
    return w.srp(number, SR) + w.lsp(0, w.LSP_D, w.name(name)) + w.endpoints(p=False) + PATH


def pasted(kind, *objects):
    return findings_in(w.message(kind, *objects))


def late(kind, *objects):
    return alone(kind, *objects).findings()


def synchronized(kind, *objects):
    reports = [(w.srp(0, SR), w.lsp(n, w.LSP_D | w.LSP_S, w.name(f"lsp{n}")), PATH) for n in (1, 2)]
    capture = Capture().open().synchronize(*reports).wait()
    capture.send(int(kind != w.PCREQ), w.message(kind, *objects))
    return capture.findings()


@pytest.mark.parametrize("check", [pasted, late, synchronized])
@pytest.mark.parametrize(
    ("kind", "units", "rule"),
    [
        (w.PCREQ, [request(7), request(7, "198.51.100.8"), request(7, "198.51.100.7")], "request-id-shared"),
        (w.PCREQ, [request(7), request(7)], "request-id-shared"),
        (w.PCUPD, [update(7, 1), update(7, 2)], "srp-id-shared"),
        (w.PCINITIATE, [creation(7, "a"), creation(7, "b")], "srp-id-shared"),
    ],
)
def test_a_number_used_twice_in_one_message(check, kind, units, rule):
    (finding,) = [each for each in check(kind, *units) if not each.rule.endswith("-unanswered")]
    assert (finding.rule, finding.severity) == (rule, "error")
    assert f"{len(units)} requests" in finding.text


@pytest.mark.parametrize(
    "objects",
    [(request(7, flags=0x2000), request(7)), (request(0), request(0)), (w.rp(7), request(7))],
    ids=["fragments", "invalid number", "stray RP"],
)
def test_a_repeated_number_with_another_cause_is_not_called_shared(objects):
    assert "request-id-shared" not in {finding.rule for finding in pasted(w.PCREQ, *objects)}


@pytest.mark.parametrize("name", ["PCReq.4", "PCReq.5", "PCReq.6.invalid"])
def test_opendaylight_samples_that_share_a_request_id(corpus, name):
    found = findings_in((corpus / "messages" / "odl" / f"{name}.bin").read_bytes())
    assert [finding.rule for finding in found].count("request-id-shared") == 1


@pytest.mark.parametrize(
    ("kind", "pcerr", "due"),
    [
        (w.PCRPT, "6/8", "LSP and ERO"),
        (w.PCUPD, "6/10", "SRP, LSP and ERO"),
        (w.PCINITIATE, "6/10", "SRP and LSP"),
        (w.PCREQ, "6/1", "RP and END-POINTS"),
    ],
)
def test_an_empty_message(kind, pcerr, due):
    for found in (pasted(kind), in_session(kind).findings()):
        (finding,) = alarms(found)
        assert (finding.rule, finding.expected_pcerr) == ("object-missing", pcerr)
        assert finding.text.endswith(f"is empty; it must have at least {due}")


def test_an_error_with_an_srp_breaks_only_the_grammar_draft():
    capture = alone(w.PCERR, w.srp(1), w.error(24, 1))
    severities = {
        profile: [finding.severity for finding in capture.findings(profile) if finding.category == "grammar"]
        for profile in ("rfc", "grammar-draft")
    }
    assert severities == {"rfc": ["note"], "grammar-draft": ["error"]}


def test_old_leaves_without_their_path_in_a_reoptimization():
    leaves = w.obj(4, struct.pack("!I", 3) + w.ip("198.51.100.1") + w.ip("198.51.100.9"), kind=3, p=True)
    (finding,) = alarms(late(w.PCREQ, w.rp(1, w.RP_N | w.RP_R), leaves, w.bandwidth()))
    assert (finding.rule, finding.expected_pcerr) == ("old-leaves-without-path", "6/2")


def test_no_two_rules_explain_each_other_away():
    explains = {(rule.id, other) for rule in standard().rules for other in rule.explains}
    assert {pair for pair in explains if pair[::-1] in explains} == set()


@pytest.mark.parametrize(
    ("ports", "peer_speaks_first", "severity", "pcerr"),
    [
        ((40000, 4189), False, "error", "10/21"),
        ((4189, 4189), False, "error", "10/21"),
        ((4189, 40000), False, "warning", None),
        ((40000, 4189), True, "warning", None),
    ],
)
def test_msd_zero_from_the_speaker_that_connected(ports, peer_speaks_first, severity, pcerr):
    capture = Capture()
    capture.ports = ports
    capture.connect()
    opens = [(0, w.sr_capability(0, 0)), (1, w.sr_capability(0, 10))]
    for side, capability in opens[::-1] if peer_speaks_first else opens[:1]:
        capture.send(side, w.message(w.OPEN, w.open_object(capability)))
    (finding,) = alarms(capture.findings())
    assert (finding.rule, finding.severity, finding.expected_pcerr) == ("msd-zero", severity, pcerr)
