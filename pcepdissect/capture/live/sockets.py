"""Opens an interface through Scapy, and reads frames from it."""

from __future__ import annotations

import contextlib
import errno
import select
import socket
import struct
import sys
import time
from collections.abc import Collection, Iterator
from typing import Any

from scapy.supersocket import SuperSocket

from pcepdissect.capture.links import LINK_COOKED, LINK_ETHERNET
from pcepdissect.capture.live import kernel_filter
from pcepdissect.errors import InputError

SNAP_LENGTH = 1 << 18

_RECEIVE_BUFFER = 32 << 20  # Scapy's own loses most of a burst
_BATCH = 256
_ALL_PROTOCOLS, _ETHERNET_LIKE = 3, (1, 772)
_SO_RCVBUFFORCE, _SO_TIMESTAMPNS, _SOL_PACKET, _PACKET_STATISTICS = 33, 35, 263, 6


class Tap:
    """An open interface. With `ports` None, frames are not filtered."""

    link_type: int

    def __init__(self, interface: str, ports: Collection[int] | None) -> None:
        self._interface, self._dropped = interface, 0
        try:
            self._socket = self._open(ports)
        except PermissionError as error:
            raise InputError(
                f"not allowed to capture on {interface}; run as root, or pipe from tcpdump: "
                f"sudo tcpdump -i {interface} -U -w - port 4189 | pcepdissect show -"
            ) from error

    def _open(self, ports: Collection[int] | None) -> Any:
        import scapy.layers.inet6  # noqa: F401  (gives Scapy its link types)
        from scapy.config import conf

        wanted = " or ".join([*(f"tcp port {port}" for port in ports or ()), "proto 89", "isis"])
        try:
            listener = conf.L2listen(iface=self._interface, filter=wanted if ports else None)
        except PermissionError:
            raise
        except Exception as error:  # each platform's listener fails in its own way
            raise InputError(f"cannot capture on {self._interface}: {error}; {_choices()}") from error
        self.link_type = conf.l2types.layer2num.get(getattr(listener, "cls", None), LINK_ETHERNET)
        return listener

    def frames(self, patience: float) -> Iterator[tuple[bytes, float]]:
        """Some frames with their times, or none if none comes within `patience` seconds."""
        if self._socket.select([self._socket], patience):
            _, data, stamp = self._socket.recv_raw(SNAP_LENGTH)
            if data:
                yield data, float(stamp or time.time())

    def dropped(self) -> int | None:
        """How many frames the kernel has dropped so far, if it tells."""
        return None

    def close(self) -> None:
        self._socket.close()


class _LinuxTap(Tap):
    def _open(self, ports: Collection[int] | None) -> Any:
        if ports is not None and len(ports) > kernel_filter.MOST_PORTS:
            raise InputError(f"the kernel filter takes {kernel_filter.MOST_PORTS} ports at most; add --no-filter")
        if self._interface != "any" and self._interface not in (name for _, name in socket.if_nameindex()):
            raise InputError(f"there is no interface {self._interface!r}; {_choices()}")
        listener: Any = _CookedSocket(self._interface)
        self.link_type = LINK_COOKED
        if self._interface != "any" and listener.ins.getsockname()[3] in _ETHERNET_LIKE:
            import scapy.layers.l2  # noqa: F401  (gives Scapy its link types)
            from scapy.arch.linux import L2ListenSocket

            listener.close()
            listener, self.link_type = L2ListenSocket(self._interface, nofilter=1), LINK_ETHERNET
        raw = listener.ins
        kernel_filter.attach(raw, ports)
        try:
            raw.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, _RECEIVE_BUFFER)
        except PermissionError:
            raw.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER)
        raw.setblocking(False)
        # What came before the filter is not ours. It fitted the small first buffer, so this ends on a busy line too.
        with contextlib.suppress(OSError):
            for _ in range(_BATCH * 4):
                raw.recv(1)
        raw.getsockopt(_SOL_PACKET, _PACKET_STATISTICS, 8)
        return listener

    def frames(self, patience: float) -> Iterator[tuple[bytes, float]]:
        select.select([self._socket.ins], [], [], patience)
        for _ in range(_BATCH):
            try:
                _, data, stamp = self._socket.recv_raw(SNAP_LENGTH)
            except OSError as error:
                if error.errno in (errno.EAGAIN, errno.ENETDOWN):  # a link that is down may come back
                    return
                raise
            yield data, stamp or time.time()

    def dropped(self) -> int:
        # Reading the counters clears them.
        _, dropped = struct.unpack("II", self._socket.ins.getsockopt(_SOL_PACKET, _PACKET_STATISTICS, 8))
        self._dropped += int(dropped)
        return self._dropped


class _CookedSocket(SuperSocket):
    """What Scapy lacks: every interface at once, or one that is not Ethernet, under a Linux cooked header."""

    def __init__(self, interface: str) -> None:
        self.outs, self.auxdata_available = None, True
        self.ins = None  # in case the next line fails, for Scapy closes a socket when it is collected
        self.ins = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, socket.htons(_ALL_PROTOCOLS))
        self.ins.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMPNS, 1)
        if interface != "any":
            self.ins.bind((interface, _ALL_PROTOCOLS))

    def recv_raw(self, x: int = SNAP_LENGTH) -> tuple[None, bytes, float | None]:
        data, (_, protocol, packet_type, hardware, address), stamp = self._recv_raw(self.ins, x - 16)
        return None, struct.pack("!HHH8sH", packet_type, hardware, len(address), address, protocol) + data, stamp


def open_tap(interface: str, ports: Collection[int] | None) -> Tap:
    return (_LinuxTap if sys.platform == "linux" else Tap)(interface, ports)


def _choices() -> str:
    names = [name for _, name in socket.if_nameindex()] + ["any"] * (sys.platform == "linux")
    return f"choose from {', '.join(names)}"
