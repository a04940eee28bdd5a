from pcepdissect import layers
from pcepdissect.layers.registry import builtin_layers


def test_every_layer_with_a_code_is_exported_under_a_name_of_its_own():
    coded = [layer for layer in builtin_layers() if layer.code is not None]
    assert [layer for layer in coded if getattr(layers, layer.__name__, None) is not layer] == []


def test_base_classes_that_cannot_be_sent_are_not_exported():
    assert {"PCEP", "Object", "UnknownTLV", "AssociationIPv4", "AssociationRange"} <= set(layers.__all__)
    assert {"Association", "EndPoints", "LSPIdentifiers", "CCI", "Schedule"}.isdisjoint(layers.__all__)
