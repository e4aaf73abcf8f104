"""The headings and limits of a table of cut sets, and of the table of levels beside it."""

HAZARD, ASIL, CUT_SET, CONDITIONS = "hazard", "asil", "cut set", "conditions"
FAILURE_MODE, ALLOCATED_ASIL = "failure mode", "allocated asil"

RECORD = {
    "solver": "solver",
    "proven optimal": "proven_optimal",
    "cost": "cost",
    "cost table": "cost_table",
    "per component": "per_component",
    "rules": "rules",
    "digest": "digest",
}
"""The features of an AsilAllocation, by their keys in the `# key: value` rows below the levels."""

MOST_SETS = 250_000
"""The most rows in one list. It also limits writing, so that every list can be read back."""
