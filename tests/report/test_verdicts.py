"""The JSON report: its schema, and who passed what."""

import hashlib
import json
from importlib import resources

import jsonschema
import pytest

from pcepdissect.cli import main
from pcepdissect.output.report.citations import link_to
from tests import wire as w
from tests.report.sessions import clean, failing, report, request
from tests.support import FRR_SESSION, PCC, PCE, ROOT, Capture

SCHEMA = json.loads((resources.files("pcepdissect.output.report") / "report.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)


def document(folder, capture, *options):
    found = json.loads(report(folder, capture, ".json", *options)[1].read_text())
    VALIDATOR.validate(found)
    return found


def speakers(found):
    return {speaker["address"]: speaker for speaker in found["speakers"]}


def test_each_speaker_has_its_own_verdict(tmp_path):
    pcc, pce = document(tmp_path, failing())["speakers"]
    assert (pcc["address"], pcc["roles"], pcc["verdict"], pcc["failed"]) == (PCC, ["PCC"], "errors", ["rp-p-flag"])
    assert (pce["address"], pce["roles"], pce["verdict"], pce["failed"]) == (PCE, ["PCE"], "clean", [])
    assert "rp-p-flag" in pce["passed"]


def test_silence_is_not_conformance(tmp_path):
    assert "rp-p-flag" in speakers(document(tmp_path, Capture().open()))[PCC]["not_exercised"]
    assert "rp-p-flag" in speakers(document(tmp_path, clean()))[PCC]["passed"]


def test_a_speaker_that_says_nothing_is_untested(tmp_path):
    capture = Capture()
    capture.pcc(w.PCREQ, *request(1))
    silent = speakers(document(tmp_path, capture))[PCE]
    assert (silent["verdict"], silent["passed"]) == ("untested", [])


def test_each_rule_has_one_outcome_and_notes_have_none(tmp_path):
    found = document(tmp_path, FRR_SESSION)
    ids = [rule["rule"] for rule in found["rules"]]
    for speaker in found["speakers"]:
        assert sorted(speaker["failed"] + speaker["passed"] + speaker["not_exercised"]) == ids
    assert not {"session-closed", "vendor-code-point", "capture-loss"} & set(ids)
    assert speakers(found)[PCC]["verdict"] == "warnings"


def test_an_ignored_rule_is_not_passed(tmp_path):
    found = document(tmp_path, failing(), "--ignore", "rp-p-flag")
    assert found["settings"]["ignore"] == ["rp-p-flag"]
    assert "rp-p-flag" not in speakers(found)[PCC]["passed"] + speakers(found)[PCC]["failed"]


def test_a_rule_that_another_fault_silences_is_not_passed(tmp_path):
    capture = Capture().open()
    capture.send(0, b"\x41\x02\x00\x04")  # version 2, and a reserved flag
    sender = speakers(document(tmp_path, capture))[PCC]
    assert sender["failed"] == ["version-unsupported"]
    assert "reserved-bits" in sender["not_exercised"]


def test_counts_are_complete_where_the_list_is_not(tmp_path):
    capture = Capture()
    for number in range(1, 131):
        capture.pcc(w.PCREQ, *request(number, p=False))
    found = document(tmp_path, capture)
    assert sum(finding["rule"] == "rp-p-flag" for finding in found["findings"]) == 100
    assert speakers(found)[PCC]["counts"]["rp-p-flag"]["errors"] == 130


def test_it_holds_all_that_check_prints(tmp_path, capsys):
    main(["check", "--format", "json", str(FRR_SESSION)])
    checked = json.loads(capsys.readouterr().out)
    VALIDATOR.validate(checked)
    found = document(tmp_path, FRR_SESSION)
    assert {key: found[key] for key in checked} == checked
    assert found["inputs"][0]["files"][0]["sha256"] == hashlib.sha256(FRR_SESSION.read_bytes()).hexdigest()


def test_the_schema_fits_every_case_and_names_every_key(tmp_path):
    def closed(node):
        if not isinstance(node, dict):
            return node
        inner = {key: closed(value) for key, value in node.items()}
        return inner | {"additionalProperties": False} if "properties" in node else inner

    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    paste = tmp_path / "paste.txt"
    paste.write_text("2001000c01100008201e7800")
    files = [paste, *(ROOT / "captures").glob("*.pcap"), *(ROOT / "tests" / "cases").glob("*/*.pcap")]
    assert main(["report", *map(str, files), "-o", str(tmp_path / "all.json")]) == 1
    found = json.loads((tmp_path / "all.json").read_text())
    jsonschema.validate(found, closed(SCHEMA))
    assert all(found[key] for key in ("sessions", "lsps", "pces"))
    del found["findings"][0]["frame"]
    assert not VALIDATOR.is_valid(found)


@pytest.mark.parametrize(
    ("citation", "link"),
    [
        ("RFC 5440 §7.4.1", "https://www.rfc-editor.org/rfc/rfc5440.html#section-7.4.1"),
        ("RFC 5440 Appendix A", "https://www.rfc-editor.org/rfc/rfc5440.html#appendix-A"),
        ("draft-ietf-pce-of-01 §4", "https://datatracker.ietf.org/doc/html/draft-ietf-pce-of-01#section-4"),
        ("site policy 7", None),
    ],
)
def test_links(citation, link):
    assert link_to(citation) == link
