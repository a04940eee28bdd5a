"""compare, against the installed tshark."""

import json

import pytest

from pcepdissect.layers.base import TLV, Exclusion, Hop, Object, RecordedHop
from pcepdissect.output.compare import comparison, disagreements
from tests import wire as w
from tests.layers.samples import all_samples
from tests.support import FRR_SESSION, ROOT

HOLDERS = {
    Object: lambda data: data,
    TLV: lambda data: w.lsp(1, 0, data),
    Hop: w.ero,
    RecordedHop: w.rro,
    Exclusion: lambda data: w.obj(17, bytes(4) + data),
}


@pytest.fixture
def compare(call, tshark):
    def run(*arguments):
        status, out, errors = call("compare", "--format", "json", *arguments)
        result = json.loads(out)
        assert [x for x in result["differences"] if x["reason"] is None] == []
        assert (status, errors, result["unexplained"]) == (0, "", 0)
        assert result["messages"]["only_wireshark"] == result["messages"]["only_pcepdissect"] == 0
        return result

    return run


def test_the_captures(compare):
    result = compare(*sorted((ROOT / "captures").glob("*.pcap")))
    assert result["messages"]["both"] > 22
    assert {x["field"] for x in result["differences"]} == {"pcep.sub-tlv.sr-pce-capability.flags.n"}


def test_the_corpus(compare, corpus, file_of):
    messages = [path.read_bytes() for path in sorted(corpus.glob("messages/*/*.bin"))]
    messages += [w.message(w.PCREQ, path.read_bytes()) for path in sorted(corpus.glob("objects/*/*.bin"))]
    assert compare(file_of(*messages))["messages"]["both"] == len(messages)


def test_a_sample_of_every_layer(compare, file_of):
    held = [(x.inside or HOLDERS.get(getattr(x.layer, "root", None)), x.data) for x in all_samples()]
    result = compare(file_of(*(w.message(w.PCREQ, hold(data)) for hold, data in held if hold)))
    assert sum(bool(field["agree"]) for field in result["fields"]) > 280


def test_a_wrong_value_of_ours_is_caught(call, tshark, monkeypatch):
    values = comparison.Comparison._our_values

    def spoilt(self, root):
        return {key: [7] if key[1] == "pcep.obj.open.sid" else found for key, found in values(self, root).items()}

    monkeypatch.setattr(comparison.Comparison, "_our_values", spoilt)
    status, out, _ = call("compare", FRR_SESSION)
    assert status == 1
    assert "Unexplained\n  pcep.obj.open.sid: we read 7, Wireshark 1 (frame 4 and 1 more)" in out


def test_a_cut_file_is_compared_as_far_as_it_goes(call, tshark, file_of):
    status, out, errors = call("compare", file_of(FRR_SESSION.read_bytes()[:2000]))
    assert (status, errors.count("\n")) == (2, 1)
    assert "pcep.obj.open.keepalive" in out and "tshark stopped early" in errors


def test_without_tshark_it_says_how_to_install_it(call, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, _, errors = call("compare", FRR_SESSION)
    assert status == 2 and "apt install tshark" in errors


def test_the_docs_list_every_reason():
    page = (ROOT / "docs" / "wireshark.md").read_text()
    assert [text for _, text, ref in disagreements.REASONS if f"| {text} | {ref} |" not in page] == []
