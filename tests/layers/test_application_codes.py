"""The bits are laid out from the figures of RFC 7581 §4.1.1 to §4.1.4."""

import pytest

from pcepdissect.layers.wson import InterfaceClass


@pytest.mark.parametrize(
    ("code_point", "bits", "name"),
    [
        (1, "1 001 1 0010 0011 0001 0100 0101 011 0000", "B-DW50L-1D5(L)"),
        (2, "0 001 0 0001 1010 0010 0001 0010 010 0001", "DN100C-2A2(C)F"),
        (3, "00 010 0000010000 0010 000001 0000000 0010 0011 0010 100010", "P16S1-2C2Fa"),
        (4, "10 011 0000001000 0011 000001 0000000 0001 0100 0010 000000", "S-C8L1-1D2"),
        (2, "0 001 0 0001 0011 0010 0001 0010 010 0001", None),  # a reach that only G.698.1 has
    ],
)
def test_an_application_code_is_spelled(code_point, bits, name):
    code = int(bits.replace(" ", "").ljust(64, "0"), 2)
    shown = InterfaceClass(bytes([0x80, 0, 0, code_point]) + code.to_bytes(8, "big")).brief
    assert shown == (name or f"0x{code:016x}")
