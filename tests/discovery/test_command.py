import json

import pytest

import pcepdissect
from pcepdissect.cli import main
from tests.discovery import igp
from tests.discovery.igp import ISIS, OSPF, RD, L, R, S, flood, lsa, update
from tests.support import FRR_SESSION, PCE, run_on


@pytest.fixture
def call(tmp_path, capsys):
    def call(capture, *arguments):
        path = tmp_path / "igp.pcap"
        path.write_bytes(capture if isinstance(capture, bytes) else capture.pcap())
        return main([*arguments, str(path)]), *capsys.readouterr()

    return call


def test_json(call):
    f = ISIS
    scope, flags = f.scope(L | R | RD | S, (7, 2, 5, 0)), f.flags(igp.P2MP, igp.TCP_AO)
    pced = f.pced(f.address("2001:db8::2"), f.address(), scope, f.area(), f.system(4), flags, f.key(0), f.tlv(7, b"k"))
    status, out, _ = call(flood(f.frame(pced, everywhere=True)), "pces", "--format", "json")
    assert status == 0
    assert json.loads(out)["pces"] == [
        {
            **{"protocol": "IS-IS", "router": igp.SYSTEM, "router_id": igp.ROUTER, "flooding": ["the whole domain"]},
            "addresses": [PCE, "2001:db8::2"],
            "scope": ["intra_area", "inter_area", "default_inter_area", "inter_as"],
            "preferences": {"intra_area": 7, "inter_area": 2, "inter_as": 5},
            **{"domains": ["area 49.0001"], "neighbour_domains": ["AS 64500"], "capabilities": ["p2mp", "tcp_ao"]},
            **{"objective_functions": None, "key_id": 0, "key_chain_name": "k", "malformed": False},
            **{"withdrawn": False, "first_frame": 1, "last_frame": 1, "copies": 1, "history_omitted": 0},
            "history": [{"event": "appeared", "frame": 1, "time": 1_700_000_001.0, "changed": []}],
        }
    ]


def test_text(call):
    later = OSPF.plain(OSPF.objectives(1, 2), OSPF.tlv(7, b"\x1b[2J"))
    frames = (update(lsa(pced, sequence=n)) for n, pced in enumerate([OSPF.plain(), later, b""]))
    status, out, _ = call(flood(*frames), "pces", "--profile", "leroux-of-01")
    words = " ".join(out.split())
    assert status == 0
    assert f"1 {PCE} OSPFv2 {igp.ROUTER} L area 0.0.0.0 1-3 withdrawn" in words
    assert "Changed frame 2, at 1.000 s: objective functions, key chain name Withdrawn frame 3" in words
    assert "(MLP)" in out and "\\x1b[2J" in out


def test_routing_without_a_pce_is_an_empty_table_but_no_pass(call):
    capture = flood(update(lsa()))
    assert call(capture, "pces") == (0, "No PCE is advertised in OSPF or IS-IS in this input.\n", "")
    status, _, errors = call(capture, "check")
    assert status == 2 and "no PCEP found" in errors


def test_a_cut_capture_is_mentioned(call):
    assert "may be incomplete" in call(flood(*[OSPF.frame(OSPF.plain())] * 2).pcap()[:-9], "pces")[2]


def test_show_and_read_give_advertisements_as_messages(call, tmp_path):
    capture = flood(*[ISIS.frame(ISIS.plain())] * 2)
    _, out, _ = call(capture, "show", "-T", "fields", "-e", "pcep.ISISPCEAddress.address")
    assert out == f"{PCE}\n" * 2
    assert call(capture, "show")[1].endswith("in level 2, repeated\n")
    message, _ = pcepdissect.read(tmp_path / "igp.pcap")
    assert (message.type, message.src, message.raw) == ("IS-IS PCED", igp.SYSTEM, ISIS.plain())
    assert message.packet.tlvs[0].address == message.objects[0].address == PCE


def test_a_capture_without_an_advertisement_has_no_table():
    assert run_on(FRR_SESSION.read_bytes()).analyzer.discovery is None


def test_real_routers_that_advertise_no_pce(corpus):
    files = list(corpus.glob("captures/igp/*"))
    assert files
    for file in files:
        run = run_on(file.read_bytes(), needs_pcep=False)
        assert (run.analyzer.discovery, run.report.findings) == (None, []), file.name
