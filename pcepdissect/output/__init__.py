"""Text, JSON, HTML and the other formats.

`findings`, `sessions`, `lsps` and `pces` each give one subject as plain data and as text. `folding`, `tables` and
`terminal` serve them all. Each sub-package says which commands it is for.
"""
