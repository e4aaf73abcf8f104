"""Choose software versions and implementations from their Pareto front.

A design is a row of small integers, its genes. `formulation` states one of two kinds of problem:

- `software/` scores versions alone, by reliability against cost and time.
- `architectures/` scores implementations and versions by the hazards' probabilities and ASIL costs.

One of the `solvers/` finds the front, `front/` holds it and picks a design from it, and `select` runs
these steps and puts the choice in the model.
"""
