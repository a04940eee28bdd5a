"""From files, pastes and sockets to whole PCEP messages. Knows nothing of what is inside one."""
