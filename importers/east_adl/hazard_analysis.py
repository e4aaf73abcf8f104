"""The levels of hazardous events, safety goals and safety constraints, checked against each other."""

from ...metamodel.asil import classify, parse_asil
from ...metamodel.diagnostics import InputError, located
from ...metamodel.safety import Asil
from .concepts import Concept, Remarks

_HIGHEST_CLASSES = {"severity": 3, "exposure": 4, "controllability": 3}


def stated_level(concept: Concept, remarks: Remarks | None) -> Asil:
    """EMF leaves out a value that equals its default, so no level at all reads as A."""
    text = concept.values.get("asilValue") or concept.values.get("hazardClassification")
    if text is None and remarks:
        remarks.add("the level is not stated, and ASIL A is only the format's default", concept)
    with located(concept.location, f"'{concept}'"):
        return parse_asil(text or Asil.A)


def hazard_levels(
    concepts: list[Concept], default_controllability: str, remarks: Remarks
) -> dict[Concept, Asil | None]:
    """The level of each safety goal, hazardous event and hazard."""
    defaults = {"severity": "S0", "exposure": "E1", "controllability": default_controllability}
    events = {
        each: _checked_level(each, defaults, remarks)
        for each in concepts
        if each.kind == "HazardousEvent"
    }
    levels: dict[Concept, Asil | None] = {each: None for each in concepts if each.kind == "Hazard"}
    for event, level in events.items():
        for hazard in levels.keys() & event.targets("hazard"):
            levels[hazard] = max(level, levels[hazard] or Asil.QM)
    for goal in (each for each in concepts if each.kind == "SafetyGoal"):
        stated = stated_level(goal, remarks)
        derived = (events[each] for each in goal.targets("derivedFrom") if each in events)
        levels[goal] = level = max([stated, *derived])
        if level > stated:
            remarks.add(
                "a safety goal is below its hazardous event, whose level is used",
                goal,
                f"{goal} ({stated}, not {level})",
            )
    return levels | events


def _checked_level(event: Concept, defaults: dict[str, str], remarks: Remarks) -> Asil:
    classes = []
    for name, highest in _HIGHEST_CLASSES.items():
        letter, text = name[0].upper(), event.values.get(name, defaults[name]).upper()
        if name not in event.values:
            remarks.add(f"the {name} is not stated, and {text} is only the format's default", event)
        if text.removeprefix(letter) not in map(str, range(highest + 1)):
            raise InputError(
                f"the {name} of '{event}' is '{text}', but must be {letter}0 to {letter}{highest}",
                event.location,
            )
        classes.append(int(text[-1]))
    stated, expected = stated_level(event, remarks), classify(*classes)
    if stated is not expected:
        remarks.add(
            "the stated level of a hazardous event is used, but its classification gives another by ISO 26262",
            event,
            "{} is {}, and S{} E{} C{} gives {}".format(event, stated, *classes, expected),
        )
    return stated
