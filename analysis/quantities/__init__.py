"""Figures from a hazard's diagrams: its probability or bounds on it, importance, and likely cut sets."""
