"""Past each limit something is dropped, that is reported, and the rest is still read."""

import gzip

import pytest

from pcepdissect.capture import limits
from pcepdissect.capture.events import Mishap, Signal
from pcepdissect.errors import InputError
from tests.capture.builders import KEEPALIVE, OPEN, START, Frame, Talk, ethernet, ipv4, pcap, report


def test_a_syn_flood_does_not_displace_a_session(play, monkeypatch):
    monkeypatch.setattr(limits, "CONNECTIONS", 64)
    *start, last = Talk().say(OPEN, KEEPALIVE).segments
    seen = play([*start, *(start[0]._replace(sport=port) for port in range(1000)), last])
    assert set(seen.troubles) == {Mishap.LIMIT}
    assert [(each.flow.from_start, each.losses) for each in seen.of("message")] == [(True, (0, 0))] * 2
    alive = 0
    for kind in seen.signals:
        alive += (kind is Signal.SYN) - (kind is Signal.RETIRED)
        assert alive <= 64


def test_a_stream_holds_back_only_so_much(play, monkeypatch):
    monkeypatch.setattr(limits, "STREAM_BYTES", 5000)
    segments = Talk().say(*[OPEN] * 100).segments
    seen = play(segments[:3] + segments[4:] + Talk(client_port=1).segments)
    assert [each.kind for each in seen.events[2:103]] == [Mishap.LOSS] + ["message"] * 99 + [Signal.SYN]


def test_all_streams_together_hold_only_so_much(play, monkeypatch):
    monkeypatch.setattr(limits, "BUFFERED_BYTES", 20_000)
    unfinished = report(1, "x" * 2000)[:1500]
    seen = play([each for port in range(50) for each in Talk(client_port=port).say(unfinished).segments])
    assert Mishap.LIMIT in seen.troubles
    assert sum(each.frame == 200 for each in seen.of(Signal.RETIRED)) <= 20


def test_endless_fragments(read):
    orphans = [Frame(START, ethernet(ipv4(bytes(8), fragment=0x2000, identification=n))) for n in range(1100)]
    seen = read(pcap(orphans + Talk().say(OPEN).frames()))
    assert (seen.messages, seen.troubles) == ([OPEN], [Mishap.LIMIT])


def test_endless_tunnels(read):
    packet = Talk().say(OPEN).segments[3].ip()
    for _ in range(limits.HEADERS):
        packet = ipv4(packet, protocol=4)
    assert read(pcap([Frame(START, packet)], 101)).troubles == [Mishap.LIMIT]


def test_a_star_in_a_dump_stands_for_only_so_much(read):
    assert len(read(b"000000  20 02 00 04\n*\n000100\n").messages) == 64
    assert len(read(b"000000  20 02 00 04\n*\n080000\n").messages) == 1


def test_endless_text(read):
    with pytest.raises(InputError, match="only up to 8 MiB"):
        read(gzip.compress(b"20 " * (1 << 20), 1) * 100)
    with pytest.raises(InputError, match="only up to 200,000 lines"):
        read(b"\n" * 200_001)
