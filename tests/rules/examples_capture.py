import struct

from tests import wire as w
from tests.rules.examples import Example
from tests.support import Capture

REQUESTS = [w.message(w.PCREQ, w.rp(number), w.endpoints()) for number in (1, 2, 3)]


def sending(*segments):
    capture = Capture()
    for segment in segments:
        capture.send(0, segment)
    return capture


def lossy():
    capture = sending(*REQUESTS)
    del capture.frames[1]
    return capture


def snapped():
    pcap = sending(REQUESTS[0]).pcap()
    return pcap[:32] + struct.pack("<I", len(pcap) - 50) + pcap[36:-10]


def with_link_type(number):
    pcap = sending(*REQUESTS).pcap()
    return pcap + pcap[:20] + struct.pack("<I", number) + pcap[24:]


def with_stray_fragments(count):
    capture = sending(*REQUESTS)
    time, frame = capture.frames[-1]
    capture.frames += [(time, frame[:18] + struct.pack("!HH", number, 0x2000) + frame[22:]) for number in range(count)]
    return capture


WHOLE = sending(*REQUESTS)

EXAMPLES = [
    Example("capture-loss", lossy(), WHOLE),
    Example("capture-late-start", sending(REQUESTS[0][6:], *REQUESTS[1:]), WHOLE),
    Example("capture-snap-length", snapped(), WHOLE),
    Example("capture-cut-message", sending(REQUESTS[0], REQUESTS[1][:10]), WHOLE),
    Example("capture-damaged-file", WHOLE.pcap()[:-5], WHOLE),
    Example("capture-unknown-link", with_link_type(147), with_link_type(1)),
    Example("capture-limit", with_stray_fragments(1100), with_stray_fragments(10)),
    Example("paste-reading", b"[32 1 0 12 1 16 0 8 32 30 120 0]", b"20 02 00 04"),
]
