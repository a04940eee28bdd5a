"""Links, tunnels and fragments: each gives what plain Ethernet gives, and tshark vouches for the frames we build."""

import struct
import subprocess

import dpkt
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcepdissect.capture import pipeline
from pcepdissect.capture.events import Mishap
from tests import wire
from tests.capture.builders import (
    ACK,
    CLIENT,
    KEEPALIVE,
    OPEN,
    SERVER,
    START,
    Frame,
    Segment,
    Talk,
    ethernet,
    interface,
    ipv4,
    ipv6,
    packet_block,
    pcap,
    pieces,
    report,
    section,
    udp,
)
from tests.capture.recorder import Recorder, record

MESSAGES = [OPEN, KEEPALIVE, report(1, "x" * 100)]
SEGMENTS = Talk().say(OPEN).answer(KEEPALIVE).say(MESSAGES[2]).close().segments
MAC = bytes.fromhex("020000000001")


def h(text):
    return bytes.fromhex(text)


def outer(payload, protocol):
    return ethernet(ipv4(payload, "203.0.113.1", "203.0.113.2", protocol))


def six(segment, headers=b"", first=6, dst=None):
    src, final = (f"2001:db8::{address[-1]}" for address in (segment.src, segment.dst))
    return ipv6(headers + segment.tcp(), src, dst or final, first)


def routing(protocol, *segments, left=1):
    return bytes([protocol, 2 * len(segments), 4, left, len(segments) - 1, 0, 0, 0]) + b"".join(map(wire.ip, segments))


def cooked(payload, protocol=0x0800):
    return struct.pack("!HHH8sH", 0, 1, 6, MAC, protocol) + payload


FORMS = {
    "padding and check sequence": (1, lambda s: ethernet(s.ip()).ljust(60, b"\0") + h("20020004")),
    "vlan": (1, lambda s: ethernet(h("0064 0800") + s.ip(), 0x8100)),
    "qinq": (1, lambda s: ethernet(h("0064 8100 00c8 0800") + s.ip(), 0x88A8)),
    "snap": (1, lambda s: ethernet(h("aaaa03 000000 0800") + s.ip(), len(s.ip()) + 8)),
    "mpls": (1, lambda s: ethernet(h("03e80040 03e81140") + s.ip(), 0x8847)),
    "mpls, ipv6": (1, lambda s: ethernet(h("00002140") + six(s), 0x8847)),
    "pseudowire": (1, lambda s: ethernet(h("00064140 00000000") + ethernet(s.ip()), 0x8847)),
    "pppoe": (1, lambda s: ethernet(struct.pack("!HHHH", 0x1100, 1, len(s.ip()) + 2, 0x21) + s.ip(), 0x8864)),
    "cooked": (113, lambda s: cooked(s.ip())),
    "cooked, vlan": (113, lambda s: cooked(h("0064 0800") + s.ip(), 0x8100)),
    "cooked v2": (276, lambda s: struct.pack("!HHIHBB8s", 0x0800, 0, 2, 1, 0, 6, MAC) + s.ip()),
    "raw": (101, Segment.ip),
    "raw, ipv6": (101, six),
    "ipv4": (228, Segment.ip),
    "ipv6": (229, six),
    "loopback": (0, lambda s: h("02000000") + s.ip()),
    "loopback, ipv6": (0, lambda s: h("1e000000") + six(s)),
    "openbsd loopback": (108, lambda s: h("00000002") + s.ip()),
    "ppp": (9, lambda s: h("ff03 0021") + s.ip()),
    "ppp, compressed": (9, lambda s: h("21") + s.ip()),
    "ppp in hdlc": (50, lambda s: h("ff03 0057") + six(s)),
    "cisco hdlc": (104, lambda s: h("0f00 0800") + s.ip()),
    "junos": (178, lambda s: b"MGC\0" + ethernet(s.ip())),
    "junos, extensions": (178, lambda s: b"MGC\x81" + h("0003 030101") + ethernet(s.ip())),
    "junos, no link header": (178, lambda s: b"MGC\x82" + h("0003 030101 02000000") + s.ip()),
    "ip options": (1, lambda s: ethernet(ipv4(s.tcp(), s.src, s.dst, options=h("94040000")))),
    "offload": (1, lambda s: ethernet(ipv4(s.tcp(), s.src, s.dst, total=0))),
    "md5": (1, lambda s: ethernet(ipv4(s.tcp(h("0101 1312") + bytes(16)), s.src, s.dst))),
    "authentication option": (1, lambda s: ethernet(ipv4(s.tcp(h("1d10 0101") + bytes(12)), s.src, s.dst))),
    "ah": (1, lambda s: ethernet(ipv4(h("0604 0000") + bytes(20) + s.tcp(), s.src, s.dst, 51))),
    "ip in ip": (1, lambda s: outer(s.ip(), 4)),
    "ipv6 in ip": (1, lambda s: outer(six(s), 41)),
    "gre": (1, lambda s: outer(h("0000 0800") + s.ip(), 47)),
    "gre, all options": (1, lambda s: outer(h("b000 6558") + bytes(12) + ethernet(s.ip()), 47)),
    "erspan 1": (1, lambda s: outer(h("0000 88be") + ethernet(s.ip()), 47)),
    "erspan 2": (1, lambda s: outer(h("1000 88be 00000001 10010001 00000000") + ethernet(s.ip()), 47)),
    "erspan 3": (1, lambda s: outer(h("1000 22eb 00000001 20010001") + bytes(8) + ethernet(s.ip()), 47)),
    "erspan 3, subheader": (
        1,
        lambda s: outer(h("1000 22eb 00000001 20010001 00000000 00000001 0c000000 00000000") + ethernet(s.ip()), 47),
    ),
    "vxlan": (1, lambda s: outer(udp(h("08000000 00000100") + ethernet(s.ip()), 4789), 17)),
    "geneve": (1, lambda s: outer(udp(h("0100 6558 00000100 ffff0100") + ethernet(s.ip()), 6081), 17)),
    "mpls in udp": (1, lambda s: outer(udp(h("03e81140") + s.ip(), 6635), 17)),
    "ipv6 options": (1, lambda s: ethernet(six(s, h("3c00 0104 00000000 0600 0104 00000000"), 0), 0x86DD)),
    "srv6": (1, lambda s: ethernet(ipv6(routing(4, "fc00::1", "fc00::2") + s.ip(), protocol=43), 0x86DD)),
    "srv6, inserted": (101, lambda s: six(s, routing(6, f"2001:db8::{s.dst[-1]}", "fc00::2"), 43, "fc00::2")),
}


def story(seen):
    return [(each.kind, each.src[-1], each.flow.dst[-1], each.content, each.frame) for each in seen.events]


@pytest.mark.parametrize("form", FORMS)
def test_form(read, play, form):
    link, wrap = FORMS[form]
    seen = read(pcap([Frame(segment.time, wrap(segment)) for segment in SEGMENTS], link))
    assert seen.messages == MESSAGES
    assert story(seen) == story(play(SEGMENTS))


def test_tshark_finds_pcep_in_every_form(tshark, tmp_path):
    blocks = [
        interface(link) + packet_block(wrap(SEGMENTS[3]), 0, index) for index, (link, wrap) in enumerate(FORMS.values())
    ]
    (tmp_path / "all").write_bytes(section() + b"".join(blocks))
    command = [tshark, "-r", tmp_path / "all", "-otcp.analyze_sequence_numbers:0", "-Tfields", "-epcep.msg"]
    command.append("-dmpls.label==100,pwethcw")
    assert dict(zip(FORMS, subprocess.check_output(command, text=True).splitlines(), strict=True)) == dict.fromkeys(
        FORMS, "1"
    )


@pytest.mark.parametrize("form", FORMS)
def test_a_frame_snapped_anywhere_gives_no_message(read, form):
    link, wrap = FORMS[form]
    data = wrap(SEGMENTS[3])
    seen = read(pcap([Frame(START, data[:size], len(data)) for size in range(data.index(OPEN) + len(OPEN))], link))
    assert (seen.messages, set(seen.troubles)) == ([], {Mishap.SNAPPED})


def fragments_4(segment):
    parts = pieces(segment.tcp(), 16)
    for number, part in enumerate(parts):
        word = number * 2 | 0x2000 * (number < len(parts) - 1)
        yield ipv4(part, segment.src, segment.dst, fragment=word, identification=round(segment.time * 1000) % 65536)


def fragments_6(segment):
    parts = pieces(segment.tcp(), 16)
    for number, part in enumerate(parts):
        header = struct.pack("!BxHI", 6, number * 16 | (number < len(parts) - 1), round(segment.time * 1000) % 65536)
        yield ipv6(header + part, *(f"2001:db8::{end[-1]}" for end in (segment.src, segment.dst)), 44)


@pytest.mark.parametrize("split", [fragments_4, fragments_6])
@pytest.mark.parametrize("order", [list, lambda parts: parts[::-1], lambda parts: parts[:1] + parts])
def test_fragments(read, split, order):
    seen = read(pcap([Frame(each.time, part) for each in SEGMENTS for part in order(list(split(each)))], 101))
    assert (seen.messages, seen.troubles) == (MESSAGES, [])


def test_a_lost_fragment_is_a_lost_segment(read):
    frames = [Frame(each.time, part) for each in SEGMENTS for part in fragments_4(each) if b"xxxx" * 4 not in part]
    seen = read(pcap(frames, 101))
    assert (seen.messages, seen.troubles) == (MESSAGES[:2], [Mishap.LOSS])


@given(
    st.sampled_from(["ipv4", "ipv4 with options", "ipv6"]),
    st.sampled_from([b"", h("8100 0064")]),
    st.sampled_from([0, 12, 40]),
    st.binary(max_size=30),
    st.binary(max_size=6),
    st.tuples(st.integers(0, 2**32 - 1), st.integers(0, 2**32 - 1), st.integers(0, 255)),
    st.sampled_from([(4189, 50000), (179, 4189), (4189, 4189), (179, 50000)]),
)
def test_the_short_cuts_equal_dpkt(network, tag, tcp_options, data, trailer, numbers, ports):
    tcp = Segment(0, CLIENT, SERVER, *ports, *numbers, data).tcp(b"\1" * tcp_options)
    options = b"\1" * 8 * ("options" in network)
    frame = ethernet(ipv6(tcp), 0x86DD) if network == "ipv6" else ethernet(ipv4(tcp, options=options, fragment=0x4000))
    frame = frame[:12] + tag + frame[12:] + trailer
    taken = []
    ours = pipeline.Pipeline(Recorder())
    ours._connections.take = lambda arrivals: taken.extend(arrival[:6] for arrival in arrivals)
    ours.saw_pcep_port = True  # until then every frame takes the long way
    ours.frame(1, frame, len(frame), 0.0)
    ip = dpkt.ethernet.Ethernet(frame).data
    key = ip.src + ip.dst + struct.pack("!HH", ip.data.sport, ip.data.dport)
    assert taken == [(key, ip.data.seq, ip.data.ack, ip.data.flags, ip.data.data, 0)] * (4189 in ports)


ISIS, OSPF = h("831b0100 14010000") + bytes(30), h("02040030") + bytes(44)


@pytest.mark.parametrize(
    ("link", "frame", "event"),
    [
        (1, ethernet(ipv4(OSPF, dst="224.0.0.5", protocol=89)) + b"\0\0", ("ospf", CLIENT, OSPF)),
        (101, ipv6(h("5904 0000") + bytes(20) + OSPF, "fe80::1", protocol=51), ("ospf", "fe80::1", OSPF)),
        (1, ethernet(h("fefe03") + ISIS, len(ISIS) + 3), ("isis", None, ISIS)),
        (1, ethernet(h("0064 8870 fefe03") + ISIS, 0x8100), ("isis", None, ISIS)),
        (113, cooked(h("fefe03") + ISIS, 4), ("isis", None, ISIS)),
        (104, h("8f00 fefe 83") + ISIS, ("isis", None, ISIS)),
        (9, h("ff03 0023") + ISIS, ("isis", None, ISIS)),
        (1, outer(h("0000 00fe") + ISIS, 47), ("isis", None, ISIS)),
    ],
    ids=lambda value: "",
)
def test_igp_packets(read, link, frame, event):
    data = pcap([Frame(START, frame)], link)
    assert [each[:3] for each in read(data).events] == [event]
    assert read(data, shard=(1, 2)).events == []


def test_igp_packets_of_real_routers(corpus):
    for path in corpus.glob("captures/igp/*"):
        seen = record(path)
        assert len(seen.of("ospf", "isis")) == seen.source.frames > 0


def test_an_unknown_link_type_is_named_once(read):
    seen = read(pcap([Frame(START, bytes(60))] * 3, link=105))
    assert ["link type 105 (IEEE802_11)" in event.content for event in seen.of(Mishap.UNKNOWN_LINK)] == [True]
    assert seen.source.census() == "3 frames: unsupported link type 105 (IEEE802_11) (3)"


@pytest.mark.parametrize("noise", [2, 20_000])
def test_census_suggests_the_port(read, noise):
    other = Segment(START, CLIENT, SERVER, 179, 50000, 1, 1, ACK, b"\xff" * 19).frame()
    data = pcap([other] * noise + Talk(server_port=14189).say(OPEN).frames())
    source = read(data).source
    assert not source.saw_pcep_port
    assert "TCP port 179 (" in source.census()
    assert source.census().endswith("try --port 14189")
    assert read(data, ports=[14189]).messages == [OPEN]
    assert "--port" not in read(pcap([other] * noise)).source.census()


def test_shards_share_the_host_pairs_evenly(read):
    talks = [Talk(client=f"10.0.{number}.1", at=number).say(OPEN).answer(OPEN).wait(0.1) for number in range(200)]
    data = pcap(frame for talk in talks for frame in talk.frames())
    whole, shards = read(data), [read(data, shard=(k, 4)) for k in range(4)]
    assert sorted(each.frame for shard in shards for each in shard.of("message")) == [
        each.frame for each in whole.of("message")
    ]
    for shard in shards:
        assert (shard.ticks, shard.source.frames, shard.troubles) == (whole.ticks, 1000, [])
        assert 70 <= len(shard.messages) <= 130
