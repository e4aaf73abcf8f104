"""Choose software versions and implementations from their Pareto front."""
