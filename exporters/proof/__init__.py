"""Files with which outside solvers confirm a check: `dimacs` for the levels, `lp` for the optimum."""
