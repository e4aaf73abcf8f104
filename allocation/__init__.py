"""Allocate ASILs, select versions and implementations, and write the answer into the model.

`asil/` allocates and checks levels, `versions/` selects designs, and `solving/` has what their solvers
share. On top of those, `report` gathers what a report shows, `diff` compares two safety concepts, and
`approval` stores one as the baseline.
"""
