"""A typed layer over PyEcore, on which the generated classes are built."""

import enum
import functools
import math
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, dataclass_transform

from pyecore import ecore

from .diagnostics import Location
from .expression_syntax import format_expression, parse_expression
from .expressions import Expression
from .storage import (
    Attribute,
    CrossReference,
    KeptInPlace,
    LeanObject,
    ManyReference,
    SingleContainment,
    held_value,
    holder_of,
)

if TYPE_CHECKING:
    # PyEcore has no type hints, and a base of unknown type would hide misspelt features.
    _Metaclass = type

    class _EObject:
        eClass: ClassVar[Any]  # noqa: N815

        def eContainer(self) -> Any: ...  # noqa: N802

else:
    _Metaclass, _EObject = ecore.MetaEClass, LeanObject


class Enumeration(enum.IntEnum):
    """An Ecore enumeration, which prints as its literal."""

    def __str__(self) -> str:
        return self.name

    def __format__(self, format_spec: str) -> str:
        return format(self.name, format_spec)


class _ModelClass(_Metaclass):
    def __init__(self, *definition: Any, abstract: bool = False) -> None:
        if definition[0] != "ModelObject":  # The base is no class of the Ecore package.
            super().__init__(*definition)
            self.eClass.abstract = abstract  # type: ignore[attr-defined]

    __call__ = type.__call__  # PyEcore's asks each time whether the class is abstract.


@dataclass_transform(kw_only_default=True, eq_default=False)
class ModelObject(_EObject, metaclass=_ModelClass):
    """An object of the metamodel, made with its features as keyword arguments."""

    read_at: ClassVar[Location | None] = None

    def __init_subclass__(cls, abstract: bool = False) -> None:
        super().__init_subclass__()

    def __init__(self, **values: object) -> None:
        kept, (plain_types, setters) = self.__dict__, _ways_to_fill(type(self))
        for name, value in values.items():
            if type(value) is plain_types.get(name):  # Most values need no more than this.
                kept[name] = value
            elif name in setters:
                if value is not None:
                    setters[name](self, value)
            elif not hasattr(type(self), name):
                raise TypeError(f"{type(self).__name__} has no feature {name!r}")
            elif value is not None:
                setattr(self, name, value)

    @property
    def location(self) -> Location | None:
        """Where to point the user: the XMI line it was read from, or else its source."""
        return self.read_at or getattr(self, "source", None)


@functools.cache
def features(model_class: type[ModelObject]) -> dict[str, Any]:
    """The Ecore features of a class by name, inherited ones first."""
    return {
        name: member
        for base in reversed(model_class.__mro__)
        for name, member in vars(base).items()
        if isinstance(member, ecore.EStructuralFeature) and issubclass(base, ModelObject)
    }


@functools.cache
def _ways_to_fill(
    model_class: type[ModelObject],
) -> tuple[dict[str, type], dict[str, Callable[[ModelObject, Any], None]]]:
    """For new objects: the type of each attribute, and what sets each feature with no notice."""
    if model_class.eClass.abstract:
        raise TypeError(f"{model_class.__name__} is abstract")
    own = features(model_class).items()
    return (
        {name: each.python_type for name, each in own if isinstance(each, Attribute)},
        {name: getattr(each, "store", each.__set__) for name, each in own},
    )


def members(owner: ModelObject, feature: Any) -> list[Any]:
    """The values of a feature as a list, whatever its multiplicity."""
    value = feature.__get__(owner)
    return list(value) if feature.many else [] if value is None else [value]


def listed(value: Any) -> tuple[Any, ...]:
    """A value as `values_of` gives it, as a tuple whatever its feature's multiplicity."""
    return value if isinstance(value, tuple) else () if value is None else (value,)


def state_of(owner: ModelObject) -> dict[str, Any]:
    """A copy of what an object holds, which later changes leave as it is. `values_of` reads it."""
    state = owner.__dict__.copy()
    for name in _held_indirectly(type(owner)):
        if (holder := state.get(name)) is not None:
            state[name] = held_value(holder)
    return state


def values_of(owner: ModelObject, state: dict[str, Any] | None = None) -> dict[str, Any]:
    """The features that have other values than their defaults, with a tuple for a list.

    They are those of an earlier `state`, if one is given.
    """
    state = state or state_of(owner)
    return {
        name: value
        for name, default in _defaults(type(owner)).items()
        if (value := state.get(name)) is not None and (default is None or value != default)
    }


@functools.cache
def _held_indirectly(model_class: type[ModelObject]) -> list[str]:
    return [
        name for name, each in features(model_class).items() if not isinstance(each, KeptInPlace)
    ]


@functools.cache
def _defaults(model_class: type[ModelObject]) -> dict[str, Any]:
    return {
        name: getattr(each, "default_value", None) for name, each in features(model_class).items()
    }


@functools.cache
def containments(model_class: type[ModelObject]) -> list[Any]:
    """The features by which objects of a class own others."""
    return [
        each for each in features(model_class).values() if each.is_reference and each.containment
    ]


def is_containment(owner: ModelObject, name: str) -> bool:
    return features(type(owner))[name] in containments(type(owner))


def contents(owner: ModelObject) -> list[ModelObject]:
    """The objects that one owns directly."""
    found: list[ModelObject] = []
    for feature in containments(type(owner)):
        if holder := holder_of(owner, feature):
            found += holder if isinstance(holder, list) else members(owner, feature)
    return found


def all_contents(root: ModelObject) -> Iterator[ModelObject]:
    """An object and all that it contains, in document order."""
    pending = [root]
    while pending:
        yield (owner := pending.pop())
        if containments(type(owner)):
            pending += reversed(contents(owner))


def deep_copy(root: ModelObject) -> dict[Any, Any]:
    """A copy of an object and of all that it contains, by original. References lead to the copies."""
    copies = {owner: type(owner)() for owner in all_contents(root)}

    def copied(value: Any) -> Any:
        if isinstance(value, tuple):
            return list(map(copied, value))
        return copies.get(value, value) if isinstance(value, ModelObject) else value

    for owner, copy in copies.items():
        vars(copy)["read_at"] = owner.read_at
        for name, value in values_of(owner).items():
            setattr(copy, name, copied(value))
    return copies


def attribute(
    python_type: type, *, default: str | None = None, required: bool = False, many: bool = False
) -> Any:
    data_type = _data_type(python_type)
    feature = (ecore.EAttribute if many else Attribute)(
        eType=data_type,
        default_value=None if default is None else data_type.from_string(default),
        **_multiplicity(required, many),
    )
    feature.python_type, feature.accepted = python_type, data_type.eType
    return feature


def reference(
    class_name: str, *, required: bool = False, many: bool = False, containment: bool = False
) -> Any:
    kind = ManyReference if many else SingleContainment if containment else CrossReference
    feature = kind(containment=containment, **_multiplicity(required, many))
    feature.class_name, feature.owns = class_name, containment
    return feature


def finish_package(module_name: str, name: str, namespace: str) -> dict[str, type[ModelObject]]:
    """Resolve the references between a module's classes, and return the classes by name."""
    module = sys.modules[module_name]
    module.eClass.name = module.eClass.nsPrefix = name
    module.eClass.nsURI = namespace
    vars(module).update(name=name, nsPrefix=name, nsURI=namespace)  # PyEcore asks either for them.
    classes: dict[str, type[ModelObject]] = dict(module.eClassifiers)
    for model_class in classes.values():
        for feature in model_class.eClass.eReferences:
            feature.accepted = classes[feature.class_name]
            feature.eType = feature.accepted.eClass
    return classes


def _multiplicity(required: bool, many: bool) -> dict[str, Any]:
    # PyEcore keeps unique features in ordered sets, which are slower than lists.
    return {"lower": int(required), "upper": -1 if many else 1, "unique": False}


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


_CONVERTERS: dict[type, tuple[Callable[[str], Any], Callable[[Any], str]]] = {
    str: (str, str),
    int: (int, str),
    float: (_finite, lambda number: repr(float(number))),
    bool: (
        lambda text: bool(["false", "true"].index(str(text).lower())),
        lambda on: str(on).lower(),
    ),
    Location: (Location.parse, lambda location: str(location.without_folder())),
    Expression: (parse_expression, format_expression),
}


@functools.cache
def _data_type(python_type: type) -> Any:
    if issubclass(python_type, Enumeration):
        parse, render = python_type.__getitem__, str
    else:
        parse, render = _CONVERTERS[python_type]  # type: ignore[assignment]
    accepted = (float, int) if python_type is float else python_type
    return ecore.EDataType(python_type.__name__, accepted, from_string=parse, to_string=render)
