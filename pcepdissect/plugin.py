"""All that a plugin needs, besides the layers in `pcepdissect.layers`. docs/plugins.md describes it.

A plugin is a module. Its layers and its rules count by being declared in it, and its productions by being in a
string called GRAMMAR.
"""

__all__ = [
    *("Object", "TLV", "Hop", "RecordedHop", "Exclusion"),
    *("UInt", "Flag", "Reserved", "Float", "IPv4", "IPv6", "Text", "Bytes", "Many", "TLVs", "when"),
    *("rule", "Fault", "Severity", "Node", "Message", "Request", "Reply", "StateReport", "Update", "Initiation"),
]
