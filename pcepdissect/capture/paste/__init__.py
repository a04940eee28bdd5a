"""PCEP bytes out of pasted text. The text is only ever matched against patterns, never evaluated."""
