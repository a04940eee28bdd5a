"""Advertised PCEs as plain data, and as text made from that data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from pcepdissect.layers.discovery import CAPABILITIES, SCOPES
from pcepdissect.layers.names import OBJECTIVE_FUNCTIONS
from pcepdissect.output.tables import table
from pcepdissect.state.discovery.pces import AdvertisedPCE, Discovery
from pcepdissect.text import counted, printable

Data = dict[str, Any]

_CHANGES_SHOWN = 10


def pces_json(discovery: Discovery | None) -> list[Data]:
    """In the order of their appearance. None stands for what is not advertised."""
    return [_pce(pce) for pce in discovery.pces] if discovery else []


def _pce(pce: AdvertisedPCE) -> Data:
    told, name = pce.description, pce.description.key_chain_name
    return {
        "protocol": pce.protocol,
        "router": pce.router,
        "router_id": pce.router_id or None,
        "flooding": list(pce.flooding),
        **{key: list(value) if isinstance(value, tuple) else value for key, value in told._asdict().items()},
        "preferences": dict(told.preferences),
        "key_chain_name": name and name.decode("utf-8", "backslashreplace"),
        "withdrawn": not pce.sightings,
        "first_frame": pce.history[0].frame,
        "last_frame": max(pce.last_frame, pce.history[-1].frame),
        "copies": pce.copies,
        "history": [
            {"event": change.what, "frame": change.frame, "time": change.time, "changed": list(change.fields)}
            for change in pce.history
        ],
        "history_omitted": pce.changes_omitted,
    }


def pce_addresses(pce: Data) -> str:
    return ", ".join(pce["addresses"]) or "no address"


def pce_state(pce: Data) -> str:
    state = "withdrawn" if pce["withdrawn"] else "advertised"
    return f"{state}, malformed" if pce["malformed"] else state


def pces_table(pces: Sequence[Data]) -> str:
    rows = [
        [
            number,
            pce_addresses(pce),
            pce["protocol"],
            pce["router"],
            " ".join(SCOPES[name][0] for name in pce["scope"]),
            ", ".join(pce["flooding"]),
            f"{pce['first_frame']}-{pce['last_frame']}"
            if pce["last_frame"] > pce["first_frame"]
            else pce["last_frame"],
            pce_state(pce),
        ]
        for number, pce in enumerate(pces, 1)
    ]
    return table(rows, ["#", "PCE", "Protocol", "Advertised by", "Scope", "Flooded in", "Frames", "State"])


def pce_details(pce: Data, start_time: float | None = None) -> list[tuple[str, str]]:
    """A label and a text for each thing that the table leaves out. Times count from `start_time`, if it is given."""
    capabilities, codes = pce["capabilities"], pce["objective_functions"]
    details = [
        ("Router ID", pce["router_id"] if pce["router_id"] != pce["router"] else None),
        ("Scope", ", ".join(_scope(name, pce["preferences"]) for name in pce["scope"])),
        ("Domains", ", ".join(pce["domains"])),
        ("Neighbour domains", ", ".join(pce["neighbour_domains"])),
        ("Capabilities", None if capabilities is None else _listed(CAPABILITIES[name] for name in capabilities)),
        ("Objective functions", None if codes is None else _listed(OBJECTIVE_FUNCTIONS.get(x, str(x)) for x in codes)),
        ("TCP-AO key ID", None if pce["key_id"] is None else str(pce["key_id"])),
        ("Key chain", pce["key_chain_name"]),
    ]
    first, *later = pce["history"]
    details.append(_change(first, start_time))
    if omitted := pce["history_omitted"] + len(later[:-_CHANGES_SHOWN]):
        details.append(("...", counted(omitted, "more change")))
    details += [_change(change, start_time) for change in later[-_CHANGES_SHOWN:]]
    return [(label, printable(text)) for label, text in details if text]


def pces_text(pces: Sequence[Data], start_time: float | None = None) -> str:
    blocks = [pces_table(pces)]
    for number, pce in enumerate(pces, 1):
        lines = [f"  {label:<20} {text}" for label, text in pce_details(pce, start_time)]
        blocks.append("\n".join([f"PCE {number}: {pce_addresses(pce)}", *lines]))
    return "\n\n".join(blocks)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"


def _scope(name: str, preferences: dict[str, int]) -> str:
    return SCOPES[name][1] + (f" (preference {preferences[name]})" if name in preferences else "")


def _change(change: Data, start_time: float | None) -> tuple[str, str]:
    text = f"frame {change['frame']}"
    if start_time is not None:
        text += f", at {change['time'] - start_time:.3f} s"
    if change["changed"]:
        text += f": {', '.join(change['changed']).replace('_', ' ')}"
    return change["event"].capitalize(), text
