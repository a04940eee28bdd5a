"""Sessions written as scripts: a message every two seconds, each acknowledging all before it, and no bare ACKs.

A step is a frame, a list of steps, or the seconds to wait before the next frame.
"""

from typing import NamedTuple

from tests import wire as w
from tests.state.lsp_scenes import OLD, D, S
from tests.support import ACK, FIN, PSH, RST, SYN, Capture


class Frame(NamedTuple):
    side: int
    data: bytes = b""
    flags: int = ACK | PSH
    fate: str = ""


def pcc(kind, *objects):
    return Frame(0, w.message(kind, *objects))


def pce(kind, *objects):
    return Frame(1, w.message(kind, *objects))


def fault(frame):
    """The frame in which the one alarm is due."""
    return frame._replace(fate="fault")


def lost(frame):
    return frame._replace(fate="lost")


def crossing(frame):
    """It is sent before the frame ahead of it arrives."""
    return frame._replace(fate="crossing")


def fin(side):
    return Frame(side, flags=FIN | ACK)


def reset(side, flags=RST | ACK):
    return Frame(side, flags=flags)


def dials(side):
    return [Frame(side, flags=SYN), 0, Frame(1 - side, flags=SYN | ACK), 0, Frame(side, flags=ACK)]


def opens(side, *tlvs, **timers):
    return Frame(side, w.message(w.OPEN, w.open_object(*tlvs, **timers)))


KEEPS = pcc(w.KEEPALIVE), pce(w.KEEPALIVE)


def up(pcc_tlvs=(), pce_tlvs=(), caller=0, **timers):
    return [dials(caller), opens(0, *pcc_tlvs, **timers), opens(1, *pce_tlvs, **timers), *KEEPS]


def stateful(flags=5, caller=0, versions=()):
    tlvs = [[w.stateful_capability(flags), *versions[side : side + 1]] for side in (0, 1)]
    return up(*tlvs, caller)


def idle(seconds):
    return [[21, *KEEPS]] * (seconds // 25)


def report(plsp_id, flags=D, name=None, srp=None, path=OLD, instance=1, state=w.LSP_UP, tlvs=()):
    named = w.name(name) if name else b""
    lsp = w.lsp(plsp_id, flags | w.LSP_A | state, named, w.lsp_identifiers(lsp_id=instance, tunnel=plsp_id), *tlvs)
    return pcc(w.PCRPT, w.srp(srp) if isinstance(srp, int) else srp or b"", lsp, path, w.rro(w.hop()))


def update(srp_id, plsp_id=1, flags=D, path=OLD):
    return pce(w.PCUPD, w.srp(srp_id), w.lsp(plsp_id, flags | w.LSP_A), path)


def create(srp_id, name="three"):
    return pce(w.PCINITIATE, w.srp(srp_id), w.lsp(0, D | w.LSP_A, w.name(name)), w.endpoints(), OLD)


def delete(srp_id, plsp_id=3):
    return pce(w.PCINITIATE, w.srp(srp_id, remove=True), w.lsp(plsp_id, D))


def request(number=1, *objects):
    return pcc(w.PCREQ, w.rp(number), w.endpoints(), *objects)


def reply(number=1):
    return pce(w.PCREP, w.rp(number), OLD, w.bandwidth())


MARKER = pcc(w.PCRPT, w.lsp(0, 0, w.tlv(18, bytes(16))), w.ero())
SYNC = [report(1, D | S, "one"), report(2, S, "two"), MARKER]


def _flat(steps):
    for step in steps:
        yield from _flat(step) if isinstance(step, list) else [step]


def play(steps):
    """The capture, and the number of the frame that is marked as the fault."""
    capture, pause, marked, before = Capture(), 2, None, None
    for step in _flat(steps):
        if not isinstance(step, Frame):
            pause = step
            continue
        crosses, start = step.fate == "crossing", capture.next[step.side]
        capture.time += 0 if crosses else pause
        number = capture.segment(step.side, step.data, step.flags, before if crosses else None)
        pause, before = 2, start
        if step.fate == "lost":
            capture.frames.pop()
        elif step.fate == "fault":
            marked = number
    return capture, marked
