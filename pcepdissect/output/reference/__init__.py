"""The built-in reference: `rules`, `layers`, `grammar` and `explain`."""
