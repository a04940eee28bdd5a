"""Exit statuses, standard input, and the care taken over the output file."""

import hashlib
import io
import json
import os
import sys

import pytest

from pcepdissect.cli import main
from pcepdissect.output.report import as_markdown
from tests.report.sessions import clean, failing, report
from tests.support import FRR_SESSION

SUFFIXES = (".html", ".md", ".json", ".xml", ".csv", ".pcapng")


def test_exit_status_is_that_of_check(tmp_path):
    assert report(tmp_path, clean(), ".md")[0] == 0
    assert report(tmp_path, failing(), ".md")[0] == 1
    assert report(tmp_path, FRR_SESSION, ".md")[0] == 0
    assert report(tmp_path, FRR_SESSION, ".md", "--fail-on", "warning")[0] == 1


def test_an_unusable_file_is_named_and_the_others_are_reported(tmp_path, capsys):
    status, out = report(tmp_path, failing(), ".md", str(tmp_path / "absent"))
    assert status == 2
    assert "absent: no such file" in capsys.readouterr().err
    assert "Not checked: " in out.read_text("utf-8") and "does not conform" in out.read_text("utf-8")


def test_no_usable_input_gives_no_report(tmp_path):
    status, out = report(tmp_path, b"", ".html")
    assert (status, out.exists()) == (2, False)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_standard_input(tmp_path, monkeypatch, suffix):
    content, out = failing().pcap(), tmp_path / f"out{suffix}"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert main(["report", "-", "-o", str(out)]) == 1
    assert b"rp-p-flag" in out.read_bytes()
    assert suffix == ".csv" or hashlib.sha256(content).hexdigest().encode() in out.read_bytes()
    assert suffix != ".json" or json.loads(out.read_text())["findings"][0]["file"] == "-"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_capture_with_nothing_to_judge(tmp_path, suffix):
    capture = clean()
    del capture.frames[1:]
    status, out = report(tmp_path, capture, suffix)
    assert status == 0 and out.stat().st_size


@pytest.mark.parametrize("way", ["itself", "symbolic link", "hard link", "standard input"])
def test_never_over_its_input(tmp_path, monkeypatch, capsys, way):
    content, source = failing().pcap(), tmp_path / "input.pcapng"
    source.write_bytes(content)
    out = tmp_path / "link.pcapng" if "link" in way else source
    if "link" in way:
        (os.link if way == "hard link" else os.symlink)(source, out)
    with source.open() as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        assert main(["report", "-" if way == "standard input" else str(source), "-o", str(out)]) == 2
    assert "never written over its input" in capsys.readouterr().err
    assert source.read_bytes() == content


def test_a_failed_write_leaves_the_old_report(tmp_path, monkeypatch, capsys):
    def fill_the_disk(evidence, out):
        out.write(b"half")
        raise OSError(28, "No space left on device")

    (tmp_path / "report.md").write_text("old")
    monkeypatch.setattr(as_markdown, "write", fill_the_disk)
    status, out = report(tmp_path, FRR_SESSION, ".md")
    assert (status, out.read_text(), list(tmp_path.iterdir())) == (2, "old", [out])
    assert "no space left" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "cause"), [("out.pdf", "must be one of .html"), ("absent/out.md", "does not exist")])
def test_a_bad_destination(tmp_path, capsys, name, cause):
    assert main(["report", str(FRR_SESSION), "-o", str(tmp_path / name)]) == 2
    assert cause in capsys.readouterr().err
