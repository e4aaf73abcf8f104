"""Build the hazards, each at the higher of the level that it states and the one that its classes give."""

from ...metamodel.asil import classify
from ...metamodel.codes import Code
from ...metamodel.concept import WORST_CLASSES
from ...metamodel.instances import current_implementation
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Component, Hazard
from .components import ComponentBuilder
from .vocabulary.keys import HAZARD
from .vocabulary.shapes import Fields
from .vocabulary.sources import event_names


def read_hazards(
    written: dict[str, Fields], system: Component, builder: ComponentBuilder, log: NoticeLog
) -> list[Hazard]:
    scope = current_implementation(system)
    events = event_names(scope)
    parts = {each.name for each in scope.components}
    hazards = []
    for name, fields in written.items():
        logic = builder.logic(fields, events, parts)
        hazards.append(Hazard(name=name, logic=logic, **fields.features(HAZARD)))
        if any(key in fields for key in WORST_CLASSES):
            _classify(hazards[-1], fields, log)
    return hazards


def _classify(hazard: Hazard, fields: Fields, log: NoticeLog) -> None:
    stated, classes = hazard.asil, [fields.get(key, worst) for key, worst in WORST_CLASSES.items()]
    expected, is_complete = classify(*classes), all(key in fields for key in WORST_CLASSES)
    if not is_complete:
        outcome = "the worst is taken" if stated is None else "its level cannot be checked"
        lead = f"a hazard lacks its severity, exposure or controllability, so {outcome}"
        log.add(Code.LEVEL_ASSUMED, lead, hazard.name, hazard.location)
    if stated is None:
        hazard.asil = expected
    elif is_complete and stated < expected:
        hazard.asil = expected
        log.add(
            Code.LEVEL_BELOW_CLASSIFICATION,
            "a hazard states a lower level than its severity, exposure and controllability give, and the higher level is used",
            hazard.name,
            fields.places["asil"],
            "is {}, and S{} E{} C{} gives {}".format(stated, *classes, expected),
        )
