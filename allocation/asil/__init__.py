"""ASIL allocation: the problem, its solvers, and the checks on their answers.

`problem/` states an analysed model and its settings in integers. A solver from `exact/` or `published/`
answers it, `verification/` holds that answer against the cut sets with code of its own, and `argument/`
says what it rests on. `credits/` asks each favourable part of it for a reason. `allocate`,
`check` and `compare` run these steps.
"""
