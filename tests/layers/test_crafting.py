import subprocess
import sys

import pytest

from pcepdissect import layers as pcep
from pcepdissect.layers import PCEP
from tests import wire as w
from tests.support import FRR_SESSION


def test_lengths_padding_and_p_flags_come_by_themselves():
    ends = pcep.EndPointsIPv4(source="198.51.100.1", destination="198.51.100.9")
    request = PCEP(type="PCReq") / pcep.RP(request_id=7) / ends / pcep.Bandwidth(bandwidth=1e6)
    assert bytes(request) == w.message(w.PCREQ, w.rp(7), w.endpoints(), w.bandwidth())
    named = pcep.LSP(plsp_id=3, delegate=1, tlvs=[pcep.SymbolicPathName(path_name="abcde")])
    assert bytes(named) == w.lsp(3, w.LSP_D, w.name("abcde"))


def test_the_setup_type_capability_leaves_its_last_padding_uncounted():
    assert bytes(pcep.SetupTypeCapability(setup_types=[1])) == bytes.fromhex("0022 0005 00000001 01000000")
    with_sub_tlv = pcep.SetupTypeCapability(setup_types=[0, 1], tlvs=[pcep.SRCapability(msd=4)])
    assert bytes(with_sub_tlv) == w.sr_capability(0, 4)


def test_wrong_lengths_and_flags_can_be_set():
    assert bytes(pcep.RP(p=0, length=99, flags=1)) == bytes.fromhex("02100063 00020000 00000001")
    assert bytes(pcep.SymbolicPathName(path_name="abc", padding=b"")) == b"\0\x11\0\3abc"
    assert bytes(PCEP(version=2, length=3)) == bytes.fromhex("40020003")


def test_a_change_deep_in_a_dissected_message_is_built():
    packet = PCEP(w.message(w.PCREP, w.rp(), w.ero(w.segment(16010))))
    packet[pcep.SRHop].label = 16020
    assert bytes(packet) == w.message(w.PCREP, w.rp(), w.ero(w.segment(16020)))


def test_too_long_is_refused_by_name():
    with pytest.raises(ValueError, match="ERO would be 72004 bytes"):
        bytes(pcep.ERO(subobjects=[pcep.IPv4Hop()] * 9000))


def test_messages_in_one_segment_follow_each_other():
    packet = PCEP(w.message(w.KEEPALIVE) + w.message(w.CLOSE, w.close(2)))
    assert (packet.type, packet.payload.type, packet[pcep.Close].reason) == (2, 7, 2)


def test_two_profiles_in_one_process():
    data = w.message(w.PCREQ, w.objective(1, object_class=18))
    draft, rfc = PCEP.using("leroux-of-01")(data), PCEP(data)
    assert (draft.objects[0].name, rfc.objects[0].name) == ("OF", "Unknown object")


@pytest.mark.parametrize("imports", ["pcepdissect.layers, scapy.all", "scapy.all, pcepdissect.layers"])
def test_rdpcap_shows_pcep_whichever_is_imported_first(imports):
    program = f"import {imports}; print(scapy.all.rdpcap({str(FRR_SESSION)!r})[17].summary())"
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert "PCEP PCReq RP END-POINTS LSPA BANDWIDTH METRIC" in printed
