"""The rules, a module for each family of RFCs. docs/architecture.md says how to add one."""

MODULES = (
    "capture",
    "headers",
    "lengths",
    "code_points",
    "grammar",
    "processing_flags",
    "color",
    "associations",
    "association_types",
    "association_groups",
    "sr_policy",
    "auto_bandwidth",
    "scheduling",
    "central_control",
    "flowspec",
    # One line for each further module of rules.
)
