"""The shape cache and --jobs may change the time that a check takes, and nothing else."""

import random

import pytest

from benchmarks.traffic import sr_sessions, write_pcap
from pcepdissect.analysis import batch, shape_cache
from pcepdissect.analysis.run import Run
from pcepdissect.analysis.standard import Settings, Standard
from pcepdissect.decode.spans import spans
from pcepdissect.decode.values import is_value
from pcepdissect.layers.lists import Elements
from tests import wire as w
from tests.layers.test_decoder import OBJECTS
from tests.rules.examples import all_examples
from tests.support import FROM_PCE, ROOT, Capture, decode, run_on, standard

CASES = sorted((ROOT / "tests" / "cases").glob("*/*.pcap"))


@pytest.fixture(autouse=True)
def no_warm_up(monkeypatch):
    monkeypatch.setattr(shape_cache, "_WARM_UP", 0)


def outcome(content, profile="rfc", fields=False, **options):
    seen = []

    def note(message):
        nodes = message.root.walk()
        seen.append([repr(s.value) for node in nodes for s in spans(node) if not isinstance(s.field, Elements)])

    run = run_on(content, profile, on_message=note if fields else None, coverage=True, **options)
    findings = [(f.frame, f.rule, f.severity, f.text, f.subject, f.offset, f.refs) for f in run.report.findings]
    return findings, dict(run.analyzer.exercised), seen


def with_other_values(data, chance):
    """The same shape, with some values set to zeros, ones, small numbers or noise."""
    number, size = int.from_bytes(data, "big"), len(data) * 8
    for node in decode(data).walk():
        for field, _, bit, bits in spans(node):
            if field not in node.layer.header and is_value(field) and bits and chance.random() < 0.3:
                below, ones = size - bit - bits, (1 << bits) - 1
                value = chance.choice([0, ones, chance.randrange(17), chance.getrandbits(bits)])
                number = number & ~(ones << below) | value << below
    return number.to_bytes(len(data), "big")


def test_every_example_gives_the_same_findings():
    inputs = [(path.read_bytes(), "rfc") for path in CASES]
    for example in all_examples():
        inputs += [
            (x if isinstance(x, bytes) else x.pcap(), example.profile) for x in (example.fires, example.near_miss)
        ]
    for content, profile in inputs:
        assert outcome(content, profile) == outcome(content, profile, durable=True)


@pytest.mark.parametrize("fields", [False, True])
def test_messages_that_differ_only_in_values(fields):
    chance, messages = random.Random(5), {w.message(w.PCRPT, w.lsp(1, 0), data) for data in OBJECTS}
    contents = [example.fires for example in all_examples()] + [example.near_miss for example in all_examples()]
    for content in contents:
        run_on(content if isinstance(content, bytes) else content.pcap(), on_message=lambda m: messages.add(m.raw))
    capture = Capture().open().synchronize()
    for data in sorted(messages):
        if data[0] == 0x20 and data[1] not in (w.OPEN, w.CLOSE, 13) and len(data) < 400:
            for variant in [data, *(with_other_values(data, chance) for _ in range(3))]:
                capture.send(int(data[1] in FROM_PCE), variant)
    cached, plain = outcome(capture.pcap(), fields=fields), outcome(capture.pcap(), fields=fields, durable=True)
    assert len(plain[0]) > 100
    assert cached == plain


def test_jobs_and_the_cap_on_findings(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "_LEAST_BYTES_TO_SPLIT", 0)
    path = tmp_path / "warnings.pcap"
    write_pcap(path, sr_sessions(6, 120, 1200, seed=2, warnings=True))
    capped = Standard(Settings())
    inputs = [[str(path)], [str(tmp_path / "absent")]]
    one, three = (batch.check_all(capped, inputs, jobs, lambda *_: None) for jobs in (1, 3))
    assert one == three
    assert one.summary.warnings == 1200 - 6 * 4  # all but the Opens and Keepalives

    everything = Run(standard(), [str(path)], durable=True).finish().findings
    from_pce = [f for f in everything if f.src == "192.0.2.1" and f.rule == "stateful-p-flag"]
    assert len(from_pce) > 100
    assert [f for f in one.findings if f.src == "192.0.2.1" and f.rule == "stateful-p-flag"] == from_pce[:100]


def test_regrouping_sessions_changes_no_finding(tmp_path):
    path = tmp_path / "interleaved.pcap"
    frames = list(sr_sessions(8, 80, 800, seed=3, warnings=True))
    del frames[300], frames[500]
    write_pcap(path, iter(frames), step=0.02)
    regrouped = Run(standard(), [str(path)]).finish()
    frames_seen = []
    in_order = Run(standard(), [str(path)], on_message=lambda message: frames_seen.append(message.frame)).finish()
    assert regrouped == in_order
    assert frames_seen[:200] == sorted(frames_seen[:200])
    assert sum(finding.category == "capture" for finding in regrouped.findings) == 2
