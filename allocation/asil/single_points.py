"""Single points of failure: those that a check forbids, and those that an engineer has accepted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...analysis.hardware.coverage import stated_coverage
from ...analysis.hardware.goals import percent
from ...analysis.results import Analysis, HazardAnalysis
from ...documents.settings.acceptance import Acceptance
from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location
from ...metamodel.notices import Subject
from ...metamodel.safety import Asil
from .findings import Checks, Finding, Rule


@dataclass(frozen=True)
class SinglePoint:
    """A failure mode or common cause that causes a hazard alone."""

    name: str
    location: Location | None
    is_common_cause: bool = False
    coverage: float | None = None
    """With one above zero, only the rest of its rate causes the hazard: it is a residual fault."""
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
        yield SinglePoint(hazard.event_names[event], mode.location, False, coverage, mode.mechanism)
    joints = hazard.trees.common_causes.joint_events
    for event in sorted(hazard.joint_single_points):
        yield SinglePoint(joints[event].name, joints[event].group.definition.location, True)


def check_single_points(
    checks: Checks, analysis: Analysis, levels: set[Asil], accept: Sequence[Acceptance]
) -> None:
    """Hazards of these levels may have only those that are accepted, each of which is a notice."""
    entries = [each for each in accept if each.code == Code.SINGLE_POINT]
    passed_over = []
    for hazard in analysis.hazards:
        is_forbidden = hazard.asil in levels
        is_higher = bool(levels and hazard.asil and hazard.asil > min(levels))
        if not (is_forbidden or is_higher or entries):
            continue
        still_open = []
        for point in single_points_of(hazard):
            subject = Subject(point.name, point.location, hazard.name)
            if any(each.covers(Code.SINGLE_POINT, subject) for each in entries):
                lead = f"a hazard is caused alone by a {point.nature}"
                checks.log.add(Code.SINGLE_POINT, lead, point.name, point.location, hazard.name)
            else:
                still_open.append(point)
        if is_forbidden:
            checks.checked[Rule.SINGLE_POINT, hazard.name] = None
            checks.findings += (_finding(each, hazard) for each in still_open)
        elif is_higher and still_open:
            passed_over.append(Subject(hazard.name, hazard.hazard.location, str(hazard.asil)))
    if passed_over:
        lead = f"single points of failure are forbidden at {min(levels)}, but these higher hazards have some (write {min(levels)}+ to include them)"
        checks.log.add_all(Code.HIGHER_SINGLE_POINT, lead, passed_over)


def _finding(point: SinglePoint, hazard: HazardAnalysis) -> Finding:
    name = f"the common cause {point.name}" if point.is_common_cause else point.name
    message = f"{name} alone causes {hazard.name} ({hazard.asil})"
    if point.coverage:
        message += f", as a {point.nature}, which covers {percent(point.coverage)}"
    return Finding(Rule.SINGLE_POINT, hazard.name, message, point.location)
