"""Pieces from which the tests of sessions are put together."""

from tests import wire as w
from tests.support import ACK, FIN, RST, SYN, Capture

STARTTLS = 13
TLS_RECORD = bytes([22, 3, 3, 0, 40]) + bytes(range(1, 41))
SR = w.setup_type(1)
UP = w.LSP_A | w.LSP_UP
REQUEST = w.rp(1), w.endpoints()
ASKS = 0, w.PCREQ, *REQUEST
BAD_REQUEST = w.rp(1, p=False), w.endpoints()
PATH = w.ero(w.segment(16010), w.segment(16020))


def report(plsp_id=1, flags=UP | w.LSP_D, srp_id=0, path=PATH):
    return w.srp(srp_id, SR), w.lsp(plsp_id, flags, w.name(f"lsp{plsp_id}"), w.lsp_identifiers(tunnel=plsp_id)), path


def update(srp_id=1, plsp_id=1, path=PATH):
    return w.srp(srp_id, SR), w.lsp(plsp_id, w.LSP_A | w.LSP_D), path


def creation(srp_id=1, plsp_id=9, path=PATH):
    """`plsp_id` only picks the name that `report` gives to that LSP."""
    return w.srp(srp_id, SR), w.lsp(0, w.LSP_A | w.LSP_D, w.name(f"lsp{plsp_id}")), w.endpoints(), path


def offering(flags):
    """TLVs for an Open, which suit either role."""
    return w.stateful_capability(flags), w.sr_capability(1, 0)


def synchronized(**options):
    """A session with one delegated LSP, in frames 1 to 11."""
    return Capture().open(**options).synchronize(report(flags=UP | w.LSP_D | w.LSP_S)).wait()


def then(capture, *steps):
    """Each step is a number of seconds to wait, or a side (0 is the PCC), a type of message and its objects."""
    for step in steps:
        if isinstance(step, tuple):
            capture.send(step[0], w.message(*step[1:]))
        else:
            capture.wait(step)
    return capture


def opening(*steps):
    return then(Capture().connect(), *steps)


def stateless(*steps, **timers):
    """The steps start in frame 8."""
    return then(Capture().open((), (), **timers), *steps)


def opens(side, *tlvs, **timers):
    return side, w.OPEN, w.open_object(*tlvs, **timers)


def keeps(side):
    return side, w.KEEPALIVE


def proposes(side):
    return side, w.PCERR, w.error(1, 4), w.open_object(keepalive=10, dead=40)


def hang_up(capture, side=0):
    capture.segment(side, flags=FIN | ACK)
    capture.segment(1 - side, flags=FIN | ACK)
    capture.segment(side, flags=ACK)
    return capture


def encrypted():
    capture = opening((0, STARTTLS), (1, STARTTLS))
    capture.send(0, TLS_RECORD)
    capture.send(1, TLS_RECORD)
    return capture


def beside(capture, port=40001):
    """Another connection between the same hosts, in the same capture."""
    return Capture(port, *capture.addresses, frames=capture.frames, time=capture.time)


def refused(capture):
    capture.segment(0, flags=SYN)
    capture.segment(1, flags=RST | ACK)


def unanswered(capture):
    capture.segment(0, flags=SYN)
    capture.next[0] -= 1
    capture.time += 1
    capture.segment(0, flags=SYN)


def attempts(attempt, *pauses):
    """One attempt, and another after each pause."""
    capture = Capture()
    attempt(capture)
    for n, pause in enumerate(pauses, 1):
        capture.time += pause
        attempt(capture := beside(capture, 40000 + n))
    return capture


def second_session(*steps_on_first):
    """The second Open is in frame 13."""
    first = Capture().open((), ()).wait()
    first.time = then(beside(first).connect(), opens(0)).time
    return then(first, *steps_on_first)


def self_connection():
    """A socket that has dialled itself has one stream, which it acknowledges itself."""
    capture = Capture(4189, "192.0.2.1", "192.0.2.1")
    capture.segment(0, flags=SYN)
    capture.next[0] -= 1
    capture.segment(0, flags=SYN | ACK, ack=capture.next[0] + 1)
    for data in (w.message(w.OPEN, w.open_object()), w.message(w.KEEPALIVE), w.message(w.PCREQ, *REQUEST)):
        capture.segment(0, data, ack=capture.next[0])
    return capture


def only(capture, rule):
    """The one finding of this rule."""
    (finding,) = [finding for finding in capture.findings() if finding.rule == rule]
    return finding
