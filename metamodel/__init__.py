"""The safety metamodel and the vocabulary that every other layer shares."""
