"""Write asilkit's native XMI, by reflection on the metamodel.

PyEcore's own writer drops comments and extensions, and opens the target before it has the text.
"""

import re
from collections.abc import Iterator
from typing import Any

from ..importers.xmi import XMI, XMI_ID, XSI, XmiSource
from ..importers.xml import XmlElement, children
from ..metamodel.ecore import ModelObject, all_contents, features, members
from ..metamodel.safety import NAMESPACE, Implementation, SafetyModel
from .exporter import Export, Exporter
from .xml_editor import XmlEditor
from .xml_tags import Tag

_PREFIXES = {XMI: "xmi", XSI: "xsi", NAMESPACE: "safety"}


def _render(export: Export) -> bytes:
    model, source = export.document.model, export.document.native
    if isinstance(source, XmiSource) and model in source.elements:
        return _Update(model, source).result()
    root = _Tags(model, _ids_from_names(model), _PREFIXES).of(model, "safety:SafetyModel")
    root.attributes = (
        {"xmi:version": "2.0"}
        | {f"xmlns:{prefix}": uri for uri, prefix in _PREFIXES.items()}
        | root.attributes
    )
    return root.as_file()


class _Tags:
    """Makes elements of objects. A reference is its target's id, or else the path to it."""

    def __init__(
        self, model: SafetyModel, ids: dict[ModelObject, str], prefixes: dict[str, str]
    ) -> None:
        self._ids, self._prefixes = ids, prefixes
        self.paths: dict[ModelObject, str] = {model: "/"}
        for owner in all_contents(model):
            for feature in _containments(owner):
                for index, inner in enumerate(members(owner, feature)):
                    step = f"{feature.name}.{index}" if feature.many else feature.name
                    self.paths[inner] = f"{self.paths[owner]}/@{step}"

    def of(self, owner: ModelObject, name: str, declared_class: str | None = None) -> Tag:
        tag = Tag(name)
        if declared_class not in (None, type(owner).__name__):
            tag.attributes[f"{self._prefix(XSI, tag)}:type"] = (
                f"{self._prefix(NAMESPACE, tag)}:{type(owner).__name__}"
            )
        if owner in self._ids:
            tag.attributes[f"{self._prefix(XMI, tag)}:id"] = self._ids[owner]
        for feature in features(type(owner)).values():
            if feature.is_reference and feature.containment:
                tag.children += [
                    self.of(each, feature.name, feature.class_name)
                    for each in members(owner, feature)
                ]
            elif feature.many and not feature.is_reference:
                tag.children += [Tag(feature.name, text) for text in self.texts(owner, feature)]
            elif texts := self.texts(owner, feature):
                tag.attributes[feature.name] = " ".join(texts)
        return tag

    def texts(self, owner: ModelObject, feature: Any) -> list[str]:
        """The values of a feature as they are written; none for a default."""
        values = members(owner, feature)
        if feature.is_reference:
            return [self._ids.get(each) or self.paths[each] for each in values]
        if values == [feature.default_value]:
            return []
        return list(map(feature.eType.to_string, values))

    def _prefix(self, uri: str, tag: Tag) -> str:
        if uri not in self._prefixes:
            tag.attributes[f"xmlns:{_PREFIXES[uri]}"] = uri
        return self._prefixes.get(uri, _PREFIXES[uri])


class _Update:
    """Brings the file that a model was read from up to date, touching only what differs."""

    def __init__(self, model: SafetyModel, source: XmiSource) -> None:
        self._model, self._elements = model, source.elements
        self._editor = XmlEditor(source.file)
        ids = {
            owner: text.strip()
            for owner, element in source.elements.items()
            if (text := element.get(XMI_ID))
        }
        prefixes = {uri: prefix for prefix, uri in source.elements[model].nsmap.items() if prefix}
        self._tags = _Tags(model, ids, prefixes)

    def result(self) -> bytes:
        pending: list[ModelObject] = [self._model]
        while pending:
            owner = pending.pop()
            for feature in features(type(owner)).values():
                if feature.is_reference and feature.containment:
                    pending += self._update_contents(owner, feature)
                else:
                    self._update_values(owner, feature)
        return self._editor.result()

    def _update_contents(self, owner: ModelObject, feature: Any) -> Iterator[ModelObject]:
        """Add and remove elements, and yield the objects that keep theirs."""
        parent = self._elements[owner]
        old = {element: index for index, element in enumerate(children(parent, feature.name))}
        kept: dict[XmlElement, list[Tag]] = {}
        leading: list[Tag] = []
        following, position = leading, -1
        for inner in members(owner, feature):
            element = self._elements.get(inner)
            if element is not None and old.get(element, -1) > position:
                following, position = kept.setdefault(element, []), old[element]
                yield inner
            else:
                following.append(self._tags.of(inner, feature.name, feature.class_name))
        if old:
            self._editor.insert_before(next(iter(old)), leading)
        elif leading:
            self._editor.append(parent, leading)
        for element in old:
            if element not in kept:
                self._editor.replace(element, [])
            elif kept[element]:
                self._editor.insert_after(element, kept[element])

    def _update_values(self, owner: ModelObject, feature: Any) -> None:
        element, texts = self._elements[owner], self._tags.texts(owner, feature)
        nested = list(children(element, feature.name))
        written = [each.get("href") or each.text or "" for each in nested]
        if (attribute := element.get(feature.name)) is not None:
            written[:0] = attribute.split() if feature.is_reference else [attribute]
        if written == texts or self._means_the_same(written, owner, feature, texts):
            return
        for each in nested:
            self._editor.replace(each, [])
        as_elements = feature.many and not feature.is_reference
        self._editor.set_attribute(
            element, feature.name, None if as_elements or not texts else " ".join(texts)
        )
        if as_elements:
            self._editor.append(element, [Tag(feature.name, text) for text in texts])

    def _means_the_same(
        self, written: list[str], owner: ModelObject, feature: Any, texts: list[str]
    ) -> bool:
        values = members(owner, feature)
        if len(written) != len(values):
            return False
        if feature.is_reference:
            spellings = zip(written, texts, values, strict=True)
            return all(
                old.lstrip("#") in (text, self._tags.paths[target])
                for old, text, target in spellings
            )
        read, spell = feature.eType.from_string, feature.eType.to_string
        return [spell(read(each.strip())) for each in written] == list(map(spell, values))


def _containments(owner: ModelObject) -> list[Any]:
    return [
        each for each in features(type(owner)).values() if each.is_reference and each.containment
    ]


def _ids_from_names(model: SafetyModel) -> dict[ModelObject, str]:
    """Ids for the objects that are referred to, which stay the same when others come and go."""
    targets = {
        target
        for owner in all_contents(model)
        for feature in features(type(owner)).values()
        if feature.is_reference and not feature.containment
        for target in members(owner, feature)
    }
    ids: dict[ModelObject, str] = {}
    stems: dict[ModelObject | None, str] = {None: "", model: "", model.system: ""}
    taken: set[str] = set()
    for owner in all_contents(model):
        name = re.sub(r"\W", "_", getattr(owner, "name", ""), flags=re.ASCII)
        stem = stems[owner.eContainer()]
        own = f"{stem}.{name}" if stem else f"_{name}"
        stems.setdefault(owner, stem if isinstance(owner, Implementation) else own)
        if owner in targets:
            ids[owner], copy = own, 1
            while ids[owner] in taken:
                copy += 1
                ids[owner] = f"{own}-{copy}"
            taken.add(ids[owner])
    return ids


EXPORTER = Exporter(_render, extensions=(".xmi",), holds_versions=True)
