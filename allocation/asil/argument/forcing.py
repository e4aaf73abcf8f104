"""What the variants of a product line do to each level: which force it, and whose absent parts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ....analysis.results import Analysis
from ....documents.variants import Variants
from ....metamodel.safety import Asil
from ..problem.definition import LevelBound
from ..problem.joint import JointProblem
from .reasons import Reasons


def forcing_variants(joint: JointProblem, levels: Sequence[int]) -> dict[str, Variants]:
    """For each failure mode that any variant needs at its level, those that one level less would break."""
    problem = joint.problem
    reasons, needed = Reasons(problem, levels), defaultdict[int, set[str]](set)
    for bound, names in joint.constraints.items():
        if isinstance(bound, LevelBound) and bound.lowest:
            for event in (each for each in bound.events if bound.lowest >= levels[each]):
                needed[problem.variable_of[event]].update(names)
    # What most variants need comes first, so that the rest has little left to settle.
    for requirement, hazards in sorted(joint.hazards.items(), key=lambda each: -len(each[1])):
        variables = {problem.variable_of[each] for each in requirement.members if levels[each]}
        for variable in variables:
            if not needed[variable] >= hazards.keys() and reasons.needs(requirement, variable):
                needed[variable].update(hazards)
    return {
        name: tuple(each for each in joint.events if each in needed[variable])
        for name, variable in zip(problem.names, problem.variable_of, strict=True)
        if needed[variable]
    }


def resting_on_absence(analysis: Analysis, levels: Mapping[str, Asil]) -> list[str]:
    """The failure modes whose levels may make up for a partner that a variant lacks.

    That errs high where the absent part was the cause, and this one only its monitor. One that needs its
    level as a single point anyway is not named.
    """
    named, firm = set[str](), set[str]()
    for hazard in analysis.hazards if any(each.bereft for each in analysis.hazards) else ():
        names = hazard.event_names
        if hazard.asil:
            named.update(names[each] for each in hazard.bereft & hazard.failure_modes)
        alone = (names[each] for each in hazard.single_points - hazard.bereft)
        firm.update(each for each in alone if levels.get(each) == hazard.asil)
    return sorted(each for each in named - firm if levels.get(each))
