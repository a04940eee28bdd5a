"""The compiled decoder against Scapy, and both against bytes that neither made."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scapy.fields import BitField, ByteField, FieldLenField, FlagsField, IPField, LEShortField, StrLenField

from pcepdissect.decode.compiler import Compiler, Uncompilable
from pcepdissect.decode.decoder import Decoder
from pcepdissect.layers import PCEP, TLV, Debris, Object
from pcepdissect.layers.base import TLVs
from pcepdissect.layers.element import bound
from pcepdissect.layers.registry import PROFILES, builtin_layers, registry_for
from tests import wire as w
from tests.layers.samples import all_samples, in_lsp
from tests.support import assert_rebuilds, assert_same, decode

# Objects that hold a member of a code space, for samples that do not say where they stand.
HOLDERS = {"ero": w.ero, "rro": w.rro, "xro": lambda x: w.obj(17, bytes(4) + x), "tlv": in_lsp}


def as_object(sample):
    if sample.inside:
        return sample.inside(sample.data)
    return (
        sample.data if sample.layer.root is Object else HOLDERS.get(sample.layer.root.space, lambda _: b"")(sample.data)
    )


OBJECTS = [data for data in map(as_object, all_samples()) if data]
BYTES = st.sampled_from([0, 1, 2, 3, 4, 5, 8, 12, 16, 36, 0x7F, 0x80, 0xFF]) | st.integers(0, 255)


@st.composite
def mutated_messages(draw):
    body = bytearray(b"".join(draw(st.lists(st.sampled_from(OBJECTS), min_size=1, max_size=4))))
    for _ in range(draw(st.integers(0, 4))):
        body[draw(st.integers(0, len(body) - 1))] = draw(BYTES)
    return w.message(w.PCRPT, bytes(body[: draw(st.none() | st.integers(0, len(body)))]))


@settings(max_examples=600)
@given(mutated_messages(), st.sampled_from(PROFILES))
def test_decoder_equals_scapy(data, profile):
    packet = PCEP.using(profile)(data)
    assert_same(decode(data, profile=profile), packet)
    assert_rebuilds(packet, data)


def test_every_built_in_layer_compiles():
    for layer in builtin_layers():
        assert "def decode" in Compiler(layer).source


def test_corpus_rebuilds_whole_and_at_every_truncation(corpus):
    files = [(path, PCEP) for path in corpus.glob("messages/*/*.bin")]
    files += [(path, Object) for path in corpus.glob("objects/*/*.bin")]
    assert files
    for path, layer in files:
        data = path.read_bytes()
        assert_same(decode(data, layer), layer(data))
        for size in range(1, len(data) + 1):
            assert_rebuilds(layer(data[:size]), data[:size])


def test_a_signalling_nan_keeps_its_bits():
    data = w.obj(5, bytes.fromhex("7fa00001"))
    assert_rebuilds(Object(data), data)


def test_lists_take_all_that_fits():
    data = w.message(w.PCREP, w.ero(*[w.hop()] * 8190))
    assert len(PCEP(data).objects[0].subobjects) == len(decode(data).objects[0].subobjects) == 8190


class Stock(TLV, name="Stock", type=65530):
    fields_desc = [BitField("high", 0, 3), BitField("low", 0, 5), ByteField("other", 0), IPField("address", "0.0.0.0")]


class Exotic(TLV, name="Exotic", type=65531):
    fields_desc = [
        LEShortField("little", 0),
        FlagsField("bits", 0, 8, "abcdefgh"),
        FieldLenField("size", None, length_of="text", fmt="B"),
        StrLenField("text", b"", length_from=lambda packet: packet.size),
        TLVs(),
    ]


def decoded_with_plugin(tlv):
    holder = type("Holder", (), {"data": w.message(w.PCRPT, w.lsp(1, 0, tlv))})
    registry = registry_for("rfc", (__name__,))
    root = Decoder(registry).decode(holder)
    assert_same(root, bound(PCEP, registry)(holder.data))
    return root.objects[0].tlvs[0]


def test_scapys_plain_fields_compile():
    assert Compiler(Stock).source
    node = decoded_with_plugin(w.tlv(65530, bytes([0xA3, 7, 192, 0, 2, 9])))
    assert (node.high, node.low, node.other, node.address) == (5, 3, 7, "192.0.2.9")


def test_other_fields_fall_back_to_scapy():
    with pytest.raises(Uncompilable):
        Compiler(Exotic)
    node = decoded_with_plugin(w.tlv(65531, b"\x01\x02\x05\x04text" + w.name("inner")))
    assert (node.little, int(node.bits), node.text, node.tlvs[0].path_name) == (0x0201, 5, b"text", b"inner")
    assert decoded_with_plugin(w.tlv(65531, b"\x01")).intended is Exotic


def test_nesting_stops_at_its_limit_and_keeps_the_bytes():
    tlv = b""
    for _ in range(500):
        tlv = w.tlv(65531, bytes(4) + tlv)
    *_, innermost = decoded_with_plugin(tlv).walk()
    assert innermost.layer is Debris
    assert innermost.raw == tlv[-len(innermost.raw) :]
