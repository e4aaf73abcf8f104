"""The solvers that find a Pareto front, chosen and configured like those that allocate levels.

Each is a function `(problem, options) -> FoundFront`, registered under `asilkit.selectors`.
"""
