"""Reliability formulas, which importers, the analysis and the choice of versions all use.

`unavailability` turns failure data into probabilities, and `common_causes` divides those within a
group. `versions` has the figures of one software version, `schemes` those of several under a fault
tolerance scheme, and `chosen_scheme` the failure logic of one choice. `units` reads times, rates
and shares.
"""
