"""Names of values, from the IANA PCEP registry."""

from pcepdissect.layers.error_names import DRAFT_ERROR_TYPES, DRAFT_ERROR_VALUES, ERROR_VALUES, EXPERIMENTAL_ERROR_TYPES
from pcepdissect.layers.error_names import ERROR_TYPES as ERROR_TYPES
from pcepdissect.layers.objective_names import OBJECTIVES

MESSAGE_TYPES = {
    1: "Open",
    2: "Keepalive",
    3: "PCReq",
    4: "PCRep",
    5: "PCNtf",
    6: "PCErr",
    7: "Close",
    8: "PCMonReq",
    9: "PCMonRep",
    10: "PCRpt",
    11: "PCUpd",
    12: "PCInitiate",
    13: "StartTLS",
}

EARLY_STARTTLS = 20  # OpenDaylight's number for it
EXPERIMENTAL_MESSAGE_TYPES = range(252, 256)
EXPERIMENTAL_OBJECT_CLASSES = range(248, 256)

NO_PATH_ISSUES = {
    0: "No path satisfying the set of constraints could be found",
    1: "PCE chain broken",
}

METRIC_TYPES = {
    1: "IGP metric",
    2: "TE metric",
    3: "Hop Counts",
    4: "Aggregate bandwidth consumption",
    5: "Load of the most loaded link",
    6: "Cumulative IGP cost",
    7: "Cumulative TE cost",
    8: "P2MP IGP metric",
    9: "P2MP TE metric",
    10: "P2MP hop count metric",
    11: "Segment-ID (SID) Depth",
    12: "Path Delay metric",
    13: "Path Delay Variation metric",
    14: "Path Loss metric",
    15: "P2MP Path Delay metric",
    16: "P2MP Path Delay variation metric",
    17: "P2MP Path Loss metric",
    18: "Number of adaptations on a path",
    19: "Number of layers on a path",
    20: "Domain Count metric",
    21: "Border Node Count metric",
    22: "Path Min Delay metric",
    23: "P2MP Path Min Delay metric",
    24: "Path Bandwidth metric",
    25: "P2MP Path Bandwidth metric",
}

CLOSE_REASONS = {
    1: "No explanation provided",
    2: "DeadTimer expired",
    3: "Reception of a malformed PCEP message",
    4: "Reception of an unacceptable number of unknown requests/replies",
    5: "Reception of an unacceptable number of unrecognized PCEP messages",
}

OBJECTIVE_FUNCTIONS = {code: f"{x.name} ({x.abbreviation})" for code, x in OBJECTIVES.items()}

UTILIZATION_TYPES = {1: "Link Bandwidth Utilization (LBU)", 2: "Link Reserved Bandwidth Utilization (LRBU)"}

LSP_ERROR_CODES = {
    1: "Unknown reason",
    2: "Limit reached for PCE-controlled LSPs",
    3: "Too many pending LSP update requests",
    4: "Unacceptable parameters",
    5: "Internal error",
    6: "LSP administratively brought down",
    7: "LSP preempted",
    8: "RSVP signaling error",
    9: "Deprecated (Unsupported Color)",
    10: "SID Verification fails",
}

ASSOCIATION_TYPES = {
    1: "Path Protection Association",
    2: "Disjoint Association",
    3: "Policy Association",
    4: "Single-Sided Bidirectional LSP Association",
    5: "Double-Sided Bidirectional LSP Association",
    6: "SR Policy Association",
    7: "VN Association",
    8: "Bidirectional SR LSP Association",
    9: "P2MP SR Policy Association",
}

SETUP_TYPES = {0: "RSVP-TE", 1: "SR-MPLS", 2: "PCECC", 3: "SRv6", 4: "Native IP"}

NAI_TYPES = {
    0: "Absent",
    1: "IPv4 node",
    2: "IPv6 node",
    3: "IPv4 adjacency",
    4: "IPv6 adjacency",
    5: "Unnumbered adjacency",
    6: "IPv6 link-local adjacency",
}

NOTIFICATION_TYPES = {
    1: "Pending Request cancelled",
    2: "PCE Congestion",
    4: "Stateful PCE resource limit exceeded",
    5: "Auto-Bandwidth Overwhelm State",
}

NOTIFICATION_VALUES = {
    (1, 1): "PCC cancels a set of pending requests",
    (1, 2): "PCE cancels a set of pending requests",
    (2, 1): "PCE in congested state",
    (2, 2): "PCE no longer in congested state",
    (4, 1): "Entering resource limit exceeded state",
    (4, 2): "Deprecated",
    (5, 1): "Entering Auto-Bandwidth Overwhelm State",
    (5, 2): "Clearing Auto-Bandwidth Overwhelm State",
}


def _pair_name(types: dict[int, str], values: dict[tuple[int, int], str], kind: int, value: int) -> str:
    name = types.get(kind, "Unassigned")
    return f"{kind}/{value} {name}" + (f": {values[kind, value]}" if (kind, value) in values else "")


def metric_name(metric_type: int) -> str:
    return METRIC_TYPES.get(metric_type, f"type {metric_type}")


def error_name(error_type: int, error_value: int) -> str:
    if error_type in DRAFT_ERROR_TYPES:
        return _pair_name(DRAFT_ERROR_TYPES, DRAFT_ERROR_VALUES, error_type, error_value)
    if error_type in EXPERIMENTAL_ERROR_TYPES:
        return f"{error_type}/{error_value} Experimental"
    return _pair_name(ERROR_TYPES, ERROR_VALUES, error_type, error_value)


def notification_name(notification_type: int, notification_value: int) -> str:
    return _pair_name(NOTIFICATION_TYPES, NOTIFICATION_VALUES, notification_type, notification_value)
