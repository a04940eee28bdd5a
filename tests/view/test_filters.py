"""What filters do beyond Wireshark's, and how they fail."""

import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pcepdissect
from pcepdissect.errors import Error
from pcepdissect.output.fields import filters, wireshark
from pcepdissect.output.fields.catalog import Catalog
from tests import wire as w
from tests.support import FRR_SESSION, standard


@pytest.fixture(scope="module")
def catalog():
    return Catalog(standard())


@pytest.fixture(scope="module")
def messages():
    return list(pcepdissect.read(FRR_SESSION))


@pytest.mark.parametrize(
    ("filter", "frames"),
    [
        ("pcep.msg == PCUpd", [26]),
        ("pcep.msg in {pcreq PCRep}", [18, 20]),
        ("pcep.finding.rule == grammar-draft-departure", [18, 20]),
        ("pcep.finding.severity >= warning and frame.number < 20", [12, 14, 16]),
        ("pcep.finding.severity == error", []),
        ("pcep.CiscoBindingSID.label == 1001 and frame.number < 20", [12]),
        ("pcep.EndPoints.destination == 198.51.100.77", [34]),
        ("pcep.SRP.remove == true and pcep.msg == 12", [42]),
        ("pcep.msg <= 2 xor ip.src == 192.0.2.2", [6, 10, 20, 26, 34, 42, 46]),
        ('upper(pcep.tlv.symbolic-path-name) == "POLICY2-FIXED" && len(pcep) > 4', [14]),
        ('pcep.tlv.symbolic-path-name matches "(?-i)POLICY"', []),
        ("pcep[-4:] == 00:00:00:01 and pcep[0-1] == 20:07", [46]),
    ],
)
def test_passes(filter, frames, catalog, messages):
    wanted = filters.parse(filter, catalog)
    assert [message.frame for message in messages if wanted(message)] == frames


@pytest.mark.parametrize(
    ("filter", "said"),
    [
        ("pcep.obj.lsp.plsp_id == 1", "did you mean pcep.obj.lsp.plsp-id"),
        ("pcep.msg == PCUpdate", 'did you mean "PCUpd"'),
        ("pcep.finding.rule == stateful-p-flags", 'did you mean "stateful-p-flag"'),
        ("pcep.msg = 1", "equality is =="),
        ("pcep.msg ==", "but it ends"),
        ("(pcep.msg == 1", "expected `)`"),
        ("ip.src == 1.2.3", "holds an IP address"),
        ("ip.src == ::1", "holds an IPv4 address"),
        ('pcep.msg contains "a"', "holds a whole number"),
        ('pcep.tlv.symbolic-path-name matches "("', "not a regular expression"),
        ("pcep[x] == 1", "not a slice"),
        ("(" * 5000, "nested too deeply"),
        ('__import__("os")', "no field is called '__import__'"),
    ],
)
def test_a_bad_filter_says_why(filter, said, catalog):
    with pytest.raises(Error) as caught:
        filters.parse(filter, catalog)
    assert said in str(caught.value)


FIELDS = "pcep pcep.msg ip.src pcep.bandwidth pcep.tlv.symbolic-path-name pcep.tlv.data pcep.obj.hdr.flags.p len(pcep)"
JOINS = ["==", "!=", ">", "contains", "matches", "in", "&", "and", "[1:2] ==", "[-1] &", ""]
VALUES = ["1", '"a"', r'"\u20ac"', "1.2.3.4/8", "::1", "0a:0b", "{1..2}", '{"a"}', "{}", "nan", "1e99", "é", "-1", ")"]


@given(st.sampled_from(FIELDS.split()), st.sampled_from(JOINS), st.sampled_from(VALUES + FIELDS.split()))
def test_any_filter_runs_or_is_refused(catalog, messages, field, join, value):
    try:
        wanted = filters.parse(f"{field} {join} {value}", catalog)
    except Error as error:
        assert str(error).startswith("bad filter: ")
    else:
        assert {wanted(message) for message in messages} <= {True, False}


def test_ipv6_fields(show, file_of):
    tcp = struct.pack("!HHIIBBHHH", 4189, 4189, 1, 1, 0x50, 0x18, 1, 0, 0) + w.message(w.KEEPALIVE)
    frame = struct.pack("!IHBB", 6 << 28, len(tcp), 6, 64) + w.ip("2001:db8::1") + w.ip("fe80::2") + tcp
    header = struct.pack("<IHHiIIIIIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101, 0, 0, len(frame), len(frame))
    options = "-T", "fields", "-e", "ipv6.addr", "-e", "ip.src", file_of(header + frame)
    assert show("-Y", "ipv6.src == 2001:db8::/32 and not ip", *options) == ["2001:db8::1,fe80::2\t"]
    assert show("-Y", "ipv6.dst == 2001:db8::/32", *options) == []


def test_every_listed_name_can_be_used(catalog):
    names = [name for name, _ in catalog.listing()]
    assert len(names) == len(set(names))
    assert [name for name in names if catalog.find(name) is None] == []


def test_the_table_names_only_layers_and_fields_that_exist(catalog):
    names = {name.removeprefix("pcep.") for name, _ in catalog.listing()}
    assert {*wireshark.WORDS, *wireshark.ONLY_IF, *wireshark.RETYPED, *wireshark.BOOLEANS} <= names
    assert wireshark.HEX_DIGITS.keys() <= names
