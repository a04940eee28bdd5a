"""Fuzz the file readers, the link and IP headers, TCP reassembly and framing.

python -m tests.fuzz.fuzz_capture -max_total_time=240
"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["pcepdissect"]):
    import pcepdissect.capture.paste.replay  # noqa: F401
    from pcepdissect.capture.events import Signal
    from pcepdissect.errors import InputError
    from tests.capture.recorder import record


def read(data):
    """Any input gives whole messages on live connections, or one clear error."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    with contextlib.suppress(InputError):
        seen, retired = record("-"), set()
        seen.source.census()
        assert all(int.from_bytes(message[2:4], "big") == len(message) >= 4 for message in seen.messages)
        for event in seen.events:
            assert event.flow not in retired
            assert event.frame >= 1
            if event.kind is Signal.RETIRED:
                retired |= {event.flow, event.flow.reverse}


def run(seeds, target=read):
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds):
            Path(folder, str(number)).write_bytes(seed)
        atheris.Setup([sys.argv[0], folder, "-timeout=5", "-max_len=3000", *sys.argv[1:]], target)
        atheris.Fuzz()


def captures():
    from tests.capture import test_files, test_links
    from tests.capture.builders import KEEPALIVE, OPEN, Frame, Talk, pcap, pieces, report

    for link, wrap in test_links.FORMS.values():
        yield pcap([Frame(each.time, wrap(each)) for each in test_links.SEGMENTS[3:5]], link)
    for split in (test_links.fragments_4, test_links.fragments_6):
        yield pcap([Frame(0, part) for part in split(test_links.SEGMENTS[3])], 101)
    for server in ("192.0.2.1", "192.0.2.2"):
        talk = Talk(server=server, client_port=4189).say(*pieces(OPEN + report(1), 30)).answer(OPEN, KEEPALIVE)
        frames = talk.wait(3).say(b"\x20\x0d\0\4\x16\3\1\0\0").close().frames()
        yield from (pcap(frames), pcap(frames[4:]), pcap(frames[::-1]), pcap(frames[::2] + frames[1::2]))
    yield from (data[:1000] for data in test_files.FORMS.values())
    yield OPEN + report(1)


if __name__ == "__main__":
    run(captures())
