"""What can happen to an advertised PCE."""

from __future__ import annotations

from pcepdissect.model.discovery import Description
from pcepdissect.state.discovery.conduct import Deed
from pcepdissect.state.events import Event


class Compared(Event):
    """A deed of an advertised PCE. It is placed at the later of the two."""

    def __init__(self, address: str, deed: Deed, told: Description, told_in: int) -> None:
        self.address, self.deed, self.told = address, deed, told
        self.told_in = told_in  # the frame of the advertisement


class Withdrawn(Event):
    def __init__(self, told: Description, told_in: int, is_isis: bool, flushed: bool) -> None:
        self.told, self.told_in, self.is_isis, self.flushed = told, told_in, is_isis, flushed
