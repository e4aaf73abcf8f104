"""A model from another format as EAST-ADL concepts, with one error model type for each component."""

from ...importers.east_adl.vocabulary.concepts import DEFAULT_CLASS, UNRATED, Concept, Reference
from ...importers.east_adl.vocabulary.origin import Anchor
from ...metamodel.codes import Code
from ...metamodel.instances import Architecture
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import ComponentKind, ConstantRate, FailureMode, Refinement
from ..exporter import Export
from .error_models import ErrorModels
from .own_package import add_fault_failures, literal, own_package


def converted(export: Export) -> list[Concept]:
    """The model's package, and asilkit's own if there are answers to put in it."""
    model = export.document.model
    architecture = Architecture(model, with_versions=False)
    package = Concept("EAPackage", model.name or "Model")
    dependability = package.add("Dependability", "Dependability")
    error_models = ErrorModels(architecture, dependability, export)
    _add_top_events(export, error_models, dependability)
    error_models.finish()
    for name, mode in architecture.failure_modes.items():
        _add_constraints(name, mode, error_models.anchors[mode], dependability)
    _add_architecture(architecture, error_models, package)
    _note_what_takes_no_part(architecture, export)
    answers = own_package(export, error_models.anchors, [package])
    return [package, answers] if answers else [package]


def _add_top_events(export: Export, error_models: ErrorModels, dependability: Concept) -> None:
    """Each hazard becomes an output of the outermost type, under a constraint of its name."""
    for hazard in export.document.model.hazards:
        anchor = Anchor(Reference(error_models.output_for(hazard)), DEFAULT_CLASS)
        level = export.document.settings.asil if hazard.asil is None else hazard.asil
        if level is None:
            add_fault_failures(dependability, hazard.name, anchor)[0].comment = UNRATED
        else:
            dependability.add(
                "SafetyConstraint",
                hazard.name,
                text=hazard.description,
                asilValue=literal(level),
                constrainedFaultFailure=add_fault_failures(
                    dependability, f"{hazard.name} failure", anchor
                )[0],
            )


def _add_constraints(name: str, mode: FailureMode, anchor: Anchor, dependability: Concept) -> None:
    data = mode.unavailability
    if mode.required_asil is None and not isinstance(data, ConstantRate):
        return
    (subject,) = add_fault_failures(dependability, name, anchor)
    if mode.required_asil is not None:
        dependability.add(
            "SafetyConstraint",
            f"{name} lowest ASIL",
            asilValue=literal(mode.required_asil),
            constrainedFaultFailure=subject,
        )
    if isinstance(data, ConstantRate):
        dependability.add(
            "QuantitativeSafetyConstraint",
            f"{name} rate",
            failureRate=repr(float(data.failure_rate)).upper(),
            repairRate=repr(float(data.repair_rate)).upper(),
            constrainedFaultFailure=subject,
        )


def _add_architecture(
    architecture: Architecture, error_models: ErrorModels, package: Concept
) -> None:
    """Add a function or a hardware element for each component that needs one, and allocations.

    An EAST-ADL allocation can only join a function to hardware.
    """
    instances = list(error_models.parts)
    hosts = {architecture.instances.get(host) for each in instances for host in each.hosts()}
    hardware = [
        each for each in instances if each in hosts or each.component.kind is ComponentKind.HARDWARE
    ]
    functions = [
        each for each in instances if each.hosts() or each.component.kind is ComponentKind.SOFTWARE
    ]
    if functions:
        function_type = package.add("DesignFunctionType", "Function", isElementary="true")
        owner = package.add("DesignFunctionType", "Functions", isElementary="false")
        for each in functions:
            prototype = owner.add("DesignFunctionPrototype", each.name, type=function_type)
            error_models.parts[each].refer("functionTarget", prototype)
    if hardware:
        hardware_type = package.add("HardwareComponentType", "HardwareComponent")
        owner = package.add("HardwareComponentType", "Hardware")
        for each in hardware:
            prototype = owner.add("HardwareComponentPrototype", each.name, type=hardware_type)
            error_models.parts[each].refer("hwTarget", prototype)
    for part in error_models.parts.values():
        part.refer(
            "target",
            (part.targets("functionTarget") + part.targets("hwTarget") + part.targets("type"))[0],
        )
    if not hosts:
        return
    allocation = package.add("DesignLevel", "DesignLevel").add("Allocation", "Allocation")
    names = UniqueNames()
    for each in functions:
        for host in error_models.hosts(each):
            allocation.add(
                "FunctionAllocation",
                names.take(f"{each.name} on {host.name}"),
                allocatedElement=error_models.parts[each].referred("functionTarget")[0],
                target=error_models.parts[host].referred("hwTarget")[0],
            )


def _note_what_takes_no_part(architecture: Architecture, export: Export) -> None:
    for instance in architecture.instances.values():
        own = instance.implementation
        left_out = {
            "alternative implementations": len(instance.component.implementations) > 1,
            "a subsystem that takes no part in the analysis": own.components
            and not instance.children,
            "logic that a refined component does not use": own.refinement is Refinement.SUBSYSTEM
            and own.output_deviations,
        }
        for what, is_there in left_out.items():
            if is_there:
                export.log.add(Code.DATA_LOST, f"EAST-ADL has no place for {what}", instance.name)
