"""What a capture holds instead of PCEP."""

from __future__ import annotations

from collections import Counter

from pcepdissect.capture import boundaries, limits
from pcepdissect.capture.links import IPV4, IPV6, NOTHING, OSI, word
from pcepdissect.capture.packets import OSPF, TCP, TOO_DEEP, Packet
from pcepdissect.capture.tunnels import UDP
from pcepdissect.text import counted

# Every frame is counted up to here, and one in _STRIDE afterwards. The stride is prime, so as not to follow a rhythm.
_EXACT_FRAMES, _STRIDE = 5000, 61
_KINDS_KEPT, _KINDS_SHOWN = 4096, 4
_ETHER_TYPES = {
    NOTHING: "unreadable or not IP",
    OSI: "IS-IS",
    IPV4: "IP fragments",
    IPV6: "IP fragments",
    0x0806: "ARP",
    0x8809: "LACP",
    0x88CC: "LLDP",
    0x88E5: "MACsec",
}


def link_name(link_type: int) -> str:
    from dpkt import pcap

    names = (name[4:] for name, value in vars(pcap).items() if name.startswith("DLT_") and value == link_type)
    name = next(names, None)
    return f"link type {link_type} ({name})" if name else f"link type {link_type}"


def wants(frame: bytes, ip: int, number: int) -> bool:
    """Whether a plain IPv4 frame is in the sample, or has a first byte of PCEP where TCP's data would be."""
    start = ip + 20 + (frame[ip + 32] >> 4) * 4
    if start < len(frame) and frame[start] == boundaries.VERSION_ONE:
        return True
    return number <= _EXACT_FRAMES or not number % _STRIDE


def _kind(packet: Packet) -> str:
    if packet is TOO_DEEP:
        return f"skipped for more than {limits.HEADERS} nested headers"
    if packet.protocol is None:
        return _ETHER_TYPES.get(packet.ether_type, f"EtherType 0x{packet.ether_type:04x}")
    if packet.protocol in (TCP, UDP) and len(packet.payload) >= 4:
        port = min(word(packet.payload, 0), word(packet.payload, 2))
        return f"{'TCP' if packet.protocol == TCP else 'UDP'} port {port}"
    names = {1: "ICMP", 2: "IGMP", TCP: "TCP", UDP: "UDP", 46: "RSVP", 50: "ESP", 58: "ICMPv6", OSPF: "OSPF"}
    return names.get(packet.protocol, f"IP protocol {packet.protocol}")


class Census:
    """Counts frames by kind, and notices PCEP on other ports."""

    def __init__(self) -> None:
        self._kinds: Counter[str] = Counter()
        self._likely_ports: Counter[int] = Counter()

    def count(self, what: Packet | str, frame: int) -> None:
        if frame > _EXACT_FRAMES and frame % _STRIDE:
            return
        kind = what if isinstance(what, str) else _kind(what)
        if kind in self._kinds or len(self._kinds) < _KINDS_KEPT:
            self._kinds[kind] += 1 if frame <= _EXACT_FRAMES else _STRIDE

    def inspect(self, payload: bytes, sport: int, dport: int) -> None:
        """Look at TCP data on a port that is not PCEP's."""
        if boundaries.is_sound(payload, 0):
            self._likely_ports.update({sport, dport})

    def describe(self, frames: int) -> str:
        if not frames:
            return "the capture holds no frames"
        about = "about " if frames > _EXACT_FRAMES else ""
        common = self._kinds.most_common(_KINDS_SHOWN)
        parts = [f"{kind} ({about}{min(count, frames):,})" for kind, count in common]
        if len(self._kinds) > len(common):
            parts.append("others")
        text = f"{counted(frames, 'frame')}: {', '.join(parts)}"
        if self._likely_ports:
            # The server's port is in every connection; of a tie, it is the lower.
            port = min(self._likely_ports, key=lambda port: (-self._likely_ports[port], port))
            text += f"; TCP port {port} carries what looks like PCEP, so try --port {port}"
        return text
