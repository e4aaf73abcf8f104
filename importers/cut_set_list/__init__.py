"""Read the cut sets that a fault tree tool has exported, and the levels in a table beside them.

`tables` and `cecilia` each read one kind of file into a `Listing`, which makes the model: a hazard is
the OR of its sets. `columns` finds what a table's columns hold, `cells` parts a cell into its members,
and `slips` finds names that may be one name spelt in two ways. `levels` reads the side file.
"""
