from tests import wire as w
from tests.rules.examples import Example
from tests.support import Capture, alone

REQUEST = w.rp(), w.endpoints()
NO_PATH = w.obj(3, bytes(4))
PATH = w.ero(w.hop())
PATH_KEY = w.obj(16, bytes([64, 8, 0, 1]) + w.ip("192.0.2.2"))
UP = w.lsp(1, w.LSP_D | w.LSP_UP)
CENTRAL = w.srp(1, w.setup_type(2)), UP
CCI = w.obj(44, bytes([0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0]))


def request(*objects):
    return alone(w.PCREQ, *REQUEST, *objects)


def updates(*srp_ids):
    return alone(w.PCUPD, *(w.srp(srp_id) + w.lsp(n, w.LSP_D) + PATH for n, srp_id in enumerate(srp_ids, 1)))


def recovery(fail):
    svec, xro = w.obj(11, bytes([0, 0, 0, 0, 0, 0, 0, 1])), w.obj(17, bytes([0, 0, 0, fail]) + w.hop())
    return alone(w.PCREQ, svec, xro, *REQUEST, w.lspa(), w.rro(w.hop()), w.rro(w.hop()))


def asked_by_flag_0x200(*reply):
    capture = Capture().open()
    capture.pcc(w.PCREQ, w.rp(1, w.RP_D), w.endpoints())
    capture.pce(w.PCREP, w.rp(), PATH, *reply)
    return capture


EXAMPLES = [
    Example("object-order", request(w.metric(), w.lspa()), request(w.lspa(), w.metric()), says="LSPA must come before"),
    Example("object-missing", alone(w.PCREQ, w.rp()), request(), "6/3"),
    Example("object-missing", alone(w.PCREP, w.rp()), alone(w.PCREP, w.rp(), NO_PATH), says="neither"),
    Example("object-missing", alone(w.PCRPT, UP), alone(w.PCRPT, UP, w.ero()), "6/9"),
    Example("object-missing", alone(w.PCRPT, w.lsp(1, w.LSP_D)), alone(w.PCRPT, UP, w.ero()), "6/9", "note"),
    Example("object-missing", alone(w.PCRPT, *CENTRAL), alone(w.PCRPT, *CENTRAL, CCI), "6/17"),
    Example(
        "object-missing", alone(w.PCINITIATE, w.srp(1), w.lsp(0, 0)), alone(w.PCINITIATE, w.srp(1), w.lsp(7, 0)), "6/9"
    ),
    Example("request-id-shared", request(w.rp(1), w.endpoints()), request(w.rp(2), w.endpoints())),
    Example("srp-id-shared", updates(7, 7), updates(7, 8), says="SRP-ID 7"),
    Example("object-repeated", request(w.lspa(), w.lspa()), request(w.metric(1), w.metric(2))),
    Example("object-repeated", request(w.endpoints()), request(w.rp(2), w.endpoints()), severity="warning"),
    Example("object-repeated", recovery(fail=0), recovery(fail=1)),
    Example("object-unexpected", request(PATH), request(w.obj(200, bytes(4)))),
    Example(
        "objects-exclusive",
        alone(w.PCREP, w.rp(), PATH, NO_PATH),
        alone(w.PCREP, w.rp(1, w.RP_N), PATH, NO_PATH),
    ),
    Example(
        "flag-against-objects",
        alone(w.PCREQ, w.rp(1, w.RP_PATH_KEY), w.endpoints()),
        alone(w.PCREQ, w.rp(1, w.RP_PATH_KEY), PATH_KEY),
    ),
    Example(
        "flag-against-objects",
        alone(w.PCINITIATE, w.srp(1, remove=True), w.lsp(1, 0), w.endpoints(), PATH),
        alone(w.PCINITIATE, w.srp(1, remove=True), w.lsp(1, 0)),
        severity="warning",
    ),
    Example("grammar-draft-departure", request(w.lspa(), w.bandwidth()), request(w.bandwidth(), w.lspa())),
    Example(
        "grammar-draft-departure", alone(w.PCREP, w.rp(), PATH), alone(w.PCREP, w.rp(), PATH, w.metric(), w.lspa())
    ),
    Example("older-profile", request(w.objective(1, 18)), request(w.metric(), w.objective(1, 18)), says="leroux-of-01"),
    Example("older-profile", asked_by_flag_0x200(w.objective()), asked_by_flag_0x200(), says="pce-of-01", frame=9),
    Example("older-profile", alone(w.PCERR, w.error(14, 1)), alone(w.PCERR, w.error(15, 1)), says="pce-of-01"),
    Example(
        "older-profile",
        alone(w.PCREQ, w.rp(1, w.RP_M), w.endpoints()),
        alone(w.PCREQ, w.rp(1, w.RP_M | w.RP_R), w.endpoints()),
        says="gco-04",
    ),
]
