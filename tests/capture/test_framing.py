"""What counts as a message: generous at a known boundary, strict when searching for one."""

import random

import pytest

from pcepdissect.capture.events import Mishap, Signal
from tests import wire
from tests.capture.builders import KEEPALIVE, OPEN, Talk, pieces, report

START_TLS = wire.message(13)
CLIENT_HELLO = b"\x16\x03\x01\x00\x40" + bytes(60) + KEEPALIVE
FAULTY = {
    "version 2": b"\x40" + OPEN[1:],
    "unknown type": wire.message(99, wire.close()),
    "object of length 0": wire.message(wire.PCRPT, b"\x20\x10\0\0", bytes(8)),
    "length not a multiple of 4": wire.message(wire.PCRPT, wire.lsp(1, 0), b"\0"),
    "keepalive with a body": wire.message(wire.KEEPALIVE, wire.close()),
}


@pytest.mark.parametrize("fault", FAULTY)
@pytest.mark.parametrize("size", [1, 1000])
def test_a_faulty_message_at_a_known_boundary_is_handed_on(play, fault, size):
    seen = play(Talk().say(*pieces(FAULTY[fault] + OPEN, size)).segments)
    assert (seen.messages, seen.troubles) == ([FAULTY[fault], OPEN], [])


@pytest.mark.parametrize("fault", FAULTY)
def test_a_faulty_message_that_fills_the_first_segment_is_handed_on(play, fault):
    seen = play(Talk().say(FAULTY[fault], OPEN).segments[3:])
    assert (seen.messages, seen.troubles) == ([FAULTY[fault], OPEN], [])


@pytest.mark.parametrize(
    "garbage", [b"\x20\x02\0\0", b"\x20\x0a\0\3", b"GET / HTTP/1.1\r\n", b"SSH-2.0-x\r\n", bytes(40)]
)
@pytest.mark.parametrize("size", [1, 1000])
def test_garbage_is_reported_once(play, garbage, size):
    seen = play(Talk().say(*pieces(OPEN + garbage + report(1) + KEEPALIVE, size)).segments)
    assert (seen.messages, seen.troubles) == ([OPEN, report(1), KEEPALIVE], ["unframed"])
    assert seen.of("unframed")[0].content[:4] == garbage[:4]


def test_a_fin_inside_a_message_is_the_senders_doing_but_the_end_of_the_file_is_not(play):
    talk = Talk().say(OPEN[:10])
    assert play(talk.segments).troubles == [Mishap.CUT_MESSAGE]
    assert [each[2:4] for each in play(talk.close().segments).of("unframed", *Mishap)] == [(OPEN[:10], 5)]


def test_a_late_start_anywhere_finds_the_next_message(play):
    # Its tail holds an LSP object, and an address and a number that begin as an Open and a Keepalive do.
    lookalikes = wire.obj(7, wire.ip("2001:db8:110:8::1") + KEEPALIVE + b"\1\0\0\0")
    first = wire.message(wire.PCRPT, wire.srp(1), lookalikes, wire.lsp(1, 0))
    for cut in range(1, len(first)):
        for segments in ([first[cut:], report(2), KEEPALIVE], [first[cut:] + report(2) + KEEPALIVE]):
            seen = play(Talk().say(*segments).segments[3:])
            assert (seen.messages, seen.troubles) == ([report(2), KEEPALIVE], [Mishap.LATE_START])
            assert f"skipped {len(first) - cut} byte" in seen.of(Mishap.LATE_START)[0].content


def test_random_bytes_at_a_late_start_blame_nobody(play):
    seen = play(Talk().say(*pieces(random.Random(1).randbytes(300_000), 1400)).close().segments[3:])
    assert (seen.messages, seen.troubles) == ([], [Mishap.LATE_START])


@pytest.mark.parametrize("start_tls", [START_TLS, wire.message(20)])
@pytest.mark.parametrize("size", [1, 1000])
def test_tls(play, start_tls, size):
    seen = play(Talk().say(*pieces(start_tls + CLIENT_HELLO, size), KEEPALIVE).close().segments)
    assert (seen.messages, seen.troubles, seen.signals.count(Signal.TLS)) == ([start_tls], [], 1)


def test_an_error_in_the_clear_after_starttls(play):
    error = wire.message(wire.PCERR, wire.error(25, 3))
    assert play(Talk().say(START_TLS, error).segments).messages == [START_TLS, error]


def test_tls_at_a_late_start(play):
    seen = play(Talk().say(b"\x17\x03\x03\x00\x14" + bytes(16) + KEEPALIVE, KEEPALIVE).segments[3:])
    assert (seen.messages, seen.troubles, seen.signals[0]) == ([], [], Signal.TLS)


def test_tls_without_starttls_is_the_senders_doing(play):
    assert [each.kind for each in play(Talk().say(CLIENT_HELLO).segments).events[2:4]] == ["unframed", Signal.TLS]
