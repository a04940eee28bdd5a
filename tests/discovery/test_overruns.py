"""A length that reaches too far is one fault, and costs nothing that can still be read."""

import pytest

from pcepdissect.output.pces import pces_json
from tests import wire as w
from tests.discovery.igp import ISIS, OSPF, TLS, advertised, capability, flood, lsa, lsp, update
from tests.support import PCE, run_on

both_forms = pytest.mark.parametrize("form", [OSPF, ISIS], ids=["OSPF", "IS-IS"])


def lengthened(data, at, by=40):
    """`at` is the last byte of the length."""
    return data[:at] + bytes([data[at] + by]) + data[at + 1 :]


def outcome(frame):
    run = run_on(flood(frame).pcap(), keep=True)
    (finding,), (pce,) = run.report.findings, pces_json(run.analyzer.discovery)
    assert (finding.rule, finding.severity, pce["malformed"]) == ("pced-overrun", "error", True)
    return finding.text, pce


@both_forms
def test_an_overrunning_pced_keeps_its_sub_tlvs(form):
    pced = form.plain(form.flags(TLS))
    text, pce = outcome(form.frame(lengthened(pced, 1 if form.isis else 3)))
    size = len(pced) - (2 if form.isis else 4)
    assert text.startswith(f"PCED has length {size + 40},")
    assert text.endswith(f"only {size} bytes left")
    assert (pce["addresses"], pce["scope"], pce["capabilities"]) == ([PCE], ["intra_area"], ["tls"])


@both_forms
def test_a_cut_sub_tlv_costs_only_itself(form):
    _, pce = outcome(form.frame(form.plain(form.flags(TLS, words=2))[:-4]))
    assert (pce["addresses"], pce["capabilities"]) == ([PCE], None)


@both_forms
def test_swallowed_tlvs_are_not_judged_as_sub_tlvs(form):
    swallowed = form.tlv(2, bytes(12)) + form.tlv(7, b"\xff")
    _, pce = outcome(form.frame(lengthened(form.plain(), 1 if form.isis else 3) + swallowed))
    assert pce["scope"] == ["intra_area"]


@pytest.mark.parametrize("lost", [0, 4])
def test_a_carrier_that_overruns_a_whole_packet_is_the_senders_fault(lost):
    whole = lengthened(lsa(OSPF.plain()), 19)
    text, pce = outcome(update(whole[: len(whole) - lost]))
    assert (text.startswith("the LSA around the PCED"), pce["addresses"]) == (True, [PCE])
    whole = lengthened(capability(ISIS.plain()), 1)
    text, pce = outcome(lsp(whole[: len(whole) - lost]))
    assert (text.startswith("the Router Capability TLV around the PCED"), pce["addresses"]) == (True, [PCE])


def test_an_ospf_domain_has_length_8_whatever_its_type():
    (finding,) = advertised(w.tlv(3, bytes([0, 0, 0, 1]))).findings()
    assert (finding.rule, finding.text) == ("pced-length", "PCE-DOMAIN has length 4; it must be 8")
