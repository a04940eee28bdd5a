"""Options mean the same in every command, and a wrong call says how to mend it."""

import json
import struct

import pytest

from pcepdissect.cli import main
from tests import wire as w
from tests.support import FRR_SESSION, Capture


@pytest.fixture
def written(tmp_path):
    def write(name, frames):
        (tmp_path / name).write_bytes(Capture(frames=frames).pcap())
        return tmp_path / name

    return write


@pytest.mark.parametrize("command", ["show", "sessions", "lsps", "pces"])
def test_merge_equals_the_whole_capture(call, written, command):
    frames = Capture().open().synchronize((w.lsp(1, w.LSP_S, w.name("a")), w.ero())).frames
    merged = call(command, "--merge", written("late", frames[5:]), written("early", frames[:5]))
    assert merged == call(command, written("whole", frames))
    assert merged[0] == 0


def test_a_table_of_several_files_asks_for_merge(call):
    status, out, errors = call("sessions", FRR_SESSION, FRR_SESSION)
    assert (status, out) == (2, "")
    assert "--merge" in errors


def test_files_may_stand_between_options(call):
    _, out, _ = call("check", FRR_SESSION, "--format", "json", FRR_SESSION)
    assert json.loads(out)["summary"]["files"] == 2


def test_an_unknown_option_gets_the_usage_of_its_command(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["show", "-r", str(FRR_SESSION)])
    assert capsys.readouterr().err.startswith("usage: pcepdissect show ")


def test_no_command_gets_the_list(call):
    status, _, errors = call()
    assert status == 2
    assert "check, show" in errors


def test_frames_in_too_many_tunnels_are_named(call, written):
    frames = Capture().open().frames
    time, frame = frames[3]
    packet = frame[14:]
    for _ in range(70):
        packet = struct.pack("!BBHIBBHII", 0x45, 0, 20 + len(packet), 0, 64, 4, 0, 1, 2) + packet
    deep = (time, frame[:14] + packet)
    _, out, _ = call("check", "--format", "json", written("some", [deep, *frames]))
    assert [(f["frame"], f["category"]) for f in json.loads(out)["findings"]] == [(1, "capture")]
    status, _, errors = call("check", written("all", [deep]))
    assert status == 2
    assert "more than 64 nested headers" in errors


def test_many_lsps_of_one_shape_keep_their_own_values(call, written):
    capture = Capture().open().synchronize()
    for label in (16000, 17000):
        for n in range(1, 201):
            ends = w.lsp_identifiers(destination=f"10.0.0.{n}" if label == 16000 else "0.0.0.0")
            capture.pcc(w.PCRPT, w.lsp(n, w.LSP_UP, ends, w.name(f"p{n:03}")), w.ero(w.segment(label + n)))
    _, out, _ = call("lsps", "--history", "--format", "json", written("many", capture.frames))
    found = [(x["destination"], x["path"], [step["path"] for step in x["history"]]) for x in json.loads(out)["lsps"]]
    assert found == [(f"10.0.0.{n}", [f"{17000 + n}"], [[f"{16000 + n}"], [f"{17000 + n}"]]) for n in range(1, 201)]
