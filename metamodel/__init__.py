"""The safety model: its classes, its failure logic, the algebra of levels, and the notices."""
