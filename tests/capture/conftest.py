import pytest

from tests.capture.builders import pcap
from tests.capture.recorder import record


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Record what a file with these bytes holds."""
    path = tmp_path_factory.mktemp("capture") / "input"

    def read(data, **options):
        path.write_bytes(data)
        return record(path, **options)

    return read


@pytest.fixture(scope="session")
def play(read):
    """Record what a capture of these TCP segments holds."""
    return lambda segments, **options: read(pcap(segment.frame() for segment in segments), **options)
