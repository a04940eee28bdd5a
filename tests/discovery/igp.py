"""OSPF and IS-IS frames from `struct` alone, after RFCs 5088, 5089, 7770, 7981 and 9353. No checksum is right."""

import struct
from ipaddress import ip_address

from tests import wire as w
from tests.support import PCE, Capture

L, R, RD, S, SD, Y = (0x80 >> bit for bit in range(6))
MULTIPLE_OF, GCO, P2MP, ACTIVE, PASSIVE, ACTIVE_P2MP, FLOWSPEC, TCP_AO, TLS = 5, 9, 10, 11, 12, 13, 16, 17, 18
FIRST = 0x80000001
ROUTER, NEIGHBOUR = "198.51.100.2", "198.51.100.77"
SYSTEM, OTHER_SYSTEM = "1980.5110.0002", "1980.5110.0077"


class Form:
    """The sub-TLVs of one protocol."""

    def __init__(self, isis):
        self.isis = isis

    def tlv(self, kind, value):
        return bytes([kind, len(value)]) + value if self.isis else w.tlv(kind, value)

    def _typed(self, code, kind, value):
        return self.tlv(code, (bytes([kind]) if self.isis else struct.pack("!HH", kind, 0)) + value)

    def address(self, text=PCE, kind=None):
        return self._typed(1, kind or (2 if ":" in text else 1), ip_address(text).packed)

    def scope(self, flags=L, preferences=(0, 0, 0, 0), reserved=0):
        word = sum(value << 13 - 3 * n for n, value in enumerate(preferences)) | reserved
        return self.tlv(2, struct.pack("!BH" if self.isis else "!BxH", flags, word))

    def area(self, code=3, number=1):
        return self._typed(code, 1, bytes([0x49, 0, number]) if self.isis else struct.pack("!I", number))

    def system(self, code=3, number=64500, kind=2):
        return self._typed(code, kind, struct.pack("!I", number))

    def flags(self, *bits, words=1):
        return self.tlv(5, sum(1 << 32 * words - 1 - bit for bit in bits).to_bytes(4 * words, "big"))

    def key(self, number=7):
        return self.tlv(6, bytes([number]) + bytes(0 if self.isis else 3))

    def objectives(self, *codes):
        return self.tlv(6, struct.pack(f"!{len(codes)}H", *codes))

    def pced(self, *tlvs):
        return self.tlv(5 if self.isis else 6, b"".join(tlvs))

    def plain(self, *more, address=PCE):
        return self.pced(self.address(address), self.scope(), *more)

    def frame(self, pced, everywhere=False):
        if self.isis:
            return lsp(capability(pced, flags=int(everywhere)))
        return update(lsa(pced, kind=11 if everywhere else 10))


OSPF, ISIS = Form(isis=False), Form(isis=True)


def lsa(*tlvs, kind=10, sequence=FIRST, age=1, instance=0, router=ROUTER, opaque=4):
    """A `kind` above 255 makes it OSPFv3's."""
    body = w.tlv(1, bytes(4)) + b"".join(tlvs)
    identity = (kind, instance) if kind > 255 else (0x4200 | kind, opaque << 24 | instance)
    return struct.pack("!HHI4sIHH", age, *identity, w.ip(router), sequence, 0, 20 + len(body)) + body


def update(*lsas, version=2, area=0, trailer=b"", packet_type=4):
    """As a neighbour refloods it."""
    body = bytes(12 if version == 2 else 4) + struct.pack("!I", len(lsas)) + b"".join(lsas)
    ospf = struct.pack("!BBH4sI", version, packet_type, 12 + len(body), w.ip(NEIGHBOUR), area) + body + trailer
    if version == 3:
        ends = ip_address("fe80::77").packed + ip_address("ff02::5").packed
        return bytes(12) + b"\x86\xdd" + struct.pack("!IHBB", 6 << 28, len(ospf), 89, 1) + ends + ospf
    ip = struct.pack("!BBHIBBH", 0x45, 0, 20 + len(ospf), 0, 1, 89, 0) + w.ip(NEIGHBOUR) + w.ip("224.0.0.5")
    return bytes(12) + b"\x08\x00" + ip + ospf


def capability(*tlvs, flags=0, router=ROUTER):
    return ISIS.tlv(242, w.ip(router) + bytes([flags]) + b"".join(tlvs))


def lsp(*tlvs, level=2, sequence=1, lifetime=1199, fragment=0, system=SYSTEM):
    body, identity = b"".join(tlvs), bytes.fromhex(system.replace(".", "")) + bytes([0, fragment])
    pdu = bytes([0x83, 27, 1, 0, 16 + 2 * level, 1, 0, 0])
    pdu += struct.pack("!HH8sIHB", 27 + len(body), lifetime, identity, sequence, 0, 3) + body
    return bytes.fromhex("0180c2000015") + bytes(6) + struct.pack("!H", 3 + len(pdu)) + b"\xfe\xfe\x03" + pdu


def flood(*frames, into=None):
    """Adds frames to a capture, a second apart. A number among them is a pause of that many seconds."""
    capture = into or Capture()
    for frame in frames:
        capture.time += 1 if isinstance(frame, bytes) else frame
        if isinstance(frame, bytes):
            capture.frames.append((capture.time, frame))
    return capture


def advertised(*more, form=OSPF):
    """A capture of one sound advertisement with some further sub-TLVs."""
    return flood(form.frame(form.plain(*more)))
