"""ASIL allocation: the problem, its solvers, and the checks on their answers."""
