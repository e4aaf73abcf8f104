"""Optimise, and write the answer into the model."""
