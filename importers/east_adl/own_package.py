"""The package that asilkit wrote into a model. It holds answers, and never requirements."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ...files.xml import parse_number
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.instances import Architecture
from ...metamodel.safety import Asil, AsilAllocation, FailureMode, SafetyModel
from .constraints import subjects
from .error_models import SUPPLIED_FAULT
from .hazard_analysis import stated_level
from .occurrences import Occurrences
from .versions import read_versions
from .vocabulary.concepts import FAULTS, MISSING, Concept, ConceptLog, Reference
from .vocabulary.own_package import MARK, highest_in_text, is_asilkits, level_notes, strays

_IGNORED_DEMAND = "a constraint in asilkit's package holds more than a stored level, and the rest is ignored; make it a constraint of your own, in another package"


def note_strays(package: Concept, log: ConceptLog) -> list[Concept]:
    """Report and return the engineer's elements, and stored levels that were put on something else."""
    found, contents = strays(package), set(package.with_contents())
    for stray in found:
        lead = "an element in asilkit's package is ignored; move it to another package"
        log.about(Code.CONSTRAINT_IGNORED, lead, stray)
    for concept in package.with_contents():
        if concept.kind != "SafetyConstraint":
            continue
        about = [
            each for each in concept.targets("constrainedFaultFailure") if each.kind != MISSING
        ]
        anomalies = {
            tuple(step.key or step.name for step in (*anomaly.context, anomaly.target))
            for each in about
            for anomaly in each.referred("anomaly")
        }
        if is_asilkits(concept):
            _compare_text(concept, log)
            if len(anomalies) > 1 or not contents.issuperset(about):
                log.about(Code.CONSTRAINT_IGNORED, _IGNORED_DEMAND, concept)
                found.append(concept)
    return found


def _compare_text(constraint: Concept, log: ConceptLog) -> None:
    value, said = stated_level(constraint) or Asil.QM, highest_in_text(constraint)
    if said > value:
        lead = "the text of a stored level states a higher one than its value, which is what is checked"
        log.about(Code.STATEMENTS_DISAGREE, lead, constraint, detail=f"{said}, not {value}")


def read_own_package(
    package: Concept, model: SafetyModel, occurrences: Occurrences, log: ConceptLog
) -> list[Concept]:
    """Give the model the answers that the package holds. Return the constraints that ask for more."""
    version = re.search(rf"{MARK} \(format (\d+)\)", package.comment)
    if version and version[1] != "1":
        raise InputError(
            f"the package '{package}' is in format {version[1]}, and this asilkit reads format 1",
            package.location,
            hint="Upgrade asilkit, or delete the package.",
        )
    read_versions(package, model, occurrences.anchors, log)
    constraints = []
    for concept in package.with_contents():
        if concept.kind == "Dependability" and "solver:" in concept.comment:
            model.asil_allocation = _record(concept)
        elif concept.kind == "SafetyConstraint" and is_asilkits(concept):
            constraints.append(concept)
    demands = _read_levels(constraints, model, occurrences, log)
    for constraint in demands:
        log.about(Code.CONSTRAINT_IGNORED, _IGNORED_DEMAND, constraint)
    return demands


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
        rules=facts.get("rules", ""),
        digest=facts.get("digest", ""),
    )


@dataclass(frozen=True)
class _StoredLevel:
    constraint: Concept
    level: Asil
    origin: Asil | None
    is_named: bool
    """Whether the constraint's note names the failure mode."""


def _read_levels(
    constraints: list[Concept], model: SafetyModel, occurrences: Occurrences, log: ConceptLog
) -> list[Concept]:
    """Give the failure modes their stored levels, and return the constraints that ask for more.

    Deleting a part takes it out of a reference, which then seems to mean every other instance.
    So a constraint that names a failure mode comes before one that only covers it.
    """
    by_name = Architecture(model).failure_modes
    stored: dict[FailureMode, list[_StoredLevel]] = defaultdict(list)
    for constraint in constraints:
        for mode, level in _levels_in(constraint, by_name, occurrences):
            stored[mode].append(level)
    used, demands = set(), [each for each in constraints if _is_moved(each, by_name, occurrences)]
    for mode, levels in stored.items():
        rivals = [each for each in levels if each.is_named] or levels
        used |= {each.constraint for each in rivals}
        lowest = min(rivals, key=lambda each: each.level)
        mode.asil, mode.asil_origin = lowest.level, lowest.origin
        higher = (each.constraint for each in levels if each.level > lowest.level)
        demands += (each for each in higher if not _is_left_over(each, by_name))
        if any(each.level > lowest.level for each in rivals):
            log.about(
                Code.STORED_ANSWER_IGNORED,
                "a failure mode has several stored levels, and the lowest is used, which comes from the constraint",
                lowest.constraint,
            )
    for constraint in constraints:
        if constraint not in used and constraint not in demands:
            log.about(
                Code.STORED_ANSWER_IGNORED,
                "a stored level is ignored, since its failure mode is gone",
                constraint,
            )
    return demands


def _is_left_over(constraint: Concept, by_name: dict[str, FailureMode]) -> bool:
    """Whether a constraint's note names only failure modes that no longer exist."""
    notes = dict(level_notes(constraint))
    return bool(notes) and by_name.keys().isdisjoint(notes)


def _is_moved(
    constraint: Concept, by_name: dict[str, FailureMode], occurrences: Occurrences
) -> bool:
    """Whether the level of a fault has been put on a port that has causes, as a top event's is."""
    modes = (by_name[name] for name, _ in level_notes(constraint) if name in by_name)
    # A supplied fault is written at an output, and a real one may have taken its name since.
    anchors = (occurrences.anchors.get(each) for each in modes if each.name != SUPPLIED_FAULT)
    return any(each and each.anomaly.target.kind in FAULTS for each in anchors) and any(
        each.is_propagated and not each.anomaly.is_guess
        for each in subjects(Reference(constraint), occurrences)
    )


def _levels_in(
    constraint: Concept, by_name: dict[str, FailureMode], occurrences: Occurrences
) -> Iterator[tuple[FailureMode, _StoredLevel]]:
    """The failure modes that a constraint stores a level for, each with that level.

    The value and the reference decide, as in any tool. The note adds what they cannot say.
    """
    value, notes = stated_level(constraint) or Asil.QM, dict(level_notes(constraint))
    named = {by_name[name]: levels for name, levels in notes.items() if name in by_name}
    referred = [
        mode
        for subject in subjects(Reference(constraint), occurrences)
        if not subject.anomaly.is_guess
        for mode in subject.failure_modes
        if subject.anomaly.target.kind in FAULTS or mode.name in subject.values
    ]
    # The older Papyrus profile has one value for all instances of a fault: the highest.
    is_as_written = value is max((level for level, _ in notes.values()), default=None)
    if_renamed = next(iter(notes.values())) if len(notes) == 1 else (value, None)
    for mode in referred or named:
        noted, origin = named.get(mode, if_renamed)
        level = noted if is_as_written else value
        origin = origin or noted  # QM alone is for a failure mode in no cut set, which has none.
        origin = origin if origin and origin >= level else None
        yield mode, _StoredLevel(constraint, level, origin, is_named=mode in named)
