"""-Y and -T fields give what tshark gives."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from pcepdissect.output.fields.catalog import Catalog
from tests.support import FRR_SESSION, standard

FILTERS = [
    "pcep.msg == 10 and not pcep.obj.lsp.flags.delegate == 1",
    'pcep.msg == "Path Computation Request (PCReq)" or pcep.object == "CLOSE OBJECT"',
    "pcep.subobj.sr.sid.label != 16011",
    "pcep.subobj.sr.sid.label ~= 16011 && pcep.subobj.sr.sid.label lt 16014",
    "pcep.object === 15 || all pcep.subobj.sr.sid.label > 16030",
    "pcep.msg == 4 or pcep.msg == 3 and frame.number < 30",
    "(pcep.msg == 4 or pcep.msg == 3) and !(frame.number < 0x30)",
    "pcep.obj.lsp.plsp-id in {1, 010, 20..23} or pcep.msg not in {2..4, 10}",
    'pcep.tlv.symbolic-path-name contains "y-1" or pcep.tlv.symbolic-path-name matches r"^policy-\\d5$"',
    'pcep contains "Policy-2" or pcep[1] == 06 or pcep[4:2] == 0c:10',
    "ip.src == 192.0.2.2 and pcep.subobj.ipv4.ipv4 == 10.1.0.0/16",
    "ip.addr != 192.0.2.2 or tcp.srcport == 4189 and pcep.subobj.ipv4.l == 1",
    "pcep.obj.end_point.destination_ipv4_address >= 10.2.0.20 or pcep.obj.error or ipv6",
    "pcep.obj.rp.flags & 0x10 and pcep.bandwidth > 2e6",
    "pcep.obj.metric.metric_value == 2.5 or count(pcep.subobj.sr) == 3 or pcep.obj.lsp.flags & 0x19 == 0x11",
    "pcep.obj.lspa.setup_priority == pcep.obj.lspa.holding_priority or frame.time_relative > 0.125",
]
AROUND = "frame.number frame.time frame.time_epoch frame.time_relative ip.src ip.dst ip.addr ipv6.src tcp.port"
MISREAD = {"pcep.sub-tlv.sr-pce-capability.flags.n"}


def theirs(tshark, path, *options, filter="pcep"):
    command = [tshark, "-n", "-r", str(path), "-Y", filter, "-T", "fields", *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def columns(names):
    return [word for name in names for word in ("-e", name)]


@pytest.fixture(scope="module")
def passed(tshark, varied):
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda x: theirs(tshark, varied, "-e", "frame.number", filter=f"pcep and ({x})"), FILTERS)
        return dict(zip(FILTERS, results, strict=True))


@pytest.mark.parametrize("filter", FILTERS)
def test_a_filter_passes_the_same_frames(filter, passed, varied, show):
    assert 0 < len(passed[filter]) < 127
    assert show("-Y", filter, "-T", "fields", "-e", "frame.number", varied) == passed[filter]


@pytest.mark.parametrize("recorded", [True, False])
def test_every_field_of_wiresharks_prints_the_same(recorded, tshark, varied, show):
    names = AROUND.split() + sorted(Catalog(standard()).wireshark.types.keys() - MISREAD)
    path = FRR_SESSION if recorded else varied
    ours, expected = show("-T", "fields", *columns(names), path), theirs(tshark, path, *columns(names))
    assert len(ours) == len(expected) >= 22
    for lines in zip(ours, expected, strict=True):
        mine, tsharks = (dict(zip(names, line.split("\t"), strict=True)) for line in lines)
        assert mine == tsharks


@pytest.mark.parametrize(
    "layout", ["header=y separator=, quote=d occurrence=f", "separator=/s aggregator=; quote=s", "occurrence=l"]
)
def test_layout_options(layout, tshark, show):
    options = columns(["frame.number", "pcep.tlv.symbolic-path-name", "pcep.object", "pcep.subobj.sr.sid.label"])
    options += [word for option in layout.split() for word in ("-E", option)]
    assert show("-T", "fields", *options, FRR_SESSION) == theirs(tshark, FRR_SESSION, *options)
