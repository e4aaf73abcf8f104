"""Describe SysML 1.x blocks and plain UML composite structures, from Papyrus or Cameo.

`elements` looks up references and stereotypes. `structure` describes the types with their parts, ports
and connectors, for which `directions` reads each port's. `relations` adds what UML keeps outside the
types: allocations, and the information flows that `flows` gives a place. `inventory` says what
was read and what is harmless. `reader` runs these steps.
"""
