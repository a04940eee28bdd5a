"""The common header, and bytes that are no message at all."""

from __future__ import annotations

from collections.abc import Iterator

from pcepdissect.capture.boundaries import HEADER, is_tls, is_usual, length_at
from pcepdissect.decode.node import Node
from pcepdissect.layers.base import PCEP
from pcepdissect.layers.core import Open
from pcepdissect.layers.names import EARLY_STARTTLS, EXPERIMENTAL_MESSAGE_TYPES, MESSAGE_TYPES
from pcepdissect.rules.declare import ERROR, NOTE, WARNING, Fault, rule
from pcepdissect.state.events import Unframed
from pcepdissect.text import counted

_OBJECT_CLASSES = 64  # all that are assigned lie below it
_BODY_RULES = ("object-length", "element-length", "element-overrun", "unknown-object", "reserved-bits")


@rule(
    "version-unsupported", ERROR, "encoding", "RFC 5440 §6.1", "RFC 5440 §7.3",
    on=PCEP, field="version", even_damaged=True, explains=(*_BODY_RULES, "unknown-message"),
)  # fmt: skip
def _(header: Node) -> Iterator[Fault]:
    """The PCEP version is 1, in the common header and in the OPEN object."""
    opening = header.message.type == "Open"
    proposal = header.message.first(Open)
    if header.version != 1:
        text, at, ref = f"the common header has version {header.version}", header, "RFC 5440 §6.1"
    elif proposal is not None and proposal.version != 1:
        text, at, ref = f"OPEN has version {proposal.version}", proposal, "RFC 5440 §7.3"
    else:
        return
    refs = (ref, "RFC 5440 §9.12") if opening else (ref,)
    yield Fault(f"{text}; the only PCEP version is 1", at, refs=refs, pcerr="1/8" if opening else None)


@rule(
    "unknown-message", ERROR, "encoding", "RFC 5440 §6.9",
    on=PCEP, pcerr="2/0", field="type", even_damaged=True, explains=_BODY_RULES,
)  # fmt: skip
def _(header: Node) -> Iterator[str | Fault]:
    """The Message-Type is one that IANA has assigned; a receiver answers any other with Error-Type 2.

    Types 252 to 255 are for experiments, and get a warning. OpenDaylight's StartTLS, type 20, gets a note.
    """
    if header.type in MESSAGE_TYPES:
        return
    if header.type == EARLY_STARTTLS and not header.objects:
        text = "Message-Type 20 is how OpenDaylight sends StartTLS; other peers expect 13"
        yield Fault(text, severity=NOTE, refs=("RFC 8253 §3.3",), pcerr=None)
    elif header.type in EXPERIMENTAL_MESSAGE_TYPES:
        text = f"Message-Type {header.type} is for experiments; a peer that takes no part in this one must refuse it"
        yield Fault(text, severity=WARNING, refs=("RFC 8356 §5", "RFC 5440 §6.9"))
    else:
        yield f"Message-Type {header.type} is not assigned"


def _stray_object(data: bytes) -> str | None:
    """Words for the object whose header this is, if its class, type, flags and length all look like one."""
    length = length_at(data, 0)
    if 0 < data[0] < _OBJECT_CLASSES and 0 < data[1] >> 4 <= 5 and not data[1] & 0x0C and length and not length % 4:
        return f"an object of class {data[0]} with Length {length}"
    return None


@rule("message-framing", ERROR, "encoding", "RFC 5440 §6.1", on=(Unframed, PCEP), even_damaged=True)
def _(event: Unframed | Node) -> Iterator[str | Fault]:
    """Each message starts where the last one ended, and is as long as its Message-Length, which is at least 4."""
    if not isinstance(event, Unframed):  # a message that was framed has passed
        return
    data = event.data
    if is_tls(data):
        yield Fault("a TLS record starts here, though no StartTLS message came before it", refs=("RFC 8253 §3.2",))
    elif len(data) < HEADER:
        yield f"the sender closed the connection {counted(len(data), 'byte')} into the 4 of a common header"
    elif not is_usual(data, 0) and (name := _stray_object(data)):
        yield f"a message is due here, but what follows looks like {name}; the last Message-Length seems too small"
    elif not is_usual(data, 0):
        yield (
            f"a message is due here, but the bytes {data[:8].hex(' ')} do not start one; "
            "either they are not PCEP or an earlier Message-Length is wrong"
        )
    elif (length := length_at(data, 0)) < HEADER:
        yield f"Message-Length is {length}; it includes the common header, so it is at least 4"
    else:
        yield f"Message-Length is {length}, but the sender closed the connection after {len(data)} of those bytes"
