"""Describe the system, logical and physical layers of a Capella project.

`vocabulary.project` loads the files and looks up references. `layer` describes one layer's functions
and components with what runs where, and `exchanges` connects them. `reader` runs these steps, finds
the replicas, and reads back the answers of an earlier run.
"""
