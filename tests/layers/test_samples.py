import pytest

from pcepdissect.layers import PCEP
from pcepdissect.layers.registry import builtin_layers
from tests import wire as w
from tests.layers.samples import all_samples
from tests.support import assert_rebuilds, assert_same, decode

SAMPLES = all_samples()


def assert_values(node, values):
    for name, expected in values.items():
        actual = getattr(node, name)
        if isinstance(expected, list) and expected and isinstance(expected[0], dict):
            for pair in zip(actual, expected, strict=True):
                assert_values(*pair)
        else:
            assert actual == expected, name


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.layer.__name__)
def test_bytes_from_the_figure(sample):
    if sample.inside or sample.layer.root.space == "object":
        data = w.message(w.PCRPT, sample.inside(sample.data) if sample.inside else sample.data)
        root, packet = decode(data, profile=sample.profile), PCEP.using(sample.profile)(data)
    else:
        data = sample.data
        root, packet = decode(data, sample.layer.root, sample.profile), sample.layer(data)
    node = next(node for node in root.walk() if node.raw == sample.data)
    assert node.layer is sample.layer
    assert not (node.damaged or node.cut_short or node.trailer)
    assert_values(node, sample.values)
    assert_same(root, packet)
    assert_rebuilds(packet, data)


@pytest.mark.parametrize("layer", [x for x in builtin_layers() if x.code is not None], ids=lambda x: x.__name__)
def test_every_layer_has_a_sample_and_valid_defaults(layer):
    assert any(sample.layer is layer for sample in SAMPLES)
    data = bytes(layer())
    again = layer(data)
    assert type(again) is layer
    assert not (again.cut_short or again.trailer or again.payload)
    assert_rebuilds(again, data)
