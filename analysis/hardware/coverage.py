"""The coverage that a fault has under a goal. The metrics and the limits on probability share it."""

import enum

from ...metamodel.concept import coverage_for, lowest
from ...metamodel.instances import is_systematic
from ..results import HazardAnalysis
from .classification import classify
from .hosts import hosted_partners


class AssumedCoverage(enum.Enum):
    """Why a fault has a coverage that nobody stated."""

    ALONE = "the fault violates the goal alone"
    COMMON_CAUSE = "a common cause may fail the mechanism too"
    OWN_GUESTS = "the partners run on the hardware that fails"
    MISSPELT = "a misspelt class hides what the fault causes"
    WITH_PARTNERS = "the fault violates the goal only with another"

    @property
    def share(self) -> float:
        return 1.0 if self is AssumedCoverage.WITH_PARTNERS else 0.0

    def __str__(self) -> str:
        return f"{self.share * 100:g} % is assumed, since {self.value}"


def stated_coverage(hazard: HazardAnalysis, event: int) -> float | None:
    """The model's coverage of an event for one hazard. A joint event has its members' lowest."""
    modes = (mode for mode in hazard.modes_of(event) if not is_systematic(mode))
    return lowest(
        coverage_for(hazard.hazard, hazard.goal, each, hazard.protections.get(each, ()))
        for each in modes
    )


def residual_shares(hazard: HazardAnalysis) -> dict[int, float]:
    """For the faults that need a partner in the tree, the share that violates the goal with none."""
    stated = {event: stated_coverage(hazard, event) for event in hazard.possible_causes}
    shares = {event: 1 - each for event, each in stated.items() if each is not None and each < 1}
    if of_hosts := [each for faults in hosted_partners(hazard).values() for each in faults]:
        classes = classify(hazard)
        alone = of_hosts if classes is None else classes.only_with_guests
        joints = hazard.trees.common_causes.joint_events
        shares |= {event: 1.0 for event in alone if stated[event] is None or event in joints}
    if not shares:
        return {}
    if (family := hazard.family) is not None and hazard.complete:
        _, has_partner = family.companions(lambda event: event not in family.conditions)
        return {event: share for event, share in shares.items() if has_partner.get(event)}
    is_plain = not (hazard.conservative or hazard.architecture.conditions)
    in_full = hazard.single_points | hazard.joint_single_points if is_plain else ()
    return {event: share for event, share in shares.items() if event not in in_full}
