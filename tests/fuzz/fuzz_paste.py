"""Fuzz the paste parser.

python -m tests.fuzz.fuzz_paste -max_total_time=240
"""

from tests.fuzz.fuzz_capture import run


def pastes():
    from tests.capture.builders import KEEPALIVE, OPEN, Talk
    from tests.capture.test_paste import SHAPES

    frame = Talk().say(OPEN).frames()[3].data
    for write in SHAPES.values():
        yield from (write(data).encode() for data in (OPEN + KEEPALIVE, frame))
    yield OPEN.hex().encode("utf-16")
    yield b"0000000 0a20 4400 1020 4000\n*\n0000040 0000\n0000044\n"


if __name__ == "__main__":
    run(pastes())
