"""Single points of failure: those that a check forbids, and those that an engineer has accepted."""

from collections.abc import Sequence

from ...analysis.hardware.goals import percent
from ...analysis.hardware.single_points import SinglePoint, single_points_of
from ...analysis.results import Analysis, HazardAnalysis
from ...documents.settings.acceptance import Acceptance
from ...metamodel.codes import Code
from ...metamodel.notices import Subject
from ...metamodel.safety import Asil
from .findings import Checks, Finding, Rule


def check_single_points(
    checks: Checks, analysis: Analysis, levels: set[Asil], accept: Sequence[Acceptance]
) -> None:
    """Check that hazards of these levels have no single point of failure, unless it is accepted.

    Each accepted one raises a notice.
    """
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
