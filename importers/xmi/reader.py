"""Read asilkit's native XMI, by reflection on the metamodel.

PyEcore's own loader knows no line numbers, trips over comments, and fetches what a reference names.
"""

import re
from typing import Any

from ...documents.document import Document
from ...files.xml import MOST_NESTING, XSI, XmlElement, XmlFile, attributes, namespace, tag
from ...metamodel.diagnostics import InputError, located, suggestion
from ...metamodel.ecore import ModelObject, features, members
from ...metamodel.safety import CLASSES, Asil, OutputDeviation, SafetyModel
from ..importer import Importer
from .vocabulary import NAMESPACE_STEM, NAMESPACES, VERSION, XMI, XMI_ID, XmiSource

_HINT_FOR_LEVELS = (
    'Write QM, A, B, C or D. A decomposed level such as B(D) is asil="B" asil_origin="D".'
)


def _model_elements(root: XmlElement) -> list[XmlElement]:
    """The root, or what it wraps, in any version of the safety namespace."""
    candidates = list(root) if tag(root) == "XMI" else [root]
    return [each for each in candidates if namespace(each).startswith(f"{NAMESPACE_STEM}:")]


class _XmiReader:
    def __init__(self, file: XmlFile) -> None:
        self._file = file
        self._by_id: dict[str, ModelObject] = {}
        self._references: list[tuple[ModelObject, Any, list[str]]] = []
        self._elements: dict[ModelObject, XmlElement] = {}

    def read(self) -> Document:
        element, *others = _model_elements(self._file.root)
        if namespace(element) not in NAMESPACES:
            raise InputError(
                f"the file has format version {namespace(element).rpartition(':')[2]}, and this asilkit reads up to version {VERSION}",
                self._file.at(element),
                hint="It was written by a newer asilkit. Upgrade to open it.",
            )
        if others or tag(element) != "SafetyModel":
            raise InputError(
                "the file must hold exactly one SafetyModel", self._file.at([element, *others][-1])
            )
        model = self._object(element, SafetyModel, depth=0)
        assert isinstance(model, SafetyModel)
        for owner, feature, targets in self._references:
            with located(owner.read_at, f"'{feature.name}' of {type(owner).__name__}"):
                _assign(owner, feature, [self._resolve(each, feature, model) for each in targets])
        for owner in self._elements:
            for name, feature in features(type(owner)).items():
                if feature.lowerBound and members(owner, feature) in ([], [""]):
                    raise InputError(f"{type(owner).__name__} has no '{name}'", owner.read_at)
            if isinstance(owner, OutputDeviation):
                _refuse_foreign_port(owner)
        resolved = {
            (owner, feature.name): tuple(members(owner, feature))
            for owner, feature, _ in self._references
        }
        native = XmiSource(self._file, self._elements, resolved)
        return Document(model, sources=[self._file.source], native=native)

    def _object(
        self, element: XmlElement, model_class: type[ModelObject], depth: int
    ) -> ModelObject:
        location = self._file.at(element)
        if depth > 2 * MOST_NESTING + 4:
            raise InputError(f"components nest deeper than the limit of {MOST_NESTING}", location)
        owner = model_class()
        vars(owner)["read_at"] = location
        self._elements[owner] = element
        identifier = element.get(XMI_ID)
        if identifier and (first := self._by_id.setdefault(identifier.strip(), owner)) is not owner:
            raise InputError(
                f"the id '{identifier}' is used twice (the first is at {first.read_at})", location
            )

        for name, value in attributes(element).items():
            if not name.startswith("{"):
                feature = self._feature(model_class, name, element)
                for each in value.split() if feature.many and not feature.is_reference else [value]:
                    self._read_value(owner, feature, each, element)
        for inner in element:
            if namespace(inner) == XMI or inner.get(f"{{{XSI}}}nil") == "true":
                continue
            feature = self._feature(model_class, tag(inner), inner)
            if not feature.is_reference:
                self._read_value(owner, feature, inner.text or "", inner)
            elif not feature.containment or inner.get("href"):
                self._references.append((owner, feature, [inner.get("href", "")]))
            else:
                contained = self._object(inner, self._class(inner, feature), depth + 1)
                with located(self._file.at(inner), f"'{feature.name}' of {model_class.__name__}"):
                    _assign(owner, feature, [contained])
        return owner

    def _read_value(
        self, owner: ModelObject, feature: Any, value: str, element: XmlElement
    ) -> None:
        if feature.is_reference:
            self._references.append((owner, feature, value.split()))
            return
        with located(self._file.at(element), f"'{feature.name}' of {type(owner).__name__}"):
            try:
                _assign(owner, feature, [feature.eType.from_string(value.strip())])
            except (ValueError, KeyError):
                hint = _HINT_FOR_LEVELS if feature.accepted is Asil else ""
                raise InputError(
                    f"'{value}' is not a valid {feature.eType.name}", hint=hint
                ) from None

    def _feature(self, model_class: type[ModelObject], name: str, element: XmlElement) -> Any:
        known = features(model_class)
        if name not in known:
            raise InputError(
                f"{model_class.__name__} has no feature '{name}'",
                self._file.at(element),
                hint=suggestion(name, known),
            )
        return known[name]

    def _class(self, element: XmlElement, feature: Any) -> type[ModelObject]:
        declared = (
            element.get(f"{{{XSI}}}type") or element.get(f"{{{XMI}}}type") or feature.class_name
        )
        name, expected = declared.strip().rpartition(":")[2], CLASSES[feature.class_name]
        fitting = {
            key: each
            for key, each in CLASSES.items()
            if issubclass(each, expected) and not each.eClass.abstract
        }
        if name not in fitting:
            raise InputError(
                f"'{feature.name}' cannot be of the type '{name}'",
                self._file.at(element),
                hint=suggestion(name, fitting),
            )
        return fitting[name]

    def _resolve(self, reference: str, feature: Any, model: SafetyModel) -> ModelObject:
        file, _, fragment = reference.rpartition("#")
        if file or "://" in reference or feature.containment:
            raise InputError(f"'{reference}' points outside this file, and asilkit fetches nothing")
        target = _follow(fragment, model) if fragment.startswith("/") else self._by_id.get(fragment)
        if target is None:
            raise InputError(f"the reference '{reference}' points to nothing")
        if not isinstance(target, CLASSES[feature.class_name]):
            raise InputError(
                f"'{reference}' is a {type(target).__name__}, not a {feature.class_name}"
            )
        return target


def _assign(owner: ModelObject, feature: Any, values: list[Any]) -> None:
    if feature.many:
        getattr(owner, feature.name).extend(values)
    elif len(values) > 1 or feature.name in vars(owner):
        raise InputError("it is given more than once")
    elif values:
        setattr(owner, feature.name, values[0])


def _refuse_foreign_port(deviation: OutputDeviation) -> None:
    """Reject an output deviation at another component's port, which the metamodel cannot forbid."""
    component, port = deviation.eContainer().eContainer(), deviation.port
    if port.eContainer() is not component:
        raise InputError(
            f"an output deviation of '{component.name}' is at the port '{port.name}' of another component, '{port.eContainer().name}'",
            deviation.read_at,
        )


def _follow(path: str, model: SafetyModel) -> ModelObject | None:
    """The object at an EMF path such as `//@system/@implementations.0`."""
    target: ModelObject = model
    for step in path.split("/")[2:]:
        match = re.fullmatch(r"@(\w+)(?:\.(\d{1,9}))?", step)
        feature = features(type(target)).get(match[1]) if match else None
        if match is None or feature is None or not feature.is_reference:
            return None
        candidates = getattr(target, feature.name) if feature.many else members(target, feature)
        if int(match[2] or 0) >= len(candidates):
            return None
        target = candidates[int(match[2] or 0)]
    return target


IMPORTER = Importer(
    recognises=lambda root: bool(_model_elements(root)),
    read=lambda files, _: _XmiReader(files[0]).read(),
    near_misses={"EPackage": "This is a metamodel. Give a model."},
)
