"""Reliability formulas, which importers, the analysis and the choice of versions all use."""
