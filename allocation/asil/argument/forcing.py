"""Which variants of a product line keep each level from being lower."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ....analysis.results import HazardAnalysis
from ....analysis.trees.cut_sets import Events
from ....analysis.trees.masks import set_bits
from ....documents.variants import Variants
from ..problem.definition import LevelBound
from ..problem.joint import JointProblem
from .reasons import Reasons


@dataclass(frozen=True)
class Forcing:
    """Why a failure mode of a product line cannot be one level lower."""

    variants: Variants
    """The variants that would be invalid then."""
    rests_on_absence: bool
    """Whether each of those needs the level only in a cut set that has lost an absent part.

    That errs high where the absent part was the cause, and this one only its monitor.
    """


def forcing_of(joint: JointProblem, levels: Sequence[int]) -> dict[str, Forcing]:
    """The forcing of each level that any variant needs."""
    problem = joint.problem
    reasons, needed = Reasons(problem, levels), defaultdict[int, set[str]](set)
    firm = set[int]()
    for bound, names in joint.constraints.items():
        if isinstance(bound, LevelBound) and bound.lowest:
            for event in (each for each in bound.events if bound.lowest >= levels[each]):
                needed[problem.variable_of[event]].update(names)
                firm.add(problem.variable_of[event])
    # What most variants need comes first, so that the rest has little left to settle.
    for requirement, hazards in sorted(joint.hazards.items(), key=lambda each: -len(each[1])):
        variables = {problem.variable_of[each] for each in requirement.members if levels[each]}
        unsettled = (
            each for each in variables if each not in firm or not needed[each] >= hazards.keys()
        )
        cut_sets = dict(reasons.needing(requirement, unsettled))
        for variable in cut_sets:
            needed[variable].update(hazards)
        for name, hazard in hazards.items():
            doubtful = {at: each for at, each in cut_sets.items() if at not in firm}
            firm.update(_whole(doubtful, hazard, joint.events[name]))
    return {
        name: Forcing(tuple(each for each in joint.events if each in needed[at]), at not in firm)
        for name, at in zip(problem.names, problem.variable_of, strict=True)
        if needed[at]
    }


def _whole(
    cut_sets: dict[int, Events], hazard: HazardAnalysis, joint_number: list[int]
) -> Iterator[int]:
    """The keys of the cut sets that cause a hazard without a failure of any absent part."""
    if not cut_sets or hazard.intact_top in (None, hazard.top):
        return iter(cut_sets)
    keys, masks = list(cut_sets), defaultdict[int, int](int)
    for bit, events in enumerate(cut_sets.values()):
        for event in events:
            masks[event] |= 1 << bit

    def mask(event: int) -> int:
        is_given = event in hazard.given or event in hazard.condition_events
        return -1 if is_given else masks[joint_number[event]]

    assert hazard.intact_top is not None
    caused = hazard.trees.graph.occurrence(hazard.intact_top, mask)
    return (keys[bit] for bit in set_bits(caused & (1 << len(keys)) - 1))
