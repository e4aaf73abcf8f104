"""Fault tree synthesis, minimal cut sets, probability and FMEA.

`propagation` builds a networkx graph of what causes what, and `loose_ends` says where its chains
break off. `synthesis` turns it into the compact `fault_graph`. The `engine` splits each tree into
independent modules, and builds decision diagrams for its `cut_sets` and its `probability`.
`hazards` runs these steps.
"""
