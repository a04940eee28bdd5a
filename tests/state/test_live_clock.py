"""On a live interface the clock is evidence of a silence."""

import pytest

from pcepdissect.analysis.analyzer import Analyzer
from pcepdissect.capture.events import Mishap
from pcepdissect.capture.pipeline import Pipeline
from tests import wire as w
from tests.state.scripts import KEEPS, SYNC, Frame, dials, lost, opens, play, report, stateful, up, update
from tests.support import ACK, PCC, PCE, alarms, standard

ETHERNET = 1
ACKS = [0, Frame(0, flags=ACK), 0, Frame(1, flags=ACK)]
QUIET = [up(), ACKS]


def heard(steps, live=True, dropped=False, pace=1):
    """The alarms that are raised before the capture stops, in ten minutes of silence after the steps."""
    found = []
    pipeline = Pipeline(Analyzer(standard(), "eth0", on_finding=found.append, live=live))
    for time, frame in play(steps)[0].frames:
        pipeline.frame(ETHERNET, frame, len(frame), time)
    if dropped:
        pipeline.mishap(Mishap.LOSS, "dropped")
    for second in range(pace, 600, pace):
        pipeline.tick(time + second)
    return [(each.rule, each.src) for each in alarms(found) if each.category != "capture"]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (QUIET, [("dead-timer-expired", PCC), ("dead-timer-expired", PCE)]),
        ([dials(0), opens(0), ACKS], [("open-wait-expired", PCE)]),
        ([dials(0), opens(0), opens(1), KEEPS[0], ACKS], [("keep-wait-expired", PCE)]),
        ([up(*[[w.stateful_capability()]] * 2, keepalive=0, dead=0), SYNC, update(1), ACKS],
         [("lsp-request-unanswered", PCC)]),
    ],
)  # fmt: skip
def test_each_timer_fires_once_and_only_live(steps, expected):
    assert heard(steps) == expected
    assert heard(steps, live=False) == []


def test_the_clock_proves_nothing_if_frames_were_missed():
    assert heard(QUIET, dropped=True) == []
    assert heard(QUIET, pace=300) == []
    assert heard([stateful(), SYNC, update(1), lost(report(1, srp=1)), 0, Frame(1, flags=ACK)]) == []
    assert heard([dials(0)[2], opens(1)]) == []
