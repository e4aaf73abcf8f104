"""ASIL allocation: the problem, its solvers, and the checks on their answers.

`formulation` states an analysed model and its settings as a `problem`, whose sums follow the rule in
`decomposition`. A solver from `exact/` or `published/` answers it, and `verification` holds that
answer against the cut sets with code of its own. `allocate`, `check` and `compare` run these steps.
"""
