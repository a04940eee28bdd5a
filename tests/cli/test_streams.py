"""What the command prints on a terminal, in ASCII, and into streams that fail."""

import io
import os
import subprocess
import sys

import pytest

from pcepdissect.cli import main
from tests.support import FRR_SESSION, ROOT

FAILING = ROOT / "captures" / "path-too-deep.pcap"
WORDY = [FAILING, FRR_SESSION, ROOT / "captures" / "reconnect-loop.pcap"]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def printed(monkeypatch):
    def run(stream, columns, *arguments):
        monkeypatch.setenv("COLUMNS", str(columns))
        monkeypatch.setenv("NO_COLOR", "1")
        monkeypatch.setattr(sys, "stdout", stream)
        main([str(argument) for argument in arguments])
        return stream.getvalue()

    return run


def process(*arguments, **streams):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    command = [sys.executable, "-m", "pcepdissect", *map(str, arguments)]
    return subprocess.run(command, **{"stderr": subprocess.PIPE, **streams}, text=True, env=environment)


@pytest.mark.parametrize("columns", [50, 80, 120])
@pytest.mark.parametrize("capture", WORDY, ids=lambda path: path.stem)
def test_findings_are_wrapped_on_a_terminal_only(printed, capture, columns):
    piped, shown = (printed(stream, columns, "check", capture) for stream in (io.StringIO(), Terminal()))
    assert max(map(len, piped.splitlines())) > 120
    assert max(len(line) for line in shown.splitlines() if line.startswith(" ")) <= columns
    assert shown.split() == piped.split()


def test_a_wrapped_sentence_stays_beside_its_carets(printed):
    _, objects, first, second, *_ = printed(Terminal(), 80, "check", FAILING).splitlines()
    assert first.index("^^^") == objects.index("ERO")
    assert len(second) - len(second.lstrip()) == first.index("the ERO")


def test_rules_fit_a_terminal(printed):
    piped, shown = (printed(stream, 120, "rules").splitlines() for stream in (io.StringIO(), Terminal()))
    assert max(map(len, shown)) <= 120 < max(map(len, piped))
    words = [[word for line in lines for word in line.split() if word.strip("-")] for lines in (piped, shown)]
    assert words[0] == words[1]


def test_signs_are_spelt_in_ascii(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw := io.BytesIO(), "ascii"))
    assert main(["check", str(FAILING)]) == 1
    assert b"192.0.2.2 -> 192.0.2.1" in raw.getvalue()
    assert b"RFC 8664 section 5.1" in raw.getvalue()


def test_the_verdict_outlives_the_reader():
    reading, writing = os.pipe()
    os.close(reading)
    done = process("check", FAILING, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_no_verdict():
    with open("/dev/full", "w") as full:
        done = process("check", FRR_SESSION, stdout=full)
        assert (done.returncode, done.stderr) == (2, "pcepdissect: no space left on device\n")
        assert process("check", FRR_SESSION, stdout=full, stderr=full).returncode == 2


def test_a_closed_output_is_named(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdout", None)
    assert main(["check", str(FRR_SESSION)]) == 2
    assert capsys.readouterr().err == "pcepdissect: standard output is closed\n"
