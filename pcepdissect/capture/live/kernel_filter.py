"""A Linux socket filter for PCEP, OSPF and IS-IS.

It is assembled here because libpcap may be missing, and because it must hold for every link type at once.
"""

from __future__ import annotations

import ctypes
import socket
import struct
from collections.abc import Iterable

# Classic BPF opcodes.
_WORD, _HALF, _BYTE, _HALF_AT_X, _HEADER_LENGTH_TO_X = 0x20, 0x28, 0x30, 0x48, 0xB1
_IF_EQUAL, _IF_ABOVE, _IF_BITS, _RETURN = 0x15, 0x25, 0x45, 0x06
# Offsets that Linux gives a meaning: the network header, and facts about the frame.
_NETWORK, _PROTOCOL, _PACKET_TYPE, _HARDWARE_TYPE = -0x100000, -0x1000, -0x1000 + 4, -0x1000 + 28
_SO_ATTACH_FILTER, _OUTGOING, _LOOPBACK = 26, 4, 772
_TCP, _OSPF, _IPV6_EXTENSIONS = 6, 89, (0, 43, 44, 51, 60)
_VLAN, _JUMBO_LLC, _LONGEST_802_3, _OSI_LLC = 0x8100, 0x8870, 1500, 0xFEFE

MOST_PORTS = 12  # jumps reach 255 instructions

# An opcode, its constant, and the labels to go to if true and if false; or a label.
_Line = tuple[int, int] | tuple[int, int, str] | tuple[int, int, str, str] | str


def attach(sock: socket.socket, ports: Iterable[int] | None) -> None:
    """Without `ports`, pass everything but the second copy of a loopback frame."""
    program = _assemble(_program(None if ports is None else sorted(ports)))
    buffer = ctypes.create_string_buffer(program)
    sock.setsockopt(
        socket.SOL_SOCKET, _SO_ATTACH_FILTER, struct.pack("HP", len(program) // 8, ctypes.addressof(buffer))
    )


def _program(ports: list[int] | None) -> list[_Line]:
    lines: list[_Line] = [
        (_WORD, _PACKET_TYPE),
        (_IF_EQUAL, _OUTGOING, "", "once"),
        (_WORD, _HARDWARE_TYPE),
        (_IF_EQUAL, _LOOPBACK, "drop"),
        "once",
    ]
    if ports is not None:
        lines += [(_WORD, _PROTOCOL), (_IF_EQUAL, _VLAN, "tagged"), *_network(_NETWORK, ports)]
        lines += ["tagged", (_HALF, _NETWORK + 2), *_network(_NETWORK + 4, ports)]
    return [*lines, "keep", (_RETURN, 1 << 18), "drop", (_RETURN, 0)]


def _network(start: int, ports: list[int]) -> list[_Line]:
    """Decide on the packet at `start`, whose EtherType has been loaded."""

    def either_port(load: int, at: int) -> list[_Line]:
        tests: list[_Line] = [(_IF_EQUAL, port, "keep") for port in ports]
        return [(load, at), *tests, (load, at + 2), *tests, (_RETURN, 0)]

    return [
        (_IF_EQUAL, 0x0800, f"ipv4 {start}"),
        (_IF_EQUAL, 0x86DD, f"ipv6 {start}"),
        (_IF_EQUAL, _JUMBO_LLC, f"llc {start}"),
        (_IF_ABOVE, _LONGEST_802_3, "drop"),
        f"llc {start}",
        (_HALF, start),
        (_IF_EQUAL, _OSI_LLC, "keep", "drop"),
        f"ipv4 {start}",
        (_BYTE, start + 9),
        (_IF_EQUAL, _OSPF, "keep"),
        (_IF_EQUAL, _TCP, "", "drop"),
        (_HALF, start + 6),
        (_IF_BITS, 0x1FFF, "keep"),  # a later fragment shows no ports
        (_HEADER_LENGTH_TO_X, start),
        *either_port(_HALF_AT_X, start),
        f"ipv6 {start}",
        (_BYTE, start + 6),
        *((_IF_EQUAL, header, "keep") for header in (_OSPF, *_IPV6_EXTENSIONS)),
        (_IF_EQUAL, _TCP, "", "drop"),
        *either_port(_HALF, start + 40),
    ]


def _assemble(lines: list[_Line]) -> bytes:
    instructions: list[tuple[int, int, list[str]]] = []
    labels: dict[str, int] = {}
    for line in lines:
        if isinstance(line, str):
            labels[line] = len(instructions)
        else:
            opcode, constant, *targets = line
            instructions.append((opcode, constant, [*targets, "", ""][:2]))
    return b"".join(
        struct.pack("HBBi", opcode, *(labels[to] - at - 1 if to else 0 for to in targets), constant)
        for at, (opcode, constant, targets) in enumerate(instructions)
    )
