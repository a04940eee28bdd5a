"""The rules, a module for each family of RFCs. docs/architecture.md says how to add one."""

MODULES = (
    "capture",
    "headers",
    "lengths",
    "code_points",
    "grammar",
    "processing_flags",
    # One line for each further module of rules.
)
