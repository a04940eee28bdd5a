import struct

from tests import wire as w
from tests.rules.examples import Example
from tests.state.session_stories import (
    BAD_REQUEST,
    REQUEST,
    STARTTLS,
    UP,
    attempts,
    creation,
    encrypted,
    hang_up,
    keeps,
    offering,
    opening,
    opens,
    proposes,
    refused,
    report,
    second_session,
    self_connection,
    stateless,
    synchronized,
    then,
    unanswered,
    update,
)
from tests.support import Capture, alone, in_session

ASKS = 0, w.PCREQ, *REQUEST
ASKS_BADLY = 0, w.PCREQ, *BAD_REQUEST
NO_PATH = w.obj(3, struct.pack("!BHB", 0, 0x8000, 0) + w.tlv(1, struct.pack("!I", 2)))
REFUSAL = opens(0), opens(1), keeps(0), proposes(1)
SECOND_OPEN = opens(0, keepalive=10, dead=40)


def closes(side, reason=1):
    return side, w.CLOSE, w.close(reason)


EXAMPLES = [
    Example("message-before-open", opening(keeps(0)), alone(w.KEEPALIVE), "1/1", frame=4),
    Example("message-before-open", opening(ASKS), opening(opens(0), (1, w.PCERR, w.error(9, 0))), "1/1"),
    Example("message-before-open", opening((0, STARTTLS), ASKS), opening((0, 20), (1, 20)), "25/2"),
    Example("message-before-session-up", opening(opens(0), opens(1), keeps(1), ASKS), stateless(ASKS), "1/1", frame=7),
    Example("message-before-session-up", opening(opens(0), opens(1), keeps(0), ASKS), stateless(), severity="warning"),
    Example("message-before-session-up", opening(opens(0), keeps(0)), opening(opens(0), opens(1), keeps(0)),
            severity="warning"),
    Example("open-repeated", stateless(opens(0)), opening(*REFUSAL, SECOND_OPEN, keeps(1)), frame=8),
    Example("open-repeated", opening(opens(0), opens(0)), opening(opens(0), opens(1)), frame=5),
    Example("open-unchanged", opening(*REFUSAL, opens(0)), opening(*REFUSAL, SECOND_OPEN), "1/5", frame=8),
    Example("open-refused-twice", opening(*REFUSAL, SECOND_OPEN, proposes(1)),
            opening(*REFUSAL, SECOND_OPEN, (1, w.PCERR, w.error(1, 5))), frame=9),
    Example("open-wait-expired", opening(opens(0), 61, (0, w.PCERR, w.error(1, 2))), opening(opens(0), 50, opens(1)),
            "1/2", says="61 s since frame 2"),
    Example("open-wait-expired", opening((0, STARTTLS), 61, (0, w.PCERR, w.error(25, 5))), encrypted(), "25/5",
            "warning"),
    Example("keep-wait-expired", opening(opens(0), opens(1), keeps(0), 61, keeps(0)),
            opening(opens(0), opens(1), keeps(0), 50, keeps(1)), "1/7", says="Open in frame 4"),
    Example("dead-timer-expired", stateless(100, keeps(1), 30, keeps(1)),
            stateless(100, keeps(1), keeps(0), 30, keeps(1)), frame=13, says="130 s since frame 6"),
    Example("dead-timer-expired", stateless(125, keeps(0)), stateless(999, keeps(0), keepalive=0, dead=120)),
    Example("keepalive-missed", stateless(70, keeps(0)), stateless(33, keeps(0)), says="every 30 s"),
    Example("dead-timer-misapplied", stateless(40, closes(1, 2)), stateless(120, closes(1, 2)), says="allows 120 s"),
    Example("dead-timer-misapplied", stateless(500, closes(1, 2), keepalive=0, dead=0),
            stateless(500, closes(1), keepalive=0, dead=0), severity="error"),
    Example("message-after-close", stateless(closes(1), 2, ASKS), stateless(closes(1), ASKS), frame=11),
    Example("message-after-close", stateless(closes(0), ASKS), stateless(closes(0), closes(1)), severity="warning"),
    Example("starttls-late", stateless((0, STARTTLS)), opening(opens(1), (0, STARTTLS)), "25/1", frame=8),
    Example("session-encrypted", encrypted(), stateless(), frame=6),

    Example("message-from-wrong-role", then(synchronized(), (0, w.PCUPD, *update())),
            then(synchronized(), (1, w.PCUPD, *update())), says="PCRpt in frame 8"),
    Example("message-from-wrong-role", stateless(ASKS, (1, w.PCREQ, *REQUEST)), stateless((1, w.PCREQ, *REQUEST)),
            severity="note"),
    Example("connection-opened-by-pce", stateless((1, w.PCREQ, *REQUEST)), stateless(ASKS), says="192.0.2.1 the PCE"),
    Example("stateful-not-agreed", in_session(w.PCRPT, *report(), pce=()), alone(w.PCRPT, *report()), "19/5",
            says="Open of 192.0.2.2 (frame 5)"),
    Example("stateful-not-agreed", in_session(w.PCUPD, *update(), pcc=()), in_session(w.PCUPD, *update()), "19/2"),
    Example("stateful-not-agreed", in_session(w.PCINITIATE, *creation(), pcc=()), alone(w.PCINITIATE, *creation())),
    Example("lsp-object-not-agreed", in_session(w.PCREQ, *REQUEST, w.lsp(1, 0), pce=()),
            in_session(w.PCREQ, *REQUEST, w.lsp(1, 0)), says="the receiver's Open"),
    Example("update-not-agreed", in_session(w.PCUPD, *update(), pcc=offering(4)),
            in_session(w.PCUPD, *update(), pcc=offering(1)), "19/1"),
    Example("update-not-agreed", in_session(w.PCRPT, *report(), pce=offering(0)),
            in_session(w.PCRPT, *report(flags=UP), pce=offering(0)), "19/1", says="delegation"),
    Example("instantiation-not-agreed", in_session(w.PCINITIATE, *creation(), pcc=offering(1)),
            in_session(w.PCINITIATE, *creation()), says="U+I from 192.0.2.2 and U from 192.0.2.1"),

    Example("connection-failed", attempts(refused), stateless(), says="nothing listens on port 4189"),
    Example("connection-failed", attempts(unanswered), Capture().connect(), says="no answer to the SYN"),
    Example("reconnect-loop", attempts(refused, 5, 5, 5, 5), attempts(refused, 5), says="one every 5 s"),
    Example("reconnect-loop", attempts(refused, 1, 2, 4, 8, 8, 8), attempts(refused, 900, 900, 900), severity="note",
            says="grow from 1 s to 8 s"),
    Example("second-session", second_session(keeps(0)), second_session(closes(0)), "9/1", frame=13),
    Example("second-session", second_session(), stateless(), severity="note", frame=13),
    Example("self-connection", self_connection(), Capture(4189).open()),
    Example("ended-without-close", hang_up(stateless()), hang_up(stateless(closes(0))), frame=8),

    Example("pcerr-sent", stateless(ASKS_BADLY, (1, w.PCERR, w.rp(1, p=False), w.error(10, 1))), stateless(ASKS_BADLY),
            says="frame 8 (request 1); the capture bears it out"),
    Example("pcerr-owed", stateless(ASKS_BADLY, 20, keeps(1)),
            stateless(ASKS_BADLY, (1, w.PCERR, w.error(10, 1)), 20, keeps(1)), says="10/1 for the PCReq in frame 8"),
    Example("notification-sent", stateless(ASKS, (0, w.PCNTF, w.rp(1, p=False), w.obj(12, bytes([0, 0, 1, 1])))),
            stateless(ASKS), says="request 1 (frame 8)"),
    Example("no-path-found", stateless(ASKS, (1, w.PCREP, w.rp(1), NO_PATH, w.bandwidth())),
            stateless(ASKS, (1, w.PCREP, w.rp(1), w.ero(w.hop()))),
            says="reasons: Unknown destination; it could not meet BANDWIDTH"),
    Example("session-closed", stateless(125, closes(1, 2)), stateless(), says="125 s earlier, in frame 6"),
]  # fmt: skip
