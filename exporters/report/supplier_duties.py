"""A supplier's duties of independence. A partner outside its component is never named."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from ...allocation.asil.argument.independence import Partners
from ...allocation.asil.argument.interference import Interference
from ...allocation.asil.results import Levels
from ...analysis.trees.masks import mask_of, set_bits
from ...metamodel.instances import Instance
from .supplier_part import PartDuty, PartGoal

_INDEPENDENT = "must be independent of"


def duties_of(
    rated: Levels, own: Collection[Instance], goal_of: Mapping[str, PartGoal]
) -> list[PartDuty]:
    """The duties towards the rest of the item, and then those among the supplier's own parts."""

    def goals(hazards: Iterable[str]) -> tuple[PartGoal, ...]:
        return tuple(sorted({goal_of[each] for each in hazards}, key=lambda each: each.id))

    architecture, sheet = rated.analysis.architecture, rated.worksheet
    modes = list(architecture.failure_modes.values())
    inside = mask_of(at for at, mode in enumerate(modes) if architecture.owners[mode] in own)
    names: dict[tuple[str, str], set[str]] = defaultdict(set)
    hazards: dict[tuple[str, str], set[str]] = defaultdict(set)
    lacking = set()
    for event, kind, others, needed_by in _claims_across(rated, inside):
        key = architecture.owners[modes[event]].name, kind
        names[key].add(modes[event].name)
        hazards[key].update(needed_by)
        if not sheet.complete or any(each.open_claims for each in sheet.pairs_with(event, others)):
            lacking.add(key)
    duties = [
        PartDuty(*key, None, tuple(sorted(names[key])), goals(hazards[key]), key in lacking)
        for key in sorted(names)
    ]
    for pair in sorted(sheet.pairs, key=lambda each: (each.first, each.second)):
        if all(side.instance in own for side in pair.sides):
            is_independence = "independence" in pair.claims
            kind = _INDEPENDENT if is_independence else "must be free from interference with"
            is_open = bool(pair.open_claims) or not sheet.complete
            duties.append(PartDuty(pair.first, kind, pair.second, (), goals(pair.hazards), is_open))
    return duties


def _claims_across(rated: Levels, inside: int) -> Iterator[tuple[int, str, int, list[str]]]:
    """Each claim that crosses the boundary: the failure mode inside, its duty, partners and hazards.

    Sets of failure modes are bit masks.
    """
    problem = rated.problem
    levels = [int(rated.levels[name]) for name in problem.names]
    partners = Partners(problem, levels, range(len(levels)))
    for requirement in problem.requirements:
        for event, others in partners.of(requirement):
            if inside >> event & 1 and others & ~inside:
                yield event, _INDEPENDENT, others & ~inside, [requirement.hazard]
    disturbers: dict[int, int] = defaultdict(int)
    for lower, higher in Interference(problem, levels, rated.analysis.architecture).higher.items():
        if not inside >> lower & 1:
            for event in set_bits(higher & inside):
                disturbers[event] |= 1 << lower
        elif higher & ~inside:
            yield lower, "must not disturb", higher & ~inside, []
    for event, others in disturbers.items():
        yield event, "must not be disturbed by", others, []
