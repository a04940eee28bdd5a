"""`sniff`, on interfaces in network namespaces that these tests make."""

import json
import os
import shutil
import signal
import subprocess
import sys
import uuid
from pathlib import Path

import pytest

import pcepdissect
from tests import wire as w
from tests.support import ROOT, Capture

PCEPDISSECT = [sys.executable, "-m", "pcepdissect"]

# Connects to itself over loopback, and sends each side's bytes one `send` at a time.
TALK = """
import json, socket, sys, time
address, port, script = json.load(sys.stdin)
family = socket.AF_INET6 if ":" in address else socket.AF_INET
server = socket.create_server((address, port), family=family)
sides = [socket.create_connection((address, port)), server.accept()[0]]
for side in sides:
    side.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
for side, data in script:
    if side is None:
        time.sleep(data)
    else:
        sides[side].sendall(bytes.fromhex(data))
        sides[1 - side].recv(65536)
"""
INJECT = """
import socket, sys
with socket.socket(socket.AF_PACKET, socket.SOCK_RAW) as raw:
    for frame in map(bytes.fromhex, sys.stdin):
        raw.sendto(frame, ("lo", int.from_bytes(frame[12:14], "big")))
"""


class Host:
    def __init__(self, name):
        self.prefix, self.sniffers = ["ip", "netns", "exec", name], []

    def run(self, *command, **options):
        return subprocess.run([*self.prefix, *command], text=True, capture_output=True, timeout=60, **options)

    def sniff(self, out, *options):
        command = [*self.prefix, *PCEPDISSECT, "sniff", *map(str, options)]
        self.sniffers.append(sniffer := subprocess.Popen(command, stdout=out, stderr=subprocess.PIPE, text=True))
        assert sniffer.stderr.readline().startswith("listening on")
        return sniffer

    def talk(self, script, address="127.0.0.1", port=4189):
        script = [(side, data if side is None else data.hex()) for side, data in script]
        self.run(sys.executable, "-c", TALK, input=json.dumps([address, port, script]), check=True)


@pytest.fixture
def namespaces():
    if sys.platform != "linux" or os.geteuid() or not shutil.which("ip"):
        pytest.skip("network namespaces need Linux, root and iproute2")


@pytest.fixture
def host(namespaces):
    name = f"sniff-{uuid.uuid4().hex[:8]}"
    if subprocess.run(["ip", "netns", "add", name]).returncode:
        pytest.skip("network namespaces cannot be made here")
    made = Host(name)
    try:
        made.run("ip", "link", "set", "lo", "up", check=True)
        yield made
    finally:
        for sniffer in made.sniffers:
            sniffer.kill()
            sniffer.communicate()
        subprocess.run(["ip", "netns", "del", name], check=True)


def request(number, p=True):
    return w.message(w.PCREQ, w.rp(number, p=p), w.endpoints())


def opening(**timers):
    proposal = w.message(w.OPEN, w.open_object(**timers))
    return [(0, proposal), (1, proposal), (0, w.message(w.KEEPALIVE)), (1, w.message(w.KEEPALIVE))]


@pytest.mark.parametrize(("interface", "address"), [("lo", "127.0.0.1"), ("any", "::1")])
def test_a_burst_is_seen_whole_and_once(host, tmp_path, interface, address):
    with (tmp_path / "out").open("w") as out:
        sniffer = host.sniff(
            out, "-i", interface, "--port", 14189, "--format", "json", "-c", 5004, "-w", tmp_path / "w"
        )
        host.talk([(0, request(9999))], address, 15000)  # not PCEP's port, so the filter drops it
        host.talk([*opening(), *((0, request(n)) for n in range(1, 5001))], address, 14189)
        assert "0 frames dropped" in sniffer.communicate(timeout=60)[1]
    entries = [entry for entry in map(json.loads, (tmp_path / "out").read_text().splitlines()) if entry["type"]]
    assert [entry["raw"] for entry in entries[4:]] == [request(n).hex() for n in range(1, 5001)]
    assert [(m.frame, m.time) for m in pcepdissect.read(tmp_path / "w", ports=[14189, 15000])] == [
        (entry["frame"], entry["time"]) for entry in entries
    ]
    written = (tmp_path / "w").read_bytes()
    assert written.count(request(77)) == 1  # the kernel shows a loopback frame twice


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_summary_and_a_whole_file(host, tmp_path, stop):
    sniffer = host.sniff(subprocess.PIPE, "-i", "lo", "-w", tmp_path / "w")
    host.talk([*opening(), (0, request(1, p=False))])
    assert any("[rp-p-flag]" in line for line in iter(sniffer.stdout.readline, ""))
    sniffer.send_signal(stop)
    assert "5 messages in 1 session" in sniffer.stdout.read()
    assert sniffer.wait(30) == 1
    summary = pcepdissect.check(tmp_path / "w").summary
    assert (summary.messages, summary.errors) == (5, 1)


def test_a_timer_fires_while_the_line_is_silent(host):
    capture = Capture().open(pcc=(), pce=(), keepalive=1, dead=2).wait(0)
    sniffer = host.sniff(subprocess.PIPE, "-i", "lo", "--format", "json", "--duration", 30)
    host.run(sys.executable, "-c", INJECT, input="\n".join(frame.hex() for _, frame in capture.frames), check=True)
    silence = next(entry for entry in map(json.loads, iter(sniffer.stdout.readline, "")) if entry["type"] is None)
    assert any(ref.startswith("RFC 5440") for ref in silence["findings"][0]["refs"])
    assert sniffer.poll() is None


def test_the_filter_passes_the_igps_and_a_vlan(host):
    cases = ROOT / "tests" / "cases" / "discovery"
    frames = [(cases / name).read_bytes()[40:] for name in ("ospfv2-full.pcap", "isis-local.pcap")]
    capture = Capture()
    capture.pcc(w.KEEPALIVE)
    frames.append(bytes(12) + b"\x81\x00\x00\x07" + capture.frames[0][1][12:])
    sniffer = host.sniff(subprocess.PIPE, "-i", "lo", "--format", "json", "-c", 3, "--duration", 20)
    host.run(sys.executable, "-c", INJECT, input="\n".join(frame.hex() for frame in frames), check=True)
    types = [json.loads(line)["type"] for line in sniffer.communicate(timeout=30)[0].splitlines()]
    assert [kind.split()[0][:4] for kind in types if kind] == ["OSPF", "IS-I", "Keep"]


def test_a_wrong_interface_and_missing_privileges(host):
    wrong = host.run(*PCEPDISSECT, "sniff", "-i", "eth9")
    assert (wrong.returncode, wrong.stderr.count("\n")) == (2, 1)
    assert "choose from lo" in wrong.stderr
    powerless = host.run("setpriv", "--bounding-set=-net_raw", "--inh-caps=-net_raw", *PCEPDISSECT, "sniff", "-i", "lo")
    assert (powerless.returncode, powerless.stderr.count("\n")) == (2, 1)
    assert "run as root" in powerless.stderr


def test_a_real_frr_session(namespaces, tmp_path):
    if not (Path("/usr/lib/frr/pathd").exists() and shutil.which("ethtool")):
        pytest.skip("frr or ethtool is not installed")
    command = [ROOT / "tests" / "live" / "lab" / "record", tmp_path / "frr.pcap"]
    done = subprocess.run(command, env={**os.environ, "PYTHON": sys.executable}, capture_output=True, timeout=180)
    assert done.returncode == 0, done.stderr
    entries = [json.loads(line) for line in done.stdout.splitlines()]
    assert {"Open", "PCRpt", "PCReq", "PCRep", "PCUpd", "PCInitiate", "Close"} <= {entry["type"] for entry in entries}
    live = sorted((f["frame"], f["rule"], f["text"]) for entry in entries for f in entry["findings"])
    report = pcepdissect.check(tmp_path / "frr.pcap")
    assert live == sorted((f.frame, f.rule, f.text) for f in report.findings)
    assert (report.summary.errors, bool(report.summary.warnings)) == (0, True)
