"""The decision diagrams of one independent module of a fault tree.

`routes` tries a BDD first (`bdd_construction`, `variable_orders`), which gives both cut sets and exact
probability. Failing that it multiplies the module out (`products`, `families`), which gives cut sets
alone. `budget` bounds both, and `assembly` joins the modules' diagrams into one for the tree.
"""
