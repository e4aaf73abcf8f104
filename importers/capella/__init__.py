"""Describe the system, logical and physical layers of a Capella project.

`vocabulary.project` loads the files and looks up references. `layer` describes one layer's functions
and components with what runs where, and `exchanges` connects them. `inventory` says what was read and
what is harmless. `reader` runs these steps, finds the replicas, and reads back the answers of an earlier run.
"""
