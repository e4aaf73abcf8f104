"""Decide what belongs in a model's own file, and what in the files that add to it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..documents.ownership import Addition, Additions
from ..documents.snapshot import Change, is_same
from ..metamodel.ecore import ModelObject, features, listed, values_of
from ..metamodel.features import LEVELS, feature_keys
from ..metamodel.safety import Module

_AMONG_MODULES = feature_keys(
    SafetyModel="modules functions compatibility_rules deadline", CompatibilityRule="*"
)


class OwnFile:
    """A model without the additions of other files, and the changes that this view of it has had.

    An answer about a module needs the versions and rules that it was chosen from in the file, even where
    a table has supplied them. And a copy is the whole model that the user named, so it takes what its
    other input files add.
    """

    def __init__(self, additions: Additions, changes: list[Change], *, is_copy: bool) -> None:
        self._additions = additions
        self.changes: list[Change] = []
        self.of_others: list[tuple[Change, Addition]] = []
        """The changes to values that another file owns, which the next load will not have."""
        taken = [each for each in additions.by_place.values() if is_copy and each.is_input]
        if any(_is_in_module(each.owner) for each in changes):
            taken += (each for each in additions.by_place.values() if _is_of_modules(each.change))
        for change in changes:
            if additions.supplies(change.owner) and change.key in LEVELS:
                continue  # The next load supplies the failure mode again, and its level follows.
            if _is_in_module(change.owner):
                self.changes.append(change)
            elif addition := additions.by_object.get(change.owner):
                self.of_others.append((change, addition))
            else:
                self.changes += self._without_additions(change)
        self._taken = {(each.change.owner, each.change.feature): each.change for each in taken}
        self._changed = {(each.owner, each.feature): each.new for each in self.changes}

    @property
    def taken_in(self) -> list[Change]:
        """The additions that the file is to get, if its format can take them."""
        return [change for place, change in self._taken.items() if place not in self._changed]

    def values(self, owner: ModelObject) -> dict[str, Any]:
        """An object's features as the file is to have them, in the form of `values_of`."""
        values = values_of(owner)
        for name in features(type(owner)) if owner not in self._additions.by_object else ():
            addition = self._additions.by_place.get(place := (owner, name))
            if addition and place not in self._taken:
                values[name] = self._changed.get(place, addition.change.old)
        return {name: value for name, value in values.items() if value is not None}

    def _without_additions(self, change: Change) -> Iterator[Change]:
        addition = self._additions.by_place.get((change.owner, change.feature))
        if addition is None:
            yield change
            return
        own, added, new = addition.change.old, addition.change.new, change.new
        if isinstance(added, tuple) and isinstance(added[0], ModelObject):
            others, displaced = set(added).difference(listed(own)), set(listed(own)) - set(added)
            if not others.issubset(listed(new)):
                self.of_others.append((change, addition))
            kept = (each for each in listed(new) if each not in others)
            new = (*(each for each in listed(own) if each in displaced), *kept) or None
        else:
            self.of_others.append((change, addition))
        if not is_same(own, new):
            yield replace(change, old=own, new=new)


def _is_of_modules(change: Change) -> bool:
    return change.key in _AMONG_MODULES or _is_in_module(change.owner)


def _is_in_module(element: ModelObject | None) -> bool:
    while element is not None and not isinstance(element, Module):
        element = element.eContainer()
    return element is not None
