import pytest

from tests import wire as w
from tests.support import Capture


@pytest.fixture
def show(call):
    """The lines of a `show` that must succeed."""

    def run(*arguments):
        status, out, errors = call("show", *arguments)
        assert status == 0, errors
        return out.splitlines()

    return run


@pytest.fixture
def file_of(tmp_path):
    """Writes a Capture, or bare messages."""

    def write(*content):
        path = tmp_path / f"input{len(list(tmp_path.iterdir()))}"
        path.write_bytes(content[0].pcap() if isinstance(content[0], Capture) else b"".join(content))
        return path

    return write


@pytest.fixture(scope="session")
def varied(tmp_path_factory):
    """One message a frame, in enough rounds that the later ones reuse the shapes of the earlier."""
    capture = Capture().open()
    for n in range(1, 41):
        address = f"10.{n % 3}.0.{n}"
        hops = [w.segment(16000 + n + k) for k in range(1 + n % 3)]
        identity = w.lsp_identifiers(destination=address), w.name(f"Policy-{n:02}")
        flags = w.LSP_UP | w.LSP_D * (n % 2)
        capture.pcc(w.PCRPT, w.srp(0, w.setup_type(1)), w.lsp(n, flags, *identity, p=n % 4 == 0), w.ero(*hops))
        costs = w.bandwidth(n * 125000.5), w.metric(1 + n % 3, n / 4, n % 2)
        capture.pcc(w.PCREQ, w.rp(n, n % 2 * w.RP_B), w.endpoints(destination=address), w.lspa(n % 8), *costs)
        capture.pce(w.PCREP, w.rp(n), w.ero(w.hop(address, loose=n % 5 == 0), w.hop()), w.objective(1))
    capture.pcc(w.PCERR, w.srp(9), w.error(19, 8))
    capture.pce(w.PCNTF, w.obj(12, bytes([0, 0, 2, 1])))
    capture.pce(w.CLOSE, w.close(2))
    path = tmp_path_factory.mktemp("view") / "varied.pcap"
    path.write_bytes(capture.pcap())
    return path
