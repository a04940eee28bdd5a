import json
import struct

import pytest

from pcepdissect.cli import main
from tests import wire as w
from tests.state.lsp_scenes import INITIATE, NEW, OLD, RESYNC, UPDATE, C, D, R, S, Scene, stateless, synced
from tests.support import FRR_SESSION


@pytest.fixture
def show(tmp_path, capsys):
    def show(scene, *options):
        path = tmp_path / "input"
        path.write_bytes(scene if isinstance(scene, bytes) else scene.pcap())
        assert main(["lsps", *options, str(path)]) == 0
        return capsys.readouterr().out

    return show


@pytest.fixture
def lsps(show):
    return lambda scene, *options: json.loads(show(scene, "--format", "json", *options))["lsps"]


def fields(lsp, *keys):
    return tuple(lsp[key] for key in keys)


def test_recorded_session(lsps):
    found = lsps(FRR_SESSION.read_bytes(), "--history")
    assert [fields(lsp, "plsp_id", "name", "destination", "delegation") for lsp in found] == [
        (1, "policy1-fixed", "198.51.100.1", "not delegated"),
        (2, "policy2-fixed", "198.51.100.2", "not delegated"),
        (3, "policy1-computed", "198.51.100.1", "delegated"),
        (4, "from-pce", "198.51.100.77", None),
    ]
    assert found[2]["path"] == ["16050", "16060", "16070"]
    assert [fields(step, "frame", "event") for step in found[3]["history"]][-2:] == [
        (42, "deletion requested"),
        (44, "removed"),
    ]


def test_make_before_break(lsps):
    def both():
        return synced().report(1, path=NEW, instance=2)

    assert lsps(both())[0]["lsp_ids"] == [1, 2]
    done, aborted = (lsps(both().report(1, D | R, instance=instance))[0] for instance in (1, 2))
    assert fields(done, "state", "lsp_ids", "path") == ("up", [2], ["198.51.100.6", "198.51.100.9"])
    assert fields(aborted, "state", "lsp_ids", "path") == ("up", [1], ["198.51.100.5", "198.51.100.9"])


def test_deletion_with_a_path_is_shown_as_a_deletion(lsps):
    scene = synced().created().sends(1, w.PCINITIATE, w.srp(2, remove=True), w.lsp(3, D), w.endpoints(), NEW)
    assert lsps(scene, "--history")[2]["history"][-1]["event"] == "deletion requested"


def test_refused_creation(lsps):
    lsp = lsps(synced().create(1).sends(0, w.PCERR, w.srp(1), w.error(24, 1)))[2]
    assert fields(lsp, "plsp_id", "name", "state", "destination") == (None, "three", "refused", "198.51.100.9")
    assert lsp["error"].startswith("24/1")


def test_colour_outlasts_reports_that_omit_the_association(lsps):
    policy = w.obj(40, struct.pack("!IHH", 0, 6, 1) + w.ip("192.0.2.1") + w.tlv(31, bytes([0, 0, 0, 77]) + bytes(4)))
    assert lsps(synced().report(1, path=policy + OLD).report(1))[0]["color"] == 77


def test_revocation_and_return(lsps):
    found = lsps(synced().report(1, 0).report(2).update(1, 2, 0, w.ero()).report(2, 0, srp=1))
    assert [lsp["delegation"] for lsp in found] == ["revoked", "returned"]


def test_resynchronization_drops_what_it_does_not_list(lsps):
    scene = synced(UPDATE | INITIATE | RESYNC).update(1, 0, S, w.ero()).report(1, D | S).marker()
    assert [fields(lsp, "name", "state") for lsp in lsps(scene)] == [("one", "up"), ("two", "removed")]


def test_late_start_with_only_an_update(lsps):
    assert fields(lsps(Scene().update(5, 7))[0], "plsp_id", "state", "path") == (7, "not reported", None)


def test_each_report_of_a_raw_message(lsps):
    raw = w.message(w.PCRPT, w.lsp(1, D, w.name("a")), OLD, w.lsp(2, C, w.name("b")), NEW)
    assert [(lsp["pcc"], lsp["name"], lsp["path"][0]) for lsp in lsps(raw)] == [
        (None, "a", "198.51.100.5"),
        (None, "b", "198.51.100.6"),
    ]


def test_text_is_safe_for_a_terminal(show):
    text = show(synced().report(4, name="\x1b[2J"), "--history")
    assert "\x1b" not in text
    assert "LSP 4, \\x1b[2J" in text


def test_no_lsp(show):
    assert show(stateless().request()).startswith("No LSP")
