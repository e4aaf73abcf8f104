"""The `SafetyAllocations` of a HiP-HOPS results file."""

import math

from ...documents.document import Document
from ...files.xml import XmlElement, XmlFile, child, children, text
from ...metamodel.asil import parse_asil
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Asil, AsilAllocation, FailureMode


def read_stored_allocation(
    file: XmlFile, modes: dict[str, FailureMode], document: Document, log: NoticeLog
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
        log.say(
            Code.STORED_ANSWER_IGNORED,
            "the stored allocation holds aerospace DALs, which follow other rules than ASILs, and is ignored",
            file.at(best),
        )
        return
    try:
        levels = _levels(file, best, modes)
    except InputError as error:
        message = (
            f"the stored allocation does not fit the fault trees, and is dropped: {error.message}"
        )
        log.say(Code.STORED_ANSWER_IGNORED, message, error.location)
        return
    for mode, (level, origin) in levels.items():
        mode.asil, mode.asil_origin = level, origin
    document.model.asil_allocation = AsilAllocation(
        source=file.at(best),
        solver=text(record, "Solver") or "HiP-HOPS",
        proven_optimal=file.flag(record, "ProvenOptimal"),
        cost=scores[best].get("ASILCost"),
        cost_table=text(record, "CostTable"),
        per_component=file.flag(record, "PerComponent"),
        rules=text(record, "Rules"),
        digest=text(record, "Digest"),
    )


def _levels(
    file: XmlFile, individual: XmlElement, modes: dict[str, FailureMode]
) -> dict[FailureMode, tuple[Asil, Asil | None]]:
    """The level of each failure mode, and the one that it was decomposed from."""
    levels: dict[FailureMode, tuple[Asil, Asil | None]] = {}
    for event in individual.iter("{*}BasicEvent"):
        with located(file.at(event)):
            if (identifier := text(event, "ID")) not in modes:
                raise InputError(f"the FMEA has no event with the ID '{identifier}'")
            mode, origin = modes[identifier], text(event, "DecomposedFrom")
            level = parse_asil(text(event, "SafetyRequirement"))
            # HiP-HOPS repeats the parts of a subsystem.
            first, _ = levels.setdefault(mode, (level, parse_asil(origin) if origin else None))
            if first is not level:
                raise InputError(f"'{mode.name}' (ID {identifier}) has both {first} and {level}")
    return levels


def _evaluations(file: XmlFile, individual: XmlElement) -> dict[str, float]:
    return {
        text(each, "Name"): value
        for each in children(individual, "Evaluations", "Evaluation")
        if (value := file.number(each, "Value")) is not None
    }


def _is_aerospace(individual: XmlElement, modes: dict[str, FailureMode]) -> bool:
    """Whether a stored allocation holds aerospace DALs rather than ASILs.

    Both use the same tags, but only DAL results give each event its full path.
    """
    return any(
        text(event, "Name") == f"{text(component, 'FullName')}.{modes[text(event, 'ID')].name}"
        for component in individual.iter("{*}Component")
        for event in children(component, "BasicEvents", "BasicEvent")
        if text(event, "ID") in modes
    )
