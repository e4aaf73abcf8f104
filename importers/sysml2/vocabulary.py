"""The names in the package of levels, which reading and writing share."""

from pathlib import Path
from typing import NamedTuple

PACKAGE = "asilkit"
LEVELS_SUFFIX = ".asilkit.sysml"

METADATA = "ASIL"
COMPONENT, LEVEL, ORIGIN, VERSIONS = "component", "level", "decomposedFrom", "versions"
"""The attributes of the metadata."""


class Declaration(NamedTuple):
    """What the annotator needs to declare a part again. Names come with their owners', outermost first."""

    names: tuple[str, ...]
    kind: str = "PartUsage"
    variants: tuple[tuple[str, ...], ...] = ()
    """The qualified names of the variants that the overlay has chosen for the part."""
    is_private: bool = False
    """Whether nothing outside its owner may name it."""


def levels_file(architecture: Path) -> Path:
    return architecture.with_name(architecture.stem + LEVELS_SUFFIX)
