"""The list, the tree, the bytes and JSON."""

import io
import json
import select
import subprocess
import sys

import pytest

import pcepdissect
from pcepdissect.output.messages.info import info
from pcepdissect.output.messages.jsonl import message_json
from pcepdissect.output.messages.tree import tree
from pcepdissect.output.messages.tree_text import tree_text
from pcepdissect.output.terminal import Style
from tests import wire as w
from tests.layers.samples import all_samples
from tests.support import FRR_SESSION, Capture, run_on

NO_PATH = w.obj(3, bytes(4) + w.tlv(1, bytes([0, 0, 0, 2])))
LONG = w.ero(*(w.segment(16000 + n) for n in range(20)))


@pytest.mark.parametrize(
    ("kind", "objects", "told"),
    [
        (w.OPEN, [w.open_object(w.stateful_capability(1), w.sr_capability(0, 6))], "(update), RSVP-TE, SR-MPLS, MSD 6"),
        (w.PCREQ, [w.rp(7), w.endpoints(), w.bandwidth(125e6)], "request 7: 198.51.100.1 to 198.51.100.9, 1 Gbit/s"),
        (w.PCREP, [w.rp(7), NO_PATH], "request 7: no path (Unknown destination)"),
        (w.PCREP, [w.rp(7), w.ero(w.hop(loose=True))], "request 7: 198.51.100.5 (loose)"),
        (w.PCREP, [w.rp(7), LONG], "16003 → (14 more) → 16018 → 16019"),
        (w.PCERR, [w.srp(4), w.error(6, 8)], "SRP 4, 6/8 Mandatory Object missing: LSP object missing"),
        (w.PCNTF, [w.obj(12, bytes([0, 0, 2, 1]))], "PCE in congested state"),
        (w.CLOSE, [w.close(2)], "DeadTimer expired"),
        (w.PCRPT, [w.lsp(0, 0), w.ero()], "end of synchronization"),
        (w.PCRPT, [w.lsp(3, w.LSP_R), w.ero()], "LSP 3 (removed)"),
        (w.PCRPT, [w.lsp(3, w.LSP_UP), w.ero()] * 5, "; and 2 more"),
        (w.PCINITIATE, [w.srp(2, remove=True), w.lsp(4, 0)], "SRP 2, LSP 4: delete"),
        (w.PCINITIATE, [w.srp(2, remove=True), w.lsp(0, 0)], "all initiated LSPs: delete"),
        (w.PCRPT, [w.obj(32)], "[malformed] LSP"),
    ],
)
def test_info(kind, objects, told, show, file_of):
    (line,) = show(file_of(w.message(kind, *objects)))
    assert told in line


def test_the_list_names_an_lsp_from_its_earlier_report(show):
    lines = show(FRR_SESSION)
    assert len(lines) == 22
    expected = '26 8.147899 192.0.2.2 → 192.0.2.1 PCUpd SRP 1, LSP 3 "policy1-computed": 16050 → 16060 → 16070'
    assert lines[11].split() == expected.split()


def test_the_tree_draws_bits_and_puts_a_finding_under_its_field(show, file_of):
    lines = show("-V", file_of(w.message(w.PCREQ, w.rp(1, w.RP_B | 5, p=False), w.endpoints())))
    at = lines.index("        .... ..0. = Processing rule (P): Not set")
    assert lines[at + 1].startswith("            error: ")
    assert "RFC 5440 §7.4" in lines[at + 2] and "10/1" in lines[at + 2]
    assert "        .... .... .... .... .... .... ...1 .... = Bidirectional (B): Set" in lines
    assert "        .... .... .... .... .... .... .... .101 = Priority: 5" in lines


def test_the_tree_marks_what_is_unknown_malformed_or_a_vendors(show, file_of):
    tlvs = w.tlv(999, b"\xca\xfe"), w.tlv(18, b"\xab\xcd"), w.tlv(65505, bytes(6))
    text = "\n".join(show("-V", file_of(w.message(w.PCRPT, w.lsp(1, 0, *tlvs), b"\x07\x10\xff\xff"))))
    for part in ("Unknown TLV 999", "cafe", "IDENTIFIERS TLV [Malformed", "abcd", "[Vendor: Cisco", "Data: 0710ffff"):
        assert part in text


def test_the_fields_of_every_sample_cover_its_bytes():
    objects = [s.inside(s.data) if s.inside else s.data for s in all_samples() if s.inside or s.layer.noun == "object"]
    seen = []

    def examine(message):
        leaves = [item for _, item in tree(message).walk() if item.name]
        assert {at for item in leaves for at in range(item.start, item.end)} == set(range(len(message.raw)))
        seen.append(json.dumps(message_json(message), allow_nan=False))

    run_on(b"".join(w.message(w.PCREQ, data) for data in objects), on_message=examine)
    assert len(seen) == len(objects) > 100


def test_shapes_change_nothing_that_is_shown(varied):
    def shown(**options):
        seen, style = [], Style(io.StringIO())

        def keep(message):
            seen.append((info(message), tree_text(message, style), message_json(message)["objects"]))

        run_on(varied.read_bytes(), on_message=keep, **options)
        return seen

    assert shown() == shown(durable=True)


def test_bytes(show, file_of):
    lines = show("-x", file_of(w.message(w.KEEPALIVE)))
    assert lines[1].split() == ["0000", "20", "02", "00", "04", "..."]


def test_jsonl(show, file_of):
    data = w.message(w.PCRPT, w.lsp(5, w.LSP_D, w.name("é")), w.ero(w.segment(17)), w.bandwidth(float("nan")))
    (line,) = show("-T", "jsonl", file_of(data))
    message = json.loads(line, parse_constant=pytest.fail)
    head = {"frame": 1, "time": None, "src": None, "dst": None, "type": "PCRpt", "raw": data.hex()}
    assert head.items() <= message.items()
    lsp, ero, bandwidth = message["objects"]
    assert {"name": "LSP", "class": 32, "type": 1, "plsp_id": 5, "delegate": True}.items() <= lsp.items()
    assert {"name": "SYMBOLIC-PATH-NAME", "type": 17, "path_name": "é"}.items() <= lsp["tlvs"][0].items()
    assert (ero["subobjects"][0]["label"], bandwidth["bandwidth"]) == (17, "NaN")


@pytest.mark.parametrize("options", ["-V -x", "-T jsonl", "-T fields -e pcep.tlv.symbolic-path-name -e _ws.col.Info"])
def test_a_name_cannot_drive_the_terminal(options, call, file_of):
    name = w.tlv(17, b"\x1b[2J\r\nforged\x07\xc2\x9b\xff" + b"x" * 1000)
    _, out, _ = call("show", *options.split(), file_of(w.message(w.PCRPT, w.lsp(1, 0, name), w.ero())))
    assert "forged" in out and "\nforged" not in out
    assert out.replace("\n", "").replace("\t", "").isprintable()


def test_info_is_bounded(file_of):
    (message,) = pcepdissect.read(file_of(w.message(w.PCERR, *[w.error(19, 1)] * 500)))
    assert len(info(message)) == 240


def test_a_finding_without_a_message_stays_off_standard_output(call, file_of):
    capture = Capture().open()
    capture.segment(0, w.message(w.PCREQ, w.rp())[:10])
    for options in ([], ["-T", "jsonl"], ["-T", "fields", "-e", "pcep.msg"]):
        status, out, errors = call("show", *options, file_of(capture))
        assert (status, len(out.splitlines())) == (0, 4)
        assert "[capture-cut-message]" in errors
    assert call("show", "-Y", "pcep.msg == 1", file_of(capture))[2] == ""


def test_several_files(call, file_of):
    first, second = file_of(Capture().open()), file_of(Capture(port=5000, time=1_700_000_100).open())
    status, out, errors = call("show", "-T", "fields", "-e", "frame.number", first, "missing", second)
    assert (status, out.split(), "missing" in errors) == (2, list("45674567"), True)
    assert call("show", "-T", "fields", "-e", "frame.number", "--merge", second, first)[1].split()[-1] == "14"


@pytest.mark.parametrize(
    "options", ["-T fields", "-e pcep.msg", "-T jsonl -V", "-T fields -e nope", "-T fields -e ip -E quote=x", "-Y =="]
)
def test_a_bad_call_gets_one_line(options, call):
    status, out, errors = call("show", *options.split(), FRR_SESSION)
    assert (status, out, errors.count("\n")) == (2, "", 1)


def test_a_growing_pipe_is_shown_as_it_grows():
    command = [sys.executable, "-m", "pcepdissect", "show", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(Capture().open().pcap())
        assert select.select([process.stdout], [], [], 60)[0]
        assert b"Open" in process.stdout.readline()
        process.stdin.close()
