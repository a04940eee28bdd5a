"""Every entry of the IANA registries has a layer, and every assigned flag a field of its own."""

import re
from xml.etree import ElementTree

import pytest

from pcepdissect.layers.fields import Reserved
from pcepdissect.layers.names import MESSAGE_TYPES
from pcepdissect.layers.registry import registry_for

NAMESPACE = {"": "http://www.iana.org/assignments"}
NOT_AN_ENTRY = re.compile(r"Unassigned|Reserved|Experimental|Deprecated")

CODE_SPACES = {
    "pcep-tlv-type-indicators": "tlv",
    "iro-subobject": "ero",
    "path-key-subobject": "ero",
    "xro-subobject": "xro",
    "path-setup-type-capability-sub-tlv-type-indicators": "setup-type-sub-tlv",
    "auto-bandwidth-attributes-sub-tlv": "auto-bandwidth-sub-tlv",
    "flow-specification-tlv-type-indicators": "flow-component",
}

# Where bit 0 of each flag registry lies, in bits after the element's header, from the figures of the RFCs.
FLAG_FIELDS = {
    "rp-object": ("object", [(2, 1)], 0),
    "no-path-object-flag-field": ("object", [(3, 1)], 8),
    "metric-object-flag-field": ("object", [(6, 1)], 16),
    "lspa-object-flag-field": ("object", [(9, 1)], 112),
    "svec-object-flag-field": ("object", [(11, 1)], 8),
    "xro-flag-field": ("object", [(17, 1)], 16),
    "monitoring-object": ("object", [(19, 1)], 8),
    "proc-time-object": ("object", [(26, 1)], 16),
    "lsp-object-flag-field": ("object", [(32, 1)], 20),
    "srp-object-flag-field": ("object", [(33, 1)], 0),
    "inter-layer-object-path-property-bits": ("object", [(36, 1)], 0),
    "association-flag-field": ("object", [(40, 1), (40, 2)], 16),
    "s2ls-object-flag-field": ("object", [(41, 1)], 0),
    "wa-object-flag-field": ("object", [(42, 1)], 16),
    "flowspec-object-flag-field": ("object", [(43, 1)], 56),
    "cci-object-flag-field-mpls-label": ("object", [(44, 1)], 48),
    "bpi-object-flag-field": ("object", [(46, 1), (46, 2)], 56),
    "no-path-vector-tlv": ("tlv", [1], 0),
    "wavelength-allocation-tlv-flag-field": ("tlv", [10], 16),
    "h-pce-capability-tlv-flag-field": ("tlv", [13], 0),
    "h-pce-flag-tlv-flag-field": ("tlv", [15], 0),
    "stateful-pce-capability-tlv-flag-field": ("tlv", [16], 0),
    "path-protection-association-group-tlv-flag-field": ("tlv", [38], 0),
    "gmpls-capability-tlv-flag-field": ("tlv", [45], 0),
    "disjointness-configuration-tlv-flag-field": ("tlv", [46, 47], 0),
    "schedule-tlvs-flag-field": ("tlv", [49, 50], 0),
    "bidirectional-lsp-association-group": ("tlv", [54], 0),
    "te-path-binding-tlv-flags": ("tlv", [55], 8),
    "lsp-extended-flag-tlv-flags": ("tlv", [64], 0),
    "sr-policy-invalidation-operational-flags": ("tlv", [70], 0),
    "sr-policy-invalidation-configuration-flags": ("tlv", [70], 8),
    "sr-policy-capability-tlv-flag-field": ("tlv", [71], 0),
    "pcecc-capability": ("setup-type-sub-tlv", [1], 0),
    "sr-capability-flag-field": ("setup-type-sub-tlv", [26], 16),
    "srv6-capability-flag-field": ("setup-type-sub-tlv", [27], 16),
    "sr-ero-flag-field": ("ero", [36], 4),
    "srv6-ero-flag-field": ("ero", [40], 4),
}


@pytest.fixture(scope="module")
def registries(specs):
    return {x.get("id"): x for x in ElementTree.parse(specs / "iana-pcep.xml").iterfind("registry", NAMESPACE)}


def entries(registry, *columns):
    """For each assigned row, its columns and whether an RFC assigned it."""
    for record in registry.iterfind("record", NAMESPACE):
        row = [" ".join((record.findtext(column, "", NAMESPACE)).split()) for column in columns]
        meaning = row[-1] or record.findtext("meaning", "", NAMESPACE)
        if not NOT_AN_ENTRY.match(meaning):
            yield *row, record.find("xref[@type='rfc']", NAMESPACE) is not None


def standard_layers(space, code):
    layers = registry_for().layers
    return [x for x in layers if (x.root.space, x.code) == (space, code) and not x.vendor]


def test_message_types(registries):
    assigned = {int(value) for value, _, _ in entries(registries["pcep-messages"], "value", "description")}
    assert len(assigned) == 13
    assert assigned <= MESSAGE_TYPES.keys()


def test_object_types(registries):
    rows = list(entries(registries["pcep-objects"], "class-value", "type-value", "type-description"))
    rows = [((int(number), int(kind)), name, by_rfc) for number, kind, name, by_rfc in rows if kind.isdigit()]
    assert sum(by_rfc for _, _, by_rfc in rows) >= 62
    assert [row for row in rows if not standard_layers("object", row[0])] == []
    assert [row for row in rows if row[2] and all(x.opaque for x in standard_layers("object", row[0]))] == []


@pytest.mark.parametrize("registry", CODE_SPACES)
def test_tlvs_and_subobjects(registries, registry):
    rows = list(entries(registries[registry], "value", "description"))
    layers = {
        (int(code), name, by_rfc): standard_layers(CODE_SPACES[registry], int(code)) for code, name, by_rfc in rows
    }
    assert layers
    assert [row for row, found in layers.items() if not found] == []
    unread = {name for (_, name, by_rfc), found in layers.items() if by_rfc and all(x.opaque for x in found)}
    assert unread <= {"Wavelength Selection"}  # its layout is in RFC 7689


@pytest.mark.parametrize(
    ("heading", "space", "apart"),
    [
        ("Subobject type ‒ 20 EXPLICIT_ROUTE", "ero", ()),
        ("Subobject type ‒ 21 ROUTE_RECORD", "rro", ()),
        ("Subobject types\n", "xro", (33,)),  # an EXRS is a hop, and PCEP leaves 33 unassigned in an XRO
    ],
)
def test_rsvp_subobjects(specs, heading, space, apart):
    text = (specs / "iana-rsvp-parameters.txt").read_text()
    table = text[text.rindex(heading) :].partition("Class Types")[0]
    codes = [int(code) for code, name in re.findall(r"^ +(\d+) +(\S.*)", table, re.M) if not NOT_AN_ENTRY.match(name)]
    assert len(codes) > 10
    assert [code for code in codes if code not in apart and not standard_layers(space, code)] == []


def test_every_flag_registry_with_an_rfc_bit_is_located(registries):
    flags = {id: x for id, x in registries.items() if re.search("Flag|Bits", x.findtext("title", "", NAMESPACE))}
    in_use = {id for id, x in flags.items() if any(by_rfc for *_, by_rfc in entries(x, "value", "description"))}
    assert len(in_use) > 30
    assert in_use <= FLAG_FIELDS.keys()


@pytest.mark.parametrize("registry", FLAG_FIELDS)
def test_flag_bits(registries, registry):
    space, codes, offset = FLAG_FIELDS[registry]
    rows = [row for row in entries(registries[registry], "value", "description") if row[-1]]
    assert rows
    for code in codes:
        layer = standard_layers(space, code)[0]
        packet = layer(bytes(layer()))
        fields = {packet.extents.get(field.name): getattr(field, "fld", field) for field in layer.body}
        start = layer.framing.size * 8 + offset
        for bits, description, _ in rows:
            first, _, last = bits.partition("-")
            field = fields.get((start + int(first), start + int(last or first) + 1))
            assert field is not None and not isinstance(field, Reserved), description
            letter = re.search(r"\(([A-Z])(?:[- ](?:bit|flag))?\)|^([A-Z])(?: -|:| \(| Bit)", description)
            if letter and not last:
                assert field.letter == (letter[1] or letter[2]), description
