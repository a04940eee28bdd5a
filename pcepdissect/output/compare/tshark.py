"""Asks Wireshark, through pyshark, what it makes of a capture."""

from __future__ import annotations

import asyncio
import contextlib
import struct
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pcepdissect.capture.events import PCEP_PORT
from pcepdissect.errors import Error, InputError

_INSTALL = (
    "compare needs Wireshark's tshark, which was not found; install it with `apt install tshark`, "
    "`dnf install wireshark-cli` or `brew install wireshark`, or from https://www.wireshark.org"
)
_RAW_IP, _SEGMENT = 101, 60000


class Reading(NamedTuple):
    """One field as Wireshark read it."""

    name: str
    offset: int  # in the message
    shown: str
    data: str  # its bytes, in hex


def version() -> str:
    """Raises Error, with how to install it, if there is no tshark."""
    from pyshark.tshark.tshark import TSharkNotFoundException, get_tshark_version

    try:
        return str(get_tshark_version())
    except TSharkNotFoundException:
        raise Error(_INSTALL) from None


def dissect(path: Path, ports: Iterable[int], on_message: Callable[[int, list[Reading]], None]) -> None:
    """Calls back with each message's frame and fields. Raises InputError if tshark cannot read the file to its end."""
    import pyshark
    from pyshark.capture.capture import TSharkCrashException

    def on_packet(packet: Any) -> None:
        for layer in packet.get_multiple_layers("pcep"):
            on_message(int(packet.number), list(_readings(layer)))

    loop = asyncio.new_event_loop()
    capture = pyshark.FileCapture(
        str(path.absolute()),
        keep_packets=False,
        display_filter="pcep",
        decode_as={f"tcp.port=={port}": "pcep" for port in ports},
        override_prefs={"tcp.reassemble_out_of_order": "TRUE"},
        custom_parameters=["-J", "frame pcep"],
        eventloop=loop,
    )

    async def read() -> None:
        await capture.packets_from_tshark(on_packet, close_tshark=False)
        # pyshark would kill a tshark that has not quite exited, and so lose its status.
        await asyncio.gather(*(process.wait() for process in capture._running_processes))
        await asyncio.gather(*capture._stderr_handling_tasks)
        await capture.close_async()

    try:
        loop.run_until_complete(read())
    except TSharkCrashException:
        raise InputError(f"tshark stopped early: {capture._last_error_line or 'it gave no reason'}") from None
    finally:
        with contextlib.suppress(TSharkCrashException):
            capture.close()
        capture._running_processes.clear()  # or its destructor raises the same again
        loop.close()


def write_capture(path: Path, messages: Iterable[bytes]) -> list[int]:
    """Wraps bare messages in TCP, since Wireshark reads nothing else. Gives the frame that completes each."""
    frames, frame, sequence = [], 0, 1
    with path.open("wb") as out:
        out.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, _RAW_IP))
        for message in messages:
            for at in range(0, len(message), _SEGMENT):
                payload = message[at : at + _SEGMENT]
                size, frame = 40 + len(payload), frame + 1
                out.write(struct.pack("<IIII", frame, 0, size, size))
                out.write(struct.pack("!BBHHHBBHII", 0x45, 0, size, 0, 0, 64, 6, 0, 1, 2))
                out.write(struct.pack("!HHIIBBHHH", 1024, PCEP_PORT, sequence, 1, 0x50, 0x18, 65535, 0, 0) + payload)
                sequence = (sequence + len(payload)) % 2**32
            frames.append(frame)
    return frames


def _readings(layer: Any) -> Iterator[Reading]:
    # pyshark's public names are rewritten, and some then coincide.
    fields = [field for same in layer._all_fields.values() for field in same.all_fields]
    fields = [field for field in fields if field.name.startswith("pcep.")]
    start = next((int(field.pos) for field in fields if field.name == "pcep.version"), 0)
    for field in fields:
        yield Reading(field.name, int(field.pos) - start, field.show or "", field.raw_value or "")
