"""Bounds on what any input can make us hold. Each is far above real use, and docs/inputs.md lists them."""

MIB = 1 << 20

BLOCK_BYTES = 16 * MIB  # one pcap record or pcapng block
INTERFACES = 65_536  # in one pcapng section
COMPRESSION_LAYERS = 3
PASTE_BYTES = 8 * MIB
PASTE_LINES = 200_000
REPEATED_BYTES = 65_536  # that the `*` lines of a pasted dump stand for, in all
HEADERS = 64  # link, label, tunnel and IP headers in one frame
FRAGMENTED_PACKETS = 1024  # awaiting their other fragments
FRAGMENTS_OF_A_PACKET = 1024
FRAGMENT_BYTES = 16 * MIB
CONNECTIONS = 32_768
STREAM_BYTES = 8 * MIB  # held back behind a gap, in one direction of one connection
BUFFERED_BYTES = 64 * MIB  # in all streams together

# What Python spends on keeping one segment or fragment, so that tiny ones count too.
PIECE_OVERHEAD = 256
