"""Every way of pasting messages gives back their bytes."""

import subprocess
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcepdissect.capture.events import Mishap
from pcepdissect.errors import InputError
from tests import wire
from tests.capture.builders import KEEPALIVE, OPEN, RECORDING, Talk, report
from tests.capture.recorder import record

# Its name reads as hex in a text column, and holds what ends a string or starts a comment.
TRICKY = report(7, "20 01 ab cd 0x12 \"'\\ // # /* deadbeefdeadbeefdeadbeefcafe")
MESSAGES = [OPEN, KEEPALIVE, TRICKY, report(0x20020)]


def rows(data, size=16):
    return [(at, data[at : at + size]) for at in range(0, len(data), size)]


def column(row, space=" "):
    return "".join(space if byte == 32 else chr(byte) if 32 < byte < 127 else "." for byte in row)


def lined(template, size=16):
    return lambda data: "\n".join(template(at, row) for at, row in rows(data, size))


def array(item, head, tail, remark=""):
    body = lined(lambda at, row: "    " + ", ".join(map(item, row)) + "," + remark, 7)
    return lambda data: f"{head.replace('N', str(len(data)))}\n{body(data)}\n{tail}"


SHAPES = {
    "string": bytes.hex,
    "upper": lambda data: data.hex().upper(),
    "labelled": lambda data: "TRACE decoder - bytes in: " + "\n".join(row.hex() for _, row in rows(data, 8)),
    "logged": lined(lambda at, row: f"2024-01-02 20:01:00,123 [2001] DEBUG rx: {row.hex()}"),
    "on the second": lined(lambda at, row: f"10:00:00,000 {row.hex(' ')}"),
    "stamped": lined(lambda at, row: f"Dec 20 20:02:00 {row.hex(' ')}"),
    "spaces": lined(lambda at, row: row.hex(" "), 8),
    "words": lined(lambda at, row: row.hex(" ", -4)),
    "colons": lined(lambda at, row: row.hex(":") + ":", 3),
    "dashes": lambda data: data.hex("-").upper(),
    "unpadded": lined(lambda at, row: " ".join(f"{byte:x}" for byte in row)),
    "remarks": lined(lambda at, row: f"{row.hex(' ')}  # 4 bytes, add 12", 4),
    "quoted mail": lined(lambda at, row: "> " + row.hex(" ")),
    "text column": lined(lambda at, row: f"{row.hex(' '):50}{column(row)}"),
    "junos": lambda data: (
        "Jan  2 03:04:05 [1234] pcep_msg_parse: Open message received:\n"
        + lined(lambda at, row: f"Jan  2 03:04:05 [1234] pcep_msg_parse: {column(row, '.'):18}{row.hex(' ').upper()}")(
            data
        )
    ),
    "junos, tight": lined(lambda at, row: f"Dec 12 20:01:05 [2001] rx: {column(row)} {row.hex(' ').upper()}"),
    "xxd": lined(lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {column(row)}"),
    "hexdump -C": lined(lambda at, row: f"{at:08x}  {row[:8].hex(' '):23}  {row[8:].hex(' '):23}  |{column(row)}|"),
    "wireshark": lined(lambda at, row: f"{at:04x}   {row.hex(' '):47}   {column(row)}"),
    "wireshark, no text": lined(lambda at, row: f"{at:04x}   {row.hex(' ')}"),
    "spaces collapsed": lined(lambda at, row: f"{at:04x} {row.hex(' ')} {column(row)}"),
    "tcpdump": lined(lambda at, row: f"\t0x{at:04x}:  {row.hex(' ', -2):39}  {column(row, '.')}"),
    "od": lined(lambda at, row: f"{at:07o} {row.hex(' ')}"),
    "netty": lined(lambda at, row: f"|{at:08x}| {row.hex(' '):47} |{column(row):16}|"),
    "dump in a log": lined(lambda at, row: f"2024 Jan 2 03:04:05 pcep[1040]: {at:04x}: {row.hex(' ')}"),
    "c": array("0x{:02x}".format, "uint8_t msg[N] = {", "};", " /* 0x20, 12 */"),
    "c strings": array('"{:02x}"'.format, "const char *msg[] = {", "};"),
    "java": array(lambda byte: f"(byte) 0x{byte:X}" if byte % 3 else hex(byte), "byte[] m = {", "};", " // 12 bytes"),
    "go": array("0x{:02x}".format, "msg := []uint8{", "}"),
    "python repr": lambda data: f"it's {data!r}, isn't it",
    "python escapes": lined(lambda at, row: '  b"' + "".join(f"\\x{byte:02x}" for byte in row) + '"  # 0x20', 5),
    "go decimal": lambda data: "read: [" + textwrap.fill(" ".join(map(str, data)), 30) + "]",
    "java decimal": lambda data: str([byte - 256 * (byte > 127) for byte in data]),
}


@pytest.fixture(scope="module")
def paste(read):
    return lambda text, encoding="utf-8": read(text.encode(encoding))


@pytest.mark.parametrize("shape", SHAPES)
def test_shape(paste, shape):
    write = SHAPES[shape]
    together = write(b"".join(MESSAGES))
    apart = "\n\nand then 12 more:\n".join(map(write, MESSAGES))
    for text in (
        together,
        apart,
        f"We had a bad feed on 2001:db8::1 in 2004.\n```text\n{together}\n```\n12 of 20 fail",
    ):
        seen = paste(text)
        assert seen.messages == MESSAGES
        assert set(seen.troubles) == ({Mishap.PASTE_READING} if "decimal" in shape else set())
    assert [(event.frame, event.time, event.src) for event in seen.of("message")] == [
        (number, None, None) for number in (1, 2, 3, 4)
    ]
    assert (seen.source.kind, seen.source.frames) == ("paste", 4)


@pytest.mark.parametrize("shape", SHAPES)
def test_last_message_cut_short(paste, shape):
    seen = paste(SHAPES[shape](OPEN + TRICKY[:-9]) + "\nbe careful, 12 bytes may be missing")
    assert seen.messages == [OPEN]
    [cut] = seen.of(Mishap.CUT_MESSAGE)
    assert cut.frame == 2
    assert f"after {len(TRICKY) - 9} of its {len(TRICKY)} bytes" in cut.content


@pytest.mark.parametrize("shape", SHAPES)
def test_faulty_messages_are_kept_for_the_analyzer(paste, shape):
    object_of_length_zero = wire.message(wire.PCRPT, b"\x20\x10\0\0", bytes(16))
    for faulty in (object_of_length_zero, b"\x40" + OPEN[1:], wire.message(99, wire.close())):
        assert paste(SHAPES[shape](faulty)).messages == [faulty]


@pytest.mark.parametrize("shape", SHAPES)
def test_messages_of_other_implementations(paste, corpus, shape):
    samples = [path.read_bytes() for path in sorted(corpus.glob("messages/*/*.bin"))]
    whole = [data for data in samples if int.from_bytes(data[2:4], "big") == len(data)]
    assert len(whole) > 50
    assert paste("\n\n".join(map(SHAPES[shape], whole))).messages == whole


def test_all_shapes_in_one_paste(paste):
    assert paste("\n\n# next\n".join(write(TRICKY) for write in SHAPES.values())).messages == [TRICKY] * len(SHAPES)


@given(st.sampled_from(sorted(SHAPES)), st.lists(st.binary(min_size=1, max_size=40), min_size=1, max_size=3))
def test_any_content(paste, shape, names):
    messages = [wire.message(wire.PCRPT, wire.lsp(1, 0, wire.tlv(17, name))) for name in names]
    assert paste(SHAPES[shape](b"".join(messages))).messages == messages


@pytest.mark.parametrize("width", [5, 11, 16, 37])
@pytest.mark.parametrize(
    "write",
    [
        bytes.hex,
        lambda data: data.hex(" "),
        lambda data: data.hex(":"),
        lambda data: ", ".join(map(hex, data)),
        repr,
        SHAPES["java decimal"],
    ],
)
def test_line_breaks_anywhere(paste, write, width):
    assert paste("\n".join(row for _, row in rows(write(b"".join(MESSAGES)), width))).messages == MESSAGES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(paste, encoding, newline):
    text = " \nreçu:\n" + SHAPES["spaces"](OPEN).replace(" ", "\xa0")
    assert paste(text.replace("\n", newline), encoding).messages == [OPEN]


@pytest.mark.parametrize(
    ("text", "offset"),
    [
        (
            "\t0x0020:  5018 2000 0000 0000 2001 000c 0110 0008  P...............\n"
            "\t0x0030:  201e 7800                                ..x.",
            "0x28",
        ),
        (
            "0030   20 00 00 00 00 00 20 01 00 0c 01 10 00 08 20 1e    ..... ....... .\n"
            "0040   78 00                                             x.",
            "0x36",
        ),
    ],
)
def test_tail_of_a_frame(paste, text, offset):
    seen = paste(text)
    assert seen.messages == [bytes.fromhex("2001000c01100008201e7800")]
    assert [f"offset {offset}" in event.content for event in seen.of(*Mishap)] == [True]


def test_ethernet_padding_after_the_tail_of_a_frame(paste):
    seen = paste("0030   20 00 00 00 00 00 20 02 00 04 00 00")
    assert (seen.messages, seen.troubles) == ([KEEPALIVE], [Mishap.PASTE_READING])


def test_dump_with_repeated_lines_and_swapped_words(paste):
    message = wire.message(wire.PCRPT, wire.obj(32, bytes(60)))
    starred = "00000000  20 0a 00 44 20 10 00 40  00 00 00 00 00 00 00 00\n00000010 " + " 00" * 16
    assert paste(starred + "\n*\n00000040  00 00 00 00\n00000044\n").messages == [message]
    assert paste("0000000 0220 0400 0220 0400\n0000008\n").messages == [KEEPALIVE] * 2


@pytest.mark.parametrize("shape", ["string", "spaces", "wireshark", "tcpdump", "c", "python repr"])
@pytest.mark.parametrize("link_header", [0, 14])
def test_whole_frames(paste, shape, link_header):
    talk = Talk(server_port=5000).say(OPEN).say(TRICKY[:30]).say(TRICKY[30:]).answer(KEEPALIVE)
    seen = paste("\n\n".join(SHAPES[shape](frame.data[link_header:]) for frame in talk.frames()))
    assert (seen.messages, seen.troubles) == ([OPEN, TRICKY, KEEPALIVE], [])
    assert {event.src for event in seen.events} == {None}


@pytest.mark.parametrize(
    "options",
    [
        ["-x"],
        ["-V", "-x"],
        ["-P", "-x", "-Y", "pcep"],
        ["-qz", "follow,tcp,hex,0"],
        ["-Tfields", "-eframe.number", "-eip.src", "-etcp.payload"],
    ],
)
def test_what_tshark_prints(paste, tshark, options):
    text = subprocess.run([tshark, "-n", "-r", RECORDING, *options], capture_output=True, text=True, check=True).stdout
    seen = paste(text)
    assert (seen.messages, seen.troubles) == (record(RECORDING).messages, [])


def test_hex_that_is_no_message_is_mentioned(paste):
    seen = paste(f"{OPEN.hex()}\n\n00112233445566778899\n")
    assert seen.messages == [OPEN]
    assert "line 3" in seen.of(Mishap.PASTE_READING)[0].content


def test_what_follows_a_guessed_start_is_not_blamed(paste):
    seen = paste(SHAPES["xxd"](bytes(30) + OPEN + b"\xde\xad\0\1"))
    assert (seen.messages, seen.troubles) == ([OPEN], [Mishap.PASTE_READING] * 2)


def test_a_dump_of_a_capture_file_is_named(paste):
    with pytest.raises(InputError, match="xxd -r"):
        paste(SHAPES["xxd"](RECORDING.read_bytes()))


def test_a_stray_nul(paste):
    assert paste(OPEN.hex() + "\0\n").messages == [OPEN]


def test_nothing_is_evaluated(paste, tmp_path):
    witness = tmp_path / "witness"
    assert paste(f"b'\\x20\\x02' + open({str(witness)!r}, 'w').name + b'\\x00\\x04'").messages == [KEEPALIVE]
    assert not witness.exists()


@pytest.mark.parametrize(
    "text",
    [
        "The session to 2001:db8::1 fails with 24/1 since 2001-10-12 20:02:00.",
        " \nhello\n",
        "deadbeef",
        "peer 2001:0db8:0000:0000:0000:0000:0000:0001 is down",
        "a,b\n1,2\n3,4\n",
    ],
)
def test_text_without_messages(paste, text):
    with pytest.raises(InputError, match="no PCEP message"):
        paste(text)
