"""The package that asilkit wrote into a model. It holds answers, and never requirements."""

import contextlib
import json
import re
from collections.abc import Iterator

from ...metamodel.asil import notation, parse_decomposed, plain_number
from ...metamodel.diagnostics import InputError
from ...metamodel.instances import Architecture
from ...metamodel.safety import Asil, AsilAllocation, FailureMode, SafetyModel
from ..xml import parse_number
from .concepts import FAULTS, Concept, Reference, Remarks
from .constraints import subjects
from .hazard_analysis import stated_level
from .occurrences import Occurrences
from .versions import read_versions, records

MARK = "Written by asilkit"
HEADING = f"{MARK} (format 1). Its next run replaces this package, so keep nothing else here."

_LEVEL_NOTE = re.compile(r'ASIL (\S+) for ("(?:[^"\\]|\\.)*")')


def is_own_package(concept: Concept) -> bool:
    return concept.kind == "EAPackage" and any(
        line.startswith(MARK) for line in concept.comment.splitlines()
    )


def answers(model: SafetyModel) -> object:
    """All that the package is made from, to tell whether any of it has changed since it was read."""
    modes = Architecture(model).failure_modes.values()
    versions = [(each.note, each.value) for each in records(model)]
    return model.asil_allocation, [(each.asil, each.asil_origin) for each in modes], versions


def level_note(name: str, level: Asil, origin: Asil | None) -> str:
    """EAST-ADL has no literal for a decomposed level, so B(D) stands in the constraint's text."""
    return f"ASIL {notation(level, origin)} for {json.dumps(name, ensure_ascii=False)}"


def record_note(record: AsilAllocation) -> str:
    facts = {
        "solver": record.solver,
        "proven optimal": "yes" if record.proven_optimal else "no",
        "cost": "" if record.cost is None else plain_number(record.cost),
        "cost table": record.cost_table,
        "per": "component" if record.per_component else "failure-mode",
    }
    return "; ".join(f"{name}: {value}" for name, value in facts.items())


def read_own_package(
    package: Concept, model: SafetyModel, occurrences: Occurrences, remarks: Remarks
) -> None:
    """Give the model the answers that the package holds."""
    version = re.search(rf"{MARK} \(format (\d+)\)", package.comment)
    if version and version[1] != "1":
        raise InputError(
            f"the package '{package}' is in format {version[1]}, and this asilkit reads format 1",
            package.location,
            hint="Upgrade asilkit, or delete the package.",
        )
    read_versions(package, model, occurrences.anchors, remarks)
    modes = Architecture(model).failure_modes
    for concept in package.with_contents():
        if concept.kind == "Dependability" and "solver:" in concept.comment:
            model.asil_allocation = _record(concept)
        elif concept.kind == "SafetyConstraint":
            _read_level(concept, modes, occurrences, remarks)


def _record(concept: Concept) -> AsilAllocation:
    pairs = (each.partition(":") for each in re.split("[;\n]", concept.comment))
    facts = {name.strip(): value.strip() for name, _, value in pairs}
    cost = facts.get("cost")
    return AsilAllocation(
        source=concept.location,
        solver=facts.get("solver", ""),
        proven_optimal=facts.get("proven optimal") == "yes",
        cost=parse_number(cost, "the stored cost", concept.location) if cost else None,
        cost_table=facts.get("cost table", ""),
        per_component=facts.get("per") == "component",
    )


def _read_level(
    constraint: Concept, by_name: dict[str, FailureMode], occurrences: Occurrences, remarks: Remarks
) -> None:
    """The value and the reference decide, as in any tool. The note adds what they cannot say."""
    level, notes = stated_level(constraint, None), list(_notes(constraint))
    noted = {by_name[name]: levels for name, levels in notes if name in by_name}
    modes = [
        mode
        for subject in subjects(Reference(constraint), occurrences)
        if not subject.anomaly.is_guess
        for mode in subject.failure_modes
        if subject.anomaly.target.kind in FAULTS or mode.name in subject.values
    ] or list(noted)
    if not modes:
        remarks.add("a stored level is ignored, since its failure mode is gone", constraint)
    # The older Papyrus profile has one value for all instances of a fault: the highest.
    is_as_written = level is max((each for _, (each, _) in notes), default=None)
    for mode in modes:
        own, origin = noted.get(mode) or (notes[0][1] if len(notes) == 1 else (level, None))
        mode.asil = own if is_as_written else level
        origin = origin or own  # QM alone is for a failure mode in no cut set, which has none.
        mode.asil_origin = origin if origin and origin >= mode.asil else None


def _notes(constraint: Concept) -> Iterator[tuple[str, tuple[Asil, Asil | None]]]:
    for levels, name in _LEVEL_NOTE.findall(constraint.values.get("text", "")):
        with contextlib.suppress(InputError, ValueError):  # Someone has rewritten the note.
            yield json.loads(name), parse_decomposed(levels)
