"""`check` and the Python interface, as a user meets them."""

import json
import subprocess
import sys

import pytest

import pcepdissect
from pcepdissect.cli import main
from tests import wire as w
from tests.support import FRR_SESSION, PCC, PCE, Capture, alarms


def checked(capsys, *arguments):
    status = main(["check", "--format", "json", *map(str, arguments)])
    printed = capsys.readouterr()
    return status, json.loads(printed.out), printed.err


def test_the_recorded_session(capsys):
    status, report, _ = checked(capsys, FRR_SESSION)
    assert status == 0
    assert (report["schema"], report["profile"]) == (1, "rfc")
    assert {"files": 1, "frames": 49, "sessions": 1, "messages": 22, "errors": 0}.items() <= report["summary"].items()
    findings = report["findings"]
    assert {f["src"] for f in findings if f["severity"] != "note"} == {PCC}
    assert any(f["rule"] == "stateful-p-flag" and "RFC 8231 §7" in f["refs"] for f in findings)
    assert [f["frame"] for f in findings if any("grammar-02" in ref for ref in f["refs"])] == [18, 20]


def test_the_recorded_session_by_the_grammar_draft(capsys):
    status, report, _ = checked(capsys, "--profile", "grammar-draft", FRR_SESSION)
    assert status == 1
    assert [(f["frame"], f["src"]) for f in report["findings"] if f["severity"] == "error"] == [(18, PCC), (20, PCE)]


def test_fail_on_and_ignore(capsys):
    assert checked(capsys, "--fail-on", "warning", FRR_SESSION)[0] == 1
    _, report, _ = checked(capsys, "--ignore", "stateful-p-flag", FRR_SESSION)
    assert "stateful-p-flag" not in {f["rule"] for f in report["findings"]}
    assert main(["check", "--ignore", "stateful-flag", str(FRR_SESSION)]) == 2
    assert "did you mean stateful-p-flag?" in capsys.readouterr().err


@pytest.mark.parametrize("content", [None, b"", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", Capture().pcap()])
def test_an_unusable_file_gets_one_line_and_spares_the_others(tmp_path, capsys, content):
    path = tmp_path / "input"
    if content is not None:
        path.write_bytes(content)
    status, report, complaint = checked(capsys, path, FRR_SESSION)
    assert (status, report["summary"]["messages"]) == (2, 22)
    assert complaint.startswith(f"pcepdissect: {path}: ")
    assert complaint.count("\n") == 1
    with pytest.raises(pcepdissect.Error):
        pcepdissect.check(path)


def test_counts_are_complete_and_the_list_is_capped(tmp_path, capsys):
    capture = Capture()
    for request_id in range(1, 131):
        capture.pcc(w.PCREQ, w.rp(request_id, p=False), w.endpoints())
    (path := tmp_path / "many.pcap").write_bytes(capture.pcap())
    for options, listed in (([], 100), (["--all"], 130)):
        status, report, _ = checked(capsys, *options, path)
        assert (status, report["summary"]["errors"]) == (1, 130)
        assert [f["frame"] for f in report["findings"] if f["rule"] == "rp-p-flag"] == list(range(1, listed + 1))
    main(["check", str(path)])
    text = capsys.readouterr().out
    assert text.count("[rp-p-flag]") == 1
    assert "130 times" in text


def test_text_points_at_the_object(tmp_path, capsys):
    (path := tmp_path / "paste").write_text(w.message(w.PCREQ, w.rp(7), w.endpoints(), w.metric(), w.lspa()).hex())
    assert main(["check", str(path)]) == 1
    head, objects, pointer, citation, *_ = capsys.readouterr().out.splitlines()
    assert head == "error  frame 1  PCReq, request 7  [object-order]"
    assert objects == "  RP END-POINTS METRIC LSPA"
    assert pointer == "                       ^^^^ LSPA must come before METRIC"
    assert citation.startswith("  RFC 5440 §6.4")


def test_standard_input_through_python_m():
    command = [sys.executable, "-m", "pcepdissect", "check", "--format", "json", "-"]
    done = subprocess.run(command, input=FRR_SESSION.read_bytes(), capture_output=True, check=True)
    assert json.loads(done.stdout)["summary"]["messages"] == 22


def test_read_and_check_from_python():
    messages = list(pcepdissect.read(FRR_SESSION))
    request = next(message for message in messages if message.type == "PCReq")
    assert (len(messages), request.frame, request.src, request.dst) == (22, 18, PCC, PCE)
    assert bytes(request.packet) == request.raw
    assert [node.name for node in request.objects] == ["RP", "END-POINTS", "LSPA", "BANDWIDTH", "METRIC"]
    findings = alarms(pcepdissect.check(FRR_SESSION, profile="grammar-draft").findings)
    assert [finding.frame for finding in findings if finding.severity == "error"] == [18, 20]


def test_read_is_lazy_and_its_messages_last(tmp_path):
    capture = Capture()
    for request_id in range(1, 20001):
        capture.pcc(w.PCREQ, w.rp(request_id), w.endpoints())
    (path := tmp_path / "long.pcap").write_bytes(capture.pcap())
    messages = pcepdissect.read(path)
    first = [next(messages) for _ in range(200)]
    assert [message.objects[0].request_id for message in first] == list(range(1, 201))
    with path.open("r+b") as file:
        file.truncate(path.stat().st_size // 2)
    assert 200 + sum(1 for _ in messages) <= 10000
