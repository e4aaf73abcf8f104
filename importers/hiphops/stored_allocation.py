"""The `SafetyAllocations` of a HiP-HOPS results file."""

import math

from ...metamodel.asil import parse_asil
from ...metamodel.diagnostics import InputError, Notice, located
from ...metamodel.document import Document
from ...metamodel.safety import AsilAllocation, FailureMode
from ..xml import XmlElement, XmlFile, child, children, text


def read_stored_allocation(
    file: XmlFile, modes: dict[str, FailureMode], document: Document
) -> None:
    """Give the failure modes, known by their IDs, the levels of the best stored individual."""
    record = child(file.root, "SafetyAllocations")  # asilkit puts its own before any other.
    if record is None or not (individuals := list(children(record, "Population", "Individual"))):
        return
    scores = {each: _evaluations(file, each) for each in individuals}
    best = min(
        individuals,
        key=lambda each: (
            scores[each].get("ASILInvalids", 0),
            scores[each].get("ASILCost", math.inf),
        ),
    )
    if _is_aerospace(best, modes):
        document.warnings.append(
            Notice(
                "the stored allocation holds aerospace DALs, which follow other rules than ASILs, and is ignored",
                file.at(best),
            )
        )
        return
    for event in best.iter("{*}BasicEvent"):
        with located(file.at(event), "stored allocation"):
            if (identifier := text(event, "ID")) not in modes:
                raise InputError(f"the FMEA has no event with the ID '{identifier}'")
            mode, level = modes[identifier], parse_asil(text(event, "SafetyRequirement"))
            if mode.asil not in (None, level):  # HiP-HOPS repeats the parts of a subsystem.
                raise InputError(
                    f"'{mode.name}' (ID {identifier}) has both {mode.asil} and {level}"
                )
            mode.asil = level
            if origin := text(event, "DecomposedFrom"):
                mode.asil_origin = parse_asil(origin)
    document.model.asil_allocation = AsilAllocation(
        source=file.at(best),
        solver=text(record, "Solver") or "HiP-HOPS",
        proven_optimal=file.flag(record, "ProvenOptimal"),
        cost=scores[best].get("ASILCost"),
        cost_table=text(record, "CostTable"),
        per_component=file.flag(record, "PerComponent"),
    )


def _evaluations(file: XmlFile, individual: XmlElement) -> dict[str, float]:
    return {
        text(each, "Name"): value
        for each in children(individual, "Evaluations", "Evaluation")
        if (value := file.number(each, "Value")) is not None
    }


def _is_aerospace(individual: XmlElement, modes: dict[str, FailureMode]) -> bool:
    """DAL results use the same tags, but give each event its full path where ASIL results do not."""
    return any(
        text(event, "Name") == f"{text(component, 'FullName')}.{modes[text(event, 'ID')].name}"
        for component in individual.iter("{*}Component")
        for event in children(component, "BasicEvents", "BasicEvent")
        if text(event, "ID") in modes
    )
