"""A listener that writes down what it is told."""

from typing import NamedTuple

from pcepdissect.capture.events import Signal
from pcepdissect.capture.source import Source


class Event(NamedTuple):
    kind: object  # "message", "unframed", "ospf", "isis", a Signal or a Mishap
    src: object
    content: object
    frame: int
    time: object
    flow: object = None
    losses: tuple = (0, 0)  # of the flow and of its reverse, at that moment
    peer_behind: bool = False


class Recorder:
    def __init__(self):
        self.events, self.ticks = [], []

    def _note(self, kind, flow, content, frame, time):
        state = ((flow.losses, flow.reverse.losses), flow.reverse.behind()) if flow else ()
        self.events.append(Event(kind, flow and flow.src, content, frame, time, flow, *state))

    def message(self, flow, data, frame, time):
        self._note("message", flow, data, frame, time)

    def unframed(self, flow, data, frame, time):
        self._note("unframed", flow, data, frame, time)

    def signal(self, flow, signal, frame, time):
        self._note(signal, flow, None, frame, time)

    def mishap(self, flow, mishap, text, frame, time):
        self._note(mishap, flow, text, frame, time)

    def igp(self, protocol, data, src, dst, frame, time):
        self.events.append(Event(protocol, src, data, frame, time))

    def tick(self, frame, time):
        self.ticks.append((frame, time))

    def of(self, *kinds):
        return [event for event in self.events if event.kind in kinds]

    @property
    def messages(self):
        return [event.content for event in self.of("message")]

    @property
    def signals(self):
        return [event.kind for event in self.events if isinstance(event.kind, Signal)]

    @property
    def troubles(self):
        """The kinds of all mishaps, and "unframed", in order."""
        harmless = ("message", "ospf", "isis", *Signal)
        return [event.kind for event in self.events if event.kind not in harmless]


def record(*paths, **options):
    recorder = Recorder()
    recorder.source = Source(paths, **options)
    for _ in recorder.source.pump(recorder):
        pass
    return recorder
