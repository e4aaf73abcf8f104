"""Fault tree synthesis: from an architecture to one fault tree per hazard.

`propagation` builds a networkx graph of what causes what, and `loose_ends` says where its chains break
off. `fault_trees` orders that graph, unrolls its `loops`, and adds the joint events of `common_causes`.
`named_graphs` gives both forms to users.
"""
