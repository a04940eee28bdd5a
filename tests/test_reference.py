"""`rules`, `layers` and `explain`."""

import json

import pytest

from pcepdissect.cli import main
from pcepdissect.output.reference.explain import explain
from tests.support import standard


def listed(capsys, command):
    assert main([command, "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_rules(capsys):
    (entry,) = [entry for entry in listed(capsys, "rules") if entry["rule"] == "rp-p-flag"]
    assert (entry["severity"], entry["category"], entry["refs"][0]) == ("error", "flags", "RFC 5440 §7.4")
    assert "P flag" in entry["summary"]


def test_layers(capsys):
    entries = {(entry["kind"], entry["code"]): entry for entry in listed(capsys, "layers")}
    assert (entries["object", "4/1"]["name"], entries["object", "4/1"]["fields"]) == (
        "END-POINTS",
        ["source", "destination"],
    )
    assert entries["tlv", "17"]["refs"] == ["RFC 8231 §7.3.2"]
    assert sum(kind == "message" for kind, _ in entries) == 13


@pytest.mark.parametrize(
    ("what", "says"),
    [
        ("rp-p-flag", "RFC 5440 §7.4"),
        ("19/8", "Non-zero PLSP-ID"),
        ("Error-Type=19, Error-value=8", "Non-zero PLSP-ID"),
        ("24", "24/2  Internal error"),
        ("2/0", "Capability not supported"),
        ("19/200", "Error-value 200 is not assigned"),
        ("lspa", "RFC 5440 §7.11"),
        ("symbolic-path-name", "tlv 17"),
        ("tlv 65505", "dialect"),
        ("LSP D flag", "Delegate"),
        ("make-before-break", "of RP"),
        ("pcep.obj.lsp.plsp-id", "PLSP-ID"),
        ("MBC", "synchronized set"),
        ("14/1", "Unknown objective function"),
        ("PCInitiate", "RFC 8281 §5.1"),
    ],
)
def test_explain(what, says):
    assert says in explain(standard(), what)


def test_explain_suggests(capsys):
    assert main(["explain", "rp-p-flg"]) == 2
    assert "did you mean rp-p" in capsys.readouterr().err
