"""The commented capture, as tshark reads it."""

import json
import shutil
import subprocess

import pytest

from pcepdissect.cli import main
from tests import wire as w
from tests.report.sessions import clean, failing, report, request
from tests.support import FRR_SESSION, Capture

PACKETS = ("frame.time_epoch", "frame.len", "frame.cap_len", "frame.encap_type", "frame.md5_hash")


def fields(tshark, path, *names):
    """For each frame, the values of each field."""
    command = [tshark, "-r", path, "-o", "frame.generate_md5_hash:TRUE", "-T", "json", *(f"-e{name}" for name in names)]
    frames = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return [[frame["_source"]["layers"].get(name, []) for name in names] for frame in frames]


def test_packets_are_unchanged_and_each_finding_is_a_comment(tmp_path, tshark):
    findings = json.loads(report(tmp_path, FRR_SESSION, ".json")[1].read_text())["findings"]
    frames = fields(tshark, report(tmp_path, FRR_SESSION, ".pcapng")[1], "frame.comment", *PACKETS)
    assert [frame[1:] for frame in frames] == fields(tshark, FRR_SESSION, *PACKETS)
    comments = [(number, text) for number, frame in enumerate(frames, 1) for text in frame[0]]
    assert len(comments) == len(findings) > 20
    for (number, text), finding in zip(comments, findings, strict=True):
        assert number == finding["frame"]
        assert text.startswith(f"{finding['severity']} [{finding['rule']}]") and finding["text"] in text


def test_interfaces_and_nanoseconds_are_kept(tmp_path, tshark):
    editcap, mergecap = (
        shutil.which(tool) or pytest.skip(f"{tool} is not installed") for tool in ("editcap", "mergecap")
    )
    first, second, both = (tmp_path / name for name in ("first", "second", "both"))
    first.write_bytes(failing().pcap())
    subprocess.run([editcap, "-F", "nsecpcap", "-t", "0.000000123", FRR_SESSION, second], check=True)
    subprocess.run([mergecap, "-I", "none", "-w", both, first, second], check=True)
    original = fields(tshark, both, "frame.interface_id", *PACKETS)
    assert original[-1][0] == ["1"] and original[-1][1][0].endswith("123")
    assert fields(tshark, report(tmp_path, both, ".pcapng")[1], "frame.interface_id", *PACKETS) == original


def test_there_is_no_limit_to_the_comments(tmp_path, tshark):
    capture = Capture()
    capture.send(0, b"".join(w.message(w.PCREQ, *request(number, p=False)) for number in range(1, 131)))
    [[comments]] = fields(tshark, report(tmp_path, capture, ".pcapng")[1], "frame.comment")
    assert sum("[rp-p-flag]" in comment for comment in comments) == 130


def test_a_second_file_follows_the_first(tmp_path, tshark):
    one, other, out = (tmp_path / name for name in ("one", "other", "out.pcapng"))
    one.write_bytes(clean().pcap())
    other.write_bytes(failing().pcap())
    main(["report", str(one), str(other), "-o", str(out)])
    frames = fields(tshark, out, "frame.comment")
    assert len(frames) == 19
    assert any(f"[frame 10 of {other}]" in comment for comment in frames[18][0])


def test_wireshark_dissects_pasted_messages(tmp_path, tshark):
    paste = (w.message(w.KEEPALIVE) + w.message(w.PCREQ, *request(7, p=False))).hex().encode()
    keepalive, faulty = fields(tshark, report(tmp_path, paste, ".pcapng")[1], "pcep.msg", "frame.comment")
    assert keepalive == [["2"], []]
    assert faulty[0] == ["3"] and "[rp-p-flag]" in faulty[1][0]


def test_the_comments_of_the_input_are_kept_and_none_is_doubled(tmp_path, tshark):
    noted, first, second = (tmp_path / f"{name}.pcapng" for name in ("noted", "first", "second"))
    subprocess.run(["editcap", "-a", "1:rebooted here", "-a", "18:suspect", FRR_SESSION, noted], check=True)
    assert main(["report", str(noted), "-o", str(first)]) == main(["report", str(first), "-o", str(second)]) == 0
    frames = fields(tshark, first, "frame.comment", *PACKETS)
    assert frames[0][0] == ["rebooted here"]
    assert frames[17][0][0] == "suspect"
    assert "[grammar-draft-departure]" in frames[17][0][1]
    assert fields(tshark, second, "frame.comment", *PACKETS) == frames
