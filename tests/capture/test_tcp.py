"""Reassembly: order, loss, and the lives of connections."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcepdissect.capture.events import Mishap, Signal
from tests.capture.builders import (
    ACK,
    CLIENT,
    FIN,
    KEEPALIVE,
    OPEN,
    RST,
    SERVER,
    START,
    SYN,
    Frame,
    Segment,
    Talk,
    pcap,
    pieces,
    report,
)
from tests.capture.recorder import Recorder

REPORTS = [report(number, "n" * number) for number in range(1, 21)]
STREAM = b"".join(REPORTS)
SYN_, SYN_ACK, FIN_, RESET, TLS, RETIRED = Signal


def dialogue(size=1000, **options):
    talk = Talk(**options)
    for number, message in enumerate(REPORTS):
        talk.say(*pieces(message, size), side=number % 2)
    return talk.close()


@pytest.mark.parametrize("size", [1, 3, 50, 5000])
@pytest.mark.parametrize("isn", [0, 2**31 - 100, 2**32 - 100])
def test_any_segment_size_and_sequence_wrap(play, size, isn):
    seen = play(Talk(isns=(isn, isn)).say(*pieces(STREAM, size)).close().segments)
    assert (seen.messages, seen.troubles) == (REPORTS, [])
    assert seen.signals == [SYN_, SYN_ACK, FIN_, FIN_, RETIRED]


def test_a_message_has_the_frame_that_completed_it(play):
    a, b, c, first, second, third = Talk().say(OPEN[:9], OPEN[9:], KEEPALIVE).segments
    seen = play([a, b, c, third, second, first])
    assert [(each.content, each.frame) for each in seen.of("message")] == [(OPEN, 6), (KEEPALIVE, 4)]


@given(st.randoms(use_true_random=True), st.sampled_from([7, 40, 1000]))
def test_reordered_and_doubled_frames_keep_the_causal_order(play, chance, size):
    segments = dialogue(size).segments
    rest = [
        (at + chance.uniform(0, 12), each) for at, each in enumerate(segments[2:]) for _ in range(chance.randint(1, 2))
    ]
    seen = play(segments[:2] + [each for _, each in sorted(rest)])
    assert (seen.messages, seen.troubles) == (REPORTS, [])


def test_frames_mirrored_twice(play):
    segments = dialogue().segments
    seen = play([each for each in segments for _ in range(2)])
    assert [each[:3] for each in seen.events] == [each[:3] for each in play(segments).events]


def test_overlapping_retransmission(play):
    *start, data = Talk().say(STREAM).segments
    overlaps = [
        data._replace(seq=data.seq + at, data=STREAM[at : at + 300])
        for at in (200, 0, 100, *range(0, len(STREAM), 170))
    ]
    seen = play(start + overlaps)
    assert (seen.messages, seen.troubles) == (REPORTS, [])


@pytest.mark.parametrize("byte", [b"", b"\0"])
@pytest.mark.parametrize("late", [0, 4])
def test_keepalive_probes(play, byte, late):
    *start, ack, last = Talk().say(OPEN).answer(b"").say(KEEPALIVE).segments
    seen = play([*start[late:], ack, last._replace(seq=last.seq - 1, data=byte), last])
    assert (seen.messages[-1:], seen.troubles) == ([KEEPALIVE], [])


@given(st.randoms(use_true_random=True), st.sampled_from([3, 25, 100, 400]))
def test_every_intact_message_survives_any_loss(play, chance, size):
    segments = Talk().say(*pieces(STREAM, size)).segments
    lost = {at for at in range(len(segments) - 3) if chance.random() < size / 500}
    late = chance.choice([0, 3])
    seen = play(segments[late:3] + [each for at, each in enumerate(segments[3:]) if at not in lost])
    intact, at = [], 0
    for message in REPORTS:
        if lost.isdisjoint(range(at // size, (at + len(message) - 1) // size + 1)):
            intact.append(message)
        at += len(message)
    assert seen.messages == intact
    assert "unframed" not in seen.troubles


@given(st.randoms(use_true_random=True))
def test_no_message_follows_an_unreported_loss(play, chance):
    segments = dialogue().segments
    seen = play(segments[:3] + [each for each in segments[3:] if chance.random() < 0.7])
    previous, losses = -1, 0
    for event in seen.of("message"):
        number = REPORTS.index(event.content)
        assert number > previous
        assert (sum(event.losses) > losses) == (number > previous + 1)
        previous, losses = number, sum(event.losses)


def test_an_acknowledged_gap_is_given_up_before_the_end(play):
    talk = Talk().say(OPEN).answer(KEEPALIVE).wait(1.5)
    seen = play(talk.segments[:3] + talk.segments[4:] + Talk(client_port=1, at=2).wait(9).say(OPEN).segments)
    assert [each.kind for each in seen.events[2:]][:4] == [SYN_, Mishap.LOSS, "message", SYN_ACK]
    assert (seen.events[3].frame, seen.events[3].content) == (
        4,
        f"the capture lacks 20 bytes that {SERVER} acknowledged",
    )


def test_an_unacknowledged_gap_waits_for_the_retransmission(play):
    *start, first, second = Talk().say(OPEN, KEEPALIVE).segments
    seen = play([*start, second, *Talk(client_port=1, at=9).segments, first._replace(time=START + 20)])
    assert (seen.messages, seen.troubles) == ([OPEN, KEEPALIVE], [])


def test_a_loss_before_a_reset_is_reported_first(play):
    segments = Talk().say(OPEN).send(0, flags=RST).segments
    assert [each.kind for each in play(segments[:3] + segments[4:]).events[2:]] == [Mishap.LOSS, RESET, RETIRED]


@pytest.mark.parametrize("src", [CLIENT, SERVER])
def test_one_direction_only(play, src):
    seen = play([each for each in dialogue().segments if each.src == src])
    assert seen.messages == REPORTS[src == SERVER :: 2]
    assert all(each.peer_behind for each in seen.of("message")[1:])
    assert ["only the other direction" in each.content for each in seen.of(*Mishap)] == [True]


@pytest.mark.parametrize("ack", [0, 1005, 900_500])
def test_crafted_captures_with_made_up_acknowledgments(play, ack):
    seen = play([each._replace(ack=ack) for each in dialogue().segments[3:]])
    assert sorted(seen.messages) == sorted(REPORTS)


def test_short_snap_length(read):
    talk = Talk().say(OPEN + REPORTS[19][:40], REPORTS[19][40:] + KEEPALIVE, REPORTS[19], OPEN)
    seen = read(pcap(Frame(time, data[:100], len(data)) for time, data, _ in talk.frames()))
    assert seen.messages == [OPEN, KEEPALIVE, OPEN]
    assert [(each.kind, each.frame) for each in seen.of(*Mishap)] == [(Mishap.SNAPPED, 4), (Mishap.SNAPPED, 6)]


def test_acknowledged_and_settled(play, monkeypatch):
    views = []
    look = lambda self, flow, data, frame, time: views.append((flow.reverse.acknowledged(), flow.reverse.settled(time)))  # noqa: E731
    monkeypatch.setattr(Recorder, "message", look)
    talk = Talk().say(OPEN).answer(KEEPALIVE).wait(0.6).say(KEEPALIVE).answer(KEEPALIVE).wait(0.6).answer(KEEPALIVE)
    play(talk.wait(0.6).answer(KEEPALIVE).segments)
    assert views == [(0, 0), (20, 0), (4, 0), (24, 0), (24, 20), (24, 24)]


def test_settled_keeps_up_with_a_flood_of_acknowledgments(play):
    talk = Talk()
    for _ in range(1500):
        talk.say(KEEPALIVE).answer(b"")
    assert 3900 <= play(talk.segments).of("message")[0].flow.settled(talk.time) <= 4004


def test_retransmitted_syns_are_signalled(play):
    syn = Talk().segments[0]
    seen = play([syn._replace(time=START + delay) for delay in (0, 0.0001, 1, 3)])
    assert seen.signals == [SYN_, SYN_, SYN_, RETIRED]


@pytest.mark.parametrize("isns", [(1000, 900_000), (5, 2**31), (1010, 900_010)])
@pytest.mark.parametrize("closed", [False, True])
def test_reused_ports(play, isns, closed):
    first = Talk(client_port=4189).say(OPEN).answer(OPEN)
    second = Talk(client_port=4189, isns=isns, at=0.5 if closed else 3).say(OPEN).answer(OPEN)
    seen = play((first.close() if closed else first).segments + second.segments)
    assert [kind for kind in seen.signals if kind is not FIN_] == [SYN_, SYN_ACK, RETIRED] * 2
    assert (seen.messages, seen.troubles) == ([OPEN] * 4, [])


def test_reused_ports_without_the_handshake(play):
    second = Talk(isns=(2**30, 2**31), at=3).say(KEEPALIVE).answer(KEEPALIVE)
    seen = play(Talk().say(OPEN).segments + second.segments[3:])
    assert (seen.messages, seen.troubles, seen.signals.count(RETIRED)) == ([OPEN, KEEPALIVE, KEEPALIVE], [], 2)


def test_refused_again_and_again(play):
    syn, answer, _ = Talk().segments
    refusal = answer._replace(seq=0, flags=RST | ACK)
    seen = play([each._replace(time=START + at) for at in (0, 1, 9) for each in (syn, refusal)])
    assert (seen.signals, seen.troubles) == ([SYN_, RESET, RETIRED] * 3, [])


def test_simultaneous_open(play):
    syn, syn_ack, _, *rest = Talk(client_port=4189).say(OPEN).answer(OPEN).segments
    seen = play([syn, syn_ack._replace(flags=SYN, ack=0), syn._replace(flags=SYN | ACK, ack=900_001), syn_ack, *rest])
    assert (seen.signals, seen.messages) == ([SYN_, SYN_, SYN_ACK, SYN_ACK, RETIRED], [OPEN, OPEN])


def test_a_socket_connected_to_itself(play):
    def segment(seq, flags, data=b"", ack=None):
        return Segment(START, CLIENT, CLIENT, 4189, 4189, seq, seq if ack is None else ack, flags, data)

    handshake = [segment(9, SYN, ack=0), segment(9, SYN | ACK, ack=10), segment(10, ACK)]
    seen = play(
        [*handshake, segment(10, ACK, OPEN), segment(30, ACK), segment(10, ACK, OPEN), segment(30, ACK, KEEPALIVE)]
    )
    assert (seen.messages, seen.troubles, seen.signals) == ([OPEN, KEEPALIVE], [], [SYN_, SYN_ACK, RETIRED])


@pytest.mark.parametrize("late", [0, 3])
@pytest.mark.parametrize("isns", [(1000, 900_000), (5000, 1000)])
def test_two_directions_with_the_same_address_and_port(play, late, isns):
    seen = play(dialogue(server=CLIENT, client_port=4189, isns=isns).segments[late:])
    assert (seen.messages, seen.troubles) == (REPORTS, [])
    assert len({each.flow for each in seen.of("message")}) == 2


def test_an_ended_connection_is_retired_soon_and_its_stragglers_are_ignored(play):
    first = Talk().say(OPEN).close().segments
    stragglers = [each._replace(time=START + 6) for each in first[3:]]
    seen = play(first + Talk(client_port=1, at=5).segments + stragglers)
    assert [each.frame for each in seen.of(RETIRED)] == [8, 14]
    assert seen.messages == [OPEN]


def test_an_idle_connection_is_kept(play):
    talk = Talk().say(OPEN).answer(OPEN).wait(9000).say(KEEPALIVE)
    seen = play(talk.segments[:-1] + Talk(client_port=1, at=5000).segments + talk.segments[-1:])
    assert seen.of("message")[0].flow is seen.of("message")[2].flow


def test_random_segments_never_break_it(play):
    chance = random.Random(1)
    segments = [
        each._replace(
            time=START + number * 0.05,
            seq=each.seq + chance.choice([0, 0, 0, -7, 30, 2**31]),
            ack=each.ack + chance.choice([0, 0, 0, -7, 30, 2**31]),
            flags=chance.choice([each.flags] * 20 + [SYN, FIN, RST, SYN | ACK]),
        )
        for number, each in enumerate(dialogue(30).segments * 60)
    ]
    seen = play(segments)
    retired = set()
    for event in seen.events:
        assert event.flow not in retired
        if event.kind is RETIRED:
            retired |= {event.flow, event.flow.reverse}
    assert retired >= {event.flow for event in seen.events}
