"""The safety goals of an EAST-ADL model, with the hazardous events that they are derived from."""

from collections.abc import Iterator

from ...metamodel.concept import WORST_CLASSES
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import Asil, Hazard, HazardousEvent, SafetyGoal
from .hazard_analysis import stated_class
from .vocabulary.concepts import Concept

_SITUATIONS = ("operationalSituationUseCase", "useCase", "operatingMode", "traffic", "environment")


def read_goals(
    levels: dict[Concept, Asil | None], hazards: list[Hazard]
) -> Iterator[tuple[Concept, SafetyGoal]]:
    """The safety goals for the model: those of QM, and those that are a top event at their level.

    In the latter case the top event holds the level.
    Any other has a notice, or is met through derived requirements that have levels of their own.
    """
    by_name = {each.name: each for each in hazards}
    concepts = [each for each in levels if each.kind == "SafetyGoal" and each.name]
    names = [each.name for each in concepts]
    for goal in (each for each in concepts if names.count(each.name) == 1):
        level, hazard = levels[goal], by_name.get(goal.name)
        is_top_event = hazard is not None and (hazard.asil or 0) >= (level or 0)
        if is_top_event or level is Asil.QM:
            found = read_goal(goal, levels)
            found.asil = None if is_top_event else level
            yield goal, found


def read_goal(goal: Concept, levels: dict[Concept, Asil | None]) -> SafetyGoal:
    """A safety goal with its events. A hazardous event gives a goal that has only that event."""
    sources = dict.fromkeys((goal, *goal.targets("derivedFrom")))
    events = [each for each in sources if each in levels and each.kind == "HazardousEvent"]
    names = UniqueNames().take_all([each.name or "unnamed" for each in events])
    texts = (each.description for each in (goal, *goal.targets("requirement")))
    return SafetyGoal(
        name=goal.name or "unnamed",
        source=goal.location,
        description=next(filter(None, texts), ""),
        asil=levels[goal],
        safe_state=goal.values.get("safeStates") or _names(goal, "safeState", "safeModes"),
        events=[_event(name, each, levels[each]) for name, each in zip(names, events, strict=True)],
    )


def _event(name: str, event: Concept, level: Asil | None) -> HazardousEvent:
    severity, exposure, controllability = (stated_class(event, each) for each in WORST_CLASSES)
    return HazardousEvent(
        name=name,
        source=event.location,
        description=event.description or _names(event, "hazard"),
        situation=_names(event, *_SITUATIONS),
        severity_class=severity,
        exposure_class=exposure,
        controllability_class=controllability,
        asil=level,
    )


def _names(concept: Concept, *roles: str) -> str:
    targets = (each for role in roles for each in concept.targets(role))
    return "; ".join(filter(None, (each.description or each.name for each in targets)))
