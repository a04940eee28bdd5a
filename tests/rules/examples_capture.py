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


def in_tunnels(depth):
    capture = sending(*REQUESTS)
    time, frame = capture.frames[-1]
    packet = frame[14:]
    for _ in range(depth):
        packet = struct.pack("!BBHIBBH8x", 0x45, 0, 20 + len(packet), 0, 64, 4, 0) + packet
    capture.frames[-1] = time, frame[:14] + packet
    return capture


WHOLE = sending(*REQUESTS)

EXAMPLES = [
    Example("capture-loss", lossy(), WHOLE),
    Example("capture-late-start", sending(REQUESTS[0][6:], *REQUESTS[1:]), WHOLE),
    Example("capture-snap-length", snapped(), WHOLE),
    Example("capture-cut-message", sending(REQUESTS[0], REQUESTS[1][:10]), WHOLE),
    Example("capture-damaged-file", WHOLE.pcap()[:-5], WHOLE),
    Example("capture-unknown-link", with_link_type(147), with_link_type(1)),
    Example("capture-limit", in_tunnels(40), in_tunnels(2)),
    Example("paste-reading", b"32 02 00 04", b"20 02 00 04"),
]
