"""The levels of hazardous events, safety goals and safety constraints, checked against each other."""

from collections.abc import Mapping

from ...metamodel.asil import classify, parse_asil, parse_hazard_asil
from ...metamodel.codes import Code
from ...metamodel.concept import WORST_CLASSES
from ...metamodel.diagnostics import InputError, located
from ...metamodel.safety import Asil
from .vocabulary.concepts import LEVEL_ROLES, Concept, ConceptLog


def stated_level(concept: Concept) -> Asil | None:
    text = concept.values.get(LEVEL_ROLES[concept.kind])
    read = parse_asil if concept.kind == "SafetyConstraint" else parse_hazard_asil
    with located(concept.location, f"'{concept}'"):
        return None if text is None else read(text)


def fill_in_defaults(concept: Concept, defaults: Mapping[str, str], log: ConceptLog) -> None:
    """Give an element the values that its serialisation leaves out because they are the defaults."""
    classes = WORST_CLASSES if concept.kind == "HazardousEvent" else ()
    for role in (*classes, LEVEL_ROLES.get(concept.kind, "")):
        if role in defaults and role not in concept.values:
            concept.values[role] = defaults[role]
            noun, value = role if role in classes else "level", defaults[role].replace("_", " ")
            lead = f"the {noun} is not stated, and {value} is only the format's default"
            log.about(Code.LEVEL_ASSUMED, lead, concept)


def hazard_levels(concepts: list[Concept], log: ConceptLog) -> dict[Concept, Asil | None]:
    """The level of each safety goal, hazardous event and hazard; None where nothing gives one."""
    events = {each: _event_level(each, log) for each in concepts if each.kind == "HazardousEvent"}
    levels: dict[Concept, Asil | None] = {each: None for each in concepts if each.kind == "Hazard"}
    for event, level in events.items():
        for hazard in levels.keys() & event.targets("hazard"):
            levels[hazard] = max(level, levels[hazard] or Asil.QM)
    for goal in (each for each in concepts if each.kind == "SafetyGoal"):
        stated = stated_level(goal)
        derived = [events[each] for each in goal.targets("derivedFrom") if each in events]
        levels[goal] = max(derived if stated is None else [stated, *derived], default=None)
        if stated not in (None, levels[goal]):
            lead = "a safety goal is below its hazardous event, whose level is used"
            log.about(
                Code.LEVEL_BELOW_CLASSIFICATION, lead, goal, detail=f"{stated}, not {levels[goal]}"
            )
    return levels | events


def _event_level(event: Concept, log: ConceptLog) -> Asil:
    """A hazardous event's level: the higher of what it states and what its classes give.

    If a class is absent, the stated level is used, or with none, the class is taken as the worst.
    """
    stated, classes = stated_level(event), [stated_class(event, name) for name in WORST_CLASSES]
    worst = [
        high if own is None else own
        for own, high in zip(classes, WORST_CLASSES.values(), strict=True)
    ]
    expected = classify(*worst)
    if None in classes:
        outcome = "the worst is taken" if stated is None else "its level cannot be checked"
        lead = f"a hazardous event lacks its severity, exposure or controllability, so {outcome}"
        log.about(Code.LEVEL_ASSUMED, lead, event)
        return expected if stated is None else stated
    if stated is None or stated is expected:
        return expected
    log.about(
        Code.LEVEL_BELOW_CLASSIFICATION if stated < expected else Code.WIDER_READING,
        "the classification of a hazardous event gives another level than it states, and the higher is used",
        event,
        detail="is {}, and S{} E{} C{} gives {}".format(stated, *classes, expected),
    )
    return max(stated, expected)


def stated_class(event: Concept, name: str) -> int | None:
    if name not in event.values:
        return None
    letter, text, highest = name[0].upper(), event.values[name].upper(), WORST_CLASSES[name]
    if text.removeprefix(letter) not in map(str, range(highest + 1)):
        raise InputError(
            f"the {name} of '{event}' is '{text}', but must be {letter}0 to {letter}{highest}",
            event.location,
        )
    return int(text[-1])
