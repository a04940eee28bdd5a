from tests import wire as w
from tests.rules.examples import Example
from tests.state.lsp_scenes import (
    NEW,
    OLD,
    OTHER,
    SEGMENTS,
    SR,
    TRIGGER,
    UPDATE,
    VERSIONS,
    C,
    D,
    R,
    S,
    opened,
    synced,
    version,
)


def syncing():
    return opened().report(1, D | S, "one").wait()


def versioned(pce=5):
    return opened(UPDATE | VERSIONS, [version(5)], [version(pce)])


def segments(count):
    return w.ero(*(w.segment(16000 + n) for n in range(count)))


def refusal(scene, *objects):
    return scene.sends(0, w.PCERR, *objects, w.error(24, 1))


EXAMPLES = [
    Example("update-before-sync", syncing().update(1), syncing().update(1, flags=0, path=w.ero()), says="1 report"),
    Example("request-before-sync", syncing().request(), syncing().marker().request()),
    Example("sync-marker-missing", syncing().report(1), syncing().marker().report(1), says="SYNC clear"),
    Example("sync-marker-missing", syncing().idle(70), syncing().idle(50), says="stood still for 62 s"),
    Example("sync-marker-missing", opened().idle(70), opened(UPDATE | TRIGGER).idle(70), says="no report"),
    Example(
        "sync-skipped", versioned(4).report(1, tlvs=[version(6)]), versioned().report(1, tlvs=[version(6)]),
        pcerr="20/2", says="the PCC's Open has 5 and the PCE's has 4",
    ),
    Example(
        "sync-before-trigger", opened(UPDATE | TRIGGER).report(1, S, "one"),
        opened(UPDATE | TRIGGER).update(1, 0, S, w.ero()).report(1, S, "one"), pcerr="20/3",
    ),
    Example("sync-flag-after-marker", synced().report(1, D | S), synced().update(1, 0, S, w.ero()).report(1, D | S)),
    Example(
        "db-version-decreased", versioned().report(1, tlvs=[version(7)]).report(1, tlvs=[version(6)]),
        versioned().report(1, tlvs=[version(2**64 - 2)]).report(1, tlvs=[version(1)]), says="6, below the 7",
    ),
    Example("lsp-name-missing", synced().report(4), synced().report(1)),
    Example("lsp-name-changed", synced().report(1, name="uno"), synced().report(1, R).report(1, name="uno")),
    Example("lsp-name-shared", synced().report(4, name="one"), synced().report(1, R).report(4, name="one")),
    Example("initiate-name-in-use", synced().create(1, "two"), synced().report(2, R).create(1, "two"), pcerr="23/1"),
    Example("lsp-unknown", synced().update(1, 9), syncing().update(1, 9), pcerr="19/3", says="never reported"),
    Example(
        "lsp-unknown", synced().report(1, R).wait().update(1), synced().report(1, R).update(1),
        pcerr="19/3", says="removed in frame",
    ),
    Example("lsp-unknown", synced().delete(1, 9), synced().delete(1, 0), pcerr="19/3", says="deletion"),
    Example("lsp-not-delegated", synced().update(1, 2), synced().ask_control(1, 2), pcerr="19/1"),
    Example(
        "lsp-not-delegated", synced().report(1, 0).wait().update(1), synced().report(1, 0).update(1),
        pcerr="19/1", says="revoked",
    ),
    Example(
        "lsp-not-delegated", synced().update(1, flags=0, path=w.ero()).update(2),
        synced().update(1, flags=0, path=w.ero()).report(1, 0, srp=1).report(1).update(2),
        pcerr="19/1", says="returned",
    ),
    Example("lsp-not-initiated", synced().delete(1, 1), synced().created().delete(2), pcerr="19/9"),
    Example("create-flag-missing", synced().create(1).report(3, D, "three", 1, NEW), synced().created()),
    Example("create-flag-missing", synced().created().report(3, D), synced().created().report(3, C | D)),
    Example("create-flag-unexplained", synced().report(4, C | D, "four"), synced().report(4, C, "four")),
    Example("create-flag-unexplained", synced().report(1, C | D), synced().report(1), severity="warning"),
    Example(
        "initiated-lsp-not-delegated", synced().create(1).report(3, C, "three", 1, NEW), synced().created(),
        pcerr="19/7",
    ),
    Example(
        "initiated-lsp-not-delegated", synced().created().report(3, C),
        synced().created().update(2, 3, 0, w.ero()).report(3, C | D).report(3, C, srp=2), pcerr="19/7", says="revoke",
    ),
    Example("request-for-delegated-lsp", synced().request(1, w.lsp(1, 0)), synced().request(1, w.lsp(2, 0))),
    Example(
        "lsp-error-reported", synced().update(1).report(1, srp=1, tlvs=[w.tlv(20, bytes([0, 0, 0, 4]))]),
        synced().update(1).report(1, srp=1), says="Unacceptable parameters",
    ),
    Example("control-of-delegated-lsp", synced().ask_control(1, 1), synced().report(2).ask_control(1, 2)),
    Example("srp-id-reused", synced().update(1).create(1), synced().update(1).report(1, srp=1, path=NEW).create(1)),
    Example("srp-id-not-increasing", synced().update(5).update(4), synced().update(2**32 - 2).update(1)),
    Example("srp-id-unknown", synced().report(1, srp=42), synced().update(42).report(1, srp=42, path=NEW)),
    Example("srp-id-unknown", refusal(synced(), w.srp(42)), refusal(synced().create(42), w.srp(42))),
    Example("srp-id-not-echoed", synced().update(1).report(1, path=NEW), synced().update(1).report(1, path=OTHER)),
    Example(
        "srp-id-not-echoed", synced().create(1).report(3, C | D, "three", path=NEW),
        synced().create(1).report(3, D, "local"), says='creation of "three"',
    ),
    Example(
        "srp-id-not-echoed", synced().created().delete(2).report(3, C | D | R),
        synced().created().delete(2).report(3, C | D), says="deletion of LSP 3",
    ),
    Example("srp-id-not-echoed", refusal(synced().create(1)), refusal(synced()), says="PCErr"),
    Example(
        "srp-id-echoed-again", synced().update(1).report(1, srp=1, path=NEW).report(1, srp=1, path=NEW),
        synced().update(1).report(1, srp=1, path=NEW).report(1, srp=0, path=NEW),
    ),
    Example("srp-id-of-other-lsp", synced().update(1).report(2, 0, srp=1), synced().update(1).report(1, srp=1)),
    Example(
        "lsp-request-unanswered", synced().update(1).idle(70), synced().update(1).update(2).report(1, srp=2).idle(70),
        says="the update of LSP 1 in frame 15 (SRP-ID 1) has had no answer for 60",
    ),
    Example(
        "lsp-request-unanswered", synced().create(1).idle(10), refusal(synced().create(1), w.srp(1)),
        severity="note", says="when the capture ends 10 s later",
    ),
    Example(
        "report-setup-type", synced().update(1, path=SEGMENTS, tlvs=[SR]).report(1, srp=1, path=OLD),
        synced().update(1).report(1, srp=w.srp(1, w.setup_type(0)), path=NEW), pcerr="21/2",
    ),
    Example("created-under-other-name", synced().create(1).report(3, C | D, "tres", 1, NEW), synced().created()),
    Example(
        "deletion-report-flag", synced().created().delete(2).report(3, C | D | R, srp=2),
        synced().created().delete(2).report(3, C | D | R, srp=w.srp(2, remove=True)),
    ),
    Example(
        "reported-path-differs",
        synced().update(1, path=segments(10), tlvs=[SR]).report(1, srp=w.srp(1, SR), path=segments(9)),
        synced().update(1, path=segments(1), tlvs=[SR]).report(
            1, srp=w.srp(1, SR), path=w.ero(w.segment(16000, w.SR_M, 1, w.ip("198.51.100.5")))
        ),
        says="the first 9 of the 10 hops",
    ),
    Example(
        "reported-path-differs", synced().update(1).report(1, srp=1), synced().update(1).report(1, srp=1, path=NEW),
        says="the reported path is 198.51.100.5 198.51.100.9",
    ),
]  # fmt: skip
