"""What path requests and LSP requests share: waiting for an answer, and what the capture proves of it."""
