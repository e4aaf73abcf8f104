"""Measure asilkit beside its peers: `python -m benchmarks`."""
