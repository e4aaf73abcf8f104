"""A YAML file as a tree of nodes, each with its place in the text."""

from dataclasses import dataclass

from ....metamodel.diagnostics import Location

Span = tuple[int, int]
"""Where something starts and ends in the text."""


@dataclass(slots=True, eq=False)
class YamlNode:
    """A text, a list or a mapping. Positions count the characters of the decoded file."""

    value: "str | list[YamlNode] | dict[str, YamlNode]"
    location: Location
    """The node's location, which is that of its key if it has one."""
    start: int = 0
    end: int = 0
    key_start: int = 0
    key_end: int = 0
    is_quoted: bool = False
    is_in_brackets: bool = False
    is_alias: bool = False
    is_merged: bool = False
    """Whether it came into its mapping by `<<`, and so is written somewhere else."""

    @property
    def is_empty(self) -> bool:
        return self.value == "" and not self.is_quoted


@dataclass(frozen=True)
class YamlSource:
    """What a write-back needs to know of the file that was read."""

    root: YamlNode
    end: int
    """Where a new top-level key can go."""
    anchors: tuple[int, ...]
    """The start of each node that an alias repeats, and that an edit would change twice."""
    scalars: tuple[Span, ...] = ()
    """The spans of the scalars, in the order of the text, as are those of the comments."""
    comments: tuple[Span, ...] = ()
    repeated: int = 0
    """The number of values that aliases have stood for so far."""
    included: tuple[YamlNode, ...] = ()
    """The roots of the files that it includes, which a write-back leaves alone."""
