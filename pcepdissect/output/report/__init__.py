"""The conformance report. `evidence` gathers it, and each format has a module with `write(evidence, out)`."""
