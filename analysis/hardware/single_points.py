"""What causes a hazard alone, with residual faults told from single-point ones."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...metamodel.diagnostics import Location
from ..results import HazardAnalysis
from .coverage import stated_coverage


@dataclass(frozen=True)
class SinglePoint:
    """A failure mode or common cause that causes a hazard alone."""

    name: str
    location: Location | None
    is_common_cause: bool = False
    coverage: float | None = None
    """Its diagnostic coverage. Above zero, it is a residual fault: only the rest causes the hazard."""
    mechanism: str = ""

    @property
    def nature(self) -> str:
        if not self.coverage:
            return "single-point fault"
        return f"residual fault of {self.mechanism or 'an unnamed mechanism'}"


def single_points_of(hazard: HazardAnalysis) -> Iterator[SinglePoint]:
    for event in sorted(hazard.single_points):
        (mode,) = hazard.modes_of(event)
        coverage = stated_coverage(hazard, event)
        named = {each.mechanism.name for each in hazard.protections.get(mode, ()) if each.controls}
        mechanism = " and ".join(sorted(named)) or mode.mechanism
        yield SinglePoint(hazard.event_names[event], mode.location, False, coverage, mechanism)
    joints = hazard.trees.common_causes.joint_events
    for event in sorted(hazard.joint_single_points):
        yield SinglePoint(joints[event].name, joints[event].group.definition.location, True)
