"""An overlay's answers in EAST-ADL's own terms: safety constraints on an error model made for them.

Each component gets an error model prototype that targets its function or hardware. The component's
level constrains that prototype's one failure port, and each failure mode's level its fault.
"""

from collections.abc import Callable
from pathlib import Path

from ...documents.description import Annotation, Description, Root
from ...files.xml_editor import XmlEditor
from ...importers.east_adl.vocabulary.annotations import ANNOTATIONS, versions_note
from ...importers.east_adl.vocabulary.concepts import (
    INTERNAL_FAULT,
    OUTPUT,
    PART,
    Concept,
    Reference,
)
from ...importers.east_adl.vocabulary.origin import Anchor, EastAdlSource
from ...importers.east_adl.vocabulary.own_package import HEADING, LEVEL_SUFFIX
from ...metamodel.asil import parse_decomposed
from ...metamodel.naming import UniqueNames
from ...metamodel.notices import NoticeLog
from ..architecture.annotator import Annotator
from .own_package import Replacement, add_fault_failures, level_note, literal, string_type

_ANY_FAILURE = "AnyFailure"


def east_adl_annotator(replace_package: Callable[[Replacement, XmlEditor], None]) -> Annotator:
    """The annotator of one serialisation, from its way to replace asilkit's package."""

    def annotate(
        description: Description, root: Root, annotations: list[Annotation], log: NoticeLog
    ) -> dict[Path, bytes]:
        source = description.native
        assert isinstance(source, EastAdlSource)

        def package(neighbours: list[Concept], tells_instances_apart: bool) -> Concept | None:
            if not annotations:
                return None
            name = UniqueNames(*(each.name for each in neighbours)).take("asilkit_overlay")
            made = Concept("EAPackage", name, comment=HEADING)
            model = _GeneratedModel(made.add("Dependability", ANNOTATIONS), root)
            for each in annotations:
                model.add(each, shares_type=tells_instances_apart)
            return made

        editor = XmlEditor(source.files[0])
        replace_package(Replacement(source, package, log), editor)
        return {source.files[0].source.path: editor.result()}

    return Annotator(annotate)


class _GeneratedModel:
    def __init__(self, dependability: Concept, root: Root) -> None:
        self._dependability = dependability
        self._names = UniqueNames(string_type(dependability).name)
        self._types: dict[object, Concept] = {}
        self._system = self._new_type(root.name, root.type.native, [])
        self._part_names = UniqueNames(*(each.name for each in self._system.members))

    def add(self, annotation: Annotation, *, shares_type: bool) -> None:
        *outer, own = (each.native for each in annotation.parts)
        assert isinstance(own, Concept)
        of_type, modes = annotation.parts[-1].type, list(annotation.failure_modes)
        key = (of_type, *modes) if shares_type else annotation.path
        if key not in self._types:
            name = of_type.name if of_type and shares_type else annotation.path
            self._types[key] = self._new_type(name, of_type and of_type.native, modes)
        error_model = self._types[key]
        note = versions_note(annotation.path, annotation.versions) if annotation.versions else ""
        name = self._part_names.take(annotation.path)
        prototype = self._system.add(PART, name, note, target=own, type=error_model)
        role = "hwTarget" if own.kind == "HardwareComponentPrototype" else "functionTarget"
        prototype.refer(role, Reference(own, tuple(e for e in outer if isinstance(e, Concept))))
        names = (annotation.path, *(f"{annotation.path}.{each}" for each in modes))
        levels = (annotation.level, *annotation.failure_modes.values())
        for path, level, anomaly in zip(names, levels, error_model.members, strict=False):
            if level:
                self._constrain(path, level, Reference(anomaly, (prototype,)))

    def _new_type(self, name: str, target: object, modes: list[str]) -> Concept:
        """Add an error model type for a component.

        Its members are its failure port, its faults, and a behaviour that lets any fault lead to
        that port.
        """
        error_model = self._dependability.add("ErrorModelType", self._names.take(f"{name}_Errors"))
        if isinstance(target, Concept):
            is_function = "Function" in target.kind or target.kind == "LocalDeviceManager"
            error_model.refer("target" if is_function else "hwTarget", target)
        datatype, names = string_type(self._dependability), UniqueNames(*modes)
        port = error_model.add(OUTPUT, names.take(_ANY_FAILURE), type=datatype)
        faults = [error_model.add(INTERNAL_FAULT, each, type=datatype) for each in modes]
        behaviour = error_model.add("ErrorBehavior", names.take("behaviour"), type="OTHER")
        behaviour.refer("internalFault", *faults)
        behaviour.refer("externalFailure", port)
        return error_model

    def _constrain(self, path: str, level: str, anomaly: Reference) -> None:
        name, (asil, origin) = self._names.take(path), parse_decomposed(level)
        subjects = add_fault_failures(self._dependability, name, Anchor(anomaly))
        self._dependability.add(
            "SafetyConstraint",
            name + LEVEL_SUFFIX,
            text=level_note(path, asil, origin),
            asilValue=literal(asil),
        ).refer("constrainedFaultFailure", *subjects)
