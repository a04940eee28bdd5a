"""Headers, lengths, padding, reserved bits and code points."""

import struct

from tests import wire as w
from tests.rules.examples import Example
from tests.support import ACK, FIN, Capture, alone, in_session

KEEPALIVE = w.message(w.KEEPALIVE)
RELAX = (w.stateful_capability(0x4005),)
TLS_HELLO = bytes.fromhex("1603010005 0100000100")


def sent(data, close=False):
    capture = Capture().open()
    capture.send(0, data)
    if close:
        capture.segment(0, flags=FIN | ACK)
    return capture


def opened(data):
    capture = Capture().connect()
    capture.send(0, data)
    return capture


def request(*objects):
    return alone(w.PCREQ, w.rp(), w.endpoints(), *objects)


def tagged(*tlvs):
    return alone(w.PCREQ, w.rp(1, 0, *tlvs), w.endpoints())


def report(*tlvs, route=w.ero(w.hop()), more=b""):  # noqa: B008
    return alone(w.PCRPT, w.lsp(1, w.LSP_A, w.lsp_identifiers(), *tlvs), route, more)


def relaxed_report(more):
    lsp = w.lsp(1, w.LSP_A | w.LSP_S, w.lsp_identifiers(), w.name("blue"), p=True)
    return in_session(w.PCRPT, lsp, w.obj(7, w.hop(), p=True), more, pcc=RELAX, pce=RELAX)


def claiming(length, data):
    """An object or a TLV with another length in its header."""
    return data[:2] + struct.pack("!H", length) + data[4:]


GOOD = request(w.bandwidth())
NAMED = report(w.name("blue1"))
UNPADDED = struct.pack("!HH", 17, 5) + b"blue1"

EXAMPLES = [
    Example("version-unsupported", sent(b"\x40\x02\0\4"), sent(KEEPALIVE), says="version 2"),
    Example("version-unsupported", opened(w.message(w.OPEN, w.obj(1, b"\x40\x1e\x78\1"))),
            opened(w.message(w.OPEN, w.open_object())), "1/8", says="OPEN has version 2"),
    Example("unknown-message", sent(w.message(99, b"\1\2\3\4")), sent(KEEPALIVE), "2/0", says="99"),
    Example("unknown-message", sent(w.message(253)), sent(KEEPALIVE), "2/0", "warning"),
    Example("unknown-message", opened(w.message(20)), opened(w.message(13)), None, "note", says="StartTLS"),
    Example("message-framing", sent(b"\x20\x02\0\2"), sent(KEEPALIVE), frame=8, says="Message-Length is 2"),
    Example("message-framing", sent(b"GET / HTTP/1.1\r\n"), sent(KEEPALIVE * 4), says="47 45 54 20"),
    Example("message-framing", sent(b"\x20\x02\0\x08", close=True), sent(b"\x20\x02\0\x08"), says="after 4"),
    Example("message-framing", sent(b"\x20\x02", close=True), sent(KEEPALIVE, close=True), says="2 bytes"),
    Example("message-framing", opened(TLS_HELLO), opened(w.message(13) + TLS_HELLO), says="TLS"),
    Example("object-length", request(claiming(0, w.bandwidth())), GOOD, says="offset 28 has Object Length 0"),
    Example("object-length", request(claiming(3, w.bandwidth())), report(route=w.ero()), says="at least 4"),
    Example("object-length", request(claiming(12, w.bandwidth())), GOOD, says="12, but only 8"),
    Example("object-length", request(b"\0\0"), GOOD, says="leaves 2 bytes"),
    Example("object-length", report(UNPADDED), NAMED, says="lacks 3 bytes of padding"),
    Example("object-length", opened(w.message(w.OPEN, claiming(0, w.open_object()))), GOOD, "1/1"),
    Example("element-overrun", report(claiming(40, w.name("blue"))), NAMED,
            says="Length 40, but LSP has room for only 4"),
    Example("element-overrun", tagged(claiming(28, w.setup_type(0))), tagged(w.setup_type(0)), says="layout takes 4"),
    Example("element-overrun", report(route=w.ero(b"\1\0" + w.hop()[2:])), NAMED, says="less than its own header"),
    Example("element-overrun", report(route=w.ero(b"\1\x10" + w.hop()[2:])), NAMED, says="room for only 8"),
    Example("element-length", request(w.obj(5)), GOOD, says="has Length 4; its layout takes 8"),
    Example("element-length", request(w.obj(5, bytes(8))), GOOD, says="has Length 12; its fields take 8"),
    Example("element-length", request(claiming(16, w.bandwidth()), w.metric(value=5)), GOOD, says="Length 16"),
    Example("element-length", request(w.obj(9, bytes(12))), request(w.lspa()), says="at least 20"),
    Example("element-length", tagged(w.tlv(28, b"\0\0")), tagged(w.setup_type(0)), says="Length 2; its layout takes 4"),
    Example("element-length", opened(w.message(w.OPEN, w.open_object(w.tlv(16, bytes(16))))), GOOD, "1/1",
            says="repeats the Type"),
    Example("element-length", report(route=w.ero(b"\1\4\0\0")), NAMED, says="takes 8"),
    Example("element-length", alone(w.PCREP, w.rp(1, 0, w.tlv(5, bytes(range(12)))), w.ero(w.hop())), GOOD,
            severity="note", says="variable"),
    Example("padding-not-zero", report(UNPADDED + b"\0\xff\0"), NAMED, says="00 ff 00"),
    Example("padding-not-zero", tagged(b"\x7f\0\0\1abcd"), tagged(w.tlv(0x7F00, b"a")), severity="note"),
    Example("reserved-bits", sent(b"\x21\x02\0\4"), sent(KEEPALIVE), says="0x01000000 at offset 0"),
    Example("reserved-bits", request(b"\5\x18" + w.bandwidth()[2:]), GOOD, says="0x00080000 at offset 28"),
    Example("reserved-bits", alone(w.PCREQ, w.rp(1, 1 << 31), w.endpoints()), GOOD, says="0x80000000 at offset 8"),
    Example("reserved-bits", tagged(w.tlv(28, b"\0\0\1\0")), tagged(w.setup_type(0)), says="0x00000100 at offset 20"),
    Example("unknown-object", request(w.obj(200, p=True)), GOOD, "3/1"),
    Example("unknown-object", request(w.obj(9, bytes(16), kind=7, p=True)), request(w.lspa()), "3/2"),
    Example("unknown-object", request(w.obj(200)), GOOD, None, "note"),
    Example("unknown-object", request(w.obj(250, p=True)), GOOD, "3/1", "warning"),
    Example("unknown-object", report(more=w.obj(200, p=True)), NAMED, "3/1", "warning"),
    Example("unknown-object", relaxed_report(w.obj(200, p=True)), relaxed_report(b""), "3/1"),
    Example("unknown-object", alone(w.PCERR, w.error(3, 1), w.obj(200, p=True)), GOOD, None, "note"),
    Example("unknown-object", request(KEEPALIVE), GOOD, says="look like a Keepalive"),
    Example("unknown-object", opened(w.message(w.OPEN, w.obj(1, b"\x20\x1e\x78\1", kind=2))), GOOD, "1/1"),
    Example("unknown-object", report(route=w.obj(7, w.hop(), kind=2)), NAMED, "3/2", "warning", says="no ERO"),
    Example("vendor-code-point", report(w.tlv(65505, bytes.fromhex("000000457000"))), report(w.tlv(65000, bytes(6))),
            says="TLV 65505 in LSP"),
    Example("tlv-misplaced", tagged(w.stateful_capability()), tagged(w.setup_type(0)), says="belongs in OPEN"),
]  # fmt: skip
