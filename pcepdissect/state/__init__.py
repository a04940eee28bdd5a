"""What the capture shows so far: sessions, requests, LSPs and advertised PCEs. It raises events, and judges nothing."""
