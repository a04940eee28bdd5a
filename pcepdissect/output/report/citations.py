"""Where a cited section can be read."""

from __future__ import annotations

import re

_CITATION = re.compile(r"(?:RFC (\d+)|(draft-[a-z0-9-]+))(?: §(\d+(?:\.\d+)*)| Appendix ([A-Z](?:\.\d+)*))?")


def link_to(citation: str) -> str | None:
    """None for anything but an RFC or a draft, such as a plugin's own reference."""
    match = _CITATION.fullmatch(citation)
    if match is None:
        return None
    rfc, draft, section, appendix = match.groups()
    page = f"https://www.rfc-editor.org/rfc/rfc{rfc}.html" if rfc else f"https://datatracker.ietf.org/doc/html/{draft}"
    return page + (f"#section-{section}" if section else f"#appendix-{appendix}" if appendix else "")
