"""What each objective function optimizes, and what each metric measures."""

from __future__ import annotations

from typing import Final, NamedTuple

PATH: Final = "one path"
TREE: Final = "one P2MP tree"
SET: Final = "a synchronized set of paths"


class Objective(NamedTuple):
    abbreviation: str
    name: str
    optimizes: str
    scope: str  # PATH, TREE or SET
    ref: str


_BASE, _P2MP, _SERVICE = "RFC 5541 §4", "RFC 8306 §3.6.1", "RFC 8233 §3.3"
_DOMAINS, _DISJOINT = "RFC 8685 §3.4.1", "RFC 8800 §5.3"

OBJECTIVES = {
    1: Objective("MCP", "Minimum Cost Path", "the lowest sum of link metrics", PATH, _BASE),
    2: Objective("MLP", "Minimum Load Path", "the lowest load on its busiest link", PATH, _BASE),
    3: Objective("MBP", "Maximum residual Bandwidth Path", "the most free bandwidth at its bottleneck", PATH, _BASE),
    4: Objective(
        "MBC", "Minimize aggregate Bandwidth Consumption", "the least bandwidth reserved over all links", SET, _BASE
    ),
    5: Objective(
        "MLL", "Minimize the Load of the most loaded Link", "the lowest load on the network's busiest link", SET, _BASE
    ),
    6: Objective("MCC", "Minimize the Cumulative Cost of a set of paths", "the lowest sum of path costs", SET, _BASE),
    7: Objective("SPT", "Shortest-Path Tree", "the lowest cost to the farthest leaf", TREE, _P2MP),
    8: Objective("MCT", "Minimum-Cost Tree", "the lowest sum of the costs of its links", TREE, _P2MP),
    9: Objective("MPLP", "Minimum Packet Loss Path", "the least loss from end to end", PATH, _SERVICE),
    10: Objective("MUP", "Maximum Under-Utilized Path", "the largest unused share of its busiest link", PATH, _SERVICE),
    11: Objective(
        "MRUP",
        "Maximum Reserved Under-Utilized Path",
        "the largest unused share of reservable bandwidth on its busiest link",
        PATH,
        _SERVICE,
    ),
    12: Objective("MTD", "Minimize the number of Transit Domains", "the fewest domains crossed", PATH, _DOMAINS),
    13: Objective("MBN", "Minimize the number of Border Nodes", "the fewest border nodes crossed", PATH, _DOMAINS),
    14: Objective(
        "MCTD", "Minimize the number of Common Transit Domains", "the fewest transit domains in common", SET, _DOMAINS
    ),
    15: Objective("MSL", "Minimize the number of Shared Links", "the fewest links in common", SET, _DISJOINT),
    16: Objective("MSS", "Minimize the number of Shared SRLGs", "the fewest SRLGs in common", SET, _DISJOINT),
    17: Objective("MSN", "Minimize the number of Shared Nodes", "the fewest nodes in common", SET, _DISJOINT),
}
PRIVATE_OBJECTIVES = range(32768, 65536)

SID_DEPTH = 11
SET_METRICS = range(4, 8)  # RFC 5541 §5
USER_DEFINED_METRICS = range(128, 256)

# RFC 8233 §3.1 and RFC 9933 §4.5.1. The other metrics are counts, or have no unit.
METRIC_UNITS = {**dict.fromkeys((12, 13, 15, 16, 22, 23), "µs"), **dict.fromkeys((14, 17), "%")}
