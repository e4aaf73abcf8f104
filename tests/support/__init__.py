"""Builders, oracles and outside tools that the tests share."""
