"""Our fields beside those that tshark reads from the same file."""
