"""Whatever a capture loses of conformant sessions, no peer is blamed."""

import random

import pytest

from tests import wire as w
from tests.state import session_stories as s
from tests.support import STATEFUL_SR, Capture, alarms


class Conformant:
    """Plays one session by the book."""

    def __init__(self, capture, chance):
        self.capture, self.chance = capture, chance
        self.delegated, self.own, self.created = {1, 2}, {3}, set()
        self.number = 3  # the latest Request-ID, SRP-ID or PLSP-ID

    def play(self):
        self.establish()
        reports = (s.report(id, s.UP | w.LSP_S | (id in self.delegated)) for id in (1, 2, 3))
        self.capture.synchronize(*reports)
        acts = [self.idle, self.idle, self.ask, self.update, self.create, self.delete, self.delegate, self.revoke]
        for act in self.chance.choices(acts, k=self.chance.randrange(16)):
            self.capture.wait(self.chance.choice([0, 2]))
            self.number += 1
            act()
        side = self.chance.randrange(2)
        s.hang_up(s.then(self.capture, (side, w.CLOSE, w.close())), side)

    def establish(self):
        capture = self.capture.connect()
        theirs = s.opens(1, w.stateful_capability(), w.sr_capability(1, 0))
        if self.chance.random() < 0.3:
            proposal = 1, w.PCERR, w.error(1, 4), w.open_object(*STATEFUL_SR)
            s.then(capture, s.opens(0, *s.offering(0), keepalive=1, dead=4), theirs, proposal, s.keeps(0))
            s.then(capture, s.opens(0, *STATEFUL_SR), s.keeps(1))
        else:
            s.then(capture, *self.chance.sample([s.opens(0, *STATEFUL_SR), theirs], 2))
            s.then(capture, *self.chance.sample([s.keeps(0), s.keeps(1)], 2))

    def idle(self):
        for _ in range(self.chance.randrange(1, 7)):
            s.then(self.capture, s.keeps(0), s.keeps(1), 25)
        s.then(self.capture, s.keeps(0), s.keeps(1))

    def ask(self):
        self.capture.pcc(w.PCREQ, w.rp(self.number, 0, s.SR), w.endpoints())
        self.capture.pce(w.PCREP, w.rp(self.number, 0, s.SR), self.chance.choice([s.PATH, w.obj(3, bytes(4))]))

    def update(self):
        id = self.chance.choice(sorted(self.delegated | self.created))
        self.capture.pce(w.PCUPD, *s.update(self.number, id))
        self.capture.pcc(w.PCRPT, *s.report(id, s.UP | w.LSP_D | w.LSP_C * (id in self.created), self.number))

    def create(self):
        self.capture.pce(w.PCINITIATE, *s.creation(self.number, self.number))
        if self.chance.random() < 0.2:
            self.capture.pcc(w.PCERR, w.srp(self.number), w.error(24, 2))
        else:
            self.capture.pcc(w.PCRPT, *s.report(self.number, s.UP | w.LSP_D | w.LSP_C, self.number))
            self.created.add(self.number)

    def delete(self):
        if self.created:
            id, srp = self.created.pop(), w.srp(self.number, s.SR, remove=True)
            self.capture.pce(w.PCINITIATE, srp, w.lsp(id, w.LSP_D))
            self.capture.pcc(w.PCRPT, srp, *s.report(id, w.LSP_R | w.LSP_D | w.LSP_C)[1:])

    def delegate(self):
        if self.own:
            self.delegated.add(id := self.own.pop())
            self.capture.pcc(w.PCRPT, *s.report(id))

    def revoke(self):
        if len(self.delegated) > 1:
            self.own.add(id := self.delegated.pop())
            self.capture.pcc(w.PCRPT, *s.report(id, s.UP))


def conformant(chance):
    capture = Capture(chance.choice([4189, 40000]))
    Conformant(capture, chance).play()
    if chance.random() < 0.4:
        capture = s.beside(capture, chance.choice([capture.ports[0], 40001]))
        capture.time += 3
        capture.next = [900_000_000, 700_000_000]
        Conformant(capture, chance).play()
    return capture


def keep_all(frames, chance):
    return frames


def drop_prefix(frames, chance):
    return frames[chance.randrange(min(len(frames), chance.choice([14, 999]))) :]


def drop_suffix(frames, chance):
    return frames[: chance.randrange(len(frames)) + 1]


def drop_frames(frames, chance):
    rate = chance.choice([0.03, 0.2, 0.6])
    return [frame for frame in frames if chance.random() > rate]


def drop_stretch(frames, chance):
    first, last = sorted(chance.choices(range(len(frames) + 1), k=2))
    return frames[:first] + frames[last:]


def drop_direction(frames, chance):
    """From the start, or from some frame on."""
    source, first = w.ip(chance.choice(["192.0.2.1", "192.0.2.2"])), chance.choice([0, chance.randrange(len(frames))])
    return frames[:first] + [frame for frame in frames[first:] if frame[1][26:30] != source]


LOSSES = [keep_all, drop_prefix, drop_suffix, drop_frames, drop_stretch, drop_direction]


def false_alarms(loss, seed):
    """Every other capture suffers a second kind of loss too."""
    chance = random.Random(seed)
    capture = conformant(chance)
    for drop in (loss, chance.choice(LOSSES) if seed % 2 else keep_all):
        capture.frames = drop(capture.frames, chance) or capture.frames
    return [finding for finding in alarms(capture.findings()) if finding.category != "capture"]


@pytest.mark.parametrize("loss", LOSSES)
def test_no_loss_puts_blame_on_a_peer(loss):
    for seed in range(50):
        assert false_alarms(loss, seed) == [], f"seed {seed}"
