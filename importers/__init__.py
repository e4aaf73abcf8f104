"""Read model files into the safety model, with a package for each format.

`loading` runs the steps and names no format. `settings` reads asilkit.toml, `recognition` finds each
file's format, and that format's `Importer` reads it. `natures`, `concept`, `hardware_data`,
`common_causes` and `evidence_table` then add what the settings say, and `stored_levels` adds the ASILs
that another file holds.
"""
