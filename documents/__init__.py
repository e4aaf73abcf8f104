"""A model as importers, solvers and exporters hand it on: with its files, settings and changes.

`document` holds the model and its `settings`. `snapshot` finds what has changed in it, and
`ownership` which file each value belongs to. `description` is an architecture from another tool,
and `annotations` the results to write on it. `choices` adds chosen software versions to the model,
and `plugins` finds importers, exporters and solvers.
"""
