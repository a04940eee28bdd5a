"""Containers, compression, pipes and merging: each gives what the plain file gives."""

import bz2
import gzip
import io
import lzma
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import dpkt
import pytest

from pcepdissect.capture.events import Mishap
from pcepdissect.capture.files import read_frames
from pcepdissect.capture.pipeline import Pipeline
from pcepdissect.capture.source import Source
from pcepdissect.errors import InputError
from tests.capture.builders import (
    KEEPALIVE,
    OPEN,
    RECORDING,
    START,
    Frame,
    Talk,
    block,
    ethernet,
    interface,
    option,
    packet_block,
    pcap,
    report,
    section,
)
from tests.capture.recorder import Recorder, record

with RECORDING.open("rb") as file:
    FRAMES = [Frame(float(time), data) for time, data in dpkt.pcap.Reader(file)]
PLAIN = RECORDING.read_bytes()


def story(seen):
    return [(*event[:4], round(event.time, 5)) for event in seen.events]


@pytest.fixture(scope="module")
def expected():
    return story(record(RECORDING))


def pcapng(frames=FRAMES, order="<"):
    blocks = (packet_block(data, round(time * 1e6), order=order) for time, data, _ in frames)
    return section(order) + interface(order=order) + b"".join(blocks)


def on_three_interfaces():
    interfaces = [
        interface(1, option(2, b"eth\xff") + option(9, b"\x09")),
        interface(101, option(9, b"\x9e")),
        interface(1, option(14, struct.pack("<q", START))),
    ]
    blocks = []
    for number, (time, data, _) in enumerate(FRAMES):
        micro = round(time * 1e6)
        ticks = (micro * 1000, micro * 2**30 // 10**6, micro - START * 10**6)[number % 3]
        blocks += (
            packet_block(data[14 * (number % 3 == 1) :], ticks, number % 3, option(1, b"\xff\xfe caf\xe9")),
            block(5, bytes(12)),
        )
    return section() + b"".join(interfaces + blocks)


def old_packet_blocks():
    def old(time, data, _):
        return block(2, struct.pack("<HHIIII", 0, 7, *divmod(round(time * 1e6), 2**32), len(data), len(data)) + data)

    return section() + interface() + b"".join(old(*frame) for frame in FRAMES)


FORMS = {
    "big-endian": pcap(FRAMES, order=">"),
    "nanoseconds": pcap(FRAMES, nano=True),
    "big-endian nanoseconds": pcap(FRAMES, order=">", nano=True),
    "check sequence flag": pcap([Frame(time, data + b"\xde\xad\xbe\xef") for time, data, _ in FRAMES], link=0x24000001),
    "joined by cat": pcap(FRAMES[:20]) + pcap(FRAMES[20:], order=">"),
    "pcapng": pcapng(),
    "sections": pcapng(FRAMES[:9], ">") + pcapng(FRAMES[9:30]) + pcapng(FRAMES[30:], ">"),
    "interfaces": on_three_interfaces(),
    "old packet blocks": old_packet_blocks(),
    "gzip": gzip.compress(PLAIN),
    "gzip members": gzip.compress(PLAIN[:999]) + gzip.compress(PLAIN[999:]),
    "gzip twice": gzip.compress(gzip.compress(PLAIN)),
    "bzip2": bz2.compress(pcapng()),
    "xz": lzma.compress(PLAIN),
}


class Trickle(io.BytesIO):
    def read1(self, size):
        return super().read1(min(size, 3))


def test_recording_agrees_with_tshark(tshark):
    command = [tshark, "-r", RECORDING, "-Y", "pcep", "-Tfields", "-eframe.number", "-eip.src", "-epcep.msg_length"]
    rows = [line.split() for line in subprocess.check_output(command, text=True).splitlines()]
    theirs = [(int(frame), src, int(size)) for frame, src, sizes in rows for size in sizes.split(",")]
    assert [(each.frame, each.src, len(each.content)) for each in record(RECORDING).of("message")] == theirs
    assert len(theirs) == 22


@pytest.mark.parametrize("form", FORMS)
def test_form(read, expected, form, monkeypatch):
    assert story(read(FORMS[form])) == expected
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Trickle(FORMS[form])))
    assert story(record("-")) == expected


@pytest.mark.parametrize("form", ["pcapng", "nsecpcap", "modpcap"])
def test_what_editcap_writes(tshark, tmp_path, expected, form):
    subprocess.run([shutil.which("editcap"), "-F", form, RECORDING, tmp_path / "out"], check=True)
    assert story(record(tmp_path / "out")) == expected


def test_simple_packet_blocks_take_the_time_before_them(read):
    simple = b"".join(block(3, struct.pack("<I", len(data)) + data) for _, data, _ in FRAMES[1:])
    seen = read(pcapng(FRAMES[:1]) + simple)
    assert seen.messages == record(RECORDING).messages
    assert {event.time for event in seen.events} == {seen.source.start_time}


def test_a_time_that_is_no_date_is_replaced_by_the_one_before_it(read):
    source = read(pcapng(FRAMES[:1]) + packet_block(FRAMES[1].data, 2**63)).source
    assert (source.frames, source.last_time) == (2, source.start_time)


def test_frames_keep_their_exact_time_and_interface(tmp_path):
    path = tmp_path / "x.pcapng"
    path.write_bytes(
        section() + interface(101, option(2, b"tun0") + option(9, b"\x09")) + packet_block(b"abc", 10**18 + 1)
    )
    [frame] = read_frames([path])
    assert (frame.number, frame.ticks, frame.interface, frame.data) == (1, 10**18 + 1, (101, 10**9, "tun0"), b"abc")


def test_a_growing_pipe_gives_each_message_without_waiting(monkeypatch):
    reading, writing = os.pipe()
    frames, seen = Talk().say(OPEN).answer(KEEPALIVE).frames(), Recorder()
    with open(reading) as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        source = Source(["-"])
        pump = source.pump(seen)
        os.write(writing, pcap(frames[:4]))
        next(pump)
        assert (seen.messages, source.progress()) == ([OPEN], None)
        os.write(writing, pcap(frames[4:])[24:])
        next(pump)
        assert seen.messages == [OPEN, KEEPALIVE]
        os.close(writing)
        list(pump)


def test_single_frames_and_ticks_feed_the_same_machinery(expected):
    seen = Recorder()
    pipeline = Pipeline(seen)
    for time, data, _ in FRAMES:
        pipeline.frame(1, data, len(data), time)
    pipeline.finish()
    assert story(seen) == expected
    pipeline.tick(time + 5)
    assert seen.ticks[-1] == (len(FRAMES), time + 5)


def test_the_clock_ticks_once_a_second_on_any_frame(read):
    times = [0.5, 0.9, 1.0, 0.99, 1.2, 7.5, 9999.0, 8.0, 9.0]
    seen = read(pcap(Frame(START + time, ethernet(bytes(46), 0x0806)) for time in times))
    assert [frame for frame, _ in seen.ticks] == [1, 3, 6, 7, 8, 9]


@pytest.mark.parametrize("form", ["nanoseconds", "pcapng", "gzip"])
def test_a_cut_file_yields_what_came_before(read, form):
    whole, counts = record(RECORDING).messages, []
    for size in range(401, len(FORMS[form]), 97):
        seen = read(FORMS[form][:size])
        assert seen.messages == whole[: len(seen.messages)]
        counts.append((len(seen.messages), seen.troubles == [Mishap.DAMAGED_FILE]))
    assert counts[-1][0] >= 20
    assert sum(reported for _, reported in counts) >= len(counts) - 2  # a cut between frames cannot be seen


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (PLAIN + struct.pack("<IIII", 1, 1, 2**32 - 1, 2**32 - 1), "4,294,967,295 bytes"),
        (PLAIN + bytes(4096), "blank"),
        (pcapng() + struct.pack("<III", 6, 2**32 - 4, 0), "4,294,967,292 bytes"),
        (pcapng() + struct.pack("<III", 6, 0, 0), "0 bytes"),
        (pcapng() + packet_block(b"x", 1, index=9), "interface"),
        (pcapng() + block(6, struct.pack("<5I", 0, 0, 0, 99, 99)), "overruns"),
        (gzip.compress(PLAIN)[:-8] + bytes(8), "gzip data is corrupt"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_corruption_is_named(read, data, text):
    seen = read(data)
    assert len(seen.messages) == 22
    assert [text in event.content for event in seen.of(Mishap.DAMAGED_FILE)] == [True]


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"", "empty"),
        (gzip.compress(b""), "empty"),
        (PLAIN[:10], "cut short inside its header"),
        (b"\x1f\x8b" + bytes(range(30)), "gzip data is corrupt"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)) + KEEPALIVE, "not a pcap"),
        (b"PK\3\4" + PLAIN, "zip archive"),
        (b"\x28\xb5\x2f\xfd" + bytes(20), "zstd -dc"),
        (pcapng().replace(b"\n", b"\r\n"), "text mode"),
        (gzip.compress(bytes(1 << 22)), "not a pcap"),
        (gzip.compress(gzip.compress(FORMS["gzip twice"])), "compressed more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_input_is_named(read, data, text):
    with pytest.raises(InputError, match=text):
        read(data)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match=r"^no such file"):
        record(tmp_path / "absent")
    with pytest.raises(InputError, match=r"^is a directory"):
        record(tmp_path)


def save(folder, *contents):
    for number, data in enumerate(contents):
        (folder / f"ring{number}").write_bytes(data)
    return sorted(Path(folder).iterdir())


def test_merge_of_a_ring_in_any_order(tmp_path, expected):
    paths = save(tmp_path, pcap(FRAMES[30:]), b"", gzip.compress(pcap(FRAMES[:7])), pcap([]), pcapng(FRAMES[7:30]))
    seen = record(*paths)
    assert story(seen) == story(record(*reversed(paths))) == expected
    assert seen.source.progress() == 1
    assert [frame.data for frame in read_frames(paths)] == [frame.data for frame in FRAMES]


def test_merge_of_files_that_overlap_in_time(tmp_path, expected):
    assert story(record(*save(tmp_path, pcap(FRAMES[1::2]), pcap(FRAMES[::2])))) == expected


def test_merge_goes_on_after_a_damaged_piece_and_names_a_foreign_one(tmp_path):
    seen = record(*save(tmp_path, pcap(FRAMES[:20]) + b"\1\2\3", pcap(FRAMES[20:])))
    assert len(seen.messages) == 22
    assert ["ring0" in event.content for event in seen.of(*Mishap)] == [True]
    with pytest.raises(InputError, match="ring1: not a pcap"):
        record(*save(tmp_path, PLAIN, b"hello"))


def test_raw_messages(read):
    seen = read(OPEN + KEEPALIVE + report(1)[:-1])
    assert [(event.kind, event.frame, event.time) for event in seen.events[:3]] == [
        ("message", 1, None),
        ("message", 2, None),
        (Mishap.CUT_MESSAGE, 3, None),
    ]
    assert seen.source.kind == "raw"
    assert not seen.events[0].flow.from_start


@pytest.mark.parametrize(
    ("data", "messages", "troubles"),
    [
        (report(1, "a" * 2000), [report(1, "a" * 2000)], []),
        (b"\x40" + OPEN[1:], [b"\x40" + OPEN[1:]], []),
        (report(1)[30:] + report(2), [report(2)], [Mishap.LATE_START]),
        (b"\x20\x02\0\0" + OPEN, [OPEN], ["unframed"]),
        (report(1) * 5000, [report(1)] * 5000, []),
    ],
    ids=["mostly letters", "version 2", "mid-stream", "length 0", "many chunks"],
)
def test_odd_raw_messages(read, data, messages, troubles):
    seen = read(data)
    assert (seen.messages, seen.troubles) == (messages, troubles)


def test_raw_messages_of_other_implementations(corpus):
    for path in corpus.glob("messages/*/*.bin"):
        data, seen = path.read_bytes(), record(path)
        assert seen.source.kind == "raw"
        assert seen.messages == [data] or int.from_bytes(data[2:4], "big") != len(data)
