"""The layers inside Scapy's own OSPF and IS-IS."""

import re
import subprocess
import sys

import pytest
from scapy.contrib import isis, ospf
from scapy.layers.l2 import Ether

from pcepdissect import layers
from pcepdissect.layers.discovery import CAPABILITIES
from pcepdissect.layers.discovery_lsas import OSPFRouterInformation, OSPFv3RouterInformation
from tests import wire as w
from tests.discovery.igp import ISIS, OSPF, ROUTER, capability, lsa, lsp, update
from tests.support import PCE, ROOT

CASES = ROOT / "tests" / "cases" / "discovery"


@pytest.mark.parametrize(("version", "kind"), [(2, 10), (2, 11), (3, 0xA00C), (3, 0xC00C)])
def test_ospf_is_dissected_and_rebuilt(version, kind):
    lsas = [lsa(OSPF.plain(address=address), w.tlv(8, b"\0"), kind=kind) for address in (PCE, "2001:db8::2")]
    packet = Ether(frame := update(*lsas, version=version))
    assert [each[layers.OSPFPCEAddress].address for each in packet.lsalist] == [PCE, "2001:db8::2"]
    assert [tlv.type for tlv in packet.lsalist[0].tlvs] == [1, 6, 8]
    packet.clear_cache()
    assert bytes(packet) == frame


def test_opaque_lsas_without_a_pce_stay_scapys():
    packet = Ether(update(lsa(), lsa(OSPF.plain(), opaque=1)))
    assert [type(each) for each in packet.lsalist] == [ospf.OSPF_Area_Scope_Opaque_LSA] * 2


def test_isis_is_dissected_and_rebuilt():
    packet = Ether(frame := lsp(capability(ISIS.plain(), ISIS.tlv(19, b"\0"))))
    pced, algorithms = packet[isis.ISIS_RouterCapabilityTlv].subtlvs
    assert (pced[layers.ISISPCEAddress].address, type(algorithms)) == (PCE, isis.ISIS_SRAlgorithmSubTLV)
    packet.clear_cache()
    assert bytes(packet) == frame


@pytest.mark.parametrize(("layer", "kind"), [(OSPFRouterInformation, 10), (OSPFv3RouterInformation, 0xA00C)])
def test_ospf_is_crafted(layer, kind):
    addresses = [layers.OSPFPCEAddress(address=PCE), layers.OSPFPCEAddress(address="2001:db8::2")]
    domain = layers.OSPFNeighbourDomain(domain_type="AS", as_number=64500)
    pced = layers.OSPFPCED(tlvs=[*addresses, layers.OSPFPathScope(), domain, layers.OSPFKeyChainName()])
    crafted = layer(adrouter=ROUTER, chksum=0, tlvs=[layers.RouterInformationTLV(w.tlv(1, bytes(4))), pced])
    if kind == 10:
        crafted.options = 0x42
    expected = OSPF.address(), OSPF.address("2001:db8::2"), OSPF.scope(), OSPF.system(4), w.tlv(7, b"pcep")
    assert bytes(crafted) == lsa(OSPF.pced(*expected), kind=kind)


def test_isis_is_crafted():
    tlvs = [layers.ISISPCEAddress(address=PCE), layers.ISISPathScope(), layers.ISISPCEDomain(area="49.0002")]
    crafted = isis.ISIS_RouterCapabilityTlv(routerid=ROUTER, subtlvs=[layers.ISISPCED(tlvs=tlvs)])
    assert bytes(crafted) == capability(ISIS.plain(ISIS.area(number=2)))


def test_a_profile_chooses_what_sub_tlv_6_is():
    data = OSPF.pced(OSPF.objectives(1, 2))
    assert type(layers.OSPFPCED(data).tlvs[0]) is layers.OSPFKeyID
    assert layers.OSPFPCED.using("leroux-of-01")(data).tlvs[0].of_codes == [1, 2]


def test_every_registered_capability_bit_has_its_flag(specs):
    text = (specs / "iana-igp-parameters.txt").read_text()
    table = text[text.rindex("Capability Description") :].partition("Unassigned")[0]
    rows = re.findall(r"^(\d+) +(.*?) +\[RFC", table, re.MULTILINE)
    assert len(rows) == len(CAPABILITIES)
    for bit, description in rows:
        (name,) = [name for name in CAPABILITIES if getattr(layers.OSPFPCECapabilities(OSPF.flags(int(bit))), name)]
        assert all(word[:-1] in description.lower() for word in CAPABILITIES[name].lower().split()), description


OURS = "import pcepdissect.layers; pcepdissect.check(sys.argv[1]); assert 'scapy.contrib.ospf' not in sys.modules"
THEIRS = "from scapy.main import load_contrib; load_contrib('ospf'); load_contrib('isis')"


@pytest.mark.parametrize(
    "imports", [f"{OURS}; {THEIRS}", f"{THEIRS}; import pcepdissect.layers"], ids=["ours", "theirs"]
)
def test_either_may_be_imported_first(imports):
    read = "from scapy.utils import rdpcap; print([rdpcap(f)[0].haslayer('PCED') and 1 for f in sys.argv[1:]])"
    files = [str(CASES / f"{name}.pcap") for name in ("ospfv2-full", "scope-twice", "isis-local")]
    done = subprocess.run(
        [sys.executable, "-c", f"import sys; {imports}; {read}", *files], capture_output=True, text=True
    )
    assert done.stdout == "[1, 1, 1]\n", done.stderr
