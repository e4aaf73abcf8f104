"""Models to try asilkit on."""

EXAMPLES = {
    "airbag": ("The smallest model with a decomposition (YAML)", "allocate", ".yaml"),
    "battery": ("The tutorial's battery management system (YAML)", "allocate", ".yaml"),
    "shut-off": ("A condition, a type and diagnostic coverages (YAML)", "allocate", ".yaml"),
    "brake-system": ("Brake-by-wire with 60 failure modes (HiP-HOPS)", "allocate", ".xml"),
    "brake-by-wire": ("The brake system, written by hand with types (YAML)", "allocate", ".yaml"),
    "steer-by-wire": ("Goals, mechanisms, metrics and evidence (YAML)", "check", ".yaml"),
    "brake-variants": ("One brake in three cars, as a product line (YAML)", "allocate", ".yaml"),
    "five-failure-modes": ("The smallest model with a choice (HiP-HOPS)", "allocate", ".xml"),
    "steering-column-lock": (
        "With hazard analysis and hardware (EAXML, Papyrus)",
        "allocate",
        ".eaxml",
    ),
    "power-steering": (
        "A SysML architecture with its overlay (Papyrus)",
        "allocate",
        ".safety.yaml",
    ),
    "brake-light": (
        "A SysML v2 architecture with its overlay (needs the extra `sysml`)",
        "allocate",
        ".safety.yaml",
    ),
    "parking-brake": (
        "A physical architecture with its overlay (Capella)",
        "allocate",
        ".safety.yaml",
    ),
    "cooling-pumps": (
        "A fault tree with a vote and a shared supply (Open-PSA)",
        "allocate",
        ".xml",
    ),
    "n-version": ("The published N-version programming data", "select", ".csv"),
    "build-or-buy": ("Consensus recovery blocks with a deadline", "select", ".csv"),
    "modified-dual": ("A precise program paired with a rough one", "select", ".csv"),
    "voted-controller": ("Software versions in a fault tree", "select", ".xml"),
    "second-channel": ("Alternative architectures, priced with their ASILs", "select", ".xml"),
}
"""What each shows, the command to try first, and the extension of the file to give it."""
