"""The typed face of PyEcore, on which the generated classes stand."""

import enum
import functools
import math
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, dataclass_transform

from pyecore import ecore
from pyecore.notification import Kind, Notification
from pyecore.valuecontainer import BadValueError, EList, EValue, PyEcoreValue

from .diagnostics import Location
from .expression_syntax import format_expression, parse_expression
from .expressions import Expression

if TYPE_CHECKING:
    # PyEcore has no type hints, and a base of unknown type would hide misspelt features.
    _Metaclass = type

    class _EObject:
        eClass: ClassVar[Any]  # noqa: N815

        def eContainer(self) -> Any: ...  # noqa: N802

else:
    _Metaclass, _EObject = ecore.MetaEClass, ecore.EObject


class Enumeration(enum.IntEnum):
    """An Ecore enumeration, which prints as its literal."""

    def __str__(self) -> str:
        return self.name

    def __format__(self, format_spec: str) -> str:
        return format(self.name, format_spec)


class _Attribute(ecore.EAttribute):  # type: ignore[misc]
    """Keeps a single value in the object itself, where PyEcore wraps each in an object of its own.

    That wrapper was most of the time and memory that a large model took.
    """

    def __get__(self, instance: Any, owner: object = None) -> Any:
        return self if instance is None else instance.__dict__.get(self._name, self.default_value)

    def __set__(self, instance: Any, value: object) -> None:
        old = self.__get__(instance)
        self.initialise(instance, value)
        if _is_observed(instance):
            kind = Kind.UNSET if value is None else Kind.SET
            instance.notify(Notification(old=old, new=value, feature=self, kind=kind))

    def initialise(self, instance: Any, value: object) -> None:
        """Set it in an object so new that no one can be listening."""
        if value is not None and not isinstance(value, self.accepted):
            raise BadValueError(value, self.eType, self)
        instance.__dict__[self._name] = value
        instance._isset[self] = None


class _Reference(ecore.EReference):  # type: ignore[misc]
    """A reference that is set for the first time without PyEcore's notices and their upkeep."""

    def __get__(self, instance: Any, owner: object = None) -> Any:
        if instance is None or (holder := instance.__dict__.get(self._name)) is None:
            return super().__get__(instance, owner)
        return holder if self.many else holder._value

    def __set__(self, instance: Any, value: Any) -> None:
        if value is not None and self._name not in instance.__dict__ and not _is_observed(instance):
            self.initialise(instance, value)
        else:
            super().__set__(instance, value)

    def initialise(self, instance: Any, value: Any) -> None:
        """Set it in an object so new that no one can be listening, and nothing has to be undone."""
        values = list(value) if self.many else [value]
        holder = instance.__dict__[self._name] = (EList if self.many else EValue)(instance, self)
        relation = instance, self
        for each in values:
            if not isinstance(each, self.accepted):
                holder.check(each)
            if holder.is_cont and each._container is None and each._eresource is None:
                each._container, each._containment_feature = relation
            elif holder.is_cont:
                holder._update_container(each)
            each._inverse_rels.add(relation)
        if self.many:
            list.extend(holder, values)
        else:
            holder._value = value
        instance._isset[self] = None


def _is_observed(instance: Any) -> bool:
    return bool(instance.listeners or instance._eternal_listener) or instance.eResource is not None


class _ModelClass(_Metaclass):
    def __init__(self, *definition: Any, abstract: bool = False) -> None:
        if definition[0] != "ModelObject":  # The base is no class of the Ecore package.
            super().__init__(*definition)
            self.eClass.abstract = abstract  # type: ignore[attr-defined]


@dataclass_transform(kw_only_default=True, eq_default=False)
class ModelObject(_EObject, metaclass=_ModelClass):
    """An object of the metamodel, made with its features as keyword arguments."""

    read_at: ClassVar[Location | None] = None

    def __init_subclass__(cls, abstract: bool = False) -> None:
        super().__init_subclass__()

    def __init__(self, **values: object) -> None:
        initialisers = _initialisers(type(self))
        for name, value in values.items():
            if name in initialisers:
                if value is not None:
                    initialisers[name](self, value)
            elif not hasattr(type(self), name):
                raise TypeError(f"{type(self).__name__} has no feature {name!r}")
            elif value is not None:
                setattr(self, name, value)

    @property
    def eResource(self) -> Any:  # noqa: N802
        """As PyEcore's, which every change asks for, without its recursion and exception."""
        outermost: Any = self
        while outermost._container is not None:
            outermost = outermost._container
        return outermost._eresource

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
def _initialisers(model_class: type[ModelObject]) -> dict[str, Callable[[ModelObject, Any], None]]:
    return {
        name: each.initialise
        for name, each in features(model_class).items()
        if isinstance(each, _Attribute | _Reference)
    }


def members(owner: ModelObject, feature: Any) -> list[Any]:
    """The values of a feature as a list, whatever its multiplicity."""
    value = feature.__get__(owner)
    return list(value) if feature.many else [] if value is None else [value]


def values_of(owner: ModelObject) -> dict[str, Any]:
    """The features that have other values than their defaults, with a tuple for a list."""
    stored, values = vars(owner), {}
    for name, default in _defaults(type(owner)).items():
        if (value := stored.get(name)) is None:
            continue
        if isinstance(value, PyEcoreValue):
            value = value._value if isinstance(value, EValue) else tuple(value) or None
        if value is not None and (default is None or value != default):
            values[name] = value
    return values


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


def contents(owner: ModelObject) -> list[ModelObject]:
    """The objects that one owns directly."""
    found: list[ModelObject] = []
    for feature in containments(type(owner)):
        if feature._name in vars(owner):  # To ask for one that is not would make an empty list.
            found += members(owner, feature)
    return found


def all_contents(root: ModelObject) -> Iterator[ModelObject]:
    """An object and all that it contains, in document order."""
    pending = [root]
    while pending:
        yield (owner := pending.pop())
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
    feature = (ecore.EAttribute if many else _Attribute)(
        eType=data_type,
        default_value=None if default is None else data_type.from_string(default),
        **_multiplicity(required, many),
    )
    feature.accepted = data_type.eType
    return feature


def reference(
    class_name: str, *, required: bool = False, many: bool = False, containment: bool = False
) -> Any:
    feature = _Reference(containment=containment, **_multiplicity(required, many))
    feature.class_name = class_name
    return feature


def finish_package(module_name: str, name: str, namespace: str) -> dict[str, type[ModelObject]]:
    """Resolve the references between a module's classes, and return the classes by name."""
    module = sys.modules[module_name]
    module.eClass.name = module.eClass.nsPrefix = name
    module.eClass.nsURI = namespace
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
    bool: (lambda text: bool(["false", "true"].index(text.lower())), lambda on: str(on).lower()),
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
