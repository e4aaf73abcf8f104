"""Describe the system, logical and physical layers of a Capella project.

`project` loads the files and looks up references. `layer` describes one layer's functions and
components with what runs where, and `exchanges` connects them. `reader` runs these steps, finds the
replicas, and reads back the property values that `vocabulary` names.
"""
