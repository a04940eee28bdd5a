"""Builds captures from `struct` alone, and checks them."""

import struct
import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from pcepdissect.analysis.run import Run
from pcepdissect.analysis.standard import Settings, Standard
from pcepdissect.decode.spans import spans
from pcepdissect.layers import PCEP
from pcepdissect.layers.lists import Elements
from tests import wire as w

ROOT = Path(__file__).parent.parent
FRR_SESSION = ROOT / "captures" / "frr-pathd-session.pcap"
PCC, PCE = "192.0.2.1", "192.0.2.2"
FIN, SYN, RST, PSH, ACK = 1, 2, 4, 8, 16
FROM_PCE = {w.PCREP, w.PCMONREP, w.PCUPD, w.PCINITIATE}
STATEFUL_SR = (w.stateful_capability(), w.sr_capability(0, 10))
STATEFUL_SR_PCE = (w.stateful_capability(), w.sr_capability(1, 0))  # a PCE sets X and has no MSD


@cache
def standard(profile="rfc", plugins=()):
    return Standard(Settings(profile, plugins=plugins, keep_all=True))


class Capture:
    """One TCP connection, frame by frame. Each sending method returns the number of its frame."""

    def __init__(self, port=40000, pcc=PCC, pce=PCE, frames=None, time=1_700_000_000.0):
        self.frames = [] if frames is None else frames  # (time, bytes)
        self.time, self.addresses, self.ports = time, (pcc, pce), (port, 4189)
        self.next = [1000, 5000]

    def segment(self, side, payload=b"", flags=ACK | PSH, ack=None):
        """`side` is 0 for the PCC and 1 for the PCE. By default it acknowledges all that the other has sent."""
        ack = self.next[1 - side] if ack is None else ack
        ports = self.ports[side], self.ports[1 - side]
        tcp = struct.pack("!HHIIBBHHH", *ports, self.next[side], ack if flags & ACK else 0, 0x50, flags, 65535, 0, 0)
        ends = w.ip(self.addresses[side]) + w.ip(self.addresses[1 - side])
        ip = struct.pack("!BBHHHBBH", 0x45, 0, 40 + len(payload), len(self.frames) & 0xFFFF, 0x4000, 64, 6, 0) + ends
        self.next[side] += len(payload) + bool(flags & (SYN | FIN))
        self.time += 0.001
        self.frames.append((self.time, bytes(12) + b"\x08\x00" + ip + tcp + payload))
        return len(self.frames)

    def send(self, side, data):
        for at in range(0, len(data), 32000):
            self.segment(side, data[at : at + 32000])
        return len(self.frames)

    def pcc(self, kind, *objects):
        return self.send(0, w.message(kind, *objects))

    def pce(self, kind, *objects):
        return self.send(1, w.message(kind, *objects))

    def wait(self, seconds=2):
        """Both sides acknowledge what they have, and time passes."""
        self.segment(0, flags=ACK)
        self.segment(1, flags=ACK)
        self.time += seconds
        return self

    def connect(self):
        self.segment(0, flags=SYN)
        self.segment(1, flags=SYN | ACK)
        self.segment(0, flags=ACK)
        return self

    def open(self, pcc=STATEFUL_SR, pce=STATEFUL_SR_PCE, **timers):
        """Connect, and exchange Opens with these TLVs and Keepalives: frames 1 to 7."""
        self.connect()
        self.pcc(w.OPEN, w.open_object(*pcc, **timers))
        self.pce(w.OPEN, w.open_object(*pce, **timers))
        self.pcc(w.KEEPALIVE)
        self.pce(w.KEEPALIVE)
        return self

    def synchronize(self, *reports):
        """Send each report, a tuple of objects, and then the end-of-synchronization marker."""
        for objects in reports:
            self.pcc(w.PCRPT, *objects)
        self.pcc(w.PCRPT, w.lsp(0, 0, w.tlv(18, bytes(16))), w.ero())
        return self

    def pcap(self):
        records = (struct.pack("<IIII", *divmod(round(t * 1e6), 10**6), len(f), len(f)) + f for t, f in self.frames)
        return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, 1) + b"".join(records)

    def findings(self, profile="rfc"):
        return findings_in(self.pcap(), profile)


def run_on(content, profile="rfc", plugins=(), **options):
    """Analyze the bytes of a file. No rule may fail to run."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        path.write_bytes(content)
        run = Run(standard(profile, plugins), [str(path)], **options)
        assert not run.finish().problems, run.report.problems
    return run


def findings_in(content, profile="rfc"):
    return run_on(content, profile).report.findings


def alone(kind, *objects):
    """A capture that starts late and holds one message, so that only rules on a single message apply."""
    capture = Capture()
    capture.send(int(kind in FROM_PCE), w.message(kind, *objects))
    return capture


def in_session(kind, *objects, pcc=STATEFUL_SR, pce=STATEFUL_SR_PCE):
    """A capture in which one message follows Opens with these TLVs."""
    capture = Capture().open(pcc, pce).wait()
    capture.send(int(kind in FROM_PCE), w.message(kind, *objects))
    return capture


def alarms(findings):
    return [finding for finding in findings if finding.severity != "note"]


def decode(data, layer=PCEP, profile="rfc", plugins=()):
    """The fast decoder's node for a message, or for one member of a code space such as Object or TLV."""
    return standard(profile, plugins).decoder.decode(SimpleNamespace(data=data), layer)


def assert_same(node, packet):
    """The decoder and Scapy chose the same layers, and read the same values in the same places."""
    assert issubclass(type(packet), node.layer)
    assert (node.intended, node.cut_short) == (packet.intended, packet.cut_short)
    for field in packet.fields_desc:
        ours, theirs = getattr(node, field.name), getattr(packet, field.name)
        if isinstance(getattr(field, "fld", field), Elements) and theirs is not None:
            for pair in zip(ours, theirs, strict=True):
                assert_same(*pair)
        else:
            assert repr(ours) == repr(theirs), f"{packet.name}.{field.name}"
    for span in spans(node):
        if span.field.name in packet.extents:
            first, last = packet.extents[span.field.name]
            assert (span.bit - node.start * 8, span.bits) == (first, last - first), f"{packet.name}.{span.field.name}"


def assert_rebuilds(packet, data):
    assert bytes(packet) == data
    packet.clear_cache()
    assert bytes(packet) == data
