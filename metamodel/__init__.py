"""The safety model: its classes, its failure logic, the algebra of levels, and the notices.

`safety` has the classes, generated on top of `ecore` and `storage`. `features`, `literals` and
`paths` name their features, literals and objects. `expressions` and `expression_syntax` hold
failure logic, and `operands` resolves its names in the architecture of `instances` and `wiring`.
`asil` and `concept` give levels, goals and mechanisms their meaning. `diagnostics` has the errors,
and `notices`, `codes` and `credits` what a run reports. `naming` and `patterns` compare and match
names.
"""
