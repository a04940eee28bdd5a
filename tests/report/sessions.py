"""Captures for the tests of reports, and a way to report on them."""

from pathlib import Path

from pcepdissect.cli import main
from tests import wire as w
from tests.support import Capture

HOSTILE = (
    '=cmd|"</script><script>window.hit=1</script><img src=x onerror="window.hit=1">[a](http://x) `\x1b[2J\x00\n]]>'
)


def request(number, p=True):
    return w.rp(number, p=p), w.endpoints()


def clean():
    """Frames 8 and 9 are a request and its reply."""
    capture = Capture().open((), ())
    capture.pcc(w.PCREQ, *request(1))
    capture.pce(w.PCREP, w.rp(1), w.ero(w.hop()))
    return capture


def failing():
    """In frame 10 the PCC's RP lacks the P flag, which RFC 5440 §7.4.1 requires."""
    capture = clean()
    capture.pcc(w.PCREQ, *request(2, p=False))
    return capture


def hostile():
    """Two LSPs share a name, so that it is in a finding too."""
    lsps = [w.lsp(n, w.LSP_S, w.name(HOSTILE), w.lsp_identifiers(tunnel=n)) for n in (1, 2)]
    return Capture().open().synchronize(*((lsp, w.ero(w.hop())) for lsp in lsps))


def report(folder, capture, suffix, *options):
    """Returns the exit status and the path of the report."""
    if not isinstance(capture, Path):
        content = capture if isinstance(capture, bytes) else capture.pcap()
        capture = folder / "input.pcap"
        capture.write_bytes(content)
    out = folder / f"report{suffix}"
    return main(["report", *options, str(capture), "-o", str(out)]), out
