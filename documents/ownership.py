"""Which file owns each value of a model.

A model is read from its own file. The settings, tables and other files then add to it. Each such
addition is recorded here, so that `save` can keep it out of the model's own file.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..metamodel.ecore import ModelObject, all_contents, is_containment, listed
from .snapshot import Change

Place = tuple[ModelObject, str]
"""An object, and the name of one of its features."""


@dataclass(frozen=True)
class Addition:
    """A value that another file gives. Its change leads from what the model's own file has."""

    change: Change
    file: Path | None
    """The file that gives it; None if unknown, as when a plug-in adds something of its own accord."""
    is_input: bool = False
    """Whether the user named the file as one of the model's."""


class Additions(Mapping[Place, object]):
    """The values that other files own, by their places."""

    def __init__(self) -> None:
        self.by_place: dict[Place, Addition] = {}
        self.by_object: dict[ModelObject, Addition] = {}
        """The objects that the model's own file does not have at all."""

    def record(self, addition: Addition) -> None:
        change = addition.change
        if is_containment(change.owner, change.feature):
            for added in set(listed(change.new)).difference(listed(change.old)):
                self.by_object |= dict.fromkeys(all_contents(added), addition)
        if earlier := self.by_place.get(place := (change.owner, change.feature)):
            addition = replace(addition, change=replace(change, old=earlier.change.old))
        self.by_place[place] = addition

    def supplies(self, element: ModelObject) -> bool:
        """Whether this is a failure mode that is only there to hold a level that another file asks for."""
        return element in self.by_object and getattr(element, "is_assumed", False)

    def __getitem__(self, place: Place) -> object:
        return self.by_place[place].change.new

    def __iter__(self) -> Iterator[Place]:
        return iter(self.by_place)

    def __len__(self) -> int:
        return len(self.by_place)
