"""Decide which types are one design because one inherits from another."""

from collections.abc import Callable, Collection

from ...documents.description import DescribedType
from ...metamodel.graphs import closure


def _adds_nothing(heir: DescribedType) -> bool:
    return all(each.redefines for each in (*heir.parts, *heir.ports))


def share_designs(
    used: Collection[DescribedType], adds_nothing: Callable[[DescribedType], bool] = _adds_nothing
) -> None:
    """Make each type that parts use one design with the bases whose faults it may have inherited.

    Those are the bases that parts use too, and those to which an heir adds no part and no port. An
    abstract base has no design to pass on.
    """
    known = set(used)
    for kind in used:
        starts = [kind, *(each for each in kind.lineage if each in known)]
        for base in closure(starts, lambda each: each.bases if adds_nothing(each) else ()):
            if not base.is_abstract and base.original is not kind.original:
                kind.original.copy_of = base.original
