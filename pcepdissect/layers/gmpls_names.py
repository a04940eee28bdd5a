"""Names for the values that GMPLS takes from RFCs 3471 and 4606."""

ENCODING_TYPES = {
    0: "Unspecified",
    1: "Packet",
    2: "Ethernet",
    3: "PDH",
    5: "SDH/SONET",
    7: "Digital wrapper",
    8: "Lambda",
    9: "Fiber",
    11: "FiberChannel",
}

SWITCHING_TYPES = {1: "PSC-1", 2: "PSC-2", 3: "PSC-3", 4: "PSC-4", 51: "L2SC", 100: "TDM", 150: "LSC", 200: "FSC"}

SONET_SIGNALS = {
    1: "VT1.5 SPE / VC-11",
    2: "VT2 SPE / VC-12",
    3: "VT3 SPE",
    4: "VT6 SPE / VC-2",
    5: "STS-1 SPE / VC-3",
    6: "STS-3c SPE / VC-4",
    7: "STS-1 / STM-0",
    8: "STS-3 / STM-1",
    9: "STS-12 / STM-4",
    10: "STS-48 / STM-16",
    11: "STS-192 / STM-64",
    12: "STS-768 / STM-256",
    20: "VC-3 via AU-3 at the end",
}

LABEL_SET_ACTIONS = {0: "Inclusive list", 1: "Exclusive list", 2: "Inclusive range", 3: "Exclusive range"}

_PAYLOADS = {
    0: "Unknown",
    5: "E4, asynchronous",
    6: "DS3/T3, asynchronous",
    7: "E3, asynchronous",
    8: "E3, bit synchronous",
    9: "E3, byte synchronous",
    10: "DS2/T2, asynchronous",
    11: "DS2/T2, bit synchronous",
    13: "E1, asynchronous",
    14: "E1, byte synchronous",
    15: "31 DS0, byte synchronous",
    16: "DS1/T1, asynchronous",
    17: "DS1/T1, bit synchronous",
    18: "DS1/T1, byte synchronous",
    19: "VC-11 in VC-12",
    22: "DS1 SF, asynchronous",
    23: "DS1 ESF, asynchronous",
    24: "DS3 M23, asynchronous",
    25: "DS3 C-bit parity, asynchronous",
    26: "VT/LOVC",
    27: "STS SPE/HOVC",
    28: "POS, CRC-16",
    29: "POS, CRC-32",
    30: "POS, scrambled, CRC-16",
    31: "POS, scrambled, CRC-32",
    32: "ATM",
    33: "Ethernet",
    34: "SONET/SDH",
    36: "Digital wrapper",
    37: "Lambda",
    38: "PDH",
    40: "LAPS",
    41: "FDDI",
    42: "DQDB",
    43: "FiberChannel-3",
    44: "HDLC",
    45: "Ethernet V2/DIX",
    46: "Ethernet 802.3",
}


def payload_name(gpid: int) -> str:
    """Packet and Ethernet LSPs use Ethertypes as their G-PID."""
    if gpid in _PAYLOADS:
        return f"{_PAYLOADS[gpid]} ({gpid})"
    return f"Ethertype 0x{gpid:04x}" if gpid >= 0x600 else str(gpid)
