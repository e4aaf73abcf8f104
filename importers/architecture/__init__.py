"""Turn an architecture with no failure logic into a model, in the same way for every format.

1. `reader` finds the format's reader, which only describes the file (`documents/description.py`).
2. `roots` picks the type that is the whole system.
3. `expansion` makes an instance of every part, with a stable name, and `names` finds them again.
   `designs` says which types are one design by inheritance.
4. `accounting` names in gaps what the file has under the root and the reader did not describe.
   `uml_inventory` lists the elements for the readers of UML files.
5. `connections` reads the connectors. Where a direction is in doubt, failures travel both ways.
6. `assumed_logic` lets every cause that no stated logic mentions fail every output.
7. `isolation` names the parts that nothing relies on.
"""
