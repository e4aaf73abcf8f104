"""How model objects keep the values of their features.

PyEcore wraps each value in an object, and gives each owner several containers for its upkeep. That
was most of the time and memory that a large model took. These classes behave as PyEcore's own, but
make such things only once something asks for them. No other module uses PyEcore's private names.
"""

import functools
from typing import Any, Self

from pyecore import ecore
from pyecore.innerutils import InternalSet
from pyecore.notification import Kind, Notification
from pyecore.valuecontainer import BadValueError, EcoreUtils, EList, EValue


class LeanObject(ecore.EObject):  # type: ignore[misc]
    """An EObject whose listeners and record of set features are made on first use."""

    _internal_id = _container = _containment_feature = _eresource = None

    def __new__(cls, **_: object) -> Self:
        instance = object.__new__(cls)
        instance._inverse_rels = set()
        # PyEcore gives each class these two, and would take an object without its own for a class.
        instance._staticEClass, instance.dyn_inst = False, instance
        cls._instances.add(instance)
        return instance

    @functools.cached_property
    def listeners(self) -> list[Any]:
        return []

    @functools.cached_property
    def _eternal_listener(self) -> list[Any]:
        return []

    @functools.cached_property
    def _isset(self) -> Any:
        """The features that have been set. To read a list makes it, but does not set it."""
        given = [getattr(type(self), name, None) for name, kept in vars(self).items() if kept != []]
        return InternalSet.fromkeys(
            each for each in given if isinstance(each, ecore.EStructuralFeature)
        )

    @property
    def eResource(self) -> Any:  # noqa: N802
        """As PyEcore's, which every change asks for, without its recursion and exception."""
        outermost: Any = self
        while outermost._container is not None:
            outermost = outermost._container
        return outermost._eresource


class KeptInPlace:
    """A feature with one value, which stands in the object's own dict with no holder."""

    _name: str
    accepted: type | tuple[type, ...]
    default_value: object = None

    def __get__(self, instance: Any, owner: object = None) -> Any:
        return self if instance is None else instance.__dict__.get(self._name, self.default_value)

    def __set__(self, instance: Any, value: object) -> None:
        old = self.__get__(instance)
        self.store(instance, value)
        _mark_as_set(instance, self)
        if _is_observed(instance):
            kind = Kind.UNSET if value is None else Kind.SET
            instance.notify(Notification(old=old, new=value, feature=self, kind=kind))

    def store(self, instance: Any, value: Any) -> None:
        """Set it, and tell no listener."""
        raise NotImplementedError


class Attribute(KeptInPlace, ecore.EAttribute):  # type: ignore[misc]
    """An attribute with one value."""

    def store(self, instance: Any, value: Any) -> None:
        if not isinstance(value, self.accepted) and value is not None:
            raise BadValueError(value, self.eType, self)
        instance.__dict__[self._name] = value


class CrossReference(KeptInPlace, ecore.EReference):  # type: ignore[misc]
    """A reference to one object that is owned elsewhere."""

    def store(self, instance: Any, value: Any) -> None:
        if not isinstance(value, self.accepted) and not EcoreUtils.isinstance(value, self.eType):
            raise BadValueError(value, self.eType, self)
        kept, relation = instance.__dict__, (instance, self)
        if (old := kept.get(self._name)) is not None:
            old._inverse_rels.discard(relation)
        if value is not None:
            value._inverse_rels.add(relation)
        kept[self._name] = value


class _HeldReference(ecore.EReference):  # type: ignore[misc]
    """A reference whose holder PyEcore needs, to move objects. It is first filled without notices."""

    def __set__(self, instance: Any, value: Any) -> None:
        if value is None or self._name in instance.__dict__ or _is_observed(instance):
            super().__set__(instance, value)
        else:
            self.store(instance, value)
            _mark_as_set(instance, self)

    def _link(self, holder: Any, targets: Any) -> None:
        relation = holder.owner, self
        for each in targets:
            if not isinstance(each, self.accepted):
                holder.check(each)
            if holder.is_cont and each._container is None and each._eresource is None:
                each._container, each._containment_feature = relation
            elif holder.is_cont:
                holder._update_container(each)
            each._inverse_rels.add(relation)


class SingleContainment(_HeldReference):
    """A reference to one object, which it owns."""

    def __get__(self, instance: Any, owner: object = None) -> Any:
        if instance is None:
            return self
        holder = instance.__dict__.get(self._name)
        return None if holder is None else holder._value

    def store(self, instance: Any, value: Any) -> None:
        """Set it where no one is listening, and nothing has to be undone."""
        holder = _Target(instance, self, value)
        self._link(holder, [value])
        instance.__dict__[self._name] = holder


class ManyReference(_HeldReference):
    """A reference to a list of objects."""

    def __get__(self, instance: Any, owner: object = None) -> Any:
        if instance is None:
            return self
        if (holder := instance.__dict__.get(self._name)) is None:
            holder = instance.__dict__[self._name] = _Targets(instance, self, ())
        return holder

    def store(self, instance: Any, values: Any) -> None:
        """Set it where no one is listening, and nothing has to be undone."""
        holder = _Targets(instance, self, values)
        self._link(holder, holder)
        instance.__dict__[self._name] = holder


class _Target(EValue):  # type: ignore[misc]
    is_ref, generic_type = True, None

    def __init__(self, owner: Any, feature: Any, value: Any) -> None:
        self.owner, self.feature, self.is_cont, self._value = owner, feature, feature.owns, value


class _Targets(EList):  # type: ignore[misc]
    is_ref, generic_type = True, None

    def __init__(self, owner: Any, feature: Any, values: Any) -> None:
        self.owner, self.feature, self.is_cont = owner, feature, feature.owns
        list.extend(self, values)


def holder_of(instance: Any, feature: Any) -> Any:
    """What keeps a feature's value, if anything does yet. To ask for a list would make it."""
    return instance.__dict__.get(feature._name)


def held_value(holder: Any) -> Any:
    """The value in a holder, with a tuple for a list and None for an empty one."""
    return holder._value if isinstance(holder, EValue) else tuple(holder) or None


def _mark_as_set(instance: Any, feature: Any) -> None:
    if "_isset" in instance.__dict__:
        instance._isset[feature] = None


def _is_observed(instance: Any) -> bool:
    kept = instance.__dict__
    has_listeners = kept.get("listeners") or kept.get("_eternal_listener")
    return bool(has_listeners) or instance.eResource is not None
