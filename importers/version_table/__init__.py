"""Read tables of software versions, alone or as an addition to a model of any format.

`rows` reads a table into modules, `places` finds the component and failure mode of each, and `modules`
merges them with the model and the settings.
"""
