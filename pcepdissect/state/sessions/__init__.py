"""A PCEP session: its opening, roles, timers and end, and what spans the connections of two hosts."""
