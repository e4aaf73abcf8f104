"""Compare a model with an earlier state of itself, or with another model."""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from typing import Any

from ..metamodel.ecore import ModelObject, all_contents, contents, state_of, values_of
from ..metamodel.expression_syntax import format_expression
from ..metamodel.expressions import Expression
from ..metamodel.features import feature_key
from ..metamodel.paths import ModelPaths
from ..metamodel.safety import SafetyModel


@dataclass(frozen=True)
class Change:
    """A feature of an object that has another value than it had. A default is None."""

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
        """What has changed in the model since. An object that was renamed is still the same one."""
        states = self._states
        return _changes(self.model, states, lambda owner: values_of(owner, states[owner]))


def differences(old: SafetyModel, new: SafetyModel) -> Iterator[Change]:
    """What tells two models apart, in terms of the new one. Objects are matched by their paths."""
    old_paths, new_paths = ModelPaths(old), ModelPaths(new)
    old_at = {old_paths.of(each): each for each in all_contents(old)}
    earlier = {
        each: old_at[path] for each in all_contents(new) if (path := new_paths.of(each)) in old_at
    }
    later = {twin: each for each, twin in earlier.items()}

    def in_new(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(in_new, value))
        return later.get(value, value) if isinstance(value, ModelObject) else value

    def old_values(owner: ModelObject) -> dict[str, Any]:
        return {name: in_new(value) for name, value in values_of(earlier[owner]).items()}

    return _changes(new, earlier, old_values)


def is_same(old: object, new: object) -> bool:
    """Whether two values of a feature are equal. Logic is equal if it is spelt alike."""
    if old is not new and isinstance(old, Expression) and isinstance(new, Expression):
        return format_expression(old) == format_expression(new)
    return old == new


def _changes(
    model: SafetyModel,
    known: Container[ModelObject],
    old_values: Callable[[ModelObject], dict[str, Any]],
) -> Iterator[Change]:
    """The changes in the `known` objects of a model.

    An object that was added or removed is one change, of the feature that holds it.
    """
    pending: list[ModelObject] = [model]
    while pending:
        owner = pending.pop()
        old, new = old_values(owner), values_of(owner)
        for name in old | new:
            if name != "source" and not is_same(old.get(name), new.get(name)):
                yield Change(owner, name, old.get(name), new.get(name))
        pending += (each for each in reversed(contents(owner)) if each in known)
