"""Fault tree synthesis, minimal cut sets, probability and FMEA."""
