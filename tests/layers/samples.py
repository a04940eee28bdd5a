"""Each tests/layers/samples_*.py has SAMPLES: bytes laid out from a specification's figure, and what they mean."""

import importlib
from dataclasses import dataclass, field
from pathlib import Path

from tests import wire as w


@dataclass
class Sample:
    layer: type
    data: bytes  # the whole element, with its header and padding
    values: dict  # by field name; a list of layers is given as a list of such dicts
    inside: object = None  # if the layer needs a parent: gives the bytes of a whole object around `data`
    profile: str = field(default="rfc", kw_only=True)


def word(kind, text):
    return w.tlv(kind, bytes.fromhex(text))


def in_lsp(tlv):
    return w.lsp(1, 0, tlv)


def in_iro(data):
    return w.obj(10, data)


def all_samples():
    files = sorted(Path(__file__).parent.glob("samples_*.py"))
    return [sample for file in files for sample in importlib.import_module(f"tests.layers.{file.stem}").SAMPLES]
