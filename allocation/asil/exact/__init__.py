"""The exact solver: reduce, split, and generate the rows of an integer programme on demand."""
