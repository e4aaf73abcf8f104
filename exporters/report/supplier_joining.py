"""Join what the variants of a product line ask of one component. The strictest demand holds."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from ...documents.variants import holders, named_in
from .supplier_part import (
    PartDuty,
    PartGoal,
    PartLevel,
    PartRequirement,
    PartStatement,
    SupplierPart,
)

T = TypeVar("T")


def joined(by_variant: Mapping[str, SupplierPart]) -> SupplierPart:
    """One part for all these variants. A statement that only some of them make names those."""
    parts = list(by_variant.values())

    def alike(
        pick: Callable[[SupplierPart], list[T]], key: Callable[[T], Hashable]
    ) -> Iterable[list[T]]:
        groups = defaultdict(list)
        for each in (each for part in parts for each in pick(part)):
            groups[key(each)].append(each)
        return groups.values()

    def statements(pick: Callable[[SupplierPart], list[PartStatement]]) -> list[PartStatement]:
        found = holders({name: pick(part) for name, part in by_variant.items()}).items()
        return [
            replace(each, subject=named_in(each.subject, names, by_variant))
            for each, names in found
        ]

    goals = alike(lambda part: part.goals, lambda each: each.key)
    levels = alike(lambda part: part.levels, lambda each: (each.component, each.failure_mode))
    requirements = alike(lambda part: part.requirements, lambda each: each.name)
    mechanisms = alike(lambda part: part.mechanisms, lambda each: each.name)
    duties = alike(lambda part: part.duties, lambda each: (each.component, each.kind, each.partner))
    return replace(
        parts[0],
        goals=[max(group, key=lambda each: each.asil or 0) for group in goals],
        levels=[max(group, key=_strictness) for group in levels],
        requirements=list(map(_requirement, requirements)),
        mechanisms=list(map(_requirement, mechanisms)),
        inputs=statements(lambda part: part.inputs),
        outputs=statements(lambda part: part.outputs),
        assumptions=statements(lambda part: part.assumptions),
        duties=list(map(_duty, duties)),
    )


def _strictness(level: PartLevel) -> tuple[bool, int, int, int]:
    """A missing level comes first. Of equal ones, a whole `D` asks more than the share `D(D)`."""
    return level.asil is None, level.asil or 0, level.origin or 0, -len(level.notation)


def _requirement(group: list[PartRequirement]) -> PartRequirement:
    """One requirement with the goals and the wording of all. Its level is the whole line's already."""
    lines = dict.fromkeys(line for each in group for line in each.text.splitlines())
    return replace(
        group[0],
        text="\n".join(lines),
        goals=_union(each.goals for each in group),
        is_too_slow=any(each.is_too_slow for each in group),
    )


def _duty(group: list[PartDuty]) -> PartDuty:
    return replace(
        group[0],
        failure_modes=tuple(sorted({name for each in group for name in each.failure_modes})),
        goals=_union(each.goals for each in group),
        is_open=any(each.is_open for each in group),
    )


def _union(goals: Iterable[tuple[PartGoal, ...]]) -> tuple[PartGoal, ...]:
    return tuple({each.key: each for some in goals for each in some}.values())
