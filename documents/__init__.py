"""A model as importers, solvers and exporters hand it on: with its files, settings and changes."""
