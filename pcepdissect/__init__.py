"""A PCEP dissector and conformance analyzer. The Scapy layers are in `pcepdissect.layers`."""

from pcepdissect.api import check, read
from pcepdissect.errors import Error
from pcepdissect.findings import Finding, Severity
from pcepdissect.version import VERSION

__version__ = VERSION
__all__ = ["Error", "Finding", "Severity", "check", "read"]
