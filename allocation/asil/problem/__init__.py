"""The allocation problem, and how a model becomes one.

`definition` is what a `solver` is given, and `decomposition` is the rule for its sums. `formulation`
makes it from an analysis and the settings, whose rules `selector`, `structural_rules` and `same_design`
resolve. `record` is what a model keeps of an earlier solve.
"""
