"""Read the cut sets that a fault tree tool has exported, and the levels in a table beside them.

`tables`, `saphire`, `cecilia` and `scram` each read one kind of file into a `Listing`, which makes the
model: a hazard is the OR of its sets. For tables, `columns` declares what they hold, `sets` finds the
rows and members of each set, `cells` parts a cell into its members, `non_names` refuses what is no
event, and `statements` reads what a list says of its own length. `slips` finds names that may be one
name spelt in two ways. `levels` reads the side file.
"""
