"""EAST-ADL: two serialisations, read into the same concepts, and one mapping to the metamodel."""
