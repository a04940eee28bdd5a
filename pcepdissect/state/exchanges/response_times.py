"""How long a peer took to answer."""

from __future__ import annotations


class ResponseTimes:
    """In seconds. `least` and `most` mean nothing while `count` is 0."""

    __slots__ = ("count", "least", "most", "total")

    def __init__(self) -> None:
        self.count = 0
        self.total = self.least = self.most = 0.0

    def add(self, seconds: float) -> None:
        if seconds < self.least or not self.count:
            self.least = seconds
        if seconds > self.most:
            self.most = seconds
        self.count += 1
        self.total += seconds
