"""From an architecture with no failure logic to a model, in one way for every format.

1. `reader` finds the format's reader, which only describes the file (`documents/description.py`).
2. `roots` picks the type that is the whole system.
3. `expansion` makes an instance of every part, with a stable name, and `names` finds them again.
4. `connections` reads the connectors. In doubt, failures travel.
5. `assumed_logic` lets whatever nobody has spoken of fail every output.
"""
