"""Read HiP-HOPS input models.

`model` reads the file and its hazards, `components` the hierarchy and failure data, `lines` the
connections, and `formulas` the unavailabilities. `logic` finds the failure logic, and `operands`
resolves its names. `common_causes` links common causes, `outermost` unwraps a system that asilkit wrote
as a component, and `known_elements` warns of content that is not understood.
"""
