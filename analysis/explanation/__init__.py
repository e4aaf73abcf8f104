"""Explain how the failures of a part reach the hazards, and where a statement could relieve most.

`causation` says which component each node of the propagation graph lies in, and which edges are only
assumed. `scenarios` evaluates that graph for each failure mode alone. From those, `ways` traces a part's
failure to each hazard, and `relief` finds the parts that all of another part's ways pass through.
`explain` runs these steps. It takes cut sets, where they come cheaply, only to say that a way does not matter.
"""
