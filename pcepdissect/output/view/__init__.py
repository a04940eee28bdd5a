"""Wireshark's field names, display filters and field lists, and the comparison with Wireshark itself."""
