"""Runs pcepdissect and tshark in turn, as whole processes, and prints the ratios."""

from __future__ import annotations

import argparse
import compileall
import filecmp
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tabulate import tabulate

from benchmarks.traffic import diluted, sr_sessions, write_pcap

_OURS = [sys.executable, "-m", "pcepdissect"]
_CHECK = [*_OURS, "check", "--format", "json"]
_EXPERT = ["tshark", "-n", "-q", "-z", "expert", "-r"]
_FIELDS = ["-T", "fields", "-e", "frame.number", "-e", "pcep.msg", "-e", "pcep.obj.lsp.plsp-id"]
_FIELDS += ["-e", "pcep.subobj.sr.sid.label"]
_ROOT = Path(__file__).parent.parent
_FRR = str(_ROOT / "captures" / "frr-pathd-session.pcap")


class Cost(NamedTuple):
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


def _once(command: list[str], output: Path) -> Cost:
    with output.open("wb") as out:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"exit status {process.returncode} from: {' '.join(command)}")
    return Cost(seconds, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))


def _race(runs: int, ours: list[str], theirs: list[str], output: Path) -> tuple[Cost, Cost]:
    """Medians of alternating runs, so that a busy machine slows both alike."""
    pairs = [(_once(ours, output), _once(theirs, Path(os.devnull))) for _ in range(runs)]
    first, second = (Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*pairs, strict=True))
    return first, second


def _row(
    name: str, ours: Cost, theirs: Cost, time_target: float | None, memory_target: float | None = None
) -> list[str]:
    def ratio(value: float, target: float | None) -> str:
        return f"{value:.2f}" + (f" (≤ {target}: {'met' if value <= target else 'MISSED'})" if target else "")

    ratios = ratio(ours.seconds / theirs.seconds, time_target), ratio(ours.mebibytes / theirs.mebibytes, memory_target)
    return [name, str(ours), str(theirs), *ratios]


def _expect(output: Path, **wanted: int) -> None:
    """A time means nothing unless the work was done."""
    summary = json.loads(output.read_text())["summary"]
    if any(summary[key] != count for key, count in wanted.items()):
        sys.exit(f"expected {wanted}, but the check gave {summary}")


def _rows(folder: Path, scale: float, runs: int, seed: int) -> Iterator[list[str]]:
    sessions, lsps, messages = (round(count * scale) for count in (200, 50_000, 200_000))
    main, other, first, second = (folder / name for name in ("main.pcap", "other.pcap", "first.out", "second.out"))

    write_pcap(main, sr_sessions(sessions, lsps, messages, seed))
    single, peer = _race(runs, [*_CHECK, str(main)], [*_EXPERT, str(main)], first)
    _expect(first, messages=messages, errors=0, warnings=0)
    yield _row(f"{messages:,} messages, {lsps:,} LSPs, {sessions} sessions", single, peer, 1.0, 0.5)

    costs = _race(runs, [*_CHECK, "--jobs", "2", str(main)], [*_EXPERT, str(main)], second)
    if not filecmp.cmp(first, second, shallow=False):
        sys.exit("--jobs 2 changed the output")
    yield _row("The same with `--jobs 2` (memory of one process)", *costs, 0.65)

    write_pcap(other, sr_sessions(sessions, lsps, messages, seed, warnings=True))
    costs = _race(runs, [*_CHECK, str(other)], [*_EXPERT, str(other)], first)
    _expect(first, messages=messages, warnings=messages - 4 * sessions)
    yield _row("The same with a warning on every report and update", *costs, 1.3)

    few = max(1, sessions // 20)
    write_pcap(other, diluted(sr_sessions(few, few * 250, few * 1000, seed), 99, seed), step=0.00001)
    costs = _race(runs, [*_CHECK, str(other)], [*_EXPERT, str(other)], first)
    _expect(first, messages=few * 1000, errors=0, warnings=0)
    yield _row(f"{few * 1003 * 100:,} frames, 1% of them PCEP", *costs, 0.15)

    costs = _race(runs * 3, [*_CHECK, _FRR], [*_EXPERT, _FRR], first)
    _expect(first, messages=22)
    yield _row("The recorded FRR session", *costs, 2.0)

    for name, options in (("-T fields", _FIELDS), ("-V", ["-V"])):
        theirs = ["tshark", "-n", "-Y", "pcep", *(["-O", "pcep"] if name == "-V" else options), "-r", str(main)]
        yield _row(f"`show {name}`", *_race(1, [*_OURS, "show", *options, str(main)], theirs, Path(os.devnull)), None)

    write_pcap(other, sr_sessions(sessions, lsps, messages * 10, seed))
    tenfold = _once([*_CHECK, str(other)], first)
    _expect(first, messages=messages * 10, errors=0, warnings=0)
    yield _row("Ten times the messages, against our first row", tenfold, single, 10, 1.1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="shrink the inputs, such as 0.1")
    parser.add_argument("--runs", type=int, default=3, help="how many runs each median is of")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not shutil.which("tshark"):
        sys.exit("the benchmarks need tshark on the PATH")
    compileall.compile_dir(_ROOT / "pcepdissect", quiet=1)  # as pip does for a wheel
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for row in _rows(Path(folder), arguments.scale, arguments.runs, arguments.seed):
            print(f"measured: {row[0]}", file=sys.stderr)
            rows.append(row)
    print(tabulate(rows, ["Input", "pcepdissect", "tshark", "Time ratio", "Memory ratio"], "github"))


if __name__ == "__main__":
    main()
