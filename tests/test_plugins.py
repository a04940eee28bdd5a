"""The examples in plugins/, and plugins that fail."""

import json

import pytest

import pcepdissect
from pcepdissect.cli import main
from tests import wire as w
from tests.support import ROOT, alarms, alone

PLUGINS = ROOT / "plugins"
EXAMPLES = PLUGINS / "examples.hex"
BUDGET = w.obj(248, bytes.fromhex("437a0000"), p=True)


def test_a_private_tlv_is_decoded_only_while_its_plugin_is_loaded():
    message = next(pcepdissect.read(EXAMPLES, plugins=[PLUGINS / "private_tlv.py"]))
    for tlv in (message.objects[0].tlvs[2], message.packet.objects[0].tlvs[2]):
        assert (tlv.name, tlv.customer_id, tlv.billable, tlv.service_class) == ("CUSTOMER", 4711, 1, 3)
    assert next(pcepdissect.read(EXAMPLES)).objects[0].tlvs[2].name is None


@pytest.mark.parametrize("profile", ["rfc", "grammar-draft"])
def test_a_new_object_has_its_place(tmp_path, profile):
    def rules(*objects, plugins=(PLUGINS / "new_object.py",)):
        (tmp_path / "x.pcap").write_bytes(alone(w.PCREQ, *objects).pcap())
        return alarms(pcepdissect.check(tmp_path / "x.pcap", profile, plugins=plugins).findings)

    assert rules(w.rp(), w.endpoints(), BUDGET) == []
    assert [f.expected_pcerr for f in rules(w.rp(), w.endpoints(), BUDGET, plugins=())] == ["3/1"]
    (misplaced,) = rules(w.rp(), BUDGET, w.endpoints())
    assert misplaced.category == "grammar"
    assert "POWER-BUDGET" in misplaced.text


def test_a_policy_rule():
    findings = pcepdissect.check(EXAMPLES, plugins=[PLUGINS / "operator_policy.py"]).findings
    assert [(f.frame, f.severity) for f in findings if f.rule == "policy-emergency-priority"] == [(3, "warning")]


def test_an_entry_point(tmp_path, monkeypatch):
    (tmp_path / "our_policy.py").write_text((PLUGINS / "operator_policy.py").read_text())
    (metadata := tmp_path / "our_policy-1.0.dist-info").mkdir()
    (metadata / "METADATA").write_text("Name: our-policy\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text("[pcepdissect.plugins]\npolicy = our_policy\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert "policy-emergency-priority" in {finding.rule for finding in pcepdissect.check(EXAMPLES).findings}


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("x = 1\nraise ValueError('no')", "line 2: ValueError: no"),
        ("def (", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("GRAMMAR = '<request> += [<LSPA>'", "line 1"),
        ("from pcepdissect.plugin import *\nclass X(TLV, typ=1): pass", "unknown class keyword 'typ'"),
    ],
)
def test_a_plugin_that_cannot_load_is_named_in_one_line(tmp_path, capsys, source, says):
    (tmp_path / "broken.py").write_text(source)
    assert main(["check", "--plugin", str(tmp_path / "broken.py"), str(EXAMPLES)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "broken.py" in line
    assert says in line


def test_a_rule_that_raises_costs_no_other_finding(tmp_path, capsys):
    (tmp_path / "raises.py").write_text(
        "from pcepdissect.plugin import *\n@rule('mine', 'note', 'flags', on=Object)\ndef _(node):\n    yield 1 / 0\n"
    )
    assert main(["check", "--format", "json", "--plugin", str(tmp_path / "raises.py"), str(EXAMPLES)]) == 2
    printed = capsys.readouterr()
    (line,) = printed.err.splitlines()
    assert "raises.py" in line
    assert "ZeroDivisionError" in line
    assert "3/1" in [finding["expected_pcerr"] for finding in json.loads(printed.out)["findings"]]


def test_a_layer_that_raises_is_named(tmp_path, capsys):
    (tmp_path / "layer.py").write_text(
        "from pcepdissect.plugin import *\n"
        "class X(TLV, name='X', type=65520):\n    fields_desc = when(lambda tlv: tlv.absent, UInt('n', 32))\n"
    )
    assert main(["check", "--plugin", str(tmp_path / "layer.py"), str(EXAMPLES)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "layer.py" in line
