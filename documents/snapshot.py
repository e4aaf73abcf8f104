"""What a model was when it was loaded, so that `save` can tell what has changed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..metamodel.ecore import ModelObject, all_contents, contents, state_of, values_of
from ..metamodel.expression_syntax import format_expression
from ..metamodel.expressions import Expression
from ..metamodel.features import feature_key
from ..metamodel.safety import SafetyModel


@dataclass(frozen=True)
class Change:
    """A feature of an object that has another value than it was loaded with. A default is None."""

    owner: ModelObject
    feature: str
    old: Any
    new: Any

    @property
    def key(self) -> str:
        return feature_key(self.owner, self.feature)


class Snapshot:
    """The values of every object of a model at one moment."""

    def __init__(self, model: SafetyModel) -> None:
        self.model = model
        self._states = {owner: state_of(owner) for owner in all_contents(model)}

    def changes(self) -> Iterator[Change]:
        """An object that was added or removed is one change, of the feature that holds it."""
        pending: list[ModelObject] = [self.model]
        while pending:
            owner = pending.pop()
            old, new = values_of(owner, self._states[owner]), values_of(owner)
            for name in old | new:
                if name != "source" and not _is_same(old.get(name), new.get(name)):
                    yield Change(owner, name, old.get(name), new.get(name))
            pending += (each for each in reversed(contents(owner)) if each in self._states)


def _is_same(old: object, new: object) -> bool:
    if old is not new and isinstance(old, Expression) and isinstance(new, Expression):
        return format_expression(old) == format_expression(new)
    return old == new
