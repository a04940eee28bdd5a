"""Wireshark's field names, and the display filters (-Y) and field lists (-T fields) that use them."""
