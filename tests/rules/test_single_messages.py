"""What holds for the encoding and core rules together, beyond each rule's own example."""

import random
import struct

import pytest

from pcepdissect.layers import OF, PCEP, Metric
from pcepdissect.layers.names import error_name
from tests import wire as w
from tests.rules import examples_core, examples_encoding
from tests.support import Capture, alarms, findings_in, run_on

EXAMPLES = examples_encoding.EXAMPLES + examples_core.EXAMPLES


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.rule)
def test_one_fault_gives_one_alarm(example):
    found = alarms(findings_in(example.fires.pcap(), example.profile))
    assert [(finding.rule, finding.text) for finding in found if finding.rule != example.rule] == []
    assert len(found) <= 1


def test_a_bad_value_is_found_after_good_messages_of_the_same_shape():
    capture = Capture()
    values = [1e6, 2e6, 3e6, float("nan"), 4e6, -1, 1e-40, 5e6]
    for number, value in enumerate(values, 1):
        capture.pcc(w.PCREQ, w.rp(number), w.endpoints(), w.bandwidth(value))
    found = [(finding.frame, finding.rule) for finding in capture.findings() if finding.category == "encoding"]
    assert found == [(4, "float-range"), (6, "float-range"), (7, "float-sent-as-integer")]


def test_the_message_after_a_broken_one_is_still_checked():
    capture = Capture()
    capture.pcc(w.PCREQ, w.rp(1), w.endpoints(), b"\5\x10\0\0")
    capture.pcc(w.PCREQ, w.rp(2), w.endpoints(p=False))
    assert [finding.rule for finding in alarms(capture.findings())] == ["object-length", "required-p-flag"]


@pytest.mark.parametrize(
    ("profile", "objects", "flags", "ref"),
    [
        ("gco-04", (), 0x800, "draft-ietf-pce-global-concurrent-optimization-04 §5.3"),
        ("pce-of-01", (w.objective(4),), 0, "draft-ietf-pce-of-01 §5"),
        ("leroux-of-01", (w.objective(4, 18),), 0, "draft-leroux-pce-of-01 §5"),
    ],
)
def test_a_profile_cites_its_own_draft_first(profile, objects, flags, ref):
    (finding,) = alarms(examples_core.request(*objects, flags=flags).findings(profile))
    assert finding.refs[0] == ref


def test_two_profiles_read_the_same_flag_differently_in_one_process():
    data = w.message(w.PCREQ, w.rp(1, 0x200), w.endpoints())
    draft, rfc = (PCEP.using(profile)(data).objects[0] for profile in ("pce-of-01", "rfc"))
    assert (draft.supply_of, rfc.supply_of, rfc.report_order) == (1, 0, 1)


def test_values_read_as_an_operator_would_say_them():
    assert bytes(OF(of_code="mll")) == w.objective(5)
    assert "200 µs" in Metric(w.metric(12, 200)).show(dump=True)
    assert "Unknown objective function" in error_name(14, 1)


def test_nesting_past_the_limit_is_not_blamed_on_the_sender(tmp_path):
    plugin = tmp_path / "nesting_boxes.py"
    plugin.write_text(
        "from pcepdissect.layers.base import TLV, TLVs\n"
        "class Box(TLV, name='Box', type=65530):\n"
        "    fields_desc = [TLVs()]\n"
    )
    boxes = b""
    for _ in range(20):
        boxes = w.tlv(65530, boxes)
    found = run_on(examples_core.request(tlv=boxes).pcap(), plugins=(str(plugin),)).report.findings
    assert [finding.severity for finding in found if finding.rule == "element-overrun"] == ["note"]
    assert alarms(found) == []


def test_no_rule_fails_on_mutated_messages():
    """`findings_in` asserts that every rule ran to its end."""
    chance, capture = random.Random(5440), Capture()
    messages = [example.fires.frames[-1][1][54:] for example in examples_core.EXAMPLES]
    for _ in range(600):
        data = bytearray(chance.choice(messages))
        for _ in range(chance.randint(1, 3)):
            data[chance.randrange(4, len(data))] = chance.choice([0, 4, 8, 0x12, chance.randrange(256)])
        capture.send(0, bytes(data[:2]) + struct.pack("!H", len(data)) + data[4:])
    assert {"object-length", "element-length", "unknown-object"} <= {finding.rule for finding in capture.findings()}
