"""Fault tree synthesis, minimal cut sets, probability and FMEA.

`propagation` builds a networkx graph of what causes what, and `loose_ends` says where its chains
break off. `synthesis` turns it into the compact `fault_graph`. The `engine` splits each tree into
independent modules, and `routes` solves each: as a BDD, which gives its `cut_sets` and its
`probability`, or else as `products`, which give the cut sets and `bounds`. `hazards` runs these steps.
"""
