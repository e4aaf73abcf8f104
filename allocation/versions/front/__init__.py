"""Pareto fronts, whatever is being chosen: the problem, its measures, dominance, and the final choice."""
