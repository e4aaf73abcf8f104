"""The one package that asilkit adds to a model, as concepts."""

import json
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...importers.east_adl.vocabulary.concepts import DEFAULT_CLASS, Concept, Reference
from ...importers.east_adl.vocabulary.origin import Anchor, EastAdlSource
from ...importers.east_adl.vocabulary.own_package import HEADING, LEVEL_SUFFIX
from ...metamodel.asil import notation, plain_number
from ...metamodel.codes import Code
from ...metamodel.diagnostics import OutputError, abridged
from ...metamodel.instances import Architecture
from ...metamodel.naming import UniqueNames
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Asil, AsilAllocation, FailureMode
from ..exporter import Export
from .versions import add_versions


class Replacement(NamedTuple):
    """A new package of asilkit's, which is to take the place of the one in a model's first file."""

    source: EastAdlSource
    package: Callable[[list[Concept], bool], Concept | None]
    """Makes the package, given its neighbours and whether the format can tell instances apart."""
    log: NoticeLog
    failure_modes: Mapping[str, FailureMode] = {}
    """The failure modes whose levels the package holds, if the file's own error model has them."""


def replaced_package(source: EastAdlSource, log: NoticeLog) -> Concept | None:
    """The package from an earlier run in the first file, which is the one that is written."""
    own = [each for each in source.own_packages if each.file is source.files[0]]
    if len(own) > 1:
        raise OutputError(
            "the file has several packages of asilkit's",
            own[1].location,
            hint="Delete all but one.",
        )
    if elsewhere := [
        each.file.name for each in source.own_packages if each.file and each not in own
    ]:
        message = f"an earlier package of asilkit's is left in {abridged(elsewhere)}; delete it"
        log.say(Code.WRITTEN_DIFFERENTLY, message)
    return own[0] if own else None


def own_package(
    export: Export,
    anchors: Mapping[FailureMode, Anchor],
    neighbours: list[Concept],
    *,
    tells_instances_apart: bool = True,
) -> Concept | None:
    """A package with the model's levels and chosen versions; None if it has neither.

    Its name differs from those of the packages among `neighbours`.
    """
    names = UniqueNames(*(each.name for each in neighbours if each.kind == "EAPackage"))
    package = Concept("EAPackage", names.take("asilkit"), comment=HEADING)
    _add_levels(package, export, anchors, tells_instances_apart)
    add_versions(package, export.document.model, anchors)
    return package if package.members else None


def add_fault_failures(owner: Concept, name: str, anchor: Anchor | None) -> list[Concept]:
    """Add and return the FaultFailures by which a constraint refers to a failure mode.

    The value is a string, unless the anomaly is typed by an enumeration. Only a multi-valued one can
    have several literals in one value, so any other takes a FaultFailure for each.
    """
    datatype = anchor.anomaly.target.target("type") if anchor else None
    wanted = anchor.failure_class if anchor else ""
    members = datatype.members_of_kind("EnumerationLiteral") if datatype else []
    literals = [each for each in members if wanted in ("", each.name)]
    is_multi_valued = datatype and datatype.values.get("isMultiValued", "").lower() == "true"
    values = [literals] if is_multi_valued or len(literals) < 2 else [[each] for each in literals]
    fault_failures = []
    for value in values:
        is_one_of_several = len(values) > 1
        each = owner.add("FaultFailure", f"{name} {value[0].name}" if is_one_of_several else name)
        if anchor:
            each.refer("anomaly", anchor.anomaly)
        each.values["value"] = value[0].name if is_one_of_several else wanted or DEFAULT_CLASS
        each.refer("value", *value)
        each.refer("type", datatype if datatype and value else string_type(owner))
        fault_failures.append(each)
    return fault_failures


def string_type(dependability: Concept) -> Concept:
    """The datatype of failure values, which is kept as the first member."""
    if not dependability.members or dependability.members[0].kind != "EAString":
        dependability.add("EAString", "FailureClass")
        dependability.members.insert(0, dependability.members.pop())
    return dependability.members[0]


def literal(level: Asil) -> str:
    return f"ASIL_{level}" if level else "QM"


def _add_levels(
    package: Concept, export: Export, anchors: Mapping[FailureMode, Anchor], per_instance: bool
) -> None:
    model = export.document.model
    groups: dict[object, dict[str, FailureMode]] = {}
    for name, mode in Architecture(model).failure_modes.items():
        if mode.asil is not None and (
            mode in anchors or not export.document.imposed.supplies(mode)
        ):
            anchor = anchors.get(mode)
            shared = anchor and not per_instance and (anchor.anomaly.target, anchor.failure_class)
            groups.setdefault(shared or mode, {})[name] = mode
    if not groups:
        return
    record = model.asil_allocation
    allocation = package.add("Dependability", "Allocation", record_note(record) if record else "")
    raised = []
    for modes in groups.values():
        levels = {name: mode.asil for name, mode in modes.items() if mode.asil is not None}
        name, highest = next(iter(modes)), max(levels.values())
        anchor = anchors.get(modes[name])
        if anchor and not per_instance:
            anchor = Anchor(Reference(anchor.anomaly.target), anchor.failure_class)
            name = str(anchor.anomaly.target) if len(modes) > 1 else name
        notes = (level_note(each, level, modes[each].asil_origin) for each, level in levels.items())
        subjects = add_fault_failures(allocation, name, anchor)
        allocation.add(
            "SafetyConstraint",
            name + LEVEL_SUFFIX,
            text="; ".join(notes),
            asilValue=literal(highest),
        ).refer("constrainedFaultFailure", *subjects)
        raised += [
            f"{each} ({highest} for {level})" for each, level in levels.items() if level < highest
        ]
    if raised:
        export.warn(
            f"this Papyrus profile cannot tell the instances of a fault apart, so each gets the highest level among them, with its own in the note: {abridged(raised)}",
            Code.WRITTEN_DIFFERENTLY,
        )


def level_note(name: str, level: Asil, origin: Asil | None) -> str:
    """A constraint's text, which gives a level such as B(D), since EAST-ADL has no literal for it."""
    return f"ASIL {notation(level, origin)} for {json.dumps(name, ensure_ascii=False)}"


def record_note(record: AsilAllocation) -> str:
    facts = {
        "solver": record.solver,
        "proven optimal": "yes" if record.proven_optimal else "no",
        "cost": "" if record.cost is None else plain_number(record.cost),
        "cost table": record.cost_table,
        "per": "component" if record.per_component else "failure-mode",
    }
    facts |= {name: value for name in ("rules", "digest") if (value := getattr(record, name))}
    return "; ".join(f"{name}: {value}" for name, value in facts.items())
