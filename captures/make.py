"""Writes the small failing sessions in this folder, from our own layers. Run it as `python captures/make.py`."""

from __future__ import annotations

import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any

from scapy.layers.inet import IP, TCP
from scapy.layers.l2 import Ether

from pcepdissect import layers as pcep
from pcepdissect.layers.base import PCEP

PCC, PCE = 0, 1
_ADDRESSES = "192.0.2.1", "192.0.2.2"
_MACS = "02:00:00:00:00:01", "02:00:00:00:00:02"


class Story:
    """Frames between a router and a controller, 10 ms apart unless time is let pass."""

    def __init__(self) -> None:
        self._records: list[bytes] = []
        self._microseconds = 1_767_225_600 * 10**6
        self._ports, self._next = [40000, 4189], [0, 0]

    def wait(self, seconds: float) -> None:
        self._microseconds += round(seconds * 10**6)

    def segment(self, side: int, flags: str, data: bytes = b"") -> None:
        other = 1 - side
        ack = self._next[other] if "A" in flags else 0
        frame = bytes(
            Ether(src=_MACS[side], dst=_MACS[other])
            / IP(src=_ADDRESSES[side], dst=_ADDRESSES[other])
            / TCP(sport=self._ports[side], dport=self._ports[other], seq=self._next[side], ack=ack, flags=flags)
            / data
        )
        self._next[side] += len(data) + ("S" in flags or "F" in flags)
        self.wait(0.01)
        self._records.append(struct.pack("<IIII", *divmod(self._microseconds, 10**6), len(frame), len(frame)) + frame)

    def send(self, side: int, kind: str, *objects: Any) -> None:
        self.segment(side, "PA", bytes(PCEP(type=kind, objects=list(objects))))

    def connect(self) -> None:
        self._ports[PCC] += 1
        self._next = [1000, 5000]
        self.segment(PCC, "S")
        self.segment(PCE, "SA")
        self.segment(PCC, "A")

    def establish(self, pcc: list[Any], pce: list[Any]) -> None:
        """Connect, exchange Opens with these TLVs, and end the synchronization of an empty LSP database."""
        self.connect()
        self.send(PCC, "Open", pcep.Open(tlvs=pcc))
        self.send(PCE, "Open", pcep.Open(tlvs=pce))
        self.send(PCC, "Keepalive")
        self.send(PCE, "Keepalive")
        self.send(PCC, "PCRpt", pcep.LSP(plsp_id=0, tlvs=[pcep.IPv4LSPIdentifiers()]), pcep.ERO())

    def hang_up(self, side: int) -> None:
        self.segment(side, "FA")
        self.segment(1 - side, "FA")
        self.segment(side, "A")

    def pcap(self) -> bytes:
        return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1) + b"".join(self._records)


def _capabilities(instantiation: int = 1, msd: int = 0) -> list[Any]:
    """Without an MSD, those of a PCE."""
    depth = pcep.SRCapability(msd=msd, unlimited=int(not msd))
    return [
        pcep.StatefulCapability(update=1, instantiation=instantiation),
        pcep.SetupTypeCapability(setup_types=[0, 1], tlvs=[depth]),
    ]


def _initiate(story: Story, *labels: int) -> None:
    story.wait(2)
    story.send(
        PCE,
        "PCInitiate",
        pcep.SRP(srp_id=1, tlvs=[pcep.PathSetupType(setup_type=1)]),
        pcep.LSP(plsp_id=0, administrative=1, delegate=1, tlvs=[pcep.SymbolicPathName(path_name=b"to-edge")]),
        pcep.EndPointsIPv4(source="198.51.100.1", destination="198.51.100.9"),
        pcep.ERO(subobjects=[pcep.SRHop(label=label) for label in labels]),
    )


def dead_timer(story: Story) -> None:
    story.establish(_capabilities(msd=10), _capabilities())
    for _ in range(4):
        story.wait(29.9)
        story.send(PCE, "Keepalive")
        story.segment(PCC, "A")
    story.wait(2)
    story.send(PCE, "Close", pcep.Close(reason=2))
    story.hang_up(PCE)


def initiate_not_agreed(story: Story) -> None:
    story.establish(_capabilities(instantiation=0, msd=10), _capabilities())
    _initiate(story, 16002, 16009)
    story.send(PCC, "PCErr", pcep.SRP(srp_id=1), pcep.PCEPError(error_type=2, error_value=0))


def path_too_deep(story: Story) -> None:
    story.establish(_capabilities(msd=3), _capabilities())
    _initiate(story, 16002, 16004, 16007, 16009)
    story.send(PCC, "PCErr", pcep.SRP(srp_id=1), pcep.PCEPError(error_type=10, error_value=3))


def reconnect_loop(story: Story) -> None:
    for _ in range(5):
        story.connect()
        story.send(PCC, "Open", pcep.Open(keepalive=1, dead_timer=4))
        story.send(PCE, "Open", pcep.Open())
        story.send(PCE, "PCErr", pcep.PCEPError(error_type=1, error_value=3))
        story.hang_up(PCE)
        story.wait(4.91)


STORIES: list[Callable[[Story], None]] = [dead_timer, initiate_not_agreed, path_too_deep, reconnect_loop]


def files() -> dict[str, bytes]:
    made = {}
    for tell in STORIES:
        tell(story := Story())
        made[f"{tell.__name__.replace('_', '-')}.pcap"] = story.pcap()
    return made


if __name__ == "__main__":
    for name, content in files().items():
        (Path(__file__).parent / name).write_bytes(content)
