"""Read the Open-PSA Model Exchange Format.

`vocabulary.definitions` collects the definitions in the files, which `includes` follows. `reader`
builds the model from them, with `formulas` for gates, and with `substitutions` and `common_causes`.
`failure_data` gives events their probabilities: `expressions` evaluates them, with the arithmetic in
`operations` and the units in `quantities`.
"""
