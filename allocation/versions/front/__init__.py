"""Pareto fronts, whatever is being chosen.

`problem` is what a solver is given, and `measures` are the figures by which designs are compared.
`dominance` finds the designs that no other beats, and `descent` the ends of a front. `results` holds
the front, and `choosing` picks one design from it.
"""
