"""The elements of a SysML v2 model, as plain data with resolved names."""

from dataclasses import dataclass, field
from functools import cached_property

from ...metamodel.diagnostics import Location
from ...metamodel.graphs import closure

Chain = tuple["SysmlElement | None", ...]
"""A reference such as `engine.fuelPort`. None is a step that does not resolve."""


@dataclass(eq=False, repr=False)
class SysmlElement:
    """A package, definition or usage."""

    kind: str
    """Its metaclass, such as `PartUsage`."""
    name: str
    owner: "SysmlElement | None"
    location: Location
    members: list["SysmlElement"] = field(default_factory=list)
    generals: list["SysmlElement"] = field(default_factory=list)
    """All that it inherits from: its types, and what it specialises, subsets or redefines."""
    redefines: list["SysmlElement"] = field(default_factory=list)
    conjugates: list["SysmlElement"] = field(default_factory=list)
    """Those of its types that are written with `~`."""
    refers_to: list[Chain] = field(default_factory=list)
    """The features that it refers to, by `::>` or by its value."""
    mentions: list[Chain] = field(default_factory=list)
    """The features that its value is computed from, or the ends of a dependency."""
    literal: str = ""
    """Its value, if that is a string."""
    direction: str | None = None
    flags: set[str] = field(default_factory=set)
    """Its properties, such as `abstract`, `composite`, `connector`, `end` and `variant`.

    A port has `out` if something is sent through it, and `in` if something is accepted.
    """
    unresolved: list[str] = field(default_factory=list)
    """The names in its declaration that do not resolve."""
    lacks_general: bool = False
    """Whether something that it inherits from is unknown."""

    @property
    def is_package(self) -> bool:
        """Whether it is a package, or the outermost namespace of a file."""
        return self.kind in ("Package", "LibraryPackage", "Namespace")

    @property
    def is_packaged(self) -> bool:
        """Whether it stands directly in a package, and so is no member of any instance."""
        return bool(self.owner and self.owner.is_package)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The parts of its qualified name, outermost first."""
        return (*self.owner.names, self.name) if self.owner else ()

    @property
    def qualified_name(self) -> str:
        return "::".join(filter(None, self.names))

    @cached_property
    def lineage(self) -> list["SysmlElement"]:
        """Itself and all that it inherits from, the nearest first."""
        return closure([self], lambda each: each.generals)

    @cached_property
    def makings(self) -> frozenset["SysmlElement"]:
        """Itself, all that it inherits from, and the same of its parts at any depth."""

        def inner(whole: SysmlElement) -> list[SysmlElement]:
            return [*whole.generals, *(each for each in whole.members if each.kind == "PartUsage")]

        return frozenset(closure([self], inner))

    @cached_property
    def replaced(self) -> list["SysmlElement"]:
        """Itself and all that it redefines, the nearest first."""
        return closure([self], lambda each: each.redefines)

    def with_members(self) -> list["SysmlElement"]:
        """The element and all its members, at any depth."""
        return closure([self], lambda each: each.members)
