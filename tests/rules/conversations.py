"""Conversations in shorthand, such as `Req RP.R EP BW / Rep RP NOPATH`, built from `struct` alone.

`RP2.RO` is request 2 with the flags R and O, `MON.LP` a MONITORING with L and P, and `METRIC7.B` a bound on metric
type 7. `+P`, `-P` and `+I` after an object change its header flags. `x:HEX` is raw bytes.
"""

import re
import struct

from tests import wire as w
from tests.support import Capture

A, B, C, D = (f"198.51.100.{host}" for host in (1, 9, 10, 5))
KINDS = {"Open": 1, "Keepalive": 2, "Req": 3, "Rep": 4, "Ntf": 5, "Err": 6, "Close": 7, "MonReq": 8, "MonRep": 9}
RP_FLAGS = {flag: 8 << bit for bit, flag in enumerate("RBOVSKDMENF")}  # V is VSPT, and K Path-Key
HOPS = w.hop(D) + w.hop(B)
KEY = bytes([64, 8, 0, 7]) + w.ip("192.0.2.2")
HOP6 = bytes([2, 20]) + w.ip("2001:db8::5") + bytes([128, 0])
UNNUMBERED = bytes([4, 12, 0, 0]) + w.ip(D) + bytes([0, 0, 0, 3])
EXCLUDED = bytes([1, 8]) + w.ip("198.51.100.77") + bytes([32, 1])
SONET = struct.pack("!HHB3x", 16, 0, 4) + struct.pack("!BBHHHII", 6, 0, 0, 0, 1, 0, 0)


def words(*values):
    return struct.pack(f"!{len(values)}I", *values)


def leaves(kind, *addresses, root=A):
    return w.obj(4, words(kind) + b"".join(map(w.ip, (root, *addresses))), kind=4 if ":" in root else 3, p=True)


def notification(kind, value, *tlvs):
    return w.obj(12, bytes([0, 0, kind, value]) + b"".join(tlvs))


def times(*values, estimated=0):
    return w.obj(26, words(estimated, *values))


OBJECTS = {
    "OPEN": w.open_object(),
    "EP": w.endpoints(),
    "EP6": w.endpoints("2001:db8::1", "2001:db8::9"),
    "GEP": w.obj(4, words(0) + w.tlv(39, w.ip(A)) + w.tlv(39, w.ip(B)), kind=5, p=True),
    "NEW": leaves(1, B, C),
    "NEW6": leaves(1, "2001:db8::9", "2001:db8::a", root="2001:db8::1"),
    "GONE": leaves(2, "198.51.100.11"),
    "MOVABLE": leaves(3, "198.51.100.12"),
    "FIXED": leaves(4, "198.51.100.13"),
    "BW": w.bandwidth(),
    "BW0": w.bandwidth(0),
    "OLDBW": w.bandwidth(5e5, kind=2),
    "GBW": w.obj(5, SONET, kind=3),
    "OLDGBW": w.obj(5, SONET, kind=4),
    "LSPA": w.lspa(),
    "ERO": w.ero(HOPS),
    "HIDDEN": w.ero(w.hop(D), KEY, w.hop(B)),
    "MIXED": w.ero(UNNUMBERED, bytes([3, 8, 0, 1]) + words(16), bytes([32, 4, 0, 100]), w.hop(B)),
    "RRO": w.rro(HOPS),
    "SERO": w.obj(29, w.hop(D) + w.hop(C)),
    "SRRO": w.obj(30, w.hop(D) + w.hop(C)),
    "IRO": w.obj(10, w.hop(D)),
    "XRO": w.obj(17, words(0) + EXCLUDED),
    "XRO.F": w.obj(17, words(1) + EXCLUDED),
    "BNC": w.obj(31, w.hop(D)),
    "LB": w.obj(14, struct.pack("!If", 2, 1e5)),
    "NOPATH": w.obj(3, words(0)),
    "NOPATH.C": w.obj(3, words(0x800000)),
    "SVEC": w.obj(11, words(0, 1, 2)),
    "SVEC.LNS": w.obj(11, words(7, 1, 2)),
    "SVEC34": w.obj(11, words(1, 3, 4)),
    "GC": w.obj(24, bytes([10, 90, 0, 0])),
    "KEY": w.obj(16, KEY, p=True),
    "CT": w.obj(22, words(1), p=True),
    "OF18": w.objective(1, 18),
    "VENDOR": w.obj(34, words(32473, 1)),
    "BU": w.obj(35, struct.pack("!If", 1, 50)),
    "BU2": w.obj(35, struct.pack("!If", 2, 50)),
    "LAYER": w.obj(36, words(7)),
    "SWITCH": w.obj(37, bytes([8, 150, 0, 1])),
    "ADAPT": w.obj(38, bytes([1, 1, 0, 0])),
    "SERVER": w.obj(39, bytes([150, 8, 0, 0])),
    "UNREACH": w.obj(28, w.ip(C)),
    "PCC": w.obj(20, w.ip("192.0.2.1")),
    "PCC6": w.obj(20, w.ip("2001:db8::1"), kind=2),
    "PCE": w.obj(25, w.ip("192.0.2.2")),
    "PCE6": w.obj(25, w.ip("2001:db8::2"), kind=2),
    "TIME": times(5, 0, 0, 0, 0),
    "TIME.E": times(5, 0, 0, 0, 0, estimated=1),
    "TIMES": times(0, 1, 9, 5, 2),
    "BUSY": w.obj(27, words(5)),
    "CANCEL": notification(1, 1),
    "DROPPED": notification(1, 2),
    "OVERLOADED": notification(2, 1, w.tlv(2, words(60))),
    "RELIEVED": notification(2, 2),
    "CLOSE": w.close(),
    "UNKNOWN": w.obj(200, words(0)),
    "LSP": w.lsp(0, 0),
}


def _object(word):
    if word in OBJECTS:
        return OBJECTS[word]
    if word.startswith("x:"):
        return bytes.fromhex(word[2:])
    if found := re.fullmatch(r"(.+)([+-])([PI])", word):
        data, bit = bytearray(_object(found[1])), 2 if found[3] == "P" else 1
        data[1] = data[1] | bit if found[2] == "+" else data[1] & ~bit
        return bytes(data)
    if found := re.fullmatch(r"(\d+)/(\d+):(\w*)", word):
        return w.obj(int(found[1]), bytes.fromhex(found[3]), kind=int(found[2]))
    name, number, flags, value = re.fullmatch(r"([A-Z]+)(\d*)\.?(\w*)=?(.*)", word).groups()
    if name == "RP":
        order = [w.tlv(5, words(*map(int, value.split(","))))] if value else []
        return w.rp(int(number or 1), sum(RP_FLAGS[flag] for flag in flags), *order)
    if name == "METRIC":
        return w.metric(int(number or 2), float(value or 0), ("B" in flags) + 2 * ("C" in flags))
    if name == "MON":
        return w.obj(19, words(sum(1 << "LGPCI".index(flag) for flag in flags), int(number or 1)))
    if name == "ERROR":
        return w.error(int(number), int(flags))
    return {"OF": w.objective}[name](int(number or 1))


def conversation(text):
    """The capture, and the frame of each message. `<` before a message gives it to the PCE where either may send it."""
    opening = text.startswith(("Open", "<Open"))
    extra = [w.tlv(45, words(0))] if re.search(r"G(EP|BW)", text) else []
    extra += [w.stateful_capability()] if "LSP" in text.split() else []
    capture = Capture().connect() if opening else Capture().open(extra, [w.tlv(6, bytes(2)), *extra])
    if "LSP" in text.split():
        capture.synchronize()
    frames = []
    for message in text.split(" / "):
        kind, *objects = message.split()
        side = int(kind.startswith("<") or kind.endswith("Rep"))
        kind, data = kind.lstrip("<"), b"".join(map(_object, objects))
        capture.wait()
        frames.append(capture.send(side, data if kind == "Raw" else w.message(KINDS.get(kind) or int(kind), data)))
    return capture, frames
