"""Turn an architecture with no failure logic into a model, in the same way for every format.

1. `reader` finds the format's reader, which only describes the file (`documents/description.py`).
2. `roots` picks the type that is the whole system.
3. `expansion` makes an instance of every part, with a stable name, and `names` finds them again.
4. `connections` reads the connectors. Where a direction is in doubt, failures travel both ways.
5. `assumed_logic` lets every cause that no stated logic mentions fail every output.
"""
