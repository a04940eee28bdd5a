"""Text, JSON, HTML and the other formats."""
