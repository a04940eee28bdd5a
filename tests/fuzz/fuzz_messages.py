"""Fuzz the decoder, and the grammar, the state, the rules and the views behind it.

python -m tests.fuzz.fuzz_messages -max_total_time=240
"""

import json

import atheris

with atheris.instrument_imports(include=["pcepdissect"]):
    from pcepdissect.analysis import shape_cache
    from pcepdissect.layers import PCEP
    from pcepdissect.output.messages.info import info
    from pcepdissect.output.messages.jsonl import message_json
    from tests import wire as w
    from tests.fuzz.fuzz_capture import run
    from tests.rules.examples import all_examples
    from tests.support import FROM_PCE, Capture, assert_rebuilds, assert_same, decode, run_on, standard

    standard()

shape_cache._WARM_UP = 0


def view(message):
    assert info(message).isprintable()
    json.dumps(message_json(message), allow_nan=False)


def judge(data):
    """The first byte is the type and the rest are objects. No rule fails, and the decoder agrees with Scapy."""
    if not data:
        return
    message = w.message(data[0], data[1:])
    assert_same(decode(message), packet := PCEP(message))
    assert_rebuilds(packet, message)
    capture = Capture().connect() if data[0] == w.OPEN else Capture().open()
    capture.send(int(data[0] in FROM_PCE), message)
    plain = run_on(capture.pcap(), on_message=view, durable=True, keep=True)
    cached = run_on(capture.pcap())
    assert [(f.rule, f.text) for f in plain.report.findings] == [(f.rule, f.text) for f in cached.report.findings]


def messages():
    seen = set()
    for content in (example.fires for example in all_examples()):
        if isinstance(content, Capture):
            seen.update(frame[55:56] + frame[58:] for _, frame in content.frames if 58 < len(frame) < 400)
    return sorted(seen)


if __name__ == "__main__":
    run(messages(), judge)
