"""Read the YAML model format, which people write by hand.

`parsing` turns text into nodes that know their lines, and `validation` checks those against the
keys in `vocabulary`. `includes` finds a model's other files, and `joining` makes one model of them.
`templates` puts types in place, and `components`, `hazards`, `modules`, `variants` and `answers`
build the model. Each step notes its mistakes and goes on, so one run reports them all.
"""
