"""What a requirements tool gets: an object for each goal, mechanism and allocated requirement."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from ...allocation.report import Report
from ...analysis.goals import GoalAnalysis
from ...analysis.mechanisms import MechanismAnalysis
from ...analysis.providers import supports_of
from ...metamodel.concept import duration_text
from ...metamodel.safety import Asil
from . import provenance
from .tables import NEEDED_ELSEWHERE, FailureModeRow, Tables
from .verdicts import Verdict, verdicts

STRING, XHTML, LEVEL = "STRING", "XHTML", "ENUMERATION"
HEADING, GOAL = "Heading", "Safety goal"
MECHANISM, REQUIREMENT = "Safety mechanism", "Safety requirement"
NOT_VALID, TOO_SLOW = "NOT VALID: see the verdict", "TOO SLOW for a goal"
_ID, _OWN_ID = "ReqIF.ForeignID", "Requirement ID"
_NAMED = {_ID: STRING, "ReqIF.Name": XHTML, "ReqIF.Text": XHTML, "ASIL": LEVEL, "Variants": STRING}
ATTRIBUTES = {
    HEADING: {"ReqIF.ChapterName": STRING, "ReqIF.Text": XHTML},
    GOAL: _NAMED
    | dict.fromkeys(("Safe state", "FTTI", "Emergency operation", "Hazards"), STRING)
    | {"Hazardous events": XHTML},
    MECHANISM: _NAMED
    | dict.fromkeys((_OWN_ID, "Component", "Detection time", "Reaction time", "Status"), STRING),
    REQUIREMENT: _NAMED
    | {"ASIL origin": LEVEL}
    | dict.fromkeys(("ASIL notation", "Component", "Reason", "Status", _OWN_ID), STRING),
}
"""For each type of object, its attributes with their data types."""

Values = dict[str, str | Asil | None]


@dataclass(frozen=True)
class SpecObject:
    """One object of the specification."""

    kind: str
    key: str
    """The key that identifies it among objects of its kind, in this and every later export."""
    values: Values
    children: list["SpecObject"] = field(default_factory=list)
    goals: Iterable[str] = ()
    """The keys of the goals that it is derived from."""

    @property
    def name(self) -> str:
        return str(self.values.get("ReqIF.Name", self.key))


def chapters_of(report: Report) -> list[SpecObject]:
    objects = _of_line(report) if report.variants else list(_objects(report))
    _tell_apart(objects)
    chapters = [chapter("Verdict", [], verdict_text(verdicts(report)))]
    for kind in (GOAL, MECHANISM, REQUIREMENT):
        if own := [each for each in objects if each.kind == kind]:
            chapters.append(chapter(f"{kind}s", own))
    return chapters


def _objects(report: Report) -> Iterator[SpecObject]:
    yield from map(_goal, report.goals)
    yield from (_mechanism(report, each) for each in report.mechanisms)
    yield from _requirements(report) if report.has_levels else ()


def _of_line(report: Report) -> list[SpecObject]:
    """Each object of a product line once: as its strictest variant has it, with the goals of all."""
    alike: dict[tuple[str, str], dict[str, SpecObject]] = defaultdict(dict)
    for name, variant in report.variants.items():
        for each in _objects(variant):
            alike[each.kind, each.key][name] = each
    objects = []
    for by_variant in alike.values():
        every = by_variant.values()
        strictest = max(every, key=_strictness)
        notation = strictest.values.get("ASIL notation")
        texts = (
            each.values["ReqIF.Text"]
            for each in every
            if each.values.get("ASIL notation") == notation
        )
        lines = dict.fromkeys(line for text in texts for line in str(text).splitlines())
        values = strictest.values | {
            "ReqIF.Text": "\n".join(lines),
            "Variants": ", ".join(by_variant),
        }
        if any(each.values.get("Status") == TOO_SLOW for each in every):
            values["Status"] = TOO_SLOW
        goals = dict.fromkeys(goal for each in every for goal in each.goals)
        objects.append(replace(strictest, values=values, goals=list(goals)))
    return objects


def _strictness(entry: SpecObject) -> tuple[object, ...]:
    """A missing level comes first, a whole `D` before the share `D(D)`, and then the one with a reason."""
    level, origin, notation, reason = map(
        entry.values.get, ("ASIL", "ASIL origin", "ASIL notation", "Reason")
    )
    has_reason = not str(reason).startswith(NEEDED_ELSEWHERE)
    return level is None, level or 0, origin or 0, -len(str(notation)), has_reason


def verdict_text(found: list[Verdict]) -> str:
    said = (" ".join((f"{each.headline}.", each.detail, *each.points)) for each in found)
    return " ".join((*said, provenance.LIMITS))


def chapter(title: str, children: list[SpecObject], text: str = "") -> SpecObject:
    return SpecObject(HEADING, title, {"ReqIF.ChapterName": title, "ReqIF.Text": text}, children)


def _tell_apart(objects: list[SpecObject]) -> None:
    """Add a suffix to identifiers that occur twice, which requirements tools would refuse.

    The instances of one type, for example, share the identifier of its requirement.
    """
    uses = Counter(each.values[_ID] for each in objects)
    for each in objects:
        if uses[own := each.values[_ID]] > 1 and each.kind != GOAL:
            each.values[_ID] = f"{own}/{each.kind.split()[-1] if own == each.name else each.name}"
        elif uses[own] > 1 and own == each.key:
            each.values[_ID] = f"{own}/hazard"


def goal_key(goal: GoalAnalysis) -> str:
    """A goal's key: its hazard's name if it is only a hazard, or else made from its identifier.

    The latter stays the same when the goal's hazards change.
    """
    is_hazard = goal.definition is None and len(goal.hazards) == 1
    if is_hazard and goal.identifier and (architecture := goal.hazards[0].architecture).variant:
        is_hazard = (
            sum(each.identifier == goal.identifier for each in architecture.model.hazards) == 1
        )
    return goal.name if is_hazard else f"goal {goal.identifier}"


def _goal(goal: GoalAnalysis) -> SpecObject:
    stated = goal.definition.description if goal.definition else ""
    hazards = [
        f"The hazard {each.name} shall be prevented. {each.hazard.description}".strip()
        for each in goal.hazards
        if each.hazard.description or not stated
    ]
    values: Values = {
        _ID: goal.identifier or goal.name,
        "ReqIF.Name": goal.name,
        "ReqIF.Text": "\n".join(filter(None, (stated, *hazards))),
        "ASIL": goal.asil,
        "Safe state": goal.safe_state,
        "FTTI": _time(goal.ftti),
        "Emergency operation": _time(goal.emergency_operation),
        "Hazards": ", ".join(each.name for each in goal.hazards),
        "Hazardous events": "\n".join(
            f"{event.name} (ASIL {level}): {event.situation or event.description}".removesuffix(
                ": "
            )
            for event, level in goal.events.items()
        ),
    }
    return SpecObject(GOAL, goal_key(goal), values)


def mechanism_text(mechanism: MechanismAnalysis, name_fault: Callable[[str], str] = str) -> str:
    stated = mechanism.definition
    duties = (
        f"It shall {words} {name_fault(duty.fault)}, with a coverage of {coverage * 100:.10g} %."
        for duty in mechanism.duties
        for words, coverage in (
            ("control", duty.protection.coverage),
            ("reveal a latent", duty.protection.latent_coverage),
        )
        if coverage
    )
    provider = f"{mechanism.by or 'The system'} shall provide the mechanism {mechanism.name}."
    lines = (stated.requirement_text, provider, stated.description, *dict.fromkeys(duties))
    return "\n".join(filter(None, lines))


def _mechanism(report: Report, mechanism: MechanismAnalysis) -> SpecObject:
    stated = mechanism.definition
    values: Values = {
        _ID: stated.requirement or mechanism.name,
        "ReqIF.Name": mechanism.name,
        "ReqIF.Text": mechanism_text(mechanism),
        # Stored levels that fail their check may be below what the goals ask.
        "ASIL": None if mechanism.asil is None else max(mechanism.asil, mechanism.required_asil),
        _OWN_ID: stated.requirement,
        "Component": mechanism.by,
        "Detection time": _time(stated.detection_time),
        "Reaction time": _time(stated.reaction_time),
        "Status": TOO_SLOW if mechanism.in_time is False else _status(report),
    }
    return SpecObject(MECHANISM, mechanism.name, values, goals=list(map(goal_key, mechanism.goals)))


def _requirements(report: Report) -> Iterator[SpecObject]:
    """A requirement for each thing with a level of its own: a failure mode, or a whole component."""
    rated, tables, status = report.rated, Tables(report), _status(report)
    assert rated is not None
    assumed = report.assumed_levels
    goal_of = {each.name: goal_key(goal) for goal in report.goals for each in goal.hazards}
    served = _goals_through_mechanisms(report)
    for item in sorted(rated.problem.items, key=lambda each: each.name):
        rows = [tables.failure_modes[rated.problem.names[event]] for event in item.events]
        modes = [report.analysis.architecture.failure_modes[row.name] for row in rows]
        highest = max(rows, key=lambda row: row.level or Asil.QM)
        is_known = all(row.level is not None for row in rows)
        notation = rated.joint_notation([row.name for row in rows]) if is_known else None
        wording = _wording(rows, notation)
        if rated.per_component and item.name in rated.higher_parts:
            wording += f" It holds a part at ASIL {rated.higher_parts[item.name]}."
        if all(row.name in assumed for row in rows):
            wording += " This is an assumption: somebody outside the item guarantees it."
        own = sorted({each.requirement for each in modes if each.requirement})
        texts = dict.fromkeys(each.requirement_text for each in modes if each.requirement_text)
        values: Values = {
            _ID: own[0] if len(own) == 1 else item.name,
            "ReqIF.Name": item.name,
            "ReqIF.Text": "\n".join((*texts, wording)),
            "ASIL": highest.level if is_known else None,
            "ASIL origin": max(
                (row.origin for row in rows if row.origin is not None), default=None
            ),
            "ASIL notation": notation,
            "Component": highest.component,
            "Reason": tables.reason(highest),
            "Status": status,
            _OWN_ID: ", ".join(own),
        }
        goals = {goal_of[name] for row in rows for name in (*row.alone, *row.in_combination)}
        goals.update(*(served[event] for event in item.events))
        yield SpecObject(REQUIREMENT, item.name, values, goals=sorted(goals))


def _goals_through_mechanisms(report: Report) -> dict[int, set[str]]:
    """For each failure mode that can fail a mechanism, the keys of the goals that this protects."""
    found: dict[int, set[str]] = defaultdict(set)
    for support in supports_of(report.analysis):
        for event in (*support.mechanism.events, *support.levels()):
            found[event].update(map(goal_key, support.mechanism.goals))
    return found


def _wording(rows: list[FailureModeRow], notation: str | None) -> str:
    modes = ", ".join(
        f"{row.own_name} ({row.description})" if row.description else row.own_name for row in rows
    )
    level = f"to ASIL {notation}" if notation else "to a level that is not yet allocated"
    subject = rows[0].component or "The system"
    return f"{subject} shall avoid or control the failure mode{'s' * (len(rows) > 1)} {modes}, {level}."


def _status(report: Report) -> str:
    return (report.line or report).with_doubts("valid") if report.is_valid else NOT_VALID


def _time(seconds: float | None) -> str | None:
    return None if seconds is None else duration_text(seconds)
